; Pictures of any size, at any place, clipped at all four edges.
; A sprite is what `.include sprite` makes: its width and height in dots, then its rows, each in whole bytes.

        ifnd POCKET_SPRITE
POCKET_SPRITE   = 1

        .include "pocket/screen.s"

pocket_stride   = $6c                   ; bytes in a row of the sprite
pocket_invert   = $6d                   ; FFh for a mask, where 0 marks the dots to draw
pocket_rows     = $6e                   ; those that are on the screen
pocket_top      = $6f                   ; the canvas address of the first of them
pocket_divisor  = $70                   ; dividing by it shifts a byte right, to pen_x
pocket_column   = $71                   ; of the canvas, in bytes; may be off either edge
pocket_columns  = $72                   ; still to draw
pocket_left     = $73                   ; FFh if that column is on the screen, else 0
pocket_right    = $74                   ; the same for the next, which takes the dots shifted out

; Draws a sprite with its top left corner at the pen. ACC = 0 unless it touched a dark dot.
%macro draw %sprite
        point %sprite
        callf draw_sprite
%end

; Draws a sprite made with type="masked", hiding what is behind it. ACC = 0 unless it covered a dark dot.
%macro draw_masked %sprite
        point %sprite
        callf draw_masked_sprite
%end

; Draws the sprite at TRH:TRL, made with type="masked", whatever pen_mode is. ACC = 0 unless it covered a dark dot.
draw_masked_sprite:
        callf pocket_read_size
        push pen_mode
        push b
        push trl
        push trh
        mov #PEN_LIGHT,pen_mode         ; the mask cuts a hole,
        mov #$ff,pocket_invert
        callf pocket_draw_rows
        pop trh
        pop trl
        pop c
        push acc
        push c
        callf pocket_skip_rows
        pop b
        mov #PEN_DARK,pen_mode          ; and the picture, which follows it, goes in the hole
        callf pocket_draw_picture
        pop acc
        pop pen_mode
        ret

; Draws the 1s of the sprite at TRH:TRL, as pen_mode says. ACC = 0 unless one of them met a dark dot.
draw_sprite:
        callf pocket_read_size
; The same for B bare rows of pocket_stride bytes.
pocket_draw_picture:
        mov #0,pocket_invert
pocket_draw_rows:
        mov #0,pocket_touched
        callf pocket_clip_rows
        bz .done
        st pocket_rows
        ld pocket_stride
        bz .done
        st pocket_columns
        open_canvas 0

        mov #1,acc                      ; 2 to the power of pen_x mod 8
        bn pen_x,2,.by_two
        mov #16,acc
.by_two:
        bn pen_x,1,.by_one
        rol
        rol
.by_one:
        bn pen_x,0,.shifted
        rol
.shifted:
        st pocket_divisor

        ld pen_x                        ; pen_x / 8, keeping its sign
        xor #$80
        ror
        ror
        ror
        and #$1f
        sub #16
        st pocket_column
.column:
        callf pocket_draw_column
        inc pocket_column
        mov #1,acc
        pocket_advance
        dbnz pocket_columns,.column
.done:
        ld pocket_touched
        ret

; Draws the first byte of each row at TRH:TRL.
pocket_draw_column:
        ld pocket_column
        inc acc
        sub #7
        bn psw,cy,.done                 ; only columns -1 to 5 reach the screen
        mov #$ff,pocket_left
        mov #$ff,pocket_right
        ld pocket_column
        bne #$ff,.not_first
        inc pocket_left
.not_first:
        bne #5,.not_last
        inc pocket_right
.not_last:
        add pocket_top
        st vrmad1
        push trl
        push trh
        push pocket_rows
.row:
        ld pocket_divisor
        st b
        xor b
        st c
        ldc
        xor pocket_invert
        div                             ; ACC = the dots for this column, C = those for the next
        and pocket_left
        pocket_paint
        inc vrmad1
        ld c
        and pocket_right
        pocket_paint
        ld vrmad1
        add #7
        st vrmad1
        ld pocket_stride
        pocket_advance
        dbnz pocket_rows,.row
        pop pocket_rows
        pop trh
        pop trl
.done:
        ret

; Sets pocket_stride and B = the height, and moves TRH:TRL on to the rows.
pocket_read_size:
        mov #0,acc
        ldc
        add #7
        rorc
        ror
        ror
        and #$3f
        st pocket_stride
        mov #1,acc
        ldc
        st b
        mov #2,acc
        pocket_advance
        ret

; ACC = how many of B rows at pen_y are on the screen. Sets pocket_top, and moves TRH:TRL on to the first of them.
pocket_clip_rows:
        ld pen_y
        bn acc,7,.from_row
        add b
        bn psw,cy,.none                 ; all are above the screen
        push acc
        mov #0,acc
        sub pen_y
        st c
        callf pocket_skip_rows
        pop b
        mov #0,acc
.from_row:
        st c
        rol
        rol
        rol
        st pocket_top
        mov #SCREEN_HEIGHT,acc
        sub c
        bp psw,cy,.none                 ; all are below it
        be b,.done
        bp psw,cy,.done                 ; there is room for fewer than B
        ld b
.done:
        ret
.none:
        mov #0,acc
        ret

; Moves TRH:TRL on by C rows.
pocket_skip_rows:
        ld pocket_stride
        st b
        mov #0,acc
        mul
        xch c
        add trl
        st trl
        ld c
        addc trh
        st trh
        ret

        endc
