; FCS on the open files of drive E:. A handle's record is its mode, or 0 if it is closed; its entry; and its position.

FIRST_HANDLE:   equ     3
HANDLE_COUNT:   equ     13
HANDLE_SIZE:    equ     5
READING:        equ     1               ; in a mode
WRITING:        equ     2
READ_ONLY:      equ     $01             ; in a file's attributes
HIDDEN:         equ     $02
PLAIN_FILE:     equ     $20
END_OF_TEXT:    equ     $1a

; FCS $00: makes an empty file with the name at X and attributes A, and opens it to read and write.
create_file:
        local
        call    open_stream
        jpnc    return_as_is
        call    find_closed_handle
        pass_error
        call    take_name
        pass_error
        call    search_all
        jrc     fresh
        call    check_changeable
        pass_error
        jr      empty
fresh:  call    new_entry
        pass_error
empty:  mv      a,(caller_ba)
        and     a,READ_ONLY+HIDDEN
        or      a,PLAIN_FILE
        mv      [DRIVE_FLAGS],a
        mv      x,0
        mv      [DRIVE_SIZE],x
        call    store_entry
        mv      (open_mode),READING+WRITING
        jr      opened
        endl

; FCS $01: opens the file named at X in mode A. Both return the handle in (cl), and the attributes in A.
open_file:
        mv      (open_mode),a
        dec     a
        cmp     a,READING+WRITING
        jpnc    out_of_range
        call    open_stream
        jpnc    return_as_is
        call    find_closed_handle
        pass_error
        call    find_named
        pass_error
        call    check_closed
        pass_error
        test    (open_mode),WRITING
        jrz     opened
        call    check_writable
        pass_error
opened: mv      (cl),(new_handle)
        mv      (caller_ba),[DRIVE_FLAGS]
        mvp     (position),0
        jp      put_handle

; If the drive named at X is the screen or the keyboard, returns its handle in (cl). Else sets the carry.
open_stream:
        local
        call    find_drive
        jrc     done
        mv      y,(header)
        mv      a,[y+HEADER_DEVICE]
        cmp     a,2
        jrnc    other
        mv      (cl),a
        mv      (caller_ba),PLAIN_FILE
        jp      succeed
other:  sc
done:   ret
        endl

; Points (handle) to a record that is free, and puts its number in (new_handle).
find_closed_handle:
        local
        mv      x,handles
        mv      (new_handle),FIRST_HANDLE
next:   mv      (handle),x
        mv      a,[x]
        cmp     a,0
        jrz     done
        mv      a,HANDLE_SIZE
        add     x,a
        inc     (new_handle)
        cmp     (new_handle),FIRST_HANDLE+HANDLE_COUNT
        jrc     next
        refuse  TOO_MANY_FILES
done:   ret
        endl

; Fails if any handle has (file_entry) open.
check_closed:
        local
        mv      x,handles
        mv      il,HANDLE_COUNT
next:   mv      ba,[x]
        cmp     a,0
        jrz     skip
        mv      a,b
        cmp     (file_entry),a
        jrnz    skip
        refuse  IS_OPEN
skip:   mv      a,HANDLE_SIZE
        add     x,a
        dec     il
        jrnz    next
        ret
        endl

; FCS $02
close_file:
        call    take_handle
        pass_error
        mv      (open_mode),0
        jp      put_handle

; FCS $10: closes every file.
drop_handles:
        local
        cmp     a,3
        jpnc    out_of_range
        mv      x,handles
        mv      il,HANDLE_COUNT*HANDLE_SIZE
        mv      a,0
next:   mv      [x++],a
        dec     il
        jrnz    next
        jp      succeed
        endl

; FCS $05: reads a byte into A by end rule A. B is 1, or 0 at the end.
get_byte:
        call    peek_file
        pass_error
        jp      moved

; FCS $08: the same, but the position stays.
peek_file:
        call    begin_reading
        pass_error
        mvw     (caller_ba),0
        call    next_byte
        jpc     succeed
        mv      (caller_ba),a
        mv      (caller_ba+1),1
        ret

; FCS $03: reads up to Y bytes to X. Returns X past them, and in Y how many there were.
get_block:
        local
        call    begin_reading
        pass_error
next:   cmpp    (caller_y),y
        jrz     block_done
        call    next_byte
        jrc     block_done
        mv      [x++],a
        inc     y
        jr      next
        endl

; FCS $07: compares them with those at X instead, up to the first that differs.
verify_block:
        local
        call    begin_reading
        pass_error
next:   cmpp    (caller_y),y
        jrz     block_done
        call    next_byte
        jrc     block_done
        mv      (letter),[x]
        cmp     (letter),a
        jrnz    differs
        inc     x
        inc     y
        jr      next
differs:
        call    block_done
        refuse  DIFFERENT
        endl

block_done:
        mv      (caller_x),x
        mv      (caller_y),y
moved:  mvp     (position),[DRIVE_POSITION]

; Writes the record of the handle back.
put_handle:
        mv      x,(handle)
        mv      il,HANDLE_SIZE
        mvl     [x++],(open_mode)
        rc
        ret

; FCS $06: writes byte A.
put_byte:
        mv      y,1
        call    begin_writing
        pass_error
        mv      [DRIVE_DATA],(caller_ba)
        mv      (caller_ba+1),1
        call    store_entry
        jr      moved

; FCS $04: writes the Y bytes at X, and moves X past them. With Y = 0, it cuts the file at the position.
put_block:
        local
        call    begin_writing
        jrc     failed
        mv      x,(caller_x)
        mv      y,(caller_y)
        inc     y
        dec     y
        jrz     cut
next:   mv      a,[x++]
        mv      [DRIVE_DATA],a
        dec     y
        jrnz    next
        mv      (caller_x),x
        call    store_entry
        jr      moved
cut:    mvp     [DRIVE_SIZE],(position)
        jp      store_entry
failed: mvp     (caller_y),0
        ret
        endl

; FCS $09: moves by (si) from the start (A = 0), the position (1) or the end (2). Returns the position in (si).
seek_file:
        local
        call    take_handle
        pass_error
        mv      x,0
        cmp     (caller_ba),1
        jrc     from
        mv      x,(position)
        jrz     from
        mv      x,(file_size)
        cmp     (caller_ba),2
        jpnz    out_of_range
from:   mv      y,(si)
        add     x,y
        mv      (position),x
        test    (position+2),$08        ; the sign of 20 bits
        jpnz    out_of_range
        test    (open_mode),WRITING
        jrnz    done
        cmpp    (file_size),x
        jpc     out_of_range
done:   mv      (si),x
        jr      put_handle
        endl

; FCS $0A: with A = 0, gives the mode in A, the device's attributes in B, the position in (si) and the size in (di).
; With A = 1, puts the long name and the file's attributes at X.
file_information:
        local
        call    take_handle
        pass_error
        cmp     (caller_ba),1
        jrz     name
        jpnc    out_of_range
        mv      (caller_ba),(open_mode)
        mv      (caller_ba+1),DISK_ATTRIBUTES
        mvp     (si),(position)
        mvp     (di),(file_size)
        jp      succeed
name:   mv      y,(caller_x)
        call    put_long_name
        mv      a,[DRIVE_FLAGS]
        mv      [y],a
        jp      succeed
        endl

; Takes up the record of handle (cl), and has the drive stand at its position. Keeps Y.
take_handle:
        local
        mv      a,(cl)
        sub     a,FIRST_HANDLE
        jpc     fcs_missing             ; the printer
        cmp     a,HANDLE_COUNT
        jrnc    closed
        mv      x,handles
        add     x,a
        add     a,a
        add     a,a
        add     x,a
        mv      (handle),x
        mv      il,HANDLE_SIZE
        mvl     (open_mode),[x++]
        cmp     (open_mode),0
        jrz     closed
        mv      [DRIVE_ENTRY],(file_entry)
        mvp     [DRIVE_POSITION],(position)
        mvp     (file_size),[DRIVE_SIZE]
        ret
closed: refuse  IS_NOT_OPEN
        endl

; Leaves X at the caller's buffer, and Y as 0.
begin_reading:
        mv      (end_rule),a
        call    take_handle
        pass_error
        test    (open_mode),READING
        jrz     not_opened_for_that
        mv      x,(caller_x)
        mv      y,0
        ret

; Makes the file long enough for Y more bytes at the position.
begin_writing:
        local
        call    take_handle
        pass_error
        test    (open_mode),WRITING
        jrz     not_opened_for_that
        mv      x,(position)
        add     x,y
        jpc     out_of_range
        cmpp    (file_size),x
        jrnc    done
        mv      [DRIVE_SIZE],x
        jp      store_entry
done:   ret
        endl

not_opened_for_that:
        refuse  WRONG_MODE

; Returns the next byte in A, or the carry at the end. Unless bit 0 of (end_rule) is set, nothing follows END_OF_TEXT.
next_byte:
        local
        mvp     (position),[DRIVE_POSITION]
        cmpp    (position),(file_size)
        jrc     more
        sc
        ret
more:   mv      a,[DRIVE_DATA]
        test    (end_rule),1
        jpnz    succeed
        cmp     a,END_OF_TEXT
        jpnz    succeed
        mvp     [DRIVE_POSITION],(position)
        mvp     (file_size),(position)
        ret
        endl

        end
