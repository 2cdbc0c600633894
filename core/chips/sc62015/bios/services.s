; The two ways in for programs: IOCS for devices, and FCS for files.
;
; In the end IL chooses a routine from a table. The routine starts with the caller's BA, X and Y, may change any register
; but U, and leaves its results in caller_ba to caller_y. It returns with the carry set and a code in A for an error.

        macro   services,FIRST,LAST,ROUTINE
        db      FIRST,LAST
        dw      ROUTINE
        endm

        macro   service,COMMAND,ROUTINE
        services COMMAND,COMMAND,ROUTINE
        endm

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

; Compares IL with a value, and keeps every register.
        macro   compare_command,VALUE
        ex      ba,i
        cmp     a,VALUE
        ex      ba,i
        endm

; Commands below 8 are about the chain of drivers. The others go to the first driver for device (cl).
iocs_call:
        local
        compare_command 8
        jrnc    driver
        borrow
        mv      x,chain_commands
        jp      dispatch

driver: pushs   x                       ; room for the driver's address
        pushs   x
        pushs   a
        mv      x,[first_driver]
        call    find_device
        jrc     absent
        mv      x,[x+HEADER_ENTRY]
        mv      [s+4],x
        pops    a
        pops    x
        retf                            ; to the driver, which will return to the caller

absent: pops    a
        pops    x
        mv      [s],x
        pops    x
        mv      a,RANGE_ERROR
        retf
        endl

; What is written to handle 0 goes to device 0, so a program's own screen driver gets it.
fcs_call:
        local
        cmp     (cl),0
        jrnz    own
        compare_command $04
        jrz     block
        compare_command $06
        jrnz    own
        pushs   i
        mv      il,$0d
        jr      print
block:  pushs   i
        mv      il,$0b
print:  callf   iocs_call
        pops    i
        retf

own:    borrow
        mv      x,file_functions
        cmp     (cl),1
        jrz     keys
        jrnc    dispatch
        mv      x,screen_functions
        jr      dispatch
keys:   mv      x,keyboard_functions
        endl

; Runs the routine of the first row at X that has the command, and returns to the program.
dispatch:
        local
next:   mv      ba,[x++]                ; A = the row's first command, B = its last
        mv      i,[x++]
        cmp     (caller_i),a
        jrc     next
        mv      a,b
        sub     a,(caller_i)
        jrc     next

        call    run
        jrnc    leave
        mv      (caller_ba),a

leave:  mv      ba,(caller_ba)          ; moves keep the flags
        mvw     [s+BORROWED_SIZE],(caller_i)
        mv      x,(caller_x)
        mv      y,(caller_y)
        mv      i,BORROWED_SIZE
        mvl     (BORROWED),[s++]
        pops    i
        retf

run:    pushs   i                       ; RET will jump to the routine, with every register free for its parameters
        mv      ba,(caller_ba)
        mv      x,(caller_x)
        mv      y,(caller_y)
        ret
        endl

; Handle 0 is the screen and handle 1 the keyboard. Both are always open. Each of these tables runs on into the next.
keyboard_functions:
        service $05,read_byte
        service $08,peek_byte
        service $03,read_block
screen_functions:
        service $02,succeed             ; close
        service $0a,stream_information
        services $03,$09,not_opened_for_that
file_functions:
        service $05,get_byte
        service $06,put_byte
        service $03,get_block
        service $04,put_block
        service $00,create_file
        service $01,open_file
        service $02,close_file
        service $07,verify_block
        service $08,peek_file
        service $09,seek_file
        service $0a,file_information
        service $0b,directory_entry
        service $0c,find_file
        service $0d,rename_file
        service $0e,delete_files
        service $0f,free_space
        service $10,drop_handles
        services $00,$ff,out_of_range

; For what Sharp's ROM has and this one lacks. Writing to an entry point does nothing to a ROM, but the debugger sees
; it, and stops with the name of the call. If the user runs on, the call fails.
fcs_missing:
        mv      i,(caller_i)
        mv      [fcs],a
        jr      out_of_range
iocs_missing:
        mv      i,(caller_i)
        mv      [iocs],a

out_of_range:
        refuse  RANGE_ERROR

unknown_command:
        refuse  NO_SUCH_COMMAND

succeed:
        rc
return_as_is:
        ret

        end
