; Animated sprites, from `.include sheet`. The assembler has shifted each frame all 8 ways, so drawing only copies.
; A sheet starts with a cell's width and height, the number of frames, a frame's columns of bytes, and its size as a word.

        .if !defined(POCKET_SHEET)
POCKET_SHEET    = 1

        .include "pocket/screen.s"
        .include "pocket/scratch.s"

POCKET_SHEET_HEADER = 6

pocket_cell_columns = pocket_scratch    ; still to draw
pocket_cell_column = pocket_scratch+1   ; of the canvas, in bytes; may be off either edge
pocket_cell_height = pocket_scratch+2
pocket_cell_top = pocket_scratch+3      ; the canvas address of the first row that is on the screen
pocket_cell_end = pocket_scratch+4      ; and of the row below the last

; Draws frame ACC of a sheet, with its top left corner at the pen.
%macro draw_from %sheet
        point %sheet
        callf draw_frame
%end

; Stores ACC in the canvas and goes down a row, until the address is C. Then goes on to the next column.
%macro pocket_next_row %row, %column
        st vtrbf
        ld vrmad1
        add #8
        st vrmad1
        bne c,%row
        dbnz pocket_cell_columns,%column
        ret
%end

; Draws frame ACC of the sheet at TRH:TRL, with its top left corner at the pen, as pen_mode says.
; Rows are 8 bytes apart in both the sheet and the canvas. So TRH:TRL is set such that a canvas address is also LDC's index.
draw_frame:
        st b
        mov #3,acc
        ldc
        st pocket_cell_columns
        mov #1,acc
        ldc
        st pocket_cell_height

        add pen_y
        dec acc                         ; the last row
        bp acc,7,.hidden
        be #SCREEN_HEIGHT,.cut
        bp psw,cy,.whole
.cut:
        mov #SCREEN_HEIGHT-1,acc
.whole:
        rol
        rol
        rol
        add #8
        st pocket_cell_end

        mov #4,acc
        ldc
        st c
        mov #5,acc
        ldc
        mul                             ; the frame's place in the sheet
        xch c
        add trl
        st trl
        ld c
        addc trh
        st trh

        ld pen_y
        rol
        rol
        rol
        st pocket_cell_top
        bp pen_y,7,.above
        and #7
        bz .on_screen
.hidden:
        ret
.above:
        xor #$ff                        ; 8 for each row that is cut off
        or #7
        inc acc
        pocket_advance
        mov #0,pocket_cell_top
        br .across
.on_screen:
        ld trl
        sub pocket_cell_top
        st trl
        bn psw,cy,.across
        dec trh

.across:
        open_canvas 0
        ld pocket_cell_height           ; B = from one column to the next, less the 1 that the canvas address gains
        dec acc
        rol
        rol
        rol
        or #7
        st b
        ld pen_x                        ; pen_x / 8, keeping its sign
        xor #$80
        ror
        ror
        ror
        and #$1f
        sub #16
        st pocket_cell_column
        ld pen_x
        and #7
        add #POCKET_SHEET_HEADER
        sub pocket_cell_column
        br .column
.next:
        inc pocket_cell_column
        ld b
.column:
        pocket_advance
        ld pocket_cell_column
        sub #SCREEN_WIDTH/8
        bn psw,cy,.outside
        ld pocket_cell_column
        add pocket_cell_end
        st c
        ld pocket_cell_column
        add pocket_cell_top
        st vrmad1
        bn pen_mode,0,.not_light
.light:
        ldc
        xor #$ff
        and vtrbf
        pocket_next_row .light, .next
.not_light:
        bp pen_mode,1,.flip
.dark:
        ldc
        or vtrbf
        pocket_next_row .dark, .next
.flip:
        ldc
        xor vtrbf
        pocket_next_row .flip, .next
.outside:
        dbnz pocket_cell_columns,.next
        ret

        .endif
