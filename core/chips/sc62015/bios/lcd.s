; The LCD's two driver chips. The glass is folded: its right half is the chips' pages 4 to 7, mirrored. In each half
; the outer chip has the 64 columns nearest the edge, and the centre chip the other 56.
;
; Nothing is kept of the picture but what the chips hold, so a program may also draw on them directly.

reset_lcd:
        local
        mv      a,SET_START
        mv      [LCD_BOTH],a
        mv      a,SET_COLUMN
        mv      [LCD_BOTH],a
        mv      ba,SET_PAGE
        mv      x,LCD_BOTH+2
page:   mv      [LCD_BOTH],a
        ex      a,b                     ; B is 0
        mv      il,64                   ; the column wraps back to 0
blank:  mv      [x],a
        dec     il
        jrnz    blank
        ex      a,b
        inc     a
        cmp     a,SET_PAGE+8
        jrc     page
        mv      a,DISPLAY_ON
        mv      [LCD_BOTH],a
        ret
        endl

; Addresses the 8 dots at (dot_x) in (row), and returns their chip in Y. Keeps I and X.
seek:   local
        mv      a,(row)
        or      a,SET_PAGE
        mv      b,a
        mv      a,(dot_x)
        cmp     a,WIDTH/2
        jrc     folded
        xor     a,$ff
        sub     a,256-WIDTH             ; 239 - x
        ex      a,b
        add     a,4
        ex      a,b
folded: mv      y,LCD_OUTER
        cmp     a,64
        jrc     chosen
        mv      y,LCD_CENTRE
chosen: or      a,SET_COLUMN            ; on the centre chip, the 64 to take off is this very bit
        mv      [y],a
        mv      a,b
        mv      [y],a
        ret
        endl

; Returns in A the 8 dots at (dot_x) in (row).
read_column:
        call    seek
        mv      a,[y+3]                 ; the chip answers each read with what the last one fetched
        mv      a,[y+3]
        ret

; Writes A there.
write_column:
        pushs   a
        call    seek
        pops    a
        mv      [y+2],a
        ret

; Whole rows, in the order that the chips hold them: x = 0 to 119, then 239 down to 120.

ROW_READ:       equ     0
ROW_WRITE:      equ     1
ROW_CLEAR:      equ     2

; Copies (row) to the 240 bytes at X.
read_row:
        mv      (mode),ROW_READ
        jr      each_run

; Copies the 240 bytes at X to (row).
write_row:
        mv      (mode),ROW_WRITE
        jr      each_run

clear_row:
        mv      (mode),ROW_CLEAR

each_run:
        local
        mv      (dot_x),0
        call    half
        mv      (dot_x),WIDTH-1
half:   mv      il,64
        call    run
        xor     (dot_x),64              ; 64 further in from either edge
        mv      il,56

run:    call    seek
        cmp     (mode),ROW_WRITE
        jrz     write
        mv      a,0
        jrnc    clear
        mv      a,[y+3]                 ; the stale read
read:   mv      a,[y+3]
        mv      [x++],a
        dec     il
        jrnz    read
        ret
write:  mv      a,[x++]
        mv      [y+2],a
        dec     il
        jrnz    write
        ret
clear:  mv      [y+2],a
        dec     il
        jrnz    clear
        ret
        endl

; IOCS 0, $55: reads row (bh) into the 240 bytes at X.
get_row:
        call    choose_row
        jpc     out_of_range
        call    read_row
        rc
        ret

; IOCS 0, $56: writes the 240 bytes at X to row (bh).
put_row:
        call    choose_row
        jpc     out_of_range
        call    write_row
        rc
        ret

; Sets (row) from (bh), and the carry if there is no such row.
choose_row:
        mv      (row),(bh)
        mv      a,ROWS-1
        sub     a,(bh)
        ret

; IOCS 0, $46: shows the bits of A as annunciator group (bl).
set_annunciators:
        cmp     (bl),4
        jpnc    out_of_range
        mv      x,annunciators
        mv      il,(bl)
        add     x,il
        mv      [x],a

; The annunciators are dots in the centre chip's last column, a page for each group.
show_annunciators:
        local
        mv      x,annunciators
        mv      y,pages
        mv      il,4
group:  mv      a,[y++]
        mv      [LCD_CENTRE],a
        mv      a,SET_COLUMN+63
        mv      [LCD_CENTRE],a
        mv      a,[x++]
        mv      [LCD_CENTRE+2],a
        dec     il
        jrnz    group
        rc
        ret

pages:  db      SET_PAGE+6              ; BATT
        db      SET_PAGE+0              ; BUSY, RUN, PRO, DBL
        db      SET_PAGE+4              ; small kana, kana, HYP, CAPS, 2ndF
        db      SET_PAGE+5              ; PRINT, E, RAD, G, DE
        endl

        end
