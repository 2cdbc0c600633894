; The Maple bus: taking a request apart, and putting a reply together.
;
; A frame is a command, its target, its sender and a count, and then that many words of 4 bytes. The chip leaves a request
; at the start of work RAM, and sends the reply in pieces from 100h. It keeps every word backwards, the first too.

FIRST_PIECE     = $01                   ; in MAPLE_CONTROL
FURTHER_PIECE   = $02
BUS_ENABLE      = 2                     ; its bits
LAST_PIECE      = 4
PIECE_GONE      = 0                     ; bits of MAPLE_STATUS
FRAME_COME      = 2
BUS_RESET       = 6
BUS_HAS_RAM     = 0                     ; in VSEL
REQUEST_BYTES   = 12                    ; the header, the function and the place

DEVICE_INFO     = $01                   ; commands
EXTENDED_INFO   = $02
RESET_DEVICE    = $03
SHUT_DOWN       = $04
GET_CONDITION   = $09
MEDIUM_INFO     = $0a
READ_BLOCK      = $0b
WRITE_BLOCK     = $0c
END_WRITE       = $0d
SET_CONDITION   = $0e

INFO_REPLY      = $05                   ; replies
EXTENDED_REPLY  = $06
ACKNOWLEDGE     = $07
DATA_REPLY      = $08
LCD_ERROR       = $fa
STORAGE_ERROR   = $fb
SAY_AGAIN       = $fc                   ; a command too
UNKNOWN_COMMAND = $fd
UNKNOWN_FUNCTION = $fe

STORAGE         = $02                   ; functions
LCD             = $04
CLOCK           = $08

; Goes to a routine if ACC has this value.
%macro case %value, %routine
        bne #%value,.other%
        jmp %routine
.other%:
%end

; Gives up on a request that does not have this many words.
%macro expect %words
        ld request_words
        be #%words,.right%
        jmp reply_garbled
.right%:
%end

; Adds a byte to the reply.
%macro put %value
        mov #%value,acc
        call put_byte
%end

; Only run_docked enables this interrupt, and it keeps nothing in registers but ACC and the flags.
maple_interrupt:
        push acc
        push psw
        clr1 psw,RAM_BANK
        bn vsel,BUS_HAS_RAM,.done       ; a game has raised the flag by hand
        clr1 vsel,BUS_HAS_RAM
        call take_request
        set1 vsel,BUS_HAS_RAM
.done:
        pop psw
        pop acc
        clr1 MAPLE_STATUS,FRAME_COME    ; the chip may now take the next frame
        reti

; Serves the frame in work RAM, if it is for us.
take_request:
        mov #0,vrmad2
        mov #2,vrmad1
        ld vtrbf
        st b                            ; its target
        ld vtrbf
        st c                            ; its command
        ld own_address
        bnz .known
        ld c                            ; the first thing that we answer is the question who we are,
        bne #DEVICE_INFO,.done
        ld b
        and #$3f
        bne slot_address,.done
        ld b                            ; which tells us our controller's port
        st own_address
.known:
        bne b,.done
        ld c
        be #SAY_AGAIN,repeat_reply
        mov #0,vrmad1
        mov #request_words,r0
.copy:
        ld vtrbf
        st @r0
        inc r0
        ld r0
        bne #request_words+REQUEST_BYTES,.copy
        br serve_request
.done:
        ret

; The request before is still in its variables. If the reply was data, it is made afresh.
repeat_reply:
        ld reply_code
        be #ACKNOWLEDGE,.plain
        bn acc,7,serve_request
.plain:
        jmp send_status

serve_request:
        mov #REQUEST_BYTES,read_at
        ld request_command
        case DEVICE_INFO, give_device_info
        case EXTENDED_INFO, give_extended_info
        case RESET_DEVICE, reset_on_request
        case SHUT_DOWN, go_deaf
        sub #GET_CONDITION              ; the rest are for one of our three functions
        sub #SET_CONDITION-GET_CONDITION+1
        bp psw,CARRY,.has_function
        mov #UNKNOWN_COMMAND,acc
        jmp send_status
.has_function:
        ld request_words
        bz reply_garbled
        ld function
        and #$f0
        or function+1
        or function+2
        or function+3
        bnz .unknown
        ld request_command              ; the command and the function, as the two halves of a byte
        rol
        rol
        rol
        rol
        or function
        case MEDIUM_INFO*16+STORAGE, give_memory_info
        case READ_BLOCK*16+STORAGE, give_block
        case WRITE_BLOCK*16+STORAGE, take_phase
        case END_WRITE*16+STORAGE, finish_block
        case MEDIUM_INFO*16+LCD, give_lcd_info
        case WRITE_BLOCK*16+LCD, take_picture
        case GET_CONDITION*16+CLOCK, give_buttons
        case READ_BLOCK*16+CLOCK, give_time
        case WRITE_BLOCK*16+CLOCK, take_time
        case SET_CONDITION*16+CLOCK, set_buzzer
.unknown:
        mov #UNKNOWN_FUNCTION,acc
        br send_status

reply_garbled:
        mov #SAY_AGAIN,acc
        br send_status

reply_done:
        mov #ACKNOWLEDGE,acc
; Sends reply ACC, which has no words, or else one that holds reply_faults.
send_status:
        be #STORAGE_ERROR,.with_faults
        be #LCD_ERROR,.with_faults
        mov #0,b
        call begin_reply
        br end_reply
.with_faults:
        mov #1,b
        call begin_reply
        ld reply_faults
        call put_word
        br end_reply

; Begins a reply of B words of data, with the first of them: the function that was asked.
begin_data:
        mov #DATA_REPLY,acc
        call begin_reply
        ld function
; Adds a word whose value is ACC.
put_word:
        st c
        put 0
        put 0
        put 0
        ld c
        br put_byte

; Begins reply ACC, of B words.
begin_reply:
        st reply_code
        mov #FIRST_PIECE,piece_kind
        mov #0,write_at
        call put_byte
        ld request_sender
        call put_byte
        ld own_address
        call put_byte
        ld b

; Adds ACC to the reply. Changes only ACC.
put_byte:
        xch write_at
        xor #3                          ; backwards within its word
        st vrmad1
        xor #3
        inc acc
        xch write_at
        mov #1,vrmad2
        st vtrbf
        ret

; Adds B bytes of ROM, from TRH:TRL.
put_table:
        mov #0,c
.next:
        ld c
        ldc
        call put_byte
        inc c
        dbnz b,.next
        ret

end_reply:
        set1 MAPLE_CONTROL,LAST_PIECE
        call send_piece
        clr1 MAPLE_CONTROL,LAST_PIECE
        ret

; Sends all that has been put since the last piece: write_at bytes, where 0 stands for 256.
send_piece:
        ld write_at
        dec acc
        ror
        ror
        and #$3f
        st MAPLE_LENGTH
        set1 vsel,BUS_HAS_RAM
        ld MAPLE_CONTROL
        or piece_kind
        st MAPLE_CONTROL
.wait:
        bn MAPLE_STATUS,PIECE_GONE,.wait
        clr1 vsel,BUS_HAS_RAM
        mov #FURTHER_PIECE,piece_kind
        mov #0,write_at
        ret

; ACC = the next byte of the request.
get_byte:
        ld read_at
        inc read_at
        xor #3
        st vrmad1
        mov #0,vrmad2
        ld vtrbf
        ret
