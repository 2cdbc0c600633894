; What is drawn where.

; Stores a byte all over some rows of the canvas.
%macro band %top, %height, %byte
        mov #%top,c
        mov #%height,b
        mov #%byte,acc
        callf fill_rows
%end

draw_logo:
        callf clear_screen
        pen 0, 1
        draw logo
        ret

draw_title:
        band 18, 5, 0
        ld timer                        ; the submarine chases a pearl across the screen
        and #63
        sub #16
        st pen_x
        mov #18,pen_y
        call draw_submarine_at_pen
        ld pen_x
        add #12
        st pen_x
        inc pen_y
        call draw_pearl_at_pen

        band 25, 7, $ff
        mov #26,pen_y
        bp timer,5,show_best
show_prompt:
        mov #10,pen_x
        print "PRESS A"
        jmpf show_screen

show_best:
        mov #8,pen_x
        print "BEST "
        print_word best, 3
        jmpf show_screen

; ACC is not 0 for a new best score.
draw_result:
        push acc
        callf clear_screen
        band 0, 9, $ff
        pen 6, 2
        print "SCORE "
        print_word score, 3
        pen 6, 14
        pop acc
        bnz .record
        call show_best
        br .prompt
.record:
        print "NEW BEST!"
.prompt:
        mov #24,pen_y
        jmp show_prompt

; Light digits in the rock of the roof.
draw_score:
        band 0, ROOF, $ff
        pen 36, 1
        print_word score, 3
        ret

; These three return ACC = 0 unless they touched something.
draw_submarine:
        call pen_to_submarine
draw_submarine_at_pen:
        point submarine
        bn frame_count,1,.draw
        point submarine_turning
.draw:
        jmpf draw_sprite

draw_pearl:
        pen_from pearl_x, pearl_y
draw_pearl_at_pen:
        point pearl
        jmpf draw_sprite

draw_mine:
        pen_from mine_x, mine_y
        point mine
        jmpf draw_sprite

draw_explosion:
        call pen_to_submarine
        dec pen_y
        point small_blast
        bn timer,1,.draw
        point large_blast
.draw:
        jmpf draw_sprite

pen_to_submarine:
        mov #SUB_X,pen_x
        ld depth
        ror
        ror
        ror
        and #31
        st pen_y
        ret
