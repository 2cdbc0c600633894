; pocket: machine=vms dialect=waterbear
;
; MUSIC BOX
;
; Plays Greensleeves on the buzzer, and scrolls the notes across the LCD.
; A pauses, UP and DOWN change the tempo, SLEEP sleeps and MODE leaves.
;
; Timer 1 makes the tone and timer 0 the beat. Both count the CPU's cycles, so the tables here are for the RC clock.

        .include "header.s"

r2              = $02                   ; the pointer behind @R2
tune_at         = $10                   ; the next note, as an offset from `tune`
note            = $11                   ; the one that is sounding, or REST
steps_left      = $12                   ; of that note
step_time       = $13                   ; in ticks of timer 0, 572 to the second
is_paused       = $14
buttons         = $15                   ; 1 = down
pressed         = $16                   ; down in this step, and not in the last
step_is_due     = $17
row             = $18
note_row        = $19
steps           = $1a

BUTTON_UP       = 0
BUTTON_DOWN     = 1
BUTTON_A        = 4
BUTTON_MODE     = 6
BUTTON_SLEEP    = 7

FASTEST         = 20
USUAL           = 36
SLOWEST         = 52
TEMPO_STEP      = 4

%macro point %address
        mov #<%address,trl
        mov #>%address,trh
%end

start:
        mov #USUAL,step_time
wake:
        mov #0,p3int                    ; we read the buttons at each step, and need no interrupt
        mov #$81,ocr                    ; the RC clock
        mov #$ff,buttons
        mov #0,t0prr                    ; timer 0 ticks every 256 cycles
        call set_tempo
        mov #$41,t0cnt                  ; run, and interrupt at each overflow

main_loop:
        call wait_for_step
        bp buttons,BUTTON_MODE,quit
        bp p7,0,quit                    ; plugged into a controller
        bp pressed,BUTTON_SLEEP,sleep
        call change_tempo
        bn pressed,BUTTON_A,.play
        not1 is_paused,0
.play:
        bp is_paused,0,.paused
        call advance_tune
        call sound_note
        call scroll_roll
        br main_loop
.paused:
        call silence
        br main_loop

quit:
        jmp bios_exit

sleep:
        call silence
        mov #0,t0cnt
        mov #$a3,ocr                    ; the quartz clock, to spare the battery
        call bios_sleep
        br wake

; ---- The tune

advance_tune:
        ld steps_left
        bnz .hold
        point tune
.fetch:
        ld tune_at
        ldc
        bne #END_OF_TUNE,.start_note
        mov #0,tune_at
        br .fetch
.start_note:
        st note
        inc tune_at
        ld tune_at
        ldc
        st steps_left
        inc tune_at
.hold:
        dbnz steps_left,.done
        mov #REST,note                  ; a note's last step is silent, so that two alike are heard as two
.done:
        ret

sound_note:
        ld note
        be #REST,silence
        point periods
        ldc
        st b
        mov #0,acc
        sub b
        st t1lr                         ; the timer counts from here up to 256,
        set1 psw,cy
        rorc
        st t1lc                         ; and the wave turns over half way
        mov #$50,t1cnt                  ; run, and take up the new T1LC at the next overflow
        clr1 p1,7                       ; the BIOS leaves the buzzer muted
        ret

silence:
        set1 p1,7
        mov #0,t1cnt
        ret

change_tempo:
        ld step_time
        bn pressed,BUTTON_UP,.slower
        be #FASTEST,.slower
        sub #TEMPO_STEP
.slower:
        bn pressed,BUTTON_DOWN,.store
        be #SLOWEST,.store
        add #TEMPO_STEP
.store:
        st step_time
set_tempo:
        mov #0,acc
        sub step_time
        st t0lr
        ret

; ---- The picture

; Shifts the LCD one dot left. The new column has a mark for the note, higher for a higher one.
scroll_roll:
        inc steps
        mov #26,acc
        sub note                        ; a rest falls off the screen
        st note_row
        mov #0,row
        mov #0,xbnk
        call .half
        mov #1,xbnk
.half:
        mov #$85,r2                     ; the right end of the first row: @R2 reaches 100h + r2
.row:
        call new_dot
        mov #6,b
.shift:
        ld @r2
        rolc
        st @r2
        dec r2
        dbnz b,.shift
        ld r2
        add #12
        bn row,0,.next
        add #4                          ; a hole of 4 bytes follows each pair of rows
.next:
        st r2
        inc row
        bp r2,7,.row
        ret

; Sets the carry if the new column is dark in `row`.
new_dot:
        ld row
        bz .edge
        be #31,.edge
        sub note_row
        sub #2                          ; a mark is 2 dots high
        ret
.edge:
        ld steps                        ; the holes along the edges of a paper roll
        and #3
        sub #2
        ret

; ---- Time and buttons

wait_for_step:
        bpc step_is_due,0,.read_buttons
        set1 pcon,0                     ; HALT, until any interrupt
        br wait_for_step
.read_buttons:
        ld p3
        xor #$ff                        ; on the port, a pressed button reads 0
        xch buttons
        xor #$ff
        and buttons
        st pressed
        ret

on_step_timer:
        clr1 t0cnt,1                    ; or the interrupt would come straight back
        set1 step_is_due,0
        reti

        .include "tune.s"
