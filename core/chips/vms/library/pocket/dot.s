; Single dots.

        ifnd POCKET_DOT
POCKET_DOT      = 1

        .include "pocket/screen.s"

; Draws the dot at the pen, if that is on the screen. ACC = 0 unless it was dark already.
draw_dot:
        mov #0,pocket_touched
        callf pocket_find_dot
        pocket_paint
        ld pocket_touched
        ret

; ACC = 0 unless the dot at the pen is on the screen, and dark.
read_dot:
        callf pocket_find_dot
        bz .done
        and vtrbf
.done:
        ret

; Points VRMAD1 at the pen's byte. ACC = its bit, or 0 if it is off the screen.
pocket_find_dot:
        ld pen_y
        sub #SCREEN_HEIGHT
        bn psw,cy,.outside
        ld pen_x
        sub #SCREEN_WIDTH
        bn psw,cy,.outside
        open_canvas 0
        ld pen_y
        rol
        rol
        rol
        st b
        ld pen_x
        ror
        ror
        ror
        and #7
        or b
        st vrmad1
        point .bits
        ld pen_x
        and #7
        ldc
        ret
.outside:
        mov #0,acc
        ret
.bits:
        .byte $80, $40, $20, $10, $08, $04, $02, $01

        endc
