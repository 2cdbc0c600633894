; What is drawn where.

draw_title:
        mov #0,acc
        call fill_canvas
        draw_at 0, 1, logo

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

        mov #CANVAS+25*ROW_BYTES,r0
        mov #7*ROW_BYTES,b
        mov #$ff,acc
        call fill_bytes
        bp timer,5,.best
        draw_at 10, 26, press_a_words
        jmp show_canvas
.best:
        mov #26,pen_y
        call draw_best
        jmp show_canvas

; ACC is not 0 for a new best score.
draw_result:
        push acc
        mov #0,acc
        call fill_canvas
        mov #CANVAS,r0
        mov #9*ROW_BYTES,b
        mov #$ff,acc
        call fill_bytes
        draw_at 6, 2, score_word
        mov #30,pen_x
        mov #score,r1
        call draw_number
        draw_at 10, 24, press_a_words
        pop acc
        bnz .record
        mov #14,pen_y
        call draw_best
        jmp show_canvas
.record:
        draw_at 0, 14, new_best_words
        jmp show_canvas

draw_best:
        mov #8,pen_x
        point best_word
        call draw
        mov #28,pen_x
        mov #best,r1
        jmp draw_number

; Light digits in the rock of the roof.
draw_score:
        mov #CANVAS,r0
        mov #ROOF*ROW_BYTES,b
        mov #$ff,acc
        call fill_bytes
        mov #36,pen_x
        mov #1,pen_y
        mov #score,r1
        jmp draw_number

; These three return ACC = 0 unless they touched something.
draw_submarine:
        call pen_to_submarine
draw_submarine_at_pen:
        point submarine
        bn frames,1,.draw
        point submarine_turning
.draw:
        jmp draw

draw_pearl:
        ld pearl_x
        st pen_x
        ld pearl_y
        st pen_y
draw_pearl_at_pen:
        point pearl
        jmp draw

draw_mine:
        ld mine_x
        st pen_x
        ld mine_y
        st pen_y
        point mine
        jmp draw

draw_explosion:
        call pen_to_submarine
        dec pen_y
        point small_blast
        bn timer,1,.draw
        point large_blast
.draw:
        jmp draw

pen_to_submarine:
        mov #SUB_X,pen_x
        ld depth
        ror
        ror
        ror
        and #31
        st pen_y
        ret
