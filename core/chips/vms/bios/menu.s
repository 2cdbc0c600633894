; The mode menu (manual, chapter 19): MODE or the arrows choose, and A enters.

mode_menu:
        mov #STACK_START,sp
        callf close_link
        call clear_screen
.draw:
        pen 0, 3
        point file_picture
        mov #FILE_MODE,acc
        call draw_menu_picture
        point game_picture
        mov #GAME_MODE,acc
        call draw_menu_picture
        point clock_picture
        mov #CLOCK_MODE,acc
        call draw_menu_picture
        mov #0,ink
        mov #23,pen_y
        ld menu_choice
        point mode_names
        call point_at_name
        call print_centred
        mov #0,blink                    ; the icon starts lit
        mov #0,blink_seen

.blink:
        ld menu_choice
        bn blink,0,.icon
        mov #NO_MODE,acc
.icon:
        call show_mode_icon
        call wait_for_event
        bp acc,BUTTON_A,.enter
        bp acc,BUTTON_MODE,.next
        bp acc,RIGHT,.next
        bn acc,LEFT,.blink
        inc menu_choice                 ; of three, two on is one back
.next:
        ld menu_choice
        inc acc
        mov #3,b
        call divide
        ld b
        st menu_choice
        br .draw

.enter:
        ld menu_choice
        call show_mode_icon
        be #GAME_MODE,.game
        be #CLOCK_MODE,.clock
        jmpf run_file_mode
.clock:
        jmp run_clock_mode
.game:
        callf find_game
        bnz .no_game
        jmp start_game
.no_game:
        point no_game_text
        call show_message
        jmp mode_menu

; Draws the picture of mode ACC, inverted if that is the choice.
draw_menu_picture:
        mov #0,ink
        bne menu_choice,.draw
        mov #$ff,ink
.draw:
        jmp draw_picture

; Moves TRH:TRL on to name number ACC of a table whose names are 8 bytes apart.
point_at_name:
        rol
        rol
        rol
        add trl
        st trl
        bn psw,CARRY,.done
        inc trh
.done:
        ret

; Shows the page of text at TRH:TRL until A or B is pressed.
show_message:
        call show_page
.wait:
        call wait_in_mode
        bp acc,BUTTON_A,.done
        bn acc,BUTTON_B,.wait
.done:
        ret

; Offers the two answers at TRH:TRL on the bottom of the screen, one above the other, with the first chosen.
; ACC = 0 or 1 for the one taken with A, or FFh for B.
ask:
        mov #19,pen_y
        call print_lines
        mov #0,choice
        mov #19,acc
        call invert_line
.wait:
        call wait_in_mode
        bp acc,BUTTON_B,.cancel
        bp acc,BUTTON_A,.taken
        and #ARROWS
        bz .wait
        not1 choice,0
        mov #19,acc
        call invert_line
        mov #19+LINE_HEIGHT,acc
        call invert_line
        br .wait
.cancel:
        mov #$ff,choice
.taken:
        ld choice
        ret
