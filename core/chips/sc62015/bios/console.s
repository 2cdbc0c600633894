; The screen as a terminal, and its cursor.

; IOCS 0, $0D and FCS $06: writes byte A.
write_byte:
        call    console_put
        mv      (caller_ba+1),1         ; B counts the bytes written
        rc
        ret

; IOCS 0, $0B and FCS $04: writes the Y bytes at X, and moves X past them.
write_block:
        call    console_write
        mv      (caller_x),x
        rc
        ret

console_write:
        local
        inc     y
next:   dec     y
        jrz     done
        mv      a,[x++]
        pushs   x
        pushs   y
        call    console_put
        pops    y
        pops    x
        jr      next
done:   ret
        endl

; Draws or obeys byte A. The cursor follows.
console_put:
        local
        mv      (column),[console_column]
        mv      (row),[console_row]
        call    act
        mv      a,(row)
        mv      b,a
        mv      a,(column)
        jp      set_position

act:    cmp     a,' '
        jrnc    print
        cmp     a,$0d
        jrz     return
        cmp     a,$0a
        jrz     line_feed
        cmp     a,$1f
        jrz     line_feed
        cmp     a,$08
        jrz     left
        cmp     a,$1d
        jrz     left
        cmp     a,$1c
        jrz     right
        cmp     a,$1e
        jrz     up
        cmp     a,$0b
        jrz     home
        cmp     a,$0c
        jrz     clear
        cmp     a,$07
        jrz     bell
        ret

; A full line wraps only when there is more to print, so that CR LF after it leaves no blank one.
print:  pushs   a
        call    wrap
        pops    a
        call    draw_character
        inc     (column)
        ret

right:  call    wrap
        inc     (column)
        ret

wrap:   mv      a,[console_width]
        cmp     (column),a
        jrc     done
        mv      (column),0
line_feed:
        inc     (row)
        mv      a,[console_height]
        cmp     (row),a
        jrc     done
        dec     a
        pushs   a
        mv      a,1
        call    scroll_up
        mv      (row),[s++]
done:   ret

left:   sub     (column),1
        jrnc    done
        cmp     (row),0
        jrz     return
        mv      (column),[console_width]
        dec     (column)
up:     sub     (row),1
        jrnc    done
        inc     (row)
        ret

clear:  call    clear_screen
home:   mv      (row),0
return: mv      (column),0
        ret

bell:   or      (SCR),$20               ; 2 kHz
        mv      i,$ffff                 ; 85 ms
        wait
        and     (SCR),$8f
        ret
        endl

; IOCS 0, $44: moves the cursor and the console to column (bl), row (bh).
move_cursor:
        mv      (column),(bl)
        mv      (row),(bh)
        call    find_cell
        jpc     out_of_range
        mv      ba,(bx)

; A is the column and B the row.
set_position:
        mv      [console_column],ba
        mv      [cursor_column],ba
        ret

CURSOR_SHOWN:   equ     $20
CURSOR_BLINKS:  equ     $08
CURSOR_SHAPE:   equ     $07             ; 0 is an underline, and the rest a block

; IOCS 0, $45: sets the cursor's style to A. The cursor shows only while the ROM waits for a key.
set_cursor_style:
        mv      [cursor_style],a
        rc
        ret

; Draws or erases the cursor, as its style and the time require.
blink_cursor:
        local
        test    [cursor_style],CURSOR_SHOWN
        jrz     hide_cursor
        test    [cursor_style],CURSOR_BLINKS
        jrz     show
        test    [half_seconds],1
        jrnz    hide_cursor
show:   test    [cursor_drawn],1
        jrz     invert_cursor
        ret
        endl

hide_cursor:
        test    [cursor_drawn],1
        jrnz    invert_cursor
        ret

invert_cursor:
        local
        xor     [cursor_drawn],1
        mv      (column),[cursor_column]
        mv      (row),[cursor_row]
        call    find_cell
        jrc     done
        mv      (bits),$80
        test    [cursor_style],CURSOR_SHAPE
        jrz     shaped
        mv      (bits),$ff
shaped: mv      (count),5
next:   call    read_column
        xor     a,(bits)
        call    write_column
        inc     (dot_x)
        dec     (count)
        jrnz    next
done:   ret
        endl

        end
