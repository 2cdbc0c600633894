; Drawing. All of it needs the RC clock, and may change ACC, B, C, r2 and XBNK.

SCREEN_WIDTH    = 48
LINE_HEIGHT     = 7
NEW_LINE        = 10
SPACE           = $20
DASH            = $2d
DIGIT_ZERO      = $30

clear_screen:
        mov #0,ink
        fill 0, 32, $00
        ret

; Fills rows_left rows, from `row` down, with the pattern in C.
fill_rows:
        call point_at_row
        ld c
        st @r2
        inc r2
        st @r2
        inc r2
        st @r2
        inc r2
        st @r2
        inc r2
        st @r2
        inc r2
        st @r2
        inc row
        dbnz rows_left,fill_rows
        ret

; Inverts the line of text whose top is row ACC, with a margin above and below.
invert_line:
        dec acc
        st row
        mov #LINE_HEIGHT,rows_left
.row:
        call point_at_row
        mov #SCREEN_WIDTH/8,b
.across:
        ld @r2
        xor #$ff
        st @r2
        inc r2
        dbnz b,.across
        inc row
        dbnz rows_left,.row
        ret

; Points XBNK and r2 at the first byte of `row`. A bank holds 16 rows, and each pair of rows takes 16 addresses.
point_at_row:
        mov #0,xbnk
        ld row
        bn acc,4,.in_bank
        mov #1,xbnk
.in_bank:
        and #$0e
        rol
        rol
        rol
        bn row,0,.even
        or #6
.even:
        or #$80
        st r2
        ret

; Lights the icon of mode ACC under the picture, and no other.
show_mode_icon:
        mov #ICON_BANK,xbnk
        mov #0,FILE_ICON
        mov #0,GAME_ICON
        mov #0,CLOCK_ICON
        mov #0,FLASH_ICON
        bne #FILE_MODE,.not_file
        set1 FILE_ICON,6
.not_file:
        bne #GAME_MODE,.not_game
        set1 GAME_ICON,4
.not_game:
        bne #CLOCK_MODE,.done
        set1 CLOCK_ICON,2
.done:
        ret

; Draws a strip, ACC dots wide (8 at most) and rows_left high, at the pen, and moves the pen past it.
; Its rows are in the low bits of the bytes at TRH:TRL + strip_offset, strip_stride apart.
draw_strip:
        add pen_x
        st pen_x
        dec acc                         ; the rightmost dot
        mov #8,b
        call divide
        ld c
        st strip_column
        mov #$01,acc                    ; that dot's bit within its byte
        inc b
.find_bit:
        ror
        dbnz b,.find_bit
        st strip_shift
        ld strip_mask
        call shift_dots
        st left_mask
        ld c
        st right_mask
        ld pen_y
        st row
.row:
        call point_at_row
        add strip_column
        st r2
        ld strip_offset
        ldc
        xor ink
        call shift_dots
        xch c
        xor @r2                         ; XOR, AND, XOR replaces only the dots under the mask
        and right_mask
        xor @r2
        st @r2
        ld left_mask
        bz .next
        dec r2
        ld c
        xor @r2
        and left_mask
        xor @r2
        st @r2
.next:
        ld strip_offset
        add strip_stride
        st strip_offset
        inc row
        dbnz rows_left,.row
        ret

; Shifts the dots in ACC into place across two bytes: ACC the left one, C the right. MUL is the quickest shifter.
shift_dots:
        st c
        ld strip_shift
        st b
        mov #0,acc
        mul
        ret

; Draws the picture at TRH:TRL at the pen: its width in bytes, its height, then its rows.
draw_picture:
        mov #0,acc
        ldc
        st strip_stride
        mov #$ff,strip_mask
        mov #0,count
.strip:
        mov #1,acc
        ldc
        st rows_left
        ld count
        add #2
        st strip_offset
        mov #8,acc
        call draw_strip
        inc count
        ld count
        bne strip_stride,.strip
        ret

; Prints character ACC at the pen. Keeps TRH:TRL.
print_character:
        push trl
        push trh
        sub #$20                        ; the font has 20h to 5Fh
        bp acc,7,.unknown
        bn acc,6,.known
        sub #$20                        ; small letters become capitals
        bn acc,6,.known
.unknown:
        mov #$3f-$20,acc                ; a question mark
.known:
        point font
        mov #GLYPH_HEIGHT,b
        call point_at_glyph
        mov #$0f,strip_mask
        mov #GLYPH_WIDTH,acc
        call draw_strip
        pop trh
        pop trl
        ret

; Readies draw_strip for glyph ACC of the font at TRH:TRL, whose glyphs have B rows.
point_at_glyph:
        st c
        ld b
        st rows_left
        mov #0,acc
        mul
        xch c
        add trl
        st trl
        ld c
        addc trh
        st trh
        mov #0,strip_offset
        mov #1,strip_stride
        ret

; Prints the text at TRH:TRL up to a new line or a 0. Returns that byte in ACC, with TRH:TRL past it.
print:
        mov #0,acc
        ldc
        inc trl
        xch trl
        bnz .same_page
        inc trh
.same_page:
        xch trl
        bz .done
        be #NEW_LINE,.done
        call print_character
        br print
.done:
        ret

; As print, but in the middle of the row at pen_y.
print_centred:
        mov #SCREEN_WIDTH/2,pen_x
        mov #0,b
.measure:
        ld b
        ldc
        bz print
        be #NEW_LINE,print
        dec pen_x                       ; half a character
        dec pen_x
        inc b
        br .measure

; Prints every line of the text at TRH:TRL, centred, from pen_y down.
print_lines:
        call print_centred
        xch pen_y
        add #LINE_HEIGHT
        xch pen_y
        bnz print_lines
        ret

; Clears the screen and starts a heading: light on a dark bar, until end_heading.
begin_heading:
        fill 0, LINE_HEIGHT, $ff
        fill LINE_HEIGHT, 32-LINE_HEIGHT, $00
        mov #$ff,ink
        pen 0, 1
        ret

; Shows the text at TRH:TRL as a whole screen. Its first line is the heading.
show_page:
        call begin_heading
        call print_centred
        call end_heading
        br print_lines

end_heading:
        mov #0,ink
        pen 0, 10
        ret

; Prints ACC in decimal, with no leading zeros.
print_number:
        call split_digits
        push b
        ld c
        bz .last
        call print_number
.last:
        pop acc
        br print_digit

; Prints ACC, which is below 100, as two digits.
print_two_digits:
        call split_digits
        push b
        ld c
        call print_digit
        pop acc
print_digit:
        add #DIGIT_ZERO
        jmp print_character

; Draws a solid block, ACC dots wide and B high, at the pen.
draw_block:
        st count
        point solid_column
        mov #0,strip_stride
        mov #$01,strip_mask
.column:
        push b
        ld b
        st rows_left
        mov #0,strip_offset
        mov #1,acc
        call draw_strip
        pop b
        dbnz count,.column
        ret
