; The cave. It is made up one column at a time, at the right edge, and the canvas is its only record.

        .var distance                   ; in dots; wraps
        .var ceiling                    ; the first row of open water at the right edge
        .var gap                        ; rows of open water
        .var slope                      ; 1 going down, -1 going up
        .var water_top                  ; the newest column: ceiling and gap, made rough
        .var sea_bed
        .var pearl_x
        .var pearl_y
        .var mine_x
        .var mine_y
        .var row

ROOF            = 7                     ; rows that are always rock, and hold the score
LOWEST_BED      = 30
WIDEST_GAP      = 22
NARROWEST_GAP   = 16
GONE            = 256-8                 ; an x past the left edge

; Slides the start of a cave in over whatever is on the screen.
new_cave:
        mov #ROOF,ceiling
        mov #WIDEST_GAP,gap
        mov #1,slope
        mov #SLOWEST_FRAME,frame_time
        mov #SCREEN_WIDTH,distance
.column:
        call shape_column
        call shift_in_column
        ld distance
        and #3
        bnz .next
        callf show_screen
.next:
        dbnz distance,.column
        mov #GONE,pearl_x
        mov #GONE,mine_x
        ret

; Moves everything one dot to the left.
scroll_cave:
        inc distance
        ld pearl_x
        be #GONE,.mine
        dec pearl_x
.mine:
        ld mine_x
        be #GONE,.new
        dec mine_x
.new:
        ld distance
        and #63
        be #1,.new_pearl
        bne #33,.harder
        ld gap
        be #WIDEST_GAP,.harder          ; no mines at first
        mov #SCREEN_WIDTH,mine_x
        call pick_side
        st mine_y
        br .harder
.new_pearl:
        mov #SCREEN_WIDTH,pearl_x
        call pick_side
        st pearl_y

.harder:                                ; every 128 dots, the cave gets narrower and faster
        ld distance
        and #127
        bne #80,.shape
        ld gap
        be #NARROWEST_GAP,.faster
        dec gap
.faster:
        ld frame_time
        be #FASTEST_FRAME,.shape
        dec frame_time
.shape:
        call shape_column
        br shift_in_column

; ACC = the top row for something 5 dots high, near the ceiling or near the bed.
pick_side:
        callf random
        rolc
        ld ceiling
        bp psw,cy,.low
        add #2
        ret
.low:
        add gap
        sub #7
        ret

; Sets water_top and sea_bed for the next column.
shape_column:
        ld distance
        and #31
        sub #8
        bp psw,cy,.roughen              ; stay level where a pearl or a mine comes in
        bp distance,0,.roughen
        callf random
        sub #24
        bp psw,cy,.turn
        ld ceiling
        add slope
        be #ROOF-1,.turn
        add gap
        be #LOWEST_BED+1,.turn
        sub gap
        st ceiling
        br .roughen
.turn:
        mov #0,acc
        sub slope
        st slope

.roughen:
        ld ceiling
        st water_top
        add gap
        st sea_bed
        callf random
        and #$c0
        bnz .done
        inc water_top
.done:
        ret

%macro shift_byte
        ld vtrbf
        rolc
        st vtrbf
        dec vrmad1
%end

; Shifts each row left through the carry, which brings in the new column's dot.
shift_in_column:
        mov #ROOF,row
        open_canvas 0
        mov #ROOF*8+5,vrmad1            ; the right end of the row
.row:
        ld row
        be sea_bed,.dark
        bn psw,cy,.sand
        sub water_top                   ; sets the carry for rock, and clears it for water
        br .shift
.sand:
        xor distance                    ; a chequer, which the slow LCD blurs to grey
        rorc
        br .shift
.dark:
        set1 psw,cy
.shift:
        shift_byte
        shift_byte
        shift_byte
        shift_byte
        shift_byte
        shift_byte
        ld vrmad1
        add #6+8
        st vrmad1
        inc row
        bn row,5,.row                   ; until row 32
        ret
