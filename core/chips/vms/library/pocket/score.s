; A number that is cheap enough to draw in every frame. Each digit is half a byte of the canvas, so nothing is shifted.

        .if !defined(POCKET_SCORE)
POCKET_SCORE    = 1

        .include "pocket/screen.s"
        .include "pocket/scratch.s"

pocket_score_digits = pocket_scratch    ; still to draw
pocket_score_high = pocket_scratch+1    ; with C, what is left of the number
pocket_score_place = pocket_scratch+2   ; the canvas address of the digit's top row
pocket_score_half = pocket_scratch+3    ; F0h or 0Fh: its half of that byte

; Draws the last digits of a two-byte variable at the pen: print_score score, 5
%macro print_score %variable, %digits
        ld %variable
        st c
        ld %variable+1
        mov #%digits,b
        callf draw_score
%end

; Replaces the digit's half of the canvas byte with the font's byte number ACC.
%macro pocket_score_row
        ldc
        xor vtrbf
        and pocket_score_half
        xor vtrbf
        st vtrbf
%end

; Draws the last B digits of ACC x 256 + C, dark on light. pen_x is rounded down to a multiple of 4, and the pen stays.
; All of the digits must be on the screen.
draw_score:
        st pocket_score_high
        open_canvas 0
        point pocket_score_font
        ld b
        st pocket_score_digits
        dec acc                         ; the last digit is drawn first
        rol
        rol
        add pen_x
        mov #$f0,pocket_score_half
        bn acc,2,.placed
        mov #$0f,pocket_score_half
.placed:
        and #$38
        ror
        ror
        ror
        st b
        ld pen_y
        rol
        rol
        rol
        add b
        st pocket_score_place
.digit:
        mov #10,b
        ld pocket_score_high
        div
        st pocket_score_high
        ld pocket_score_place
        st vrmad1
        ld b
        pocket_score_row
        .rept 4, pocket_line
        ld vrmad1
        add #8
        st vrmad1
        ld b
        add #10*(pocket_line+1)
        pocket_score_row
        .endr
        ld pocket_score_half
        xor #$ff
        st pocket_score_half
        bp acc,7,.same_byte
        dec pocket_score_place
.same_byte:
        dbnz pocket_score_digits,.digit
        ret

; A line for each row of the digits 0 to 9, with the dots in both halves of a byte.
pocket_score_font:
        .byte $ee, $44, $ee, $ee, $aa, $ee, $ee, $ee, $ee, $ee
        .byte $aa, $cc, $22, $22, $aa, $88, $88, $22, $aa, $aa
        .byte $aa, $44, $ee, $66, $ee, $ee, $ee, $22, $ee, $ee
        .byte $aa, $44, $88, $22, $22, $22, $aa, $44, $aa, $22
        .byte $ee, $ee, $ee, $ee, $22, $ee, $ee, $44, $ee, $ee

        .endif
