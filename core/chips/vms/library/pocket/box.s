; Rectangles in a world that is larger than the screen. Routines take a Box's address in R0, and leave R0 as it was.

        .if !defined(POCKET_BOX)
POCKET_BOX      = 1

        .include "pocket/scratch.s"

        .struct Box
        .var x u16                      ; of its top left dot
        .var y u16
        .var width                      ; from 1 to 127
        .var height
        .ends

pocket_x        = pocket_scratch        ; a copy of the Box at R0
pocket_y        = pocket_scratch+Box.y
pocket_width    = pocket_scratch+Box.width
pocket_height   = pocket_scratch+Box.height

; Points R0 at a Box, or at a struct that starts with one.
%macro use_box %box
        mov #%box,$00
%end

; Goes to `apart` unless the copy overlaps the Box at R1 on one axis. R1 points at the coordinate, and is left 1 further on.
; They overlap if the copy's last dot is from 0 to both sizes - 2 past the other's first.
%macro pocket_overlap %place, %size, %other_size, %apart
        ld %place
        sub @r1
        st c
        inc $01
        ld %place+1
        subc @r1
        st b
        dec %size
        ld c
        add %size
        st c
        ld b
        addc #0
        bnz %apart
        ld %size
        add %other_size
        xch c
        sub c
        bn psw,cy,%apart
%end

; ACC = 0 unless the Boxes at R0 and R1 share a dot.
boxes_overlap:
        callf pocket_copy_box
        push $01
        ld $01
        add #Box.width
        xch $01
        st b
        ld @r1
        st trl
        inc $01
        ld @r1
        st trh
        ld b
        st $01
        pocket_overlap pocket_x, pocket_width, trl, .apart
        inc $01
        pocket_overlap pocket_y, pocket_height, trh, .apart
        pop $01
        mov #1,acc
        ret
.apart:
        pop $01
        mov #0,acc
        ret

; Leaves B and C alone.
pocket_copy_box:
        .rept sizeof(Box)-1, pocket_byte
        ld @r0
        st pocket_scratch+pocket_byte
        inc $00
        .endr
        ld @r0
        st pocket_height
        ld $00
        sub #sizeof(Box)-1
        st $00
        ret

        .endif
