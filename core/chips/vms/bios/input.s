; Waiting for the user. Every screen of the BIOS spends its time here, on the quartz clock and mostly halted.

AUTO_OFF_TIME   = 240                   ; two minutes, in half seconds
FIRST_REPEAT    = 90                    ; in polls of about 5 ms
NEXT_REPEAT     = 16

; As wait_for_event, but MODE leaves for the menu.
wait_in_mode:
        call wait_for_event
        bp acc,BUTTON_MODE,.leave
        ret
.leave:
        jmp mode_menu

; Waits for a press, the next half second or a byte from the link, and sees to sleep and docking meanwhile.
; Returns on the RC clock, with the new presses, if any, in ACC and buttons_pressed.
wait_for_event:
        mov #QUARTZ_CLOCK,ocr
.poll:
        bp p7,DOCKED,.docked
        call scan_buttons
        bp acc,BUTTON_SLEEP,.sleep
        bnz .pressed
        ld blink
        bne blink_seen,.half_second
        bn scon1,0,.rest                ; not listening to the link
        bn scon1,3,.done                ; a byte has come
.rest:
        ld buttons_down
        bnz .poll                       ; no interrupt tells of a release
        call halt_until_event
        br .poll

.half_second:
        st blink_seen
        ld idle_time
        sub #AUTO_OFF_TIME
        bp psw,CARRY,.done
.sleep:
        call sleep
        mov #0,p3int
        mov #$ff,buttons_down           ; the press that woke us is spent
        br .poll

.pressed:
        mov #0,idle_time
.done:
        mov #RC_CLOCK,ocr
        ld buttons_pressed
        ret
.docked:
        jmpf run_docked

; Updates the button variables. ACC = buttons_pressed. An arrow that is held counts as pressed again and again.
scan_buttons:
        ld p3
        xor #$ff
        xch buttons_down
        st buttons_before
        be buttons_down,.unchanged
        mov #FIRST_REPEAT,repeat_wait
        xor #$ff
        and buttons_down
        br .done
.unchanged:
        and #ARROWS
        dbnz repeat_wait,.none
        mov #NEXT_REPEAT,repeat_wait
        br .done
.none:
        mov #0,acc
.done:
        st buttons_pressed
        ret
