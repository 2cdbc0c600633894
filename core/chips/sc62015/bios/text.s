; Characters at a given place. The screen is 40 by 4 cells, each 6 dots by 8.

; IOCS 0, $41: draws character A at column (bl), row (bh), and moves (bl) on.
put_character:
        mv      (column),(bl)
        mv      (row),(bh)
        call    draw_character
        jpc     out_of_range
        inc     (bl)
        ret

; IOCS 0, $42: does the same for the Y characters at X. At the right edge it fails, with X and Y on the rest.
put_string:
        local
next:   mv      y,(caller_y)
        inc     y
        dec     y
        jpz     succeed
        mv      a,[console_width]
        cmp     (bl),a
        jpnc    out_of_range
        mv      a,[(caller_x)]
        call    put_character
        jpc     out_of_range
        mv      x,(caller_x)
        inc     x
        mv      (caller_x),x
        mv      y,(caller_y)
        dec     y
        mv      (caller_y),y
        jr      next
        endl

; Draws character A at (column), (row). Sets the carry instead if that is off the screen.
draw_character:
        mv      (ink),0
        test    [display_mode],REVERSE
        jrz     draw_glyph
        mv      (ink),$ff

; The same, in the (ink) that is given.
draw_glyph:
        local
        call    find_glyph
        call    find_cell
        jrc     done

        mv      (count),6
next:   mv      a,[x++]
        xor     a,(ink)
        call    write_column
        inc     (dot_x)
        dec     (count)
        jrnz    next
        rc
done:   ret
        endl

; Returns in X the six columns of character A, through the pointer for its range.
find_glyph:
        local
        mv      x,[font_00]
        cmp     a,$20
        jrc     found
        mv      x,[font_20]
        sub     a,$20
        cmp     a,$80-$20
        jrc     found
        mv      x,[font_80]
        sub     a,$80-$20
        cmp     a,$a0-$80
        jrc     found
        mv      x,[font_a0]
        sub     a,$a0-$80
        cmp     a,$e0-$a0
        jrc     found
        mv      x,[font_e0]
        sub     a,$e0-$a0
found:  add     a,a
        add     x,a
        add     x,a
        add     x,a
        ret
        endl

; Sets (dot_x) to the left of (column), and the carry if that or (row) is off the screen.
find_cell:
        local
        mv      a,(column)
        add     a,a
        mv      (dot_x),a
        add     a,a
        add     (dot_x),a
        mv      a,COLUMNS-1
        sub     a,(column)
        jrc     done
        mv      a,ROWS-1
        sub     a,(row)
done:   ret
        endl

; IOCS 0, $49: clears row (bh).
clear_text_row:
        call    choose_row
        jpc     out_of_range
        call    clear_row
        rc
        ret

; IOCS 0, $52: clears A characters from column (bl), row (bh), going on into the rows below.
clear_characters:
        local
        mv      (column),(bl)
        mv      (row),(bh)
        mv      (ink),0
        mv      (steps),a
next:   sub     (steps),1
        jpc     succeed
        mv      a,' '
        call    draw_glyph
        jpc     succeed                 ; the end of the screen
        inc     (column)
        cmp     (column),COLUMNS
        jrc     next
        mv      (column),0
        inc     (row)
        jr      next
        endl

; IOCS 0, $51: clears the screen.
clear_screen:
        mv      a,ROWS

; IOCS 0, $47: scrolls up by A rows.
scroll_up:
        mv      (dot_y),0               ; fill the rows from the top
        mv      (step_y),1
        jr      scroll

; IOCS 0, $48: scrolls down by A rows.
scroll_down:
        mv      (dot_y),ROWS-1
        mv      (step_y),-1

scroll: local
        cmp     a,0
        jpz     succeed
        cmp     a,ROWS
        jrc     measure
        mv      a,ROWS
measure:
        test    (step_y),$80
        jrz     ahead
        xor     a,$ff                   ; negates A
        inc     a
ahead:  add     a,(dot_y)
        mv      (span_y),a              ; the row to copy from

next:   cmp     (span_y),ROWS
        jrnc    blank
        mv      (row),(span_y)
        mv      x,row_buffer
        call    read_row
        mv      (row),(dot_y)
        mv      x,row_buffer
        call    write_row
        jr      step
blank:  mv      (row),(dot_y)
        call    clear_row
step:   mv      a,(step_y)
        add     (span_y),a
        add     (dot_y),a
        cmp     (dot_y),ROWS
        jrc     next
        ret
        endl

        end
