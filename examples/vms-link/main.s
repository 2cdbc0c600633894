; pocket: machine=vms dialect=waterbear
;
; RALLY
;
; One ball for two units. It leaves your screen on the right, crosses the link as one byte, and comes in on theirs.
; A serves, and UP and DOWN move your bat. Your points are the marks along the top; alone, the right edge is a wall.
;
; Launch it with `link` set to this same file. A breakpoint in on_byte_received stops both units as the ball crosses.

        .include "pocket/header.s"
        game_header "Rally", "Rally: one ball, two units", "icon.png"
        .include "pocket/frame.s"
        .include "pocket/dot.s"

        on_sio1 on_byte_received
        on_sleep close_link

        .enum State SERVING, HERE, AWAY ; the ball is on our bat, in play on our screen, or with the other unit

        .var state State
        .var ball_x
        .var ball_y
        .var ball_dx                    ; 1 or -1
        .var ball_dy
        .var bat_y
        .var points
        .var is_linked
        .var message                    ; the last byte received, until it is dealt with; else 0
        .var count

BALL_BIT        = 7                     ; a message is a ball, with its row in bits 4-0,
RISING_BIT      = 5
MISSED          = $40                   ; or word that the sender has missed

TOP             = 5                     ; the court's first row, and the row after its last
BOTTOM          = 31
RIGHT_EDGE      = 46                    ; for the ball, which is 2 dots square
BAT_X           = 1
BAT_HEIGHT      = 8
FULL_ROW        = 12                    ; of points

start:
        callf start_frames
        frame_rate 26
        callf clear_screen
        mov #PEN_FLIP,pen_mode
        mov #14,bat_y
        mov #1,ball_dy
        call draw_court
        call flip_bat
        call hold_ball
        call flip_ball

main_loop:
        callf show_screen
        callf next_frame
        call flip_ball                  ; off the screen,
        call watch_link
        call take_message
        call move_bat
        call move_ball
        call flip_ball                  ; and on again
        br main_loop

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
        bz .done
        push acc
        callf stay_awake                ; the other player is still there
        pop acc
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
        bn buttons_held,BUTTON_UP,.down
        be #TOP,.done
        dec bat_y
        dec acc
        br .flip_ends
.down:
        bn buttons_held,BUTTON_DOWN,.done
        be #BOTTOM-BAT_HEIGHT,.done
        inc bat_y
.flip_ends:                             ; a step changes only rows ACC and ACC + BAT_HEIGHT
        st pen_y
        mov #BAT_X,pen_x
        call flip_pair
        ld pen_y
        add #BAT_HEIGHT
        st pen_y
        jmp flip_pair
.done:
        ret

move_ball:
        ld state
        be #HERE,.fly
        be #SERVING,.serving
        bn is_linked,0,hold_ball        ; unplugged with the ball away: take a new one
        bp buttons_pressed,BUTTON_A,hold_ball ; or the other player has gone, and A asks for one
        ret
.serving:
        call hold_ball
        bn buttons_pressed,BUTTON_A,.done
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
        mov #0,pen_x
.column:
        mov #TOP-1,pen_y
        callf draw_dot
        mov #BOTTOM,pen_y
        callf draw_dot
        inc pen_x
        ld pen_x
        bne #SCREEN_WIDTH,.column
        ret

flip_bat:
        mov #BAT_X,pen_x
        ld bat_y
        mov #BAT_HEIGHT,count
        br flip_block

; The mark for point number `points`.
flip_point:
        ld points
        rol
        rol
        inc acc
        st pen_x
        mov #1,acc
        br flip_square

flip_ball:
        ld state
        bne #AWAY,.here
        ret
.here:
        ld ball_x
        st pen_x
        ld ball_y
flip_square:
        mov #2,count
; Flips a block 2 dots wide and `count` high, from pen_x and row ACC.
flip_block:
        st pen_y
.row:
        call flip_pair
        inc pen_y
        dbnz count,.row
        ret

flip_pair:
        inc pen_x
        callf draw_dot
        dec pen_x
        jmpf draw_dot
