; Clock mode: shows the date and time. An arrow pressed while A is held sets them.

LAST_FIELD      = 4                     ; year, month, day, hour, minute
DATE_TOP        = 1
TIME_TOP        = 10
FOOT_TOP        = 26

run_clock_mode:
        call clear_screen
.whole:
        call read_clock
        call draw_date_and_time
.foot:
        call draw_clock_foot
        call wait_in_mode
        bp acc,BUTTON_B,.leave
        bn buttons_down,BUTTON_A,.show
        and #ARROWS
        bz .show
        call set_clock
        br run_clock_mode
.show:
        ld minute                       ; drawing runs on the costly clock, so draw only what has changed
        bne shown_minute,.whole
        ld hour
        bne shown_hour,.whole
        ld day
        bne shown_day,.whole
        br .foot
.leave:
        jmp mode_menu

; The blinking colon, and under it the weekday and the seconds, or a hint while A is held.
draw_clock_foot:
        ld half_second
        call draw_colon
        mov #FOOT_TOP,pen_y
        bp buttons_down,BUTTON_A,.hint
        mov #0,pen_x
        point margin_text
        call print
        call weekday
        point weekday_names
        call point_at_name
        call print
        ld second
        call print_two_digits
        point margin_text
        jmp print
.hint:
        point set_hint_text
        jmp print_centred

; The first screen after new batteries. It is shown once, whatever the answer. Goes on into set_clock.
ask_for_date:
        mov #$ff,is_date_set
        mov #CLOCK_MODE,acc
        call show_mode_icon
        call clear_screen
        call read_clock

; Left and right choose a field, up and down change it, A sets the clock and B leaves it as it was.
set_clock:
        mov #0,cursor
        mov #0,acc
        call draw_colon
        mov #FOOT_TOP,pen_y
        point set_keys_text
        call print_centred
.draw:
        call draw_date_and_time
        call underline_field
.wait:
        call wait_in_mode
        bp acc,BUTTON_A,.accept
        bp acc,BUTTON_B,.done
        bp acc,UP,.up
        bp acc,DOWN,.down
        bp acc,LEFT,.left
        bn acc,RIGHT,.wait
        ld cursor
        be #LAST_FIELD,.wait
        inc cursor
        br .draw
.left:
        ld cursor
        bz .wait
        dec cursor
        br .draw
.up:
        call step_field_up
        br .changed
.down:
        call step_field_down
.changed:
        call shown_month_length         ; the 31st may have gone with the month
        be shown_day,.draw
        bn psw,CARRY,.draw
        st shown_day
        br .draw
.accept:
        call write_clock
.done:
        ret

step_field_up:
        call field_limits
        ld @r0
        inc @r0
        bne c,.done
        ld b
        st @r0
        ld cursor
        bnz .done
        ld shown_century                ; the year carries into the century
        inc shown_century
        bne #99,.done
        mov #0,shown_century
.done:
        ret

step_field_down:
        call field_limits
        ld @r0
        dec @r0
        bne b,.done
        ld c
        st @r0
        ld cursor
        bnz .done
        dec shown_century
        bn shown_century,7,.done
        mov #99,shown_century
.done:
        ret

; r0 points at the chosen field, B = its least value, C = its greatest.
field_limits:
        ld cursor
        add #shown_year
        st r0
        bne #shown_day,.fixed
        call shown_month_length
        br .greatest
.fixed:
        point field_greatest
        ld cursor
        ldc
.greatest:
        st c
        point field_least
        ld cursor
        ldc
        st b
        ret

shown_month_length:
        ld shown_century
        st c
        ld shown_year
        st b
        call leap_days
        st b
        ld shown_month
        jmp month_length

underline_field:
        fill DATE_TOP+6, 1, $00
        fill TIME_TOP+13, 1, $00
        point field_x
        ld cursor
        ldc
        st pen_x
        point field_y
        ld cursor
        ldc
        st pen_y
        point field_width
        ld cursor
        ldc
        mov #1,b
        jmp draw_block

draw_date_and_time:
        pen 4, DATE_TOP
        ld shown_century
        call print_two_digits
        ld shown_year
        call print_two_digits
        ld shown_month
        call print_date_part
        ld shown_day
        call print_date_part
        pen 4, TIME_TOP
        ld shown_hour
        call draw_large_digits
        mov #27,pen_x
        ld shown_minute
draw_large_digits:
        call split_digits
        push b
        ld c
        call draw_large_digit
        pop acc
draw_large_digit:
        st strip_offset
        point large_digits
        mov #10,strip_stride
        mov #$ff,strip_mask
        mov #LARGE_HEIGHT,rows_left
        mov #8,acc
        jmp draw_strip

print_date_part:
        push acc
        mov #DASH,acc
        call print_character
        pop acc
        jmp print_two_digits

; Draws the colon if ACC is 0, and rubs it out if ACC is 1.
draw_colon:
        bz .draw
        mov #$ff,ink
.draw:
        pen 22, TIME_TOP+2
        call .dot
        pen 22, TIME_TOP+8
        call .dot
        mov #0,ink
        ret
.dot:
        mov #2,acc
        st b
        jmp draw_block

; ACC = the weekday of the date shown, with Sunday as 0.
weekday:
        ld shown_century
        st c
        ld shown_year
        st b
        ld shown_month
        sub #3
        bn psw,CARRY,.sum
        dec b                           ; January and February count with the year before, so that a leap day comes last
        bn b,7,.sum
        mov #99,b
        dec c
.sum:
        point century_shifts
        ld c
        and #3
        ldc
        add b                           ; a year moves the weekday on by one,
        st c
        ld b
        ror
        ror
        and #$3f                        ; and every fourth by one more
        add c
        add shown_day
        st c
        point month_shifts-1
        ld shown_month
        ldc
        add c
        mov #7,b
        call divide
        ld b
        ret

century_shifts:
        .byte 0, 5, 3, 1
month_shifts:
        .byte 0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4

field_least:
        .byte 0, 1, 1, 0, 0
field_greatest:
        .byte 99, 12, 31, 23, 59
field_x:
        .byte 4, 24, 36, 4, 27
field_y:
        .byte DATE_TOP+6, DATE_TOP+6, DATE_TOP+6, TIME_TOP+13, TIME_TOP+13
field_width:
        .byte 15, 7, 7, 15, 15
