; Each frame is put together in RAM and then copied to the LCD, so that nothing flickers.

pen_x           = $28                   ; may be off either edge
pen_y           = $29
row             = $2a
rows_left       = $2b
column          = $2c                   ; in bytes
bytes_left      = $2d
picture_width   = $2e
picture_offset  = $2f
divisor         = $30                   ; dividing by it shifts dots right, to pen_x
row_end         = $31
touched         = $32

SCREEN_WIDTH    = 48
ROW_BYTES       = 6
CANVAS          = $40                   ; 32 rows, to the end of RAM. The flash calls borrow 7Dh-FFh between dives

%macro point %address
        mov #<%address,trl
        mov #>%address,trh
%end

%macro draw_at %x, %y, %picture
        mov #%x,pen_x
        mov #%y,pen_y
        point %picture
        call draw
%end

fill_canvas:
        mov #CANVAS,r0
        mov #32*ROW_BYTES,b
; Stores ACC in B bytes from r0 on.
fill_bytes:
        st @r0
        inc r0
        dbnz b,fill_bytes
        ret

; The LCD's memory is two banks of 16 rows. In each, a pair of rows takes 12 bytes and is followed by a hole of 4.
show_canvas:
        mov #CANVAS,r0
        mov #0,xbnk
        call .half
        mov #1,xbnk
.half:
        mov #$80,r2                     ; @R2 reaches 100h + r2
.pair:
        mov #4,b
.copy:
        copy_byte
        copy_byte
        copy_byte
        dbnz b,.copy
        ld r2
        add #4
        st r2
        bnz .pair
        ret

%macro copy_byte
        ld @r0
        st @r2
        inc r0
        inc r2
%end

; Flips the dots of the picture at TRH:TRL onto the canvas, at the pen. ACC = 0 unless one of them was already dark.
draw:
        mov #0,touched
        ld pen_x
        and #7
        inc acc
        st b
        mov #$80,acc
.power:
        rol
        dbnz b,.power
        st divisor
        ld pen_y                        ; row_end = CANVAS + 6 x (pen_y + 1)
        add pen_y
        add pen_y
        rol
        add #CANVAS+ROW_BYTES
        st row_end
        mov #0,picture_offset
        call next_picture_byte
        st picture_width
        call next_picture_byte
        st rows_left
.row:
        ld pen_x
        ror
        ror
        ror
        st column
        ld picture_width
        st bytes_left
.across:
        ld divisor
        st b
        mov #0,c
        call next_picture_byte
        div                             ; ACC = the dots for this byte of the canvas, C = those for the next
        call flip_dots
        inc column
        ld c
        call flip_dots
        dbnz bytes_left,.across
        ld row_end
        bz .done                        ; that was the bottom row, which ends at 100h
        add #ROW_BYTES
        st row_end
        dbnz rows_left,.row
.done:
        ld touched
        ret

next_picture_byte:
        ld picture_offset
        inc picture_offset
        ldc                             ; the byte of our program at TRH:TRL + ACC
        ret

flip_dots:
        bz .done
        st b
        ld column
        and #31
        sub #ROW_BYTES
        bn psw,cy,.done                 ; off the screen
        add row_end
        st r0
        ld @r0
        and b
        or touched
        st touched
        ld @r0
        xor b
        st @r0
.done:
        ret

; Draws the 16-bit number that r1 points at, as three digits.
draw_number:
        ld @r1
        st c
        inc r1
        ld @r1
        mov #10,b
        div
        push b                          ; units
        mov #10,b
        div
        push b                          ; tens
        ld c
        call draw_digit
        pop acc
        call draw_digit
        pop acc
draw_digit:
        st c
        mov #0,acc
        mov #DIGIT_BYTES,b
        mul
        point digits
        ld c
        add trl
        st trl
        bn psw,cy,.draw
        inc trh
.draw:
        call draw
        ld pen_x
        add #4
        st pen_x
        ret
