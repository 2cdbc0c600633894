; Sleep and the low-battery warning.

WARNING_TIME    = 6                     ; in half seconds

; Turns the LCD off until SLEEP is pressed. The clock goes on, so interrupts must be enabled.
; Keeps ACC and PSW, and returns with the button still down. If the unit is docked meanwhile, it never returns.
sleep:
        push acc
        push psw
        push p3int
        mov #0,p3int
        clr1 psw,RAM_BANK
        push battery_count
        mov #CHECK_OFF,battery_count
        mov #0,vccr                     ; the glass first, then its refresh
        mov #0,mcr
.release:
        bp p7,DOCKED,.docked
        ld p3
        bne #$ff,.release               ; a pressed button reads 0
.doze:
        call halt_until_event
        bp p7,DOCKED,.docked
        ld p3
        be #$ff,.doze
        bp acc,BUTTON_SLEEP,.release    ; some other button
        call lcd_on
        mov #0,idle_time
        pop battery_count
        pop acc
        and #$04                        ; whether buttons raise the flag is as the caller had it
        or #$01
        st p3int
        pop psw
        pop acc
        ret
.docked:
        jmpf run_docked

lcd_on:
        mov #$09,mcr
        mov #$80,vccr
        ret

; Stops the CPU until a button is down or any interrupt comes: half a second at most.
halt_until_event:
        push ie
        clr1 ie,7
        mov #1,is_halted
        mov #$05,p3int
        pop ie                          ; no interrupt is taken straight after a write to IE,
        set1 pcon,0                     ; so a press cannot slip in before the HALT and be slept through
        mov #0,p3int
        mov #0,is_halted
        ret

; The clock tick comes here when the battery has been low for too long.
battery_warning:
        mov #STACK_START,sp
        mov #0,psw
        mov #CHECK_OFF,battery_count
        call take_over
        call end_interrupt              ; the tick's own,
        call end_interrupt              ; and one of lower priority that it may have interrupted
        mov #NO_MODE,acc
        call show_mode_icon
        call clear_screen
        pen 12, 2
        point battery_picture
        call draw_picture
        mov #18,pen_y
        point change_battery_text
        call print_lines
        mov #WARNING_TIME,acc
        call linger
        call sleep
        jmp leave_game

end_interrupt:
        reti

; Leaves the screen up for ACC ticks of the clock. Returns on the quartz clock.
linger:
        mov #QUARTZ_CLOCK,ocr
        add blink
.wait:
        set1 pcon,0
        bp p7,DOCKED,.docked
        bne blink,.wait
        ret
.docked:
        jmpf run_docked
