; The flash services (manual, chapter 12). Each works on one page of 128 bytes, with RAM bank 1 selected:
;   flash_bank, flash_high, flash_low   where the page is
;   80h-FFh                             its bytes
; The NOPs and the pause make each take as long as Sega's, so that a game's timing holds on a real unit.

; Copies the page into RAM. Changes ACC, TRL, TRH, FPR and r0.
read_page:
        call point_at_page
.next:
        ldf                             ; the byte of flash at TRH:TRL
        st @r0
        nop
        nop
        nop
        inc trl
        inc r0
        bp r0,7,.next                   ; until the pointer wraps past FFh
        mov #0,acc
        ret

; Compares the page with RAM. ACC = 0 if they are equal, or else the bits that differ in the first bad byte.
verify_page:
        call point_at_page
.next:
        ldf
        xor @r0
        bnz .done
        nop
        nop
        nop
        nop
        nop
        inc trl
        inc r0
        bp r0,7,.next
.done:
        ret

; Writes the page if it lies within the game's own file. ACC = 0 if it did, FFh if it refused.
write_game_page:
        ld flash_bank
        bnz .refuse                     ; a game is always in bank 0
        push psw
        clr1 psw,RAM_BANK
        ld game_last_block
        pop psw
        bz .refuse
        bp acc,7,.refuse
        set1 psw,CARRY
        rolc                            ; blocks are 200h long, so this is the high byte of the game's last address
        sub flash_high
        bn psw,CARRY,write_page
.refuse:
        mov #$ff,acc
        ret

; Writes the page, wherever it is. ACC = 0. Changes B, TRL, TRH, FPR and r0, and leaves XBNK at 2.
write_page:
        push ie
        clr1 ie,7                       ; the chip takes a pause between two bytes as the end of the page
        push ocr
        mov #RC_CLOCK,ocr
        mov #ICON_BANK,xbnk
        set1 FLASH_ICON,0
        ld flash_low
        and #$80                        ; pages start at multiples of 80h
        st flash_low
        call program_page
        pause 40
        clr1 FLASH_ICON,0
        pop ocr
        pop ie
        mov #0,acc
        ret

; The write itself, on the caller's clock and from the RAM bank that it has selected. Interrupts must be masked.
program_page:
        mov #$02,fpr                    ; three magic bytes unlock the chip for one page
        point $5555
        mov #$aa,acc
        stf
        point $2aaa
        mov #$55,acc
        stf
        point $5555
        mov #$a0,acc
        stf

        call point_at_page
        ld flash_bank
        and #1
        st fpr
.next:
        ld @r0
        stf
        ld trl                          ; step the low 7 bits alone: an address inside a page wraps within it
        inc acc
        xor trl
        and #$7f
        xor trl
        st trl
        nop
        inc r0
        bp r0,7,.next

.busy:
        ldf                             ; while the chip is at work, bit 6 changes at every read
        st b
        ldf
        xor b
        bp acc,6,.busy
        ret

; Points FPR and TRH:TRL at the page in flash, and r0 at its place in RAM.
point_at_page:
        ld flash_bank
        st fpr
        ld flash_high
        st trh
        ld flash_low
        st trl
        mov #PAGE_BUFFER,r0
        ret
