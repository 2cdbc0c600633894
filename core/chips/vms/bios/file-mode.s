; File mode: lists the card, deletes files, and copies them to and from a linked unit.

LIST_TOP        = 10
LIST_LENGTH     = 3                     ; names on the screen

run_file_mode:
        mov #0,cursor
        call open_card
        bz file_list
        point unformatted_text
        callf show_message
        jmpf mode_menu

file_list:
        call count_files
        ld cursor
        bz .draw
        bne file_count,.draw
        dec cursor                      ; the last file has gone
.draw:
        call draw_file_list
.wait:
        call listen_for_call
        callf wait_in_mode
        call is_called
        bz .receive
        ld buttons_pressed
        bp acc,BUTTON_B,.leave
        ld file_count
        bz .wait
        ld buttons_pressed
        bp acc,BUTTON_A,.open
        bp acc,RIGHT,.describe
        bp acc,UP,.up
        bn acc,DOWN,.wait
        ld cursor
        inc acc
        be file_count,.wait
        br .move
.up:
        ld cursor
        bz .wait
        dec acc
.move:
        push acc
        call invert_chosen_name
        call place_in_list
        pop cursor
        push c
        call place_in_list
        pop acc
        bne c,.draw                     ; on to another screenful
        call invert_chosen_name
        br .wait
.open:
        call close_link
        call file_actions
        br file_list
.describe:
        call close_link
        call show_description
        br file_list
.receive:
        call receive_file
        br file_list
.leave:
        jmpf mode_menu

count_files:
        mov #0,file_count
        mov #0,slot
.next:
        call find_file
        bz .done
        inc file_count
        inc slot
        br .next
.done:
        ret

; Sets `slot` to file number ACC, counting from 0.
seek_file:
        inc acc
        st count
        mov #$ff,slot
.next:
        inc slot
        call find_file
        dbnz count,.next
        ret

draw_file_list:
        call count_free_blocks
        callf begin_heading
        mov #1,pen_x
        point free_text
        callf print
        ld count
        callf print_number
        ld file_count
        bz .empty
        mov #SCREEN_WIDTH-GLYPH_WIDTH,pen_x
        point more_text
        callf print
        callf end_heading
        call place_in_list
        ld cursor
        sub b
        call seek_file
        mov #LIST_TOP,pen_y
.name:
        call print_file_name
        ld pen_y
        add #LINE_HEIGHT
        st pen_y
        be #LIST_TOP+LIST_LENGTH*LINE_HEIGHT,invert_chosen_name
        inc slot
        call find_file
        bnz .name
        br invert_chosen_name
.empty:
        callf end_heading
        mov #17,pen_y
        point no_files_text
        jmpf print_centred

invert_chosen_name:
        call place_in_list
        mov #LINE_HEIGHT,c
        mov #0,acc
        mul
        ld c
        add #LIST_TOP
        jmpf invert_line

; C = which screenful the chosen file is on, B = which line of it.
place_in_list:
        ld cursor
        mov #LIST_LENGTH,b
        jmpf divide

; Prints the name of the file in `slot` across the row at pen_y.
print_file_name:
        mov #0,pen_x
        mov #ENTRY_NAME,count
.next:
        ld count
        call read_entry
        bz .done                        ; names are padded with zeros or spaces
        callf print_character
        inc count
        ld count
        bne #ENTRY_NAME+NAME_LENGTH,.next
.done:
        ret

show_file_heading:
        callf begin_heading
        call print_file_name
        jmpf end_heading

; Shows the chosen file's type and size, and offers to copy or delete it.
file_actions:
        ld cursor
        call seek_file
        call show_file_heading
        entry ENTRY_TYPE
        point data_text
        bne #GAME_FILE,.type
        point game_text
.type:
        callf print
        entry ENTRY_BLOCKS
        callf print_number
        point blocks_text
        callf print
        point actions_text
        callf ask
        bp acc,7,.done
        bnz .delete
        jmp send_file
.delete:
        call show_file_heading
        point delete_text
        callf print_centred
        point no_yes_text
        callf ask
        bne #1,.done
        call begin_card_work
        call delete_file
        call end_card_work
        ld write_failed
        bz .done
        point write_failed_text
        jmpf show_message
.done:
        ret

; Flash and the link draw enough current to make a good battery look flat (manual, chapter 13),
; and the warning must not break in on a change to the card.
begin_card_work:
        mov #CHECK_OFF,battery_count
        mov #0,write_failed
        ret

end_card_work:
        mov #0,battery_count
        mov #0,idle_time
        jmp close_link
