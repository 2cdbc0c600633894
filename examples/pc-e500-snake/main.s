; pocket: machine=pc-e500 buttons=up,down,left,right,enter
;
; Snake. ENTER starts a game, the arrow keys steer, and ON (Esc on your keyboard) ends the program.
;
; The LCD is the playing field's only memory: the snake finds what is ahead of it by reading the dot there.
; Try a breakpoint in `eat`, or a data breakpoint on `score`, and then step back to see how the snake got there.

; The ROM's device services. (cl) is the device and IL the command.
iocs:           equ     $fffe8
bl:             equ     $d4
bh:             equ     $d5
bx:             equ     $d4
cl:             equ     $d6
dx:             equ     $d8
dot_mode:       equ     $bfc96          ; for lines and boxes: 0 sets, 1 clears
timer_vector:   equ     $bfcc6          ; called every 16 ms

; Variables, in internal memory.
        .struct Place                   ; it moves as one word
        .var    column
        .var    row
        .ends
        .var    score bcd
        .var    best bcd
        .var    heading Place
        .var    head Place
        .var    food Place
        .var    first                   ; where the tail is in `body`
        .var    last                    ; and the head
        .var    growth                  ; moves left before the tail follows
        .var    ticks
        .var    seed u16
        .var    old_timer u24

FIELD_WIDTH:    equ     60              ; in cells of 3 by 3 dots, inside a frame
FIELD_HEIGHT:   equ     10
PANEL:          equ     32              ; the text column of the scores
TICKS_PER_MOVE: equ     7
KEY_ON:         equ     $03
KEY_ENTER:      equ     $0d
KEY_RIGHT:      equ     $1c             ; then left, up and down

        org     $be000
        pre_on
        scope_on

        macro   screen,COMMAND
        mv      (cl),0
        mv      il,COMMAND
        callf   iocs
        endm

        macro   print,COLUMN,ROW,TEXT
        mvw     (bx),ROW*256+COLUMN
        mv      x,TEXT
        call    print_string
        endm

start:  mv      (score),0
        mv      (best),0
        mvw     (seed),1
        mvp     (old_timer),[timer_vector]
        mv      x,on_timer
        mv      [timer_vector],x
        screen  $51                     ; clear
        print   15,1,title

menu:   print   13,2,invitation
await_enter:
        mv      a,$80                   ; wait for a key
        call    read_key
        cmp     a,KEY_ON
        jrz     quit
        cmp     a,KEY_ENTER
        jrnz    await_enter
        call    new_game

play:   test    (SSR),$08               ; the ON key
        jrnz    quit
        cmp     (ticks),TICKS_PER_MOVE
        jrc     play
        mv      (ticks),0
        call    steer
        call    move
        jrnc    play

        mv      a,$20                   ; 2 kHz
        mv      i,60000
        call    beep
        print   15,1,game_over
        jr      menu

quit:   mvp     [timer_vector],(old_timer)
        screen  $51
        rc
        retf

; Counts time, and goes on to the ROM's own routine, which scans the keys.
on_timer:
        inc     (ticks)
        inc     (seed)
        jp      (old_timer)

new_game:
        local
        screen  $51
        and     [dot_mode],0
        mv      x,0                     ; the frame: two lines from each of two corners
        mv      y,0
        call    corner
        mv      x,FIELD_WIDTH*3+1
        mv      y,FIELD_HEIGHT*3+1
        call    corner

        mv      (score),0
        mv      (first),0
        mv      (last),$ff              ; the body is empty
        mv      (growth),5
        mvw     (heading),1
        mvw     (head),5*256+8
        call    show_scores
        jp      place_food

corner: mvw     (bx),FIELD_WIDTH*3+1
        mvw     (dx),0
        screen  $4e                     ; a line from X, Y to (bx), (dx)
        mvw     (bx),0
        mvw     (dx),FIELD_HEIGHT*3+1
        screen  $4e
        ret
        endl

; Takes one arrow key from the buffer, unless it would turn the snake back on itself.
steer:  local
        mv      a,0                     ; do not wait
        call    read_key
        sub     a,KEY_RIGHT
        cmp     a,4
        jrnc    done
        mv      x,headings
        add     x,a
        add     x,a
        mv      a,[x]
        xor     a,(heading.column)
        test    a,1                     ; a turn changes the column's step between 0 and not 0
        jrz     done
        mvw     (heading),[x]
done:   ret

headings:
        db      1,0, -1,0, 0,-1, 0,1
        endl

; Moves the snake a cell. Sets the carry if it crashed.
move:   local
        mv      a,(heading.column)
        add     (head.column),a
        mv      a,(heading.row)
        add     (head.row),a
        cmp     (head.column),FIELD_WIDTH
        jrnc    crash
        cmp     (head.row),FIELD_HEIGHT
        jrnc    crash

        cmpw    (head),(food)
        jrz     advance
        mv      ba,(head)
        call    is_taken
        jrnz    crash

advance:
        inc     (last)
        mv      a,(last)
        call    body_part
        mv      ba,(head)
        mv      [x],ba
        call    draw_cell
        cmpw    (head),(food)
        jrnz    tail
        call    eat

tail:   cmp     (growth),0
        jrnz    grow
        mv      a,(first)
        inc     (first)
        call    body_part
        mv      ba,[x]
        call    erase_cell
        rc
        ret
grow:   dec     (growth)
        rc
        ret
crash:  sc
        ret
        endl

eat:    local
        cmp     (score),$99
        jrz     place_food              ; `body` has no room for more
        add     (growth),2
        mv      a,1
        mv      il,1
        dadl    (score),a               ; a decimal add
        cmp     (best),(score)
        jrnc    show
        mv      (best),(score)
show:   call    show_scores
        mv      a,$30                   ; 4 kHz
        mv      i,15000
        call    beep
        endl

place_food:
        mv      ba,(seed)               ; seed * 5 + 13849
        mv      i,ba
        add     ba,ba
        add     ba,ba
        add     ba,i
        mv      i,13849
        add     ba,i
        mv      (seed),ba
        ex      a,b
        mv      (food),ba
        and     (food),$3f
        and     (food.row),$0f
        cmp     (food),FIELD_WIDTH
        jrnc    place_food
        cmp     (food.row),FIELD_HEIGHT
        jrnc    place_food
        mv      ba,(food)
        call    is_taken
        jrnz    place_food
        mv      ba,(food)
        call    draw_cell
        mv      ba,(food)               ; food has a hole in it
        call    cell_corner
        inc     x
        inc     y
        mv      a,1
        screen  $4c                     ; clear the dot at X, Y
        ret

; Points X at entry A of the body.
body_part:
        mv      x,body
        add     x,a
        add     x,a
        ret

; These take a place in BA.

; Clears Z if something is there.
is_taken:
        call    cell_corner
        screen  $4d                     ; read the dot at X, Y
        cmp     a,0
        ret

erase_cell:
        or      [dot_mode],1
        call    draw_cell
        and     [dot_mode],0
        ret

draw_cell:
        local
        call    cell_corner
        mv      (bl),3
next:   mv      a,111b
        screen  $4a                     ; the bits of A, downwards from X, Y
        inc     x
        dec     (bl)
        jrnz    next
        ret
        endl

; Returns the cell's top left dot in X and Y.
cell_corner:
        mv      x,1
        add     x,a
        add     x,a
        add     x,a
        mv      a,b
        mv      y,1
        add     y,a
        add     y,a
        add     y,a
        ret

show_scores:
        print   PANEL,1,score_label
        mv      a,(score)
        call    print_decimal
        print   PANEL,2,best_label
        mv      a,(best)

print_decimal:
        local
        pushu   a
        swap    a
        call    digit
        popu    a
digit:  and     a,$0f
        add     a,'0'
        screen  $41                     ; character A at (bl), (bh)
        ret
        endl

; X points to a length, and then that many characters.
print_string:
        mv      il,[x++]
        mv      y,i
        screen  $42
        ret

read_key:
        mv      (cl),1
        mv      il,$43
        callf   iocs
        ret

; Sounds the tone whose SCR bits are in A, for I cycles.
beep:   or      (SCR),a
        wait
        and     (SCR),$8f
        ret

title:          db      9,'S N A K E'
invitation:     db      13,'ENTER to play'
game_over:      db      9,'GAME OVER'
score_label:    db      6,'Score '
best_label:     db      6,'Best  '

body:           ds      256*2           ; a ring of places

        end
