; The two ways in for programs: IOCS for devices, and FCS for files.
;
; Both choose a routine by (cl) and IL. The routine starts with the caller's BA, X and Y, may change any register
; but U, and leaves its results in caller_ba to caller_y. It returns with the carry set and a code in A for an error.

        macro   service,SELECTOR,COMMAND,ROUTINE
        db      SELECTOR,COMMAND
        dp      ROUTINE
        endm

TABLE_END:      equ     $ff

iocs_table:
        service 0,$41,put_character
        service 0,$42,put_string
        service 0,$0d,write_byte
        service 0,$0b,write_block
        service 1,$43,read_key
        service 0,$4c,put_dot
        service 0,$4d,get_dot
        service 0,$4a,put_dots
        service 0,$4b,get_dots
        service 0,$44,move_cursor
        service 0,$45,set_cursor_style
        service 0,$46,set_annunciators
        service 0,$47,scroll_up
        service 0,$48,scroll_down
        service 0,$49,clear_text_row
        service 0,$4e,draw_line
        service 0,$4f,fill_box
        service 0,$51,clear_screen
        service 0,$52,clear_characters
        service 0,$55,get_row
        service 0,$56,put_row
        service 1,$44,push_keys
        service 1,$45,clear_keys
        service 8,$41,power_off
        db      TABLE_END
        dp      iocs

; Handle 0 is the screen and handle 1 the keyboard. Both are always open.
fcs_table:
        service 0,$06,write_byte
        service 0,$04,write_block
        service 1,$05,read_byte
        service 1,$08,peek_byte
        service 1,$03,read_block
        service 0,$0a,stream_information
        service 1,$0a,stream_information
        service 0,$02,succeed           ; close
        service 1,$02,succeed
        db      TABLE_END
        dp      fcs

; Makes room in internal memory, and keeps the caller's registers there.
        macro   borrow
        pushs   i
        mv      i,BORROWED_SIZE
        mvl     [--s],(BORROWED+BORROWED_SIZE-1)
        mv      (caller_ba),ba
        mvw     (caller_i),[s+BORROWED_SIZE]
        mv      (caller_x),x
        mv      (caller_y),y
        endm

fcs_call:
        borrow
        mv      x,fcs_table
        jr      dispatch

iocs_call:
        borrow
        mv      x,iocs_table

dispatch:
        local
next:   mv      ba,[x++]                ; A = device or handle, B = command
        mv      y,[x++]
        cmp     a,TABLE_END
        jrz     missing
        cmp     (cl),a
        jrnz    next
        mv      a,b
        cmp     (caller_i),a
        jrnz    next

        call    run
        jrnc    leave
failed: mv      (caller_ba),a

leave:  mv      ba,(caller_ba)          ; moves keep the flags
        mvw     [s+BORROWED_SIZE],(caller_i)
        mv      x,(caller_x)
        mv      y,(caller_y)
        mv      i,BORROWED_SIZE
        mvl     (BORROWED),[s++]
        pops    i
        retf

run:    mv      i,y
        pushs   i                       ; RET will jump to the routine, with every register free for its parameters
        mv      ba,(caller_ba)
        mv      x,(caller_x)
        mv      y,(caller_y)
        ret

; A table ends with the address of its entry point. Writing there does nothing to a ROM, but the debugger sees it,
; and stops with the name of the call. If the user runs on, the call fails.
missing:
        mv      x,[x-4]
        mv      i,(caller_i)
        mv      [x],a
        call    out_of_range
        jr      failed
        endl

out_of_range:
        mv      a,RANGE_ERROR
        sc
        ret

succeed:
        rc
        ret

        end
