; pocket: machine=sm5m2
;
; Starfall: row under the falling stars. Space starts, and the arrow keys row.
; Every tenth star makes them fall faster; three in the sea end the night.
;
; The SM5M2 has no conditional jump. A test skips the next instruction if it
; succeeds, so "TM 0 / TR away" goes away when the bit is clear.

LANES   equ     5
SLOWEST equ     6               ; sixteenths of a second to a beat, less 1
FASTEST equ     1

; Bits of P1
LEFT    equ     0
RIGHT   equ     1
START   equ     2

; Bits of each lane's nibble in `sea`
BOAT    equ     0
SPLASH  equ     1
SPARKLE equ     2

        .var    rower           ; the lane that the boat is in
        .var    held            ; the buttons, as last seen
        .var    time            ; the divider, as last seen
        .var    wait            ; sixteenths until the next beat
        .var    pace
        .var    beats
        .var    luck            ; spins through the lanes
        .var    unused_1
        .var    best [3]
        .var    unused_2 [5]
        .var    unused_3 [8]
        .var    score [3]       ; decimal, units first
        .assert best == digits & 15 && score == best + 10H, "best and score need the BL of digits, in rows 0 and 1"

; Display RAM, as layout.svg wires it
        section ram
        org     80H
sky     ds      LANES           ; bit 0 is the highest star
        org     88H
digits  ds      3               ; their other halves are in the row below
        org     90H
sea     ds      LANES
        org     0A0H
lamps   ds      1
        org     0B0H
signs   ds      1               ; bit 0 PRESS START, bit 3 BEST

store   macro   variable, value
        LB      variable
        LAX     value
        EXC     0
        endm

output  macro   port, value
        LBLX    port
        LAX     value
        OUT
        endm

play    macro   tune
        LAX     tune >> 4
        ATX
        LAX     tune & 15
        TRS     start_tune
        endm

show    macro   number
        LB      number
        TRS     draw_digit
        LB      number + 1
        TRS     draw_digit
        LB      number + 2
        TRS     draw_digit
        endm

        section rom
        page    0
reset   LBMX    best
        TRS     clear_row
        CALL    clear_game
        store   sky, 0010B
        store   sky + 1, 0100B
        store   sky + 3, 0001B
        store   sky + 4, 0100B
        output  RF, 3           ; LCD on
        output  RE, 4           ; the divider ends HALT each second
title   store   signs, 1
        TL      wake

; TRS calls the even steps of this page in one byte.
        page    1
clear_row
        LBLX    0
.next   LAX     0
        EXCI    0
        TR      .next
        RTN

; Plays the melody at X:A.
        align   2
start_tune
        PRE
        NOP
        output  RD, 1
        TPB     1               ; forgets any earlier stop code
        NOP
        RTN

; Silences a melody that has just met its stop code, and then skips.
        align   2
end_tune
        LBLX    RD
        TPB     1
        RTN
        LAX     0
        OUT
        RTNS

; Draws the digit in M at the same BL of `digits`.
        align   2
draw_digit
        LAX     0
        ATX
        LDA     0
        PAT
        LBMX    digits
        EXC     1
        EXAX
        EXC     0
        RTN

; Adds 1 to the decimal digit in M, and skips unless it carries.
        align   2
count_up
        LDA     0
        ADX     7
        TR      .small
        EXC     0
        RTN
.small  ADX     -6
        NOP
        EXC     0
        RTNS

; The chip restarts here after HALT. Between games it shows the last score
; and the best in turn.
        page    3
wake    LBLX    P1
        TPB     START
        TR      .idle
        TL      new_game
.idle   TD
        TR      .sleep
        LB      signs
        LDA     0
        ADX     8
        NOP
        EXC     0
        TM      3
        TR      .last
        show    best
        TR      .sleep
.last   CALL    draw_score
.sleep  HALT
        TR      wake

; PAT reads this page. Segments: bits 0-3 are a, b, c, d and bits 4-6 e, f, g.
        page    4
font    db      3FH, 06H, 5BH, 4FH, 66H, 6DH, 7DH, 07H, 7FH, 6FH

        page
clear_game
        LBMX    score
        TRS     clear_row
        LBMX    sky
        TRS     clear_row
        LBMX    sea
        TRS     clear_row
        store   signs, 0
        store   lamps, 0111B
        store   pace, SLOWEST
        store   rower, LANES / 2
        CALL    draw_boat
draw_score
        show    score
        RTN

        page
new_game
        CALL    clear_game
        play    overture
.wait   TRS     end_tune
        TR      .wait

game    CALL    steer
        TRS     end_tune
        NOP
        LB      luck
        LDA     0
        ADX     -1              ; carries, and so skips, unless A was 0
        LAX     LANES - 1
        EXC     0
        LB      time
        DTA
        TAM
        TR      .tick
        TR      game
.tick   EXC     0
        LB      wait
        LDA     0
        ADX     -1
        TR      .beat
        EXC     0
        TR      game
.beat   LB      pace
        LDA     0
        LB      wait
        EXC     0
        CALL    fall
        LB      lamps
        TM      0
        TL      game_over
        CALL    new_star
        TR      game

; Moves the boat a lane for each press.
        page
steer   INL
        LB      held
        TAM
        TR      .change
        RTN
.change EXC     0
        LAX     1 << LEFT
        TAM
        TR      .right
        LAX     -1
        TR      .move
.right  LAX     1 << RIGHT
        TAM
        RTN
        LAX     1
.move   LB      rower
        ADD
        ATX
        ADX     16 - LANES      ; carries past either shore
        TR      .afloat
        RTN
.afloat EXAX
        EXC     0
        EXBL
        LBMX    sea
        RM      BOAT
draw_boat
        LB      rower
        LDA     0
        EXBL
        LBMX    sea
        SM      BOAT
        RTN

; Lights a star at the top of the sky on every other beat.
new_star
        LB      beats
        LDA     0
        COMA
        EXC     0
        TM      0
        RTN
        LB      luck
        LDA     0
        EXBL
        LBMX    sky
        SM      0
        RTN

; Doubling a lane's nibble drops its stars, and the lowest falls into C.
        page
fall    LBLX    RD
        TPB     0               ; a tick must not cut a tune short
        CALL    tick
        LBLX    LANES - 1
.lane   LBMX    sea
        RM      SPLASH
        RM      SPARKLE
        LBMX    sky
        LDA     0
        RC
        ADC
        NOP
        EXC     1               ; and on to the sea below
        TC
        TR      .next
        TM      BOAT
        TR      .miss
        SM      SPARKLE
        EX
        CALL    caught
        TR      .back
.miss   SM      SPLASH
        EX
        CALL    missed
.back   EX
.next   DECB
        TR      .lane
        RTN

tick    play    ticking
        RTN

; Puts out the highest lamp that is lit.
missed  LB      lamps
        TM      1
        RM      0
        TM      2
        RM      1
        RM      2
        play    plop
        RTN

        page
caught  LB      score
        TRS     count_up
        TR      .tenth
        play    chime
        TL      draw_score
.tenth  LBLX    score + 1
        TRS     count_up
        TR      .carry
        TR      .faster
.carry  LBLX    score + 2
        TRS     count_up
        NOP
.faster play    fanfare
        LB      pace
        LAX     FASTEST
        TAM
        TR      .hurry
        TL      draw_score
.hurry  LDA     0
        ADX     -1
        NOP
        EXC     0
        TL      draw_score

; One digit of score - best - 1, which leaves C set if the score is higher.
compare macro   digit
        LB      best + digit
        LDA     1
        COMA
        ADC
        NOP
        endm

        page
game_over
        play    lullaby
.wait   TRS     end_tune
        TR      .wait
        RC
        compare 0
        compare 1
        compare 2
        TC
        TL      title
        LBLX    score
.copy   LDA     1
        EXCI    1
        LAX     (score + 3) & 15
        TABL
        TR      .copy
        TL      title

        section melody
ticking notes   G5/2, stop
chime   notes   E6/2, B6/2, stop
plop    notes   F5/2, D#5/2, C#5, stop
fanfare notes   C6/2, E6/2, G6/2, C7, stop
overture
        notes   rest/2, G5, C6, E6, G6*2, E6, G6*2, stop
lullaby notes   rest, A6*3/2, rest/2, A6*2, G6*3/2, rest/2, G6*2
        notes   F6*3/2, rest/2, F6, E6, D6*2, C6*4, stop
