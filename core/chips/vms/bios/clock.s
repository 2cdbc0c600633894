; The clock and its calendar.

LOW_BATTERY_TICKS = 7

; Runs at every base timer interrupt, from our vector or a game's. Works from either RAM bank and keeps all registers.
; It takes as long as Sega's, 17 ms on the quartz clock, because games feel that: a link that is too fast loses bytes.
clock_tick:
        pause 20
        clr1 btcr,3                     ; the base timer's other interrupt shares the vector
        bpc btcr,1,.count               ; has half a second passed?
        ret

.count:
        pause 26
        push psw
        clr1 psw,RAM_BANK
        inc idle_time
        inc blink
        not1 half_second,0
        bp half_second,0,.first_half
        push acc
        inc second
        ld second
        be #60,.new_minute
.counted:
        pop acc
.battery:
        bp battery_count,7,.done        ; the check is off
        nop
        nop
        bn p7,BATTERY_GOOD,.battery_is_low
.done:
        pop psw
        ret

.first_half:
        nop
        br .battery

.new_minute:
        call count_minute
        br .counted

.battery_is_low:
        inc battery_count
        push acc
        ld battery_count
        sub #LOW_BATTERY_TICKS
        pop acc
        bp psw,CARRY,.done
        jmp battery_warning             ; whatever was running is abandoned

; Carries a full minute up through the calendar. Changes ACC and the flags.
count_minute:
        mov #0,second
        inc minute
        ld minute
        bne #60,.done
        mov #0,minute
        inc hour
        ld hour
        bne #24,.done
        mov #0,hour
        push b
        push c
        call count_day
        pop c
        pop b
.done:
        ret

count_day:
        ld is_leap_year
        st b
        ld month
        call month_length
        inc day
        sub day
        bn psw,CARRY,.done
        mov #1,day
        inc month
        ld month
        bne #13,.done
        mov #1,month
        inc year_low
        ld year_low
        bnz note_leap_year
        inc year_high
        br note_leap_year
.done:
        ret

; For RAM that holds no date: the first moment of the year 2000.
set_default_date:
        mov #>2000,year_high
        mov #<2000,year_low
        mov #1,acc
        st month
        st day
        mov #0,acc
        st hour
        st minute
        st second
        st half_second
note_leap_year:
        call split_year
        call leap_days
        st is_leap_year
        ret

; C = the century, B = the year within it.
split_year:
        ld year_low
        st c
        ld year_high
        mov #100,b
        div
        ret

; ACC = 1 if year B of century C is a leap year, or else 0.
leap_days:
        ld b
        bnz .every_fourth
        ld c                            ; of the years that end in 00, only every fourth
.every_fourth:
        and #3
        bz .leap
        mov #$ff,acc
.leap:
        inc acc
        ret

; ACC = the days in month ACC. B = 1 in a leap year, or else 0.
month_length:
        be #2,.february
        bn acc,3,.alternate
        inc acc                         ; odd months are long until July, and even ones from August
.alternate:
        and #1
        add #30
        ret
.february:
        ld b
        add #28
        ret

; Copies the clock to shown_century and the rest, with no tick in between.
read_clock:
        push ie
        clr1 ie,7
        call split_year
        ld c
        st shown_century
        ld b
        st shown_year
        ld month
        st shown_month
        ld day
        st shown_day
        ld hour
        st shown_hour
        ld minute
        st shown_minute
        ld second
        st shown_second
        pop ie
        ret

; Sets the clock from shown_century and the rest, to the start of the minute.
write_clock:
        push ie
        clr1 ie,7
        ld shown_century
        st c
        mov #0,acc
        st second
        st half_second
        mov #100,b
        mul
        xch c
        add shown_year
        st year_low
        ld c
        addc #0
        st year_high
        ld shown_month
        st month
        ld shown_day
        st day
        ld shown_hour
        st hour
        ld shown_minute
        st minute
        call note_leap_year
        mov #$ff,is_date_set
        pop ie
        ret

; Fills bcd_time from the clock.
publish_bcd_time:
        call read_clock
        mov #shown_century,r0
        mov #bcd_time,r1
.next:
        ld @r0
        call split_digits
        ld c
        rol
        rol
        rol
        rol
        or b
        st @r1
        inc r0
        inc r1
        ld r0
        bne #shown_second+1,.next
        ret

; C = ACC / 10, B = the remainder.
split_digits:
        mov #10,b
; C = ACC / B, B = the remainder.
divide:
        st c
        mov #0,acc
        div
        ret
