; The canvas. Everything is drawn there, and show_screen copies it to the LCD, so that nothing flickers.
; It is the first half of work RAM: row y starts at 8 x y and has 6 bytes. Bit 7 is leftmost, and 1 is dark.

        ifnd POCKET_SCREEN
POCKET_SCREEN   = 1

        .include "pocket/common.s"

pen_x           = $68                   ; where to draw: -128 to 127, with 0 to 47 on the screen
pen_y           = $69                   ; likewise, with 0 to 31 on the screen
pen_mode        = $6a                   ; PEN_DARK at first
pocket_touched  = $6b
pocket_r2       = $02                   ; the pointer behind @R2

SCREEN_WIDTH    = 48
SCREEN_HEIGHT   = 32

PEN_DARK        = 0
PEN_LIGHT       = 1
PEN_FLIP        = 2

; Moves the pen to a fixed place.
%macro pen %x, %y
        mov #%x,pen_x
        mov #%y,pen_y
%end

; Moves the pen to the place that two variables hold.
%macro pen_from %x, %y
        ld %x
        st pen_x
        ld %y
        st pen_y
%end

; Makes VTRBF the canvas's byte at VRMAD1. With a step of 1, each use of it moves on to the next.
%macro open_canvas %step
        mov #%step*$10,vsel
        mov #0,vrmad2
%end

; Puts the dots in ACC on the canvas at VRMAD1, as pen_mode says, and notes those that were dark already.
%macro pocket_paint
        bz .painted%
        st b
        and vtrbf
        or pocket_touched
        st pocket_touched
        ld vtrbf
        bp pen_mode,1,.flip%
        or b
        bn pen_mode,0,.store%           ; light is dark, and then flipped
.flip%:
        xor b
.store%:
        st vtrbf
.painted%:
%end

%macro pocket_show_byte
        ld vtrbf
        st @r2
        inc pocket_r2
%end

; Makes the whole canvas light. Work RAM starts as rubbish, so do this before the first drawing.
clear_screen:
        mov #0,acc
; Stores ACC in every byte of the canvas.
fill_screen:
        mov #0,c
        mov #SCREEN_HEIGHT,b
; Stores ACC in every byte of B rows, from row C down. All of them must be on the screen.
fill_rows:
        open_canvas 1
        xch c
        rol
        rol
        rol
        st vrmad1
        ld c
.row:
        st vtrbf
        st vtrbf
        st vtrbf
        st vtrbf
        st vtrbf
        st vtrbf
        st vtrbf                        ; the two spare bytes, since show_screen reads past them
        st vtrbf
        dbnz b,.row
        ret

; Copies the canvas to the LCD. The CPU must be on the RC clock.
; The LCD's memory is two banks of 16 rows. In each, a pair of rows takes 12 bytes and is followed by a hole of 4.
show_screen:
        open_canvas 1
        mov #0,vrmad1
        push pocket_r2
        mov #0,xbnk
        callf .bank
        mov #1,xbnk
        callf .bank
        pop pocket_r2
        ret
.bank:
        mov #$80,pocket_r2              ; @R2 reaches 100h + its pointer
.row:
        pocket_show_byte
        pocket_show_byte
        pocket_show_byte
        pocket_show_byte
        pocket_show_byte
        pocket_show_byte
        ld vtrbf                        ; passes the two spare bytes
        ld vtrbf
        bp vrmad1,3,.row                ; the second of a pair is next
        ld pocket_r2
        add #4
        st pocket_r2
        bnz .row
        ret

        endc
