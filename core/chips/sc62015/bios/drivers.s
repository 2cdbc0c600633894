; The chain of drivers. A program adds its own by linking a header in at first_driver.

; A header starts with a pointer to the next, or $FFFFF.
HEADER_DEVICE:  equ     3
HEADER_ENTRY:   equ     5               ; after a byte of attributes
HEADER_NAMES:   equ     8               ; each drive's with a colon, and then 0
DISK_ATTRIBUTES: equ     $83

screen_header:
        dp      keyboard_header
        db      0,$a2
        dp      screen_driver
        db      'STDO:SCRN:',0
keyboard_header:
        dp      disk_header
        db      1,$a1
        dp      keyboard_driver
        db      'STDI:KYBD:',0
disk_header:
        dp      system_header
        db      5,DISK_ATTRIBUTES
        dp      disk_driver
        db      'E:',0
system_header:
        dp      maths_header
        db      8,0
        dp      system_driver
        db      'SYSTM:',0
maths_header:
        dp      $fffff
        db      9,0
        dp      maths_driver
        db      0

; Begins a driver, whose table of commands follows.
        macro   commands
        local
        borrow
        mv      x,table
        jp      dispatch
table:  endl
        endm

screen_driver:
        commands
        service $41,put_character
        service $42,put_string
        service $0d,write_byte
        service $0b,write_block
        service $4c,put_dot
        service $4d,get_dot
        service $4a,put_dots
        service $4b,get_dots
        service $44,move_cursor
        service $45,set_cursor_style
        service $46,set_annunciators
        service $47,scroll_up
        service $48,scroll_down
        service $49,clear_text_row
        service $4e,draw_line
        service $4f,fill_box
        service $51,clear_screen
        service $52,clear_characters
        service $55,get_row
        service $56,put_row
        services $08,$0f,iocs_missing
        services $3f,$5f,iocs_missing
        services $00,$ff,unknown_command

keyboard_driver:
        commands
        service $43,read_key
        service $44,push_keys
        service $45,clear_keys
        services $08,$0f,iocs_missing
        services $3f,$4f,iocs_missing
        services $00,$ff,unknown_command

; Its files are reached through FCS.
disk_driver:
        commands
        services $10,$4f,iocs_missing
        services $00,$ff,unknown_command

system_driver:
        commands
        service $41,power_off
        services $3f,$4f,iocs_missing
        services $00,$ff,unknown_command

chain_commands:
        service $00,look_up_drive
        service $01,first_header
        service $02,next_header
        service $03,name_drive
        services $00,$ff,iocs_missing

; IOCS $00: finds the drive whose name is at X. Returns its device in (cl), its number in (ch), and X past the colon.
look_up_drive:
        call    find_drive
        jpc     out_of_range
        mv      (caller_x),x
        mv      y,(header)
        mv      (cl),[y+HEADER_DEVICE]
        mv      (ch),(drive_number)
        ret

; IOCS $01: returns in X the header of device (cl).
first_header:
        mv      x,[first_driver]

; IOCS $02: the same, searching from the header at X.
next_header:
        call    find_device
        jpc     out_of_range
        mv      (caller_x),x
        ret

; IOCS $03: puts the name of drive (ch) of device (cl) in the 6 bytes at X, and moves X past them.
name_drive:
        local
        mv      x,[first_driver]
        call    find_device
        jpc     out_of_range
        mv      a,HEADER_NAMES
        add     x,a
        mv      (drive_number),(ch)
name:   mv      a,[x]
        cmp     a,0
        jpz     out_of_range
        sub     (drive_number),1
        jrc     found
skip:   mv      a,[x++]
        cmp     a,0
        jpz     out_of_range
        cmp     a,':'
        jrnz    skip
        jr      name

found:  mv      y,(caller_x)
        mv      il,6
copy:   mv      a,[x++]
        mv      [y++],a
        dec     il
        jrz     done
        cmp     a,':'
        jrnz    copy
        mv      a,' '
pad:    mv      [y++],a
        dec     il
        jrnz    pad
done:   mv      (caller_x),y
        rc
        ret
        endl

; Moves X along the chain to a header for device (cl), or sets the carry. Changes only A besides.
find_device:
        local
next:   inc     x
        jrz     none
        dec     x
        mv      a,[x+HEADER_DEVICE]
        cmp     (cl),a
        jrz     done
        mv      x,[x]
        jr      next
none:   sc
done:   ret
        endl

; Sets (header) and (drive_number) for the drive whose name is at X, and moves X past it; or sets the carry.
find_drive:
        local
        mvp     (header),[first_driver]
driver: mv      y,(header)
        inc     y
        jrz     none
        mv      a,HEADER_NAMES-1
        add     y,a
        mv      (drive_number),0
name:   pushs   x
next:   mv      a,[x++]
        call    capital
        mv      (letter),a
        mv      a,[y++]
        cmp     a,0
        jrz     last
        call    capital
        cmp     (letter),a
        jrnz    skip
        cmp     a,':'
        jrnz    next
        pops    y
        ret

skip:   cmp     a,':'
        jrz     other
        mv      a,[y++]
        cmp     a,0
        jrnz    skip
last:   pops    x
        mv      y,(header)
        mvp     (header),[y]
        jr      driver
other:  pops    x
        inc     (drive_number)
        jr      name
none:   sc
        ret
        endl

capital:
        local
        cmp     a,'a'
        jrc     done
        cmp     a,'z'+1
        jrnc    done
        sub     a,'a'-'A'
done:   ret
        endl

        end
