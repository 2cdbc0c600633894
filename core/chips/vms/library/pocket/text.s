; Text in capitals of 3 dots by 5: 12 to a line, and 5 lines.

        ifnd POCKET_TEXT
POCKET_TEXT     = 1

        .include "pocket/sprite.s"

CHAR_WIDTH      = 4                     ; with the gap
LINE_HEIGHT     = 6

; Draws a string at the pen, which moves on: print "GAME\nOVER"
%macro print %string
        point .string%
        callf draw_text
        jmpf .printed%
.string%:
        .byte %string, 0
.printed%:
%end

; Draws the text at TRH:TRL, up to a 0, and leaves the pen after it. A \n starts a line under the first.
draw_text:
        push pen_x
.next:
        mov #0,acc
        ldc
        bz .done
        push trl
        push trh
        be #10,.new_line
        callf draw_char
        pop trh
        pop trl
.advance:
        mov #1,acc
        pocket_advance
        br .next
.new_line:
        pop trh
        pop trl
        pop pen_x
        push pen_x
        ld pen_y
        add #LINE_HEIGHT
        bp psw,ov,.advance              ; past 127, it would come in again from the top
        st pen_y
        br .advance
.done:
        pop acc
        ret

; Draws the ASCII character in ACC, and moves the pen on. Small letters become capitals, and what the font lacks a '?'.
draw_char:
        sub #'a'
        be #26,.unknown
        bn psw,cy,.as_it_is
        sub #'a'-'A'
.as_it_is:
        add #'a'-' '
        bz .moved                       ; a space
        be #64,.unknown
        bp psw,cy,.known
.unknown:
        mov #'?'-' ',acc
.known:
        st c
        point pocket_font
        mov #5,pocket_stride            ; to step over C glyphs as if they were rows
        callf pocket_skip_rows
        push pen_x
        ld pen_x
        sub #4                          ; a glyph is in the low half of its bytes
        st pen_x
        mov #1,pocket_stride
        mov #5,b
        callf pocket_draw_picture
        pop pen_x
.moved:
        ld pen_x
        add #CHAR_WIDTH
        bp psw,ov,.done                 ; past 127, a long line would come in again from the left
        st pen_x
.done:
        ret

pocket_font:
        .include "pocket/font.s"

        endc
