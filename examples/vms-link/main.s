; pocket: machine=vms dialect=waterbear
;
; RALLY
;
; One ball for two units. It leaves your screen on the right, crosses the link as one byte, and comes in on theirs.
; A serves, and UP and DOWN move your bat. Your points are the marks along the top; alone, the right edge is a wall.
;
; Launch it with `link` set to this same file. A breakpoint in on_byte_received stops both units as the ball crosses.

        .include "header.s"

r2              = $02                   ; the pointer behind @R2
state           = $10
ball_x          = $11
ball_y          = $12
ball_dx         = $13                   ; 1 or -1
ball_dy         = $14
bat_y           = $15
points          = $16
is_linked       = $17
message         = $18                   ; the last byte received, until it is dealt with; else 0
buttons         = $19                   ; 1 = down
pressed         = $1a                   ; down in this frame, and not in the last
frame_is_due    = $1b
dot_x           = $1c
dot_y           = $1d
count           = $1e

SERVING         = 0                     ; states: the ball is on our bat,
HERE            = 1                     ; in play on our screen,
AWAY            = 2                     ; or with the other unit

BALL_BIT        = 7                     ; a message is a ball, with its row in bits 4-0,
RISING_BIT      = 5
MISSED          = $40                   ; or word that the sender has missed

BUTTON_UP       = 0
BUTTON_DOWN     = 1
BUTTON_A        = 4
BUTTON_MODE     = 6
BUTTON_SLEEP    = 7

TOP             = 5                     ; the court's first row, and the row after its last
BOTTOM          = 31
RIGHT_EDGE      = 46                    ; for the ball, which is 2 dots square
BAT_X           = 1
BAT_HEIGHT      = 8
FULL_ROW        = 12                    ; of points

start:
        mov #$81,ocr                    ; the RC clock: the LCD's memory needs it
        mov #14,bat_y
        mov #1,ball_dy
        call draw_court
        call flip_bat
        call hold_ball
        call flip_ball
wake:
        mov #0,p3int                    ; we read the buttons once a frame, and need no interrupt
        mov #$81,ocr
        mov #$ff,buttons
        mov #0,t0prr                    ; timer 0 ticks every 256 cycles,
        mov #256-22,t0lr                ; and overflows every 22 ticks: 26 frames a second
        mov #$41,t0cnt

main_loop:
        call wait_for_frame
        bp buttons,BUTTON_MODE,quit
        bp p7,0,quit                    ; plugged into a controller
        bp pressed,BUTTON_SLEEP,sleep
        call flip_ball                  ; off the screen,
        call watch_link
        call take_message
        call move_bat
        call move_ball
        call flip_ball                  ; and on again
        br main_loop

quit:
        jmp bios_exit

sleep:
        mov #0,t0cnt
        call close_link
        mov #$a3,ocr                    ; the quartz clock, to spare the battery
        call bios_sleep
        br wake

; ---- The link. We send on channel 0, with our own clock; the cable takes both to the other unit's channel 1.

; The serial pins may be driven only while a unit is plugged in, which port 7 tells.
watch_link:
        ld p7
        and #$0d
        bne #$08,close_link
        bp is_linked,0,.done
        set1 is_linked,0
        mov #$85,p1fcr                  ; pins 0 and 2 carry channel 0's data and clock; pin 7 is the buzzer
        mov #$85,p1ddr
        mov #$dd,sbr                    ; 70 cycles a bit
        mov #$09,scon1                  ; wait for a byte, and interrupt when it has come
.done:
        ret

close_link:
        mov #0,is_linked
        mov #0,scon0
        mov #0,scon1
        mov #$bf,p1fcr
        mov #$a4,p1ddr
        ret

; Starts sending ACC. It takes 4 ms, and we send at most once a frame.
send:
        bn is_linked,0,.done
        st sbuf0
        mov #$08,scon0
.done:
        ret

on_byte_received:
        push sbuf1
        pop message
        mov #$09,scon1                  ; clears the flag, and waits for the next
        reti

take_message:
        mov #0,acc
        xch message
        be #MISSED,.won
        bn acc,BALL_BIT,.done
        mov #1,ball_dy
        bn acc,RISING_BIT,.place
        mov #$ff,ball_dy
.place:
        and #$1f
        st ball_y
        mov #RIGHT_EDGE,ball_x
        mov #$ff,ball_dx
        mov #HERE,state
.done:
        ret
.won:
        call flip_point
        inc points
        ld points
        bne #FULL_ROW,.done
.wipe:                                  ; a full row: start again
        dec points
        call flip_point
        ld points
        bnz .wipe
        ret

; ---- The game

move_bat:
        ld bat_y
        bn buttons,BUTTON_UP,.down
        be #TOP,.done
        dec bat_y
        dec acc
        br .flip_ends
.down:
        bn buttons,BUTTON_DOWN,.done
        be #BOTTOM-BAT_HEIGHT,.done
        inc bat_y
.flip_ends:                             ; a step changes only rows ACC and ACC + BAT_HEIGHT
        st dot_y
        mov #BAT_X,dot_x
        call flip_pair
        ld dot_y
        add #BAT_HEIGHT
        st dot_y
        jmp flip_pair
.done:
        ret

move_ball:
        ld state
        be #HERE,.fly
        be #SERVING,.serving
        bn is_linked,0,hold_ball        ; unplugged with the ball away: take a new one
        bp pressed,BUTTON_A,hold_ball   ; or the other player has gone, and A asks for one
        ret
.serving:
        call hold_ball
        bn pressed,BUTTON_A,.done
        mov #HERE,state
.done:
        ret

.fly:
        ld ball_y
        bne #TOP,.not_top
        mov #1,ball_dy
.not_top:
        bne #BOTTOM-2,.step
        mov #$ff,ball_dy
.step:
        add ball_dy
        st ball_y
        ld ball_x
        add ball_dx
        st ball_x
        bz miss
        be #RIGHT_EDGE,cross
        bne #BAT_X+2,.done
        ld ball_y
        inc acc
        sub bat_y
        sub #BAT_HEIGHT+1
        bn psw,cy,.done
        mov #1,ball_dx                  ; off the bat
        ret

miss:
        mov #MISSED,acc
        call send
hold_ball:
        mov #SERVING,state
        mov #BAT_X+3,ball_x
        mov #1,ball_dx
        ld bat_y
        add #BAT_HEIGHT/2-1
        st ball_y
        ret

cross:
        mov #$ff,ball_dx
        bn is_linked,0,.done
        mov #AWAY,state
        ld ball_y
        set1 acc,BALL_BIT
        bn ball_dy,7,.send
        set1 acc,RISING_BIT
.send:
        call send
.done:
        ret

; ---- Drawing. Everything flips dots, so drawing a thing twice rubs it out.

draw_court:
        mov #0,dot_x
.column:
        mov #TOP-1,dot_y
        call flip_dot
        mov #BOTTOM,dot_y
        call flip_dot
        inc dot_x
        ld dot_x
        bne #48,.column
        ret

flip_bat:
        mov #BAT_X,dot_x
        ld bat_y
        mov #BAT_HEIGHT,count
        br flip_block

; The mark for point number `points`.
flip_point:
        ld points
        rol
        rol
        inc acc
        st dot_x
        mov #1,acc
        br flip_square

flip_ball:
        ld state
        bne #AWAY,.here
        ret
.here:
        ld ball_x
        st dot_x
        ld ball_y
flip_square:
        mov #2,count
; Flips a block 2 dots wide and `count` high, from dot_x and row ACC.
flip_block:
        st dot_y
.row:
        call flip_pair
        inc dot_y
        dbnz count,.row
        ret

flip_pair:
        inc dot_x
        call flip_dot
        dec dot_x
; The LCD's memory is two banks of 16 rows. A row is 6 bytes, and each pair of rows takes 16 addresses.
flip_dot:
        mov #0,xbnk
        bn dot_y,4,.in_bank
        mov #1,xbnk
.in_bank:
        ld dot_x
        st c
        mov #0,acc
        mov #8,b
        div                             ; C = the byte in the row, B = the dot in the byte
        ld dot_y
        and #$0e
        rol
        rol
        rol
        bn dot_y,0,.even
        add #6
.even:
        add c
        add #$80                        ; @R2 reaches 100h + r2, and the LCD's memory starts at 180h
        st r2
        inc b
        mov #$01,acc
.find_bit:
        ror
        dbnz b,.find_bit
        xor @r2
        st @r2
        ret

; ---- Time and buttons

wait_for_frame:
        bpc frame_is_due,0,.read_buttons
        set1 pcon,0                     ; HALT, until any interrupt
        br wait_for_frame
.read_buttons:
        ld p3
        xor #$ff                        ; on the port, a pressed button reads 0
        xch buttons
        xor #$ff
        and buttons
        st pressed
        ret

on_frame_timer:
        clr1 t0cnt,1                    ; or the interrupt would come straight back
        set1 frame_is_due,0
        reti
