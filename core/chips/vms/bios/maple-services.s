; What the console can ask of a docked unit: who it is, and its storage, LCD, clock, buttons and buzzer.

BAD_PARTITION   = 0                     ; bits of a fault
BAD_PHASE       = 1
BAD_BLOCK       = 2
BAD_VERIFY      = 3
BAD_LENGTH      = 4

INFO_WORDS      = 28
VERSION_WORDS   = 20
PHASES          = 4
ROOT_LAYOUT     = $46                   ; where the root block says what lies where
LAYOUT_BYTES    = 18

; ---- The device

give_device_info:
        expect 0
        mov #INFO_REPLY,acc
        mov #INFO_WORDS,b
        br give_info

give_extended_info:
        expect 0
        mov #EXTENDED_REPLY,acc
        mov #INFO_WORDS+VERSION_WORDS,b
give_info:
        call begin_reply
        ld b
        rol
        rol
        st b
        point identity
        call put_table
        call end_reply
        jmp forget_write

reset_on_request:
        expect 0
        call reply_done
        mov #0,own_address
        mov #0,t1cnt
        call forget_write
        jmpf clear_screen

; The unit is then deaf until it is docked again.
go_deaf:
        expect 0
        call reply_done
        clr1 MAPLE_CONTROL,BUS_ENABLE
        ret

; ---- Storage: 256 blocks of 512 bytes

give_memory_info:
        expect 2
        call forget_write
        call check_place
        bnz refuse_storage
        mov #7,b
        call begin_data
        point card_size
        mov #6,b
        call put_table
        callf open_card
        point usual_layout
        mov #LAYOUT_BYTES,b
        bz .formatted
        call put_table
        jmp end_reply
.formatted:
        point ROOT_ADDRESS+ROOT_LAYOUT
.next:
        ldf
        call put_byte
        inc trl
        dbnz b,.next
        jmp end_reply

; Answers with the faults in ACC.
refuse_storage:
        st reply_faults
        mov #STORAGE_ERROR,acc
        jmp send_status

give_block:
        expect 2
        call forget_write
        call check_place
        bnz refuse_storage
        mov #2+512/4,b
        call begin_data
        ld at_block
        call put_word
        call send_piece
        ld at_block
        callf point_at_block
        call put_half_block
        call send_piece
        inc trh
        call put_half_block
        jmp end_reply

; Fills the sending half of work RAM from the 256 bytes of flash at TRH.
put_half_block:
        mov #1,vrmad2
        mov #0,acc
        st vrmad1
.next:
        xor #3
        st trl
        ldf
        st vtrbf
        ld vrmad1
        bnz .next
        ret

; A block comes in four phases of a page each. Each is acknowledged first; END_WRITE reports what went wrong.
take_phase:
        call reply_done
        mov #ICON_BANK,xbnk
        set1 FLASH_ICON,0
        ld next_phase
        call check_phase
        bn next_phase,2,.in_block
        set1 reply_faults,BAD_PHASE     ; a fifth
.in_block:
        mov #2+PAGE_SIZE/4,acc
        call check_length
        or write_faults
        st write_faults
        bnz .done
        inc next_phase

        mov #0,c
.copy:
        call get_byte
        callf put_in_buffer
        bn c,7,.copy
        ld at_phase
        st b
        ld at_block
        callf select_page
        push ie
        clr1 ie,7
        set1 psw,RAM_BANK
        callf program_page
        callf verify_page
        clr1 psw,RAM_BANK
        pop ie
        bz .done
        set1 write_faults,BAD_VERIFY
.done:
        ret

finish_block:
        expect 2
        mov #PHASES,acc
        call check_phase
        bp next_phase,2,.whole
        ld write_faults
        bnz .whole                      ; they are why it stopped short
        set1 reply_faults,BAD_PHASE
.whole:
        ld reply_faults
        or write_faults
        call forget_write
        bz .good
        jmp refuse_storage
.good:
        jmp reply_done

; Waits for the first phase of a block again. Keeps ACC.
forget_write:
        mov #0,next_phase
        mov #0,write_faults
        mov #ICON_BANK,xbnk
        clr1 FLASH_ICON,0
        ret

; ACC = reply_faults = what is wrong with the place that the request names, if its phase must be 0.
check_place:
        mov #0,acc
; The same, if its phase must be ACC.
check_phase:
        mov #0,reply_faults
        be at_phase,.partition
        set1 reply_faults,BAD_PHASE
.partition:
        ld at_partition
        bz .block
        set1 reply_faults,BAD_PARTITION
.block:
        ld function
        bne #LCD,.block_high
        ld at_block                     ; there is only one screen
        bnz .no_such_block
.block_high:
        ld at_block_high
        bz .done
.no_such_block:
        set1 reply_faults,BAD_BLOCK
.done:
        ld reply_faults
        ret

; Adds to reply_faults unless the request has ACC words. ACC = reply_faults.
check_length:
        be request_words,.done
        set1 reply_faults,BAD_LENGTH
.done:
        ld reply_faults
        ret

; ---- The LCD

give_lcd_info:
        expect 2
        call check_place
        bnz refuse_lcd
        mov #2,b
        call begin_data
        point lcd_info
        mov #4,b
        call put_table
        jmp end_reply

refuse_lcd:
        mov #LCD_ERROR,acc
        jmp send_status

; 32 rows of 6 bytes, which the console has turned already.
take_picture:
        call check_place
        mov #2+192/4,acc
        call check_length
        bnz refuse_lcd
        call reply_done
        mov #0,xbnk
        call .half
        mov #1,xbnk
.half:
        mov #$80,r2
.next:
        call get_byte
        st @r2
        call step_in_xram
        bnz .next
        ret

; ---- The clock, which has the buttons and the buzzer too

give_buttons:
        expect 1
        mov #2,b
        call begin_data
        ld p3                           ; 0 is pressed
        or #$c0                         ; MODE and SLEEP are not the console's
        call put_byte
        put 0
        put 0
        put 0
        jmp end_reply

; The year, low byte first, then month, day, hour, minute, second and a weekday that is always 0.
give_time:
        expect 2
        call check_time_place
        bnz garbled_time
        mov #3,b
        call begin_data
        push ie
        clr1 ie,7                       ; no tick in between
        ld year_low
        call put_byte
        ld year_high
        call put_byte
        mov #month,r0
.next:
        ld @r0
        call put_byte
        inc r0
        ld r0
        bne #second+1,.next
        pop ie
        put 0
        jmp end_reply

garbled_time:
        jmp reply_garbled

take_time:
        expect 4
        call check_time_place
        bnz garbled_time
        push ie
        clr1 ie,7
        call get_byte
        st year_low
        call get_byte
        st year_high
        mov #month,r0
.next:
        call get_byte
        st @r0
        inc r0
        ld r0
        bne #second+1,.next
        mov #0,half_second
        callf note_leap_year
        mov #$ff,is_date_set
        pop ie
        jmp reply_done

; ACC = 0 if the place is all zeros.
check_time_place:
        call check_place
        or at_block
        ret

; The second word holds a period less 1, and how much of it is low, in microseconds. Zeros are silence.
set_buzzer:
        expect 2
        mov #0,t1cnt
        mov #8,read_at
        call get_byte
        xor #$ff
        st t1lr
        st b
        call get_byte
        add b
        st t1lc
        mov #$50,t1cnt
        jmp reply_done

; ---- Tables

identity:
        .byte 0, 0, 0, STORAGE|LCD|CLOCK
        .byte $7e, $7e, $3f, $40        ; what each can do: the clock,
        .byte $00, $05, $10, $00        ; the LCD,
        .byte $00, $0f, $41, $00        ; and storage
        .byte $ff, $00                  ; all regions; the connector's direction
        .byte "Visual Memory                 "
        .byte "Pocket Debug's own BIOS. Not made or licensed by Sega.      "
        .byte 124, 0, 130, 0            ; tenths of a milliamp, idle and at most
        .byte "Pocket Debug BIOS, version 2            "
        .byte "                                        "

card_size:
        .byte 255, 0, 0, 0, 255, 0      ; the last block, the partition, the root
usual_layout:                           ; the FAT and its size, the directory and its size, the icon, and the user's blocks
        .byte 254, 0, 1, 0, 253, 0, 13, 0, 0, 0, 200, 0, 31, 0, 0, 0, 128, 0
lcd_info:
        .byte 48-1, 32-1, $10, $02
