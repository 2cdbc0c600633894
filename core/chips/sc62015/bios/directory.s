; FCS on the names of drive E:. A name is a drive with its colon, 8 characters, a point and 3 characters.

NAME_SIZE:      equ     11
NO_ROOM:        equ     $0c

; FCS $0B: reads (A = 0) or writes (1) the 8 bytes at Y: the attributes, time, date and size of the file named at X.
directory_entry:
        local
        cmp     a,2
        jpnc    out_of_range
        call    find_named
        pass_error
        cmp     (caller_ba),0
        jrnz    write
        mv      x,DRIVE_FLAGS
        mv      y,(caller_y)
        mv      il,8
        jp      copy_bytes
write:  call    check_closed
        pass_error
        mv      x,(caller_y)
        mv      y,DRIVE_FLAGS
        mv      il,5                    ; not the size
        call    copy_bytes
        jp      store_entry
        endl

; FCS $0C: finds a match for the pattern at X from entry (bx): downwards if bit 0 of A is set, and among hidden files
; too if bit 7 is. Returns its entry in (bx), and its long name at Y.
find_file:
        local
        test    a,$7e
        jpnz    out_of_range
        call    take_pattern
        pass_error
        mv      (search_step),1
        mv      (file_entry),(bl)
        test    (caller_ba),1
        jrz     upwards
        mv      (search_step),-1
        test    (bh),$80
        jpnz    nothing_found           ; the caller has counted down past 0
        mv      ba,ENTRIES
        cmpw    (bx),ba
        jrc     next
        mv      (file_entry),ENTRIES-1
        jr      next
upwards:
        cmp     (bh),0
        jpnz    nothing_found

next:   call    search
        pass_error
        test    (caller_ba),$80
        jrnz    found
        test    [DRIVE_FLAGS],HIDDEN
        jrz     found
        mv      a,(search_step)
        add     (file_entry),a
        jr      next
found:  mv      (bl),(file_entry)
        mv      (bh),0
        mv      y,(caller_y)
        endl

; Writes the selected entry's 18 characters at Y, and moves Y past them.
put_long_name:
        local
        mv      x,drive
        mv      il,6
        call    copy_bytes
        mv      x,DRIVE_NAME
        mv      il,8
        call    copy_bytes
        mv      a,'.'
        mv      [y++],a
        mv      il,3
        jp      copy_bytes
drive:  db      'E:    '
        endl

; FCS $0D: gives the file named at X the name at Y, which has no drive.
rename_file:
        local
        call    find_named
        pass_error
        call    check_writable
        pass_error
        mv      (old_entry),(file_entry)
        mv      x,(caller_y)
        mv      (letter),CHECK_NAME
        call    take_bare_name
        pass_error
        call    search_all
        jrc     free
        refuse  NAME_TAKEN
free:   mv      [DRIVE_ENTRY],(old_entry)
        call    name_entry
        jp      store_entry
        endl

; FCS $0E: deletes every match for the pattern at X, up to one that cannot be deleted.
delete_files:
        local
        call    take_pattern
        pass_error
        call    search_all
        pass_error
next:   call    check_changeable
        pass_error
        and     [DRIVE_NAME],0
        call    store_entry
        call    search
        jrnc    next
        jp      succeed
        endl

; FCS $0F: returns in (si) the free bytes of the drive named at X.
free_space:
        call    take_drive
        pass_error
        mvp     (si),[DRIVE_FREE]
        ret

; Moves X past the caller's drive name, which must be E:.
take_drive:
        local
        mv      x,(caller_x)
        call    find_drive
        jrc     none
        mv      y,disk_header
        cmpp    (header),y
        jpnz    fcs_missing
        ret
none:   refuse  NO_SUCH_DRIVE
        endl

; Puts the caller's pattern, or name, in wanted_name.
take_pattern:
        call    take_drive
        mv      (letter),CHECK_PATTERN
        jr      after_drive
take_name:
        call    take_drive
        mv      (letter),CHECK_NAME
after_drive:
        local
        pass_error
        mv      il,4                    ; the drive may be padded to 6 bytes
blank:  mv      a,[x]
        cmp     a,' '
        jrnz    take_bare_name
        inc     x
        dec     il
        jrnz    blank
        endl

; The same for the 12 bytes at X, which the drive checks with command (letter). A 0 pads the rest.
take_bare_name:
        local
        mv      y,DRIVE_NAME
        mv      il,8
        call    part
        call    take                    ; the point, or whatever stands for it
        mv      il,3
        call    part
        mv      a,(letter)
        call    tell_drive
        pass_error
        mv      x,DRIVE_NAME
        mv      y,wanted_name
        mv      il,NAME_SIZE
        jp      copy_bytes

part:   call    take
        mv      [y++],a
        dec     il
        jrnz    part
        ret
take:   mv      a,[x++]
        cmp     a,0
        jrnz    taken
        dec     x
        mv      a,' '
taken:  ret
        endl

; Selects the file that the caller names.
find_named:
        call    take_name
        pass_error

; Selects the first entry that matches wanted_name in either case, and puts its number in (file_entry).
search_all:
        mv      (file_entry),0
        mv      (search_step),1

; The same, from (file_entry) on by (search_step).
search: local
entry:  cmp     (file_entry),ENTRIES
        jrnc    nothing_found
        mv      [DRIVE_ENTRY],(file_entry)
        cmp     [DRIVE_NAME],0
        jrz     other
        mv      x,wanted_name
        mv      y,DRIVE_NAME
        mv      il,NAME_SIZE
next:   mv      a,[x++]
        call    capital
        mv      (letter),a
        mv      a,[y++]
        call    capital
        cmp     (letter),a
        jrz     same
        cmp     (letter),'?'
        jrnz    other
same:   dec     il
        jrnz    next
        ret
other:  mv      a,(search_step)
        add     (file_entry),a
        jr      entry
        endl

nothing_found:
        refuse  NO_SUCH_FILE

; Selects an unused entry, and puts wanted_name in its record.
new_entry:
        local
        mv      (file_entry),0
next:   mv      [DRIVE_ENTRY],(file_entry)
        cmp     [DRIVE_NAME],0
        jrz     name_entry
        inc     (file_entry)
        cmp     (file_entry),ENTRIES
        jrc     next
        refuse  NO_ROOM
        endl

name_entry:
        mv      x,wanted_name
        mv      y,DRIVE_NAME
        mv      il,NAME_SIZE

; Copies IL bytes from X to Y.
copy_bytes:
        mv      a,[x++]
        mv      [y++],a
        dec     il
        jrnz    copy_bytes
        rc
        ret

check_changeable:
        call    check_closed
        pass_error
check_writable:
        test    [DRIVE_FLAGS],READ_ONLY
        jpz     succeed
        refuse  IS_READ_ONLY

store_entry:
        mv      a,STORE_RECORD
tell_drive:
        mv      [DRIVE_COMMAND],a
        mv      a,[DRIVE_COMMAND]
        cmp     a,0
        jpz     succeed
        sc
        ret

        end
