; A file's description: the 16 bytes of Shift-JIS that begin its header.

DESCRIPTION_LENGTH = 16
DESCRIPTION_TOP = 11
DESCRIPTION_PITCH = 10

; Shows that of the chosen file until a button is pressed.
show_description:
        ld cursor
        call seek_file
        call show_file_heading
        mov #DESCRIPTION_TOP,pen_y
        call find_header
        mov #0,count
.next:
        call read_description
        bz .wait                        ; it is padded with zeros or spaces
        call print_described
        inc count
        ld count
        sub #DESCRIPTION_LENGTH
        bp psw,CARRY,.next
.wait:
        callf wait_in_mode
        bz .wait
        ret

; Sets `block` to the one that holds the header of the file in `slot`.
find_header:
        call open_file
        entry ENTRY_HEADER
        bz .done
        st blocks_left
.next:
        ld block
        call read_fat
        st block
        dbnz blocks_left,.next
.done:
        ret

; ACC = byte `count` of `block`.
read_description:
        ld block
        call point_at_block
        ld count
        st trl
        ldf
        ret

; Points FPR and TRH at block ACC.
point_at_block:
        mov #0,fpr
        add acc
        st trh
        bn psw,CARRY,.done
        mov #1,fpr
.done:
        ret

; Prints byte ACC of a description. Eight characters of either width fit a line, and twelve narrow ones.
print_described:
        bn acc,7,.narrow
        sub #FIRST_KANA
        be #KANA_COUNT,.two_bytes
        bp psw,CARRY,.kana
.two_bytes:
        inc count                       ; a kanji or the like, which has no glyph
        mov #$3f,acc
.narrow:
        push acc
        mov #SCREEN_WIDTH-GLYPH_WIDTH,acc
        call wrap_past
        pop acc
        inc pen_y                       ; level with the middle of the taller katakana
        callf print_character
        dec pen_y
        ret
.kana:
        push acc
        mov #SCREEN_WIDTH-KANA_WIDTH,acc
        call wrap_past
        pop acc
        point katakana
        mov #KANA_HEIGHT,b
        callf point_at_glyph
        mov #$3f,strip_mask
        mov #KANA_WIDTH,acc
        jmpf draw_strip

; Starts the second line if the pen is beyond column ACC.
wrap_past:
        sub pen_x
        bn psw,CARRY,.done
        pen 0, DESCRIPTION_TOP+DESCRIPTION_PITCH
.done:
        ret
