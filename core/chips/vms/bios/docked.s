; In a controller. The console supplies the power, and all the work is done in maple_interrupt.

TITLE_TIME      = 4                     ; in half seconds

run_docked:
        mov #STACK_START,sp
        mov #0,psw
        mov #CHECK_OFF,battery_count
        callf take_over
        mov #RC_CLOCK&$fe,ocr           ; start the 6 MHz oscillator, and let it settle
        pause 44
        mov #DOCKED_CLOCK,ocr
        mov #$40,p1                     ; the buzzer is live
        mov #$01,i01cr                  ; being pulled out ends a HALT
        call show_docked
.open:
        call open_bus
.wait:
        set1 pcon,0
        bn p7,DOCKED,.pulled_out
        bp MAPLE_STATUS,BUS_RESET,.open
        call slot_from_pins
        be slot_address,.wait
        br .open
.pulled_out:
        jmp title_screen

; Starts the interface afresh, for the slot that the pins name.
open_bus:
        mov #$80,MAPLE_RESET
        mov #0,MAPLE_RESET
        call slot_from_pins
        st slot_address
        mov #0,own_address
        mov #ACKNOWLEDGE,reply_code
        call forget_write
        mov #$13,vsel                   ; work RAM and the connector are the bus's
        set1 MAPLE_CONTROL,BUS_ENABLE
        ret

; ACC = 1, 2, 4 or 8, by P73 and P72.
slot_from_pins:
        mov #1,acc
        bn p7,2,.upper
        rol
.upper:
        bn p7,3,.done
        rol
        rol
.done:
        ret

; What the LCD shows until the console draws. The unit hangs upside down, so the picture is turned.
show_docked:
        mov #0,vccr
        mov #NO_MODE,acc
        callf show_mode_icon
        callf clear_screen
        pen 12, 4
        point plug_picture
        callf draw_picture
        mov #23,pen_y
        point docked_text
        callf print_lines
        call turn_screen
        jmpf lcd_on

; Turns the picture by 180 degrees: each byte of the upper half, mirrored, changes places with one of the lower.
turn_screen:
        mov #$80,r2
.next:
        mov #0,xbnk
        ld @r2
        call mirror
        call go_opposite
        mov #1,xbnk
        xch @r2
        call mirror
        call go_opposite
        mov #0,xbnk
        st @r2
        call step_in_xram
        bnz .next
        ret

; Moves r2 to the place that is as far from the end of a bank as it was from the start. Keeps ACC.
go_opposite:
        push acc
        mov #($80+$fb)&$ff,acc
        sub r2
        st r2
        pop acc
        ret

; Steps r2 through a bank, over the holes that end each 16 addresses. ACC = r2, which is 0 at the end.
step_in_xram:
        ld r2
        inc acc
        bn acc,3,.done
        bn acc,2,.done
        add #4
.done:
        st r2
        ret

; Reverses the order of ACC's bits.
mirror:
        mov #8,b
.next:
        rolc
        xch c
        rorc
        xch c
        dbnz b,.next
        ld c
        ret

title_screen:
        callf take_over
        mov #NO_MODE,acc
        callf show_mode_icon
        callf clear_screen
        pen 4, 4
        point title_picture
        callf draw_picture
        mov #23,pen_y
        point title_text
        callf print_lines
        mov #TITLE_TIME,acc
        callf linger
        jmpf leave_game
