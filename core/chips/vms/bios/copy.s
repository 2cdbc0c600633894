; Copying a file to a linked unit. The first packet offers its directory entry, and one follows for each page.
; The receiver writes only free blocks until it has them all, so a copy that breaks off leaves its files as they were.

BAR_LEFT        = 4
BAR_TOP         = 23
BAR_WIDTH       = 40

; ---- The sender

; Copies the file in `slot`, and says how it went.
send_file:
        entry ENTRY_PROTECTED
        point protected_text
        be #$ff,.refuse
        call check_file
        point damaged_text
        bnz .refuse
        call call_partner
        bne #READY,.report
        call begin_card_work
        call send_pages
.report:
        jmp report_copy
.refuse:
        jmpf show_message

; Calls until the other unit, in file mode, answers. ACC = READY, or CANCELLED.
call_partner:
        point calling_text
        callf show_page
.call:
        call test_link
        bnz .unplugged
        call open_link
        mov #SLOW_RATE,sbr
        call expect_byte
        mov #CALL_BYTE,acc
        call send_byte
        mov #FAST_RATE,sbr
        mov #CALL_PATIENCE,patience
        call receive_byte
        bp psw,CARRY,.unanswered
        be #READY,.done
        br .unanswered
.unplugged:
        call close_link
.unanswered:
        ld idle_time
        be #AUTO_OFF_TIME,.give_up
        call test_cancel
        bz .call
.give_up:
        mov #CANCELLED,acc
.done:
        ret

; ACC is not 0 if B or MODE has been pressed since the copy began, or the unit is docked.
test_cancel:
        call note_buttons
        and #$60
        bn p7,DOCKED,.done
        inc acc
.done:
        ret

; ACC = the outcome.
send_pages:
        point sending_text
        call begin_progress
        call open_file
        mov #0,c
.entry:
        ld c
        call read_entry
        call put_in_buffer
        bn c,5,.entry
        call send_packet
        bne #ACCEPTED,.done
.page:
        call test_cancel
        bnz .cancel
        ld quarter
        st b
        ld block
        call load_page
        call send_packet
        bne #ACCEPTED,.done
        call count_page
        bnz .page
        ld block
        call read_fat
        st block
        ld blocks_left
        bnz .page
        mov #ACCEPTED,acc
.done:
        ret
.cancel:
        mov #CANCELLED,acc
        ret

; ---- The receiver

; Takes a file from the unit that has called, and says how it went.
receive_file:
        call begin_card_work
        point receiving_text
        call begin_progress
        call expect_byte
        mov #READY,acc
        call send_byte
        call receive_pages
        be #LINK_LOST,report_copy
        be #CANCELLED,report_copy
        push acc
        call send_byte                  ; the last answer: a refusal, or word that the file is safely stored
        pop acc

; Shows outcome ACC.
report_copy:
        push acc
        call end_card_work
        pop acc
        be #CANCELLED,.cancelled
        point copied_text
        be #ACCEPTED,.show
        point name_taken_text
        be #NAME_TAKEN,.show
        point no_room_text
        be #NO_ROOM,.show
        point has_game_text
        be #HAS_GAME,.show
        point write_failed_text
        be #NOT_WRITTEN,.show
        point link_lost_text
.show:
        callf show_page
.wait:
        call listen_for_call            ; another file may follow
        callf wait_in_mode
        call is_called
        bz receive_file
        bp buttons_pressed,BUTTON_A,.done
        bn buttons_pressed,BUTTON_B,.wait
        ret
.cancelled:
        mov #$ff,buttons_down           ; so that the next screen does not take the same press
        bn buttons_pressed,BUTTON_MODE,.done
        jmpf mode_menu
.done:
        ret

; ACC = the outcome.
receive_pages:
        call receive_packet
        bne #ACCEPTED,.done
        mov #0,c
        mov #new_entry,r1
.entry:
        call get_from_buffer
        st @r1
        inc r1
        bn c,5,.entry
        call judge_offer
        bne #ACCEPTED,.done
        call first_new_block
.page:
        call test_cancel
        bnz .cancel
        mov #ACCEPTED,acc
        call send_byte
        call receive_packet
        bne #ACCEPTED,.done
        ld quarter
        st b
        ld block
        call select_page
        call store_page
        bnz .failed
        call count_page
        bnz .page
        ld blocks_left
        bz .complete
        call next_new_block
        br .page
.complete:
        call enter_new_file
        ld write_failed
        bnz .failed
        mov #ACCEPTED,acc
.done:
        ret
.failed:
        mov #NOT_WRITTEN,acc
        ret
.cancel:
        mov #CANCELLED,acc
        ret

; ACC = ACCEPTED if the file in new_entry can be stored, with `slot` at an empty entry for it; or else the refusal.
judge_offer:
        call find_name
        bnz .name_taken
        ld new_entry+ENTRY_BLOCKS+1
        bnz .no_room
        ld new_entry+ENTRY_BLOCKS
        bz .no_room
        st file_size
        call count_free_blocks
        ld count
        sub file_size
        bp psw,CARRY,.no_room
        ld new_entry+ENTRY_TYPE
        bne #GAME_FILE,.find_slot

        call find_game_entry
        bnz .has_game
        mov #LARGEST_GAME,acc
        sub file_size
        bp psw,CARRY,.no_room
        ld file_size                    ; a game needs the blocks from 0 up
        st block
.game_block:
        dec block
        call test_block
        bnz .no_room
        ld block
        bnz .game_block

.find_slot:
        mov #0,slot
.slot:
        entry ENTRY_TYPE
        bz .accept
        inc slot
        ld slot
        bne #SLOTS,.slot
.no_room:
        mov #NO_ROOM,acc
        ret
.name_taken:
        mov #NAME_TAKEN,acc
        ret
.has_game:
        mov #HAS_GAME,acc
        ret
.accept:
        mov #ACCEPTED,acc
        ret

; ACC is not 0 if a file has the name in new_entry.
find_name:
        mov #$ff,slot
.file:
        inc slot
        call find_file
        bz .done
        mov #new_entry+ENTRY_NAME,r1
.letter:
        ld r1
        sub #new_entry
        call read_entry
        call unpad
        st b
        ld @r1
        call unpad
        bne b,.file
        inc r1
        ld r1
        bne #new_entry+ENTRY_NAME+NAME_LENGTH,.letter
.done:
        ret

; Some tools pad a name with zeros and some with spaces.
unpad:
        bnz .done
        mov #SPACE,acc
.done:
        ret

; Sets `block` to the new file's first, and blocks_left to its size.
first_new_block:
        ld file_size
        st blocks_left
        ld user_blocks
        st block
        ld new_entry+ENTRY_TYPE
        bne #GAME_FILE,next_new_block
        mov #$ff,block
; A game runs upward from block 0. Data takes the highest free blocks, out of a game's way.
next_new_block:
        ld new_entry+ENTRY_TYPE
        bne #GAME_FILE,.data
        inc block
        ret
.data:
        dec block
        call test_block
        bnz .data
        ret

; Chains the blocks just written in the FAT, and then adds the directory entry, which makes the file exist.
enter_new_file:
        mov #NO_PAGE,fat_page
        call first_new_block
        ld block
        st new_entry+ENTRY_START
        mov #0,new_entry+ENTRY_START+1
        mov #0,fat_high
        br .count
.chain:
        push block
        call next_new_block
        ld block
        st fat_low
        pop block
        call write_fat
        ld fat_low
        st block
.count:
        dbnz blocks_left,.chain
        mov #FAT_LAST,fat_low
        mov #$ff,fat_high
        call write_fat
        call flush_fat
        ld write_failed
        bnz .done
        call load_entry_page
        mov #new_entry,r1
.entry:
        ld @r1
        call put_in_buffer
        inc r1
        ld r1
        bne #new_entry+ENTRY_SIZE,.entry
        jmp store_page
.done:
        ret

; ---- Both

; Shows the page of text at TRH:TRL over an empty bar, and starts the counts.
begin_progress:
        callf show_page
        pen BAR_LEFT, BAR_TOP+5
        mov #BAR_WIDTH,acc
        mov #1,b
        callf draw_block
        mov #0,acc
        st progress
        st quarter
        st packet_number
        ret

; Counts a page as done, and lengthens the bar. ACC = 0 if it was the last of its block.
count_page:
        inc quarter
        bn quarter,2,.measure
        mov #0,quarter
        dec blocks_left
.measure:
        ld file_size
        sub blocks_left
        st c
        mov #0,acc
        mov #4,b
        mul
        xch c
        or quarter
        xch c                           ; ACC:C = pages done
        mov #BAR_WIDTH/4,b
        mul
        push file_size
        pop b
        div                             ; C = dots due
        ld progress
        add #BAR_LEFT
        st pen_x
        mov #BAR_TOP,pen_y
        ld c
        sub progress
        bz .done
        push c
        pop progress
        mov #4,b
        callf draw_block
.done:
        ld quarter
        ret
