; From reset to the user's program, and back.

; The debugger fills these in when it loads a program, and the address in the CALLF below.
call_settings:
call_reserved:  dp      0
call_s:         dp      0
call_u:         dp      0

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
        mv      ba,ROWS*256+COLUMNS
        mv      [console_width],ba
        mv      ba,$ffff
        mv      [line_pattern],ba
        mv      ba,KEY_RING_ROOM
        mv      [key_capacity],ba
        mv      ba,$18*256+CAPS         ; DEG in group 3, CAPS in group 2
        mv      [key_modes],ba

        call    reset_vectors
        call    reset_lcd
        endl

; Leaves the machine as BASIC's CALL does.
call_program:
        mv      s,[call_s]
        mv      u,[call_u]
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
