; From reset to the user's program, and back.

; The debugger fills these in when it loads a program, and the address in the CALLF below.
call_settings:
call_reserved:  dp      0
call_s:         dp      0
call_u:         dp      0
call_length:    dw      0               ; of call_text, with its CR
call_text:      ds      256

; The system variables that do not start as 0: each an address, a length and so many bytes.
defaults:
        dp      line_pattern
        db      2,$ff,$ff
        dp      current_drive
        db      6,'E:    '
        dp      font_00
        db      15
        dp      glyphs_00,glyphs_80,glyphs_e0,font,glyphs_a0
        dp      key_modes
        db      2,CAPS,$18              ; and DEG in group 3
        dp      console_width
        db      2,COLUMNS,ROWS
        dp      first_driver
        db      3
        dp      screen_header
        dp      repeat_delay
        db      4,40,5
        dw      1200
        dp      work_area
        db      3
        dp      iocs_work
        dp      key_capacity
        db      1,KEY_RING_ROOM
defaults_end:

reset:  local
        mv      (IMR),0
        mv      s,[call_s]

        mv      x,SYSTEM_AREA
        mv      i,SYSTEM_SIZE/2
        mv      ba,0
clear:  mv      [x++],ba
        dec     i
        jrnz    clear

        mvp     (work_pointer),iocs_work
        mv      x,[call_reserved]
        mv      [machine_area],x

        mv      x,defaults
preset: mv      y,[x++]
        mv      il,[x++]
copy:   mv      a,[x++]
        mv      [y++],a
        dec     il
        jrnz    copy
        mv      y,defaults_end
        sub     y,x
        jrnz    preset

        call    reset_vectors
        call    reset_lcd
        endl

; Leaves the machine as BASIC's CALL does.
call_program:
        mv      s,[call_s]
        mv      u,[call_u]
        call    push_argument
        mv      a,$03                   ; BUSY and RUN
        mv      [annunciators+1],a
        call    show_annunciators
        mv      (base_pointer),$be      ; not 0: a program that needs BP must set it
        mvw     (KOL),0
        mv      (SCR),$02               ; a tick every 16 ms
        mv      (ISR),0
        mv      (IMR),$e3               ; both timers, the UART's receiver and IRQ
        rc
call_entry:     equ     *+1
        callf   0                       ; the program

; The program has ended with RETF. Carry set means error number A.
program_ended:
        local
        mv      s,[call_s]
        mv      (IMR),0
        jrnc    quiet
        call    show_error
quiet:  mv      a,$02                   ; RUN alone
        mv      [annunciators+1],a
        call    show_annunciators
        mv      (SCR),$02               ; silences the buzzer
        mvw     (KOL),0
        call    await_on_release        ; ON may be what ended it

; The screen stays as the program left it. ON calls the program again.
sleep:  mv      (ISR),0
        halt
        test    (ISR),ON_REQUEST
        jrz     sleep
        call    await_on_release
        jr      call_program
        endl

; Puts the text after CALL on U, and then a pointer to it.
push_argument:
        local
        mv      i,[call_length]
        mv      x,call_text
        add     x,i
next:   mv      a,[--x]
        pushu   a
        dec     i
        jrnz    next
        mv      x,u
        pushu   x
        ret
        endl

await_on_release:
        test    (SSR),ON_KEY
        jrnz    await_on_release
        and     (ISR),$ff-ON_REQUEST
        ret

; Prints "Error" and A in decimal.
show_error:
        local
        pushs   a
        mv      x,text
        mv      y,text_end-text
        call    console_write
        pops    a
number: mv      il,0                    ; divides A by 10, and prints the quotient first
divide: cmp     a,10
        jrc     divided
        sub     a,10
        inc     il
        jr      divide
divided:
        pushs   a
        mv      ba,i
        cmp     a,0
        jrz     digit
        call    number
digit:  pops    a
        add     a,'0'
        jp      console_put

text:   db      13,10,'Error '
text_end:
        endl

; IOCS 8, $41: turns the machine off until ON is pressed.
power_off:
        local
        uninterrupted
        mvw     [--s],(KOL)
        mvw     (KOL),0                 ; with no strobe high, no other key can wake it
sleep:  mv      (ISR),0
        off
        test    (ISR),ON_REQUEST
        jrz     sleep
        call    await_on_release
        mvw     (KOL),[s++]
        pops    imr
        rc
        ret
        endl

        end
