; Tile maps, from `.include map`: scrolling by the dot, and Boxes that solid tiles stop.
;
; A strip is a cell together with the 7 dots to its right, and the assembler has shifted each distinct one every way.
; A map is: the tile size, the number of strips, how many are solid (they come first), the rows, and the columns as a word;
; each strip's tile number; a byte of each strip for each line of each shift; and each cell's strip.

        .if !defined(POCKET_MAP)
POCKET_MAP      = 1

        .include "pocket/frame.s"
        .include "pocket/screen.s"
        .include "pocket/box.s"

        .var camera_x u16               ; the dot of the map at the screen's top left: up to map_width - 48
        .var camera_y u16               ; up to map_height - 32
        .var map_width u16              ; in dots
        .var map_height u16
        .var pocket_level u16           ; the map's address
        .var pocket_level_frame         ; the frame_count at which the variables below were read from it
        .var pocket_tiles u16           ; the address of the tile numbers
        .var pocket_cells u16           ; and of the cells
        .var pocket_map_columns u16
        .var pocket_tile_size
        .var pocket_strips
        .var pocket_solids

POCKET_MAP_HEADER = 6

pocket_steps    = pocket_scratch+6      ; while a Box moves: the dots still to go,
pocket_sign     = pocket_scratch+7      ; FFh if that is left or up, else 0,
pocket_moved    = pocket_scratch+8      ; and the dots gone
pocket_row      = pocket_scratch+6      ; while drawing: the address of a row's first cell on the screen,
pocket_lines    = pocket_scratch+8      ; and of the strips' first line at the camera's shift. The first 6 bytes are strips.

; Makes a map the current one, with the camera at its top left.
%macro use_map %map
        point %map
        callf open_map
%end

; Stores ACC x 256 + C. ACC is kept.
%macro pocket_store_word %to
        st %to+1
        xch c
        st %to
        xch c
%end

; Stores `base` + ACC x 256 + C.
%macro pocket_store_sum %base, %to
        xch c
        add %base
        st %to
        ld c
        addc %base+1
        st %to+1
%end

; Adds the signed byte in ACC to a word.
%macro pocket_add_signed %to
        bn acc,7,.add%
        dec %to+1
.add%:
        add %to
        st %to
        bn psw,cy,.added%
        inc %to+1
.added%:
%end

; ACC x 256 + C = a word over the tile size, and B = the remainder.
%macro pocket_in_cells %dots
        ld pocket_tile_size
        st b
        ld %dots
        st c
        ld %dots+1
        div
%end

; A live edit may change the map between two frames, so its header is read again in each.
%macro pocket_check_map
        ld frame_count
        be pocket_level_frame,.fresh%
        callf pocket_read_map
.fresh%:
%end

; Makes the map at TRH:TRL the current one, with the camera at its top left.
open_map:
        ld trl
        st pocket_level
        ld trh
        st pocket_level+1
        mov #0,acc
        st camera_x
        st camera_x+1
        st camera_y
        st camera_y+1
; Keeps B and C.
pocket_read_map:
        push b
        push c
        ld frame_count
        st pocket_level_frame
        ld pocket_level
        st trl
        ld pocket_level+1
        st trh
        mov #0,acc
        ldc
        st pocket_tile_size
        st b
        mov #4,acc
        ldc
        st c
        mov #5,acc
        ldc
        pocket_store_word pocket_map_columns
        mul
        pocket_store_word map_width
        ld pocket_tile_size
        st b
        mov #3,acc
        ldc
        st c
        mov #0,acc
        mul
        pocket_store_word map_height
        mov #2,acc
        ldc
        st pocket_solids
        mov #1,acc
        ldc
        st pocket_strips
        st b
        ld trl
        add #POCKET_MAP_HEADER
        st pocket_tiles
        ld trh
        addc #0
        st pocket_tiles+1
        mov #1+4*4,c                    ; the bytes of a strip
        bn pocket_tile_size,3,.sized
        mov #1+8*8,c
.sized:
        mov #0,acc
        mul
        pocket_store_sum pocket_tiles, pocket_cells
        pop c
        pop b
        ret

; TRH:TRL = the address of the cell with the dot at two words.
%macro pocket_find_cell %x, %y
        pocket_in_cells %y
        ld pocket_map_columns
        xch c
        st b
        ld pocket_map_columns+1
        mul
        pocket_store_sum pocket_cells, trl
        pocket_in_cells %x
        pocket_store_sum trl, trl
%end

; ---- Drawing

; Copies the strips of the row of cells at pocket_row to the first 6 bytes of pocket_scratch.
%macro pocket_read_strips %size
        ld pocket_row
        st trl
        add pocket_map_columns
        st pocket_row
        ld pocket_row+1
        st trh
        addc pocket_map_columns+1
        st pocket_row+1
        .rept SCREEN_WIDTH/8, pocket_byte
        mov #pocket_byte*8/%size,acc
        ldc
        st pocket_scratch+pocket_byte
        .endr
%end

; The rest of draw_map, for one size of tile. The first and last rows of cells may be partly off the screen.
%macro pocket_draw_cells %size
        ld camera_x
        and #%size-1
        rol
        rol
        .if %size == 8
        rol
        .endif
        inc acc                         ; the tile numbers come first
        callf pocket_times_strips
        pocket_store_sum pocket_tiles, pocket_lines
        pocket_read_strips %size
        ld camera_y
        and #%size-1
        callf pocket_times_strips
        pocket_store_sum pocket_lines, trl
        ld pocket_strips
        st c
        ld camera_y
        xor #$ff
        and #%size-1
        inc acc
        st b
        br .line%
.next_line%:
        ld c
        pocket_advance
.line%:
        .rept SCREEN_WIDTH/8, pocket_byte
        ld pocket_scratch+pocket_byte
        ldc
        st vtrbf
        .endr
        st vtrbf                        ; the two spare bytes, since show_screen reads past them
        st vtrbf
        dbnz b,.next_line%

        ld vrmad1
        bz .done%
        mov #%size,b
        add #8*%size-1
        bn psw,cy,.whole%
        ld camera_y
        and #%size-1
        st b
.whole%:
        pocket_read_strips %size
        ld pocket_lines
        st trl
        ld pocket_lines+1
        st trh
        br .line%
.done%:
        ret
%end

; Fills the canvas with the part of the map that the camera sees.
draw_map:
        pocket_check_map
        open_canvas 1
        mov #0,vrmad1
        pocket_find_cell camera_x, camera_y
        st pocket_row+1
        ld trl
        st pocket_row
        bn pocket_tile_size,3,pocket_draw_small
        jmpf pocket_draw_large
pocket_draw_small:
        pocket_draw_cells 4
pocket_draw_large:
        pocket_draw_cells 8

; ACC x 256 + C = ACC x the number of strips.
pocket_times_strips:
        st c
        ld pocket_strips
        st b
        xor b
        mul
        ret

; ---- The camera

%macro pocket_center %place, %size, %camera, %map, %screen
        ld %size
        clr1 psw,cy
        rorc
        sub #%screen/2
        pocket_add_signed %place
        mov #0,acc
        st c
        bp %place+1,7,.set%             ; before the map's start
        ld %map
        sub #%screen
        st c
        ld %map+1
        subc #0
        st b
        ld %place
        sub c
        ld %place+1
        subc b
        ld b
        bn psw,cy,.set%                 ; past its end
        ld %place
        st c
        ld %place+1
.set%:
        st %camera+1
        ld c
        st %camera
%end

; Moves the camera so that the Box at R0 is in the middle of the screen, or as near as the map's edges allow.
center_camera:
        pocket_check_map
        callf pocket_copy_box
        pocket_center pocket_x, pocket_width, camera_x, map_width, SCREEN_WIDTH
        pocket_center pocket_y, pocket_height, camera_y, map_height, SCREEN_HEIGHT
        ret

; Sets one of the pen's coordinates from the word at R0, and leaves R0 1 further on.
%macro pocket_pen_to %camera, %pen
        ld @r0
        sub %camera
        st %pen
        inc $00
        ld @r0
        subc %camera+1
        bn %pen,7,.signed%
        inc acc
.signed%:
        bz .near%
        mov #127,%pen
.near%:
%end

; Moves the pen to where the camera sees the Box at R0. If that is beyond the pen's range, it is put off the screen.
pen_to_box:
        pocket_pen_to camera_x, pen_x
        inc $00
        pocket_pen_to camera_y, pen_y
        dec $00
        dec $00
        dec $00
        ret

; ---- Tiles and collisions

; ACC = the number of the tile that is ACC dots right of and B dots below the corner of the Box at R0. Both are signed.
; CY = 1 if it is solid. Outside the map all is tile 0, and solid.
tile_at:
        st c
        pocket_check_map
        callf pocket_copy_box
        ld c
        pocket_add_signed pocket_x
        ld b
        pocket_add_signed pocket_y
        callf pocket_probe
        be #$ff,.outside
        be pocket_solids,.compared      ; for CY
.compared:
        st b
        ld pocket_tiles
        st trl
        ld pocket_tiles+1
        st trh
        ld b
        ldc
        ret
.outside:
        mov #0,acc
        set1 psw,cy
        ret

%macro pocket_check_inside %place, %limit, %outside
        ld %place
        sub %limit
        ld %place+1
        subc %limit+1
        bn psw,cy,%outside
%end

; ACC = the strip at pocket_x, pocket_y, with its cell at TRH:TRL; or FFh outside the map. CY = 1 if it is solid.
pocket_probe:
        pocket_check_inside pocket_x, map_width, .outside
        pocket_check_inside pocket_y, map_height, .outside
        pocket_find_cell pocket_x, pocket_y
        mov #0,acc
        ldc
        be pocket_solids,.compared      ; for CY
.compared:
        ret
.outside:
        mov #$ff,acc
        set1 psw,cy
        ret

; Moves a Box a dot at a time along one axis. Whenever its front edge is about to enter new cells, those are tested.
%macro pocket_move_box %field, %along, %length, %across, %breadth
        bnz .moves%
        ret
.moves%:
        st b
        pocket_check_map
        callf pocket_copy_box
        mov #0,pocket_moved
        bp b,7,.back%
        mov #0,pocket_sign
        ld b
        st pocket_steps
        ld %length
        br .ahead%
.back%:
        mov #0,acc
        sub b
        st pocket_steps
        mov #$ff,acc
        st pocket_sign
.ahead%:
        pocket_add_signed %along        ; the first dot beyond the front edge
.step%:
        ld %along
        sub pocket_sign
        st b
        ld pocket_tile_size
        dec acc
        and b
        bnz .free%
        callf pocket_probe
        bp psw,cy,.stop%
        ld pocket_tile_size
        dec acc
        and %across
        add %breadth
        dec acc                         ; from the first cell's start to the edge's last dot
.next_cell%:
        sub pocket_tile_size
        bp psw,cy,.free%
        st b
        .if %field == Box.x
        ld trl
        add pocket_map_columns
        st trl
        ld trh
        addc pocket_map_columns+1
        st trh
        .else
        mov #1,acc
        pocket_advance
        .endif
        mov #0,acc
        ldc
        sub pocket_solids
        ld b
        bn psw,cy,.next_cell%
        br .stop%
.free%:
        ld pocket_sign
        or #1
        st b
        add pocket_moved
        st pocket_moved
        ld b
        pocket_add_signed %along
        dbnz pocket_steps,.step%
.stop%:
        mov #%field,acc
        jmpf pocket_end_move
%end

; Moves the Box at R0 right by ACC dots, which is signed, or until a solid tile stops it. ACC = 0 unless one did.
move_box_x:
        pocket_move_box Box.x, pocket_x, pocket_width, pocket_y, pocket_height

; Moves the Box at R0 down by ACC dots, which is signed, or until a solid tile stops it. ACC = 0 unless one did.
move_box_y:
        pocket_move_box Box.y, pocket_y, pocket_height, pocket_x, pocket_width

; Adds pocket_moved to the word that is ACC bytes into the Box. ACC = the dots that it could not go.
pocket_end_move:
        add $00
        xch $00
        st b
        ld pocket_moved
        bz .added
        add @r0
        st @r0
        inc $00
        ld pocket_sign
        addc @r0
        st @r0
.added:
        ld b
        st $00
        ld pocket_steps
        ret

        .endif
