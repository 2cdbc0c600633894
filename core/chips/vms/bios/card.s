; The file system. Flash is 256 blocks of 512 bytes; the last 15, in bank 1, are the directory, the FAT and the root.

ROOT_ADDRESS    = $fe00
FAT_ADDRESS     = $fc00
DIRECTORY_ADDRESS = $fa00               ; of its first block: the others lie below
ROOT_USER_BLOCKS = $50
FAT_BLOCK       = 254
DIRECTORY_BLOCK = 253
FIRST_SYSTEM_BLOCK = 241
SLOTS           = 208
LARGEST_GAME    = 128

ENTRY_TYPE      = $00                   ; offsets in a directory entry
ENTRY_PROTECTED = $01
ENTRY_START     = $02
ENTRY_NAME      = $04
ENTRY_BLOCKS    = $18
ENTRY_HEADER    = $1a
ENTRY_SIZE      = 32
NAME_LENGTH     = 12
DATA_FILE       = $33
GAME_FILE       = $cc

FAT_FREE        = $fc                   ; low bytes; the high byte of both is FFh
FAT_LAST        = $fa
NO_PAGE         = $ff

; ACC = 0 if the card is formatted. Sets user_blocks.
open_card:
        mov #1,fpr
        point ROOT_ADDRESS
.mark:
        ldf
        xor #$55
        bnz .done
        inc trl
        bn trl,4,.mark                  ; sixteen of them
        mov #ROOT_USER_BLOCKS,trl
        ldf
        st user_blocks
        sub #FIRST_SYSTEM_BLOCK
        bp psw,CARRY,.formatted
        mov #FIRST_SYSTEM_BLOCK,user_blocks
.formatted:
        mov #0,acc
.done:
        ret

; ACC = 0 if the card holds a game that can be started. Sets game_last_block.
find_game:
        call open_card
        bnz .done
        call find_game_entry
        bz .none
        entry ENTRY_START               ; the CPU runs a game where it lies, so it must begin at block 0
        bnz .done
        call read_high_byte
        bnz .done
        entry ENTRY_HEADER
        bz .none
        call read_high_byte
        bnz .done
        entry ENTRY_BLOCKS
        bz .none
        dec acc
        st game_last_block
        br read_high_byte
.none:
        mov #$ff,acc
.done:
        ret

; Sets `slot` to the game's entry. ACC = 0 if there is none.
find_game_entry:
        mov #0,slot
.look:
        call find_file
        bz .done
        be #GAME_FILE,.done
        inc slot
        br .look
.done:
        ret

; Moves `slot` on to a file, unless it is at one. ACC = the file's type, or 0 at the end of the directory.
find_file:
        ld slot
        be #SLOTS,.end
        entry ENTRY_TYPE
        be #DATA_FILE,.done
        be #GAME_FILE,.done
        inc slot
        br find_file
.end:
        mov #0,acc
.done:
        ret

; ACC = byte ACC of the directory entry in `slot`.
read_entry:
        st trl
        ld slot
        ror
        ror
        ror
        st trh
        and #$e0                        ; 32 bytes to an entry
        or trl
        st trl
        ld trh
        and #$1f                        ; 8 entries to half a block. The blocks run downward,
        xor #$01                        ; but the two halves of each run upward
        st trh
        mov #(>DIRECTORY_ADDRESS)+1,acc
        sub trh
        st trh
        mov #1,fpr
        ldf
        ret

; ACC = the byte after the one just read.
read_high_byte:
        inc trl
        ldf
        ret

; Reads the FAT's entry for block ACC: ACC = its low byte, B = its high byte.
read_fat:
        mov #1,fpr
        mov #>FAT_ADDRESS,trh
        add acc
        bn psw,CARRY,.read
        inc trh
.read:
        inc acc
        st trl
        ldf
        st b
        dec trl
        ldf
        ret

; ACC = 0 if `block` is free.
test_block:
        ld block
        call read_fat
        xor #FAT_FREE
        inc b
        or b
        ret

; `count` = the free blocks.
count_free_blocks:
        mov #0,count
        ld user_blocks
        st block
.next:
        ld block
        bz .done
        dec block
        call test_block
        bnz .next
        inc count
        br .next
.done:
        ret

; Starts on the file in `slot`: sets `block` to its first, and file_size and blocks_left to its size.
open_file:
        entry ENTRY_BLOCKS
        st file_size
        st blocks_left
        entry ENTRY_START
        st block
        ret

; ACC = 0 if the file in `slot` is a chain of user blocks, as long as its entry says. A looped one is not.
check_file:
        call open_file
        call read_high_byte
        bnz .done
        entry ENTRY_BLOCKS
        bz .damaged
        call read_high_byte
        bnz .done
.next:
        ld block
        sub user_blocks
        bn psw,CARRY,.damaged
        ld block
        call read_fat
        st block
        dbnz blocks_left,.linked
        xor #FAT_LAST
        inc b
        or b
        ret
.linked:
        ld b
        bz .next
.damaged:
        mov #$ff,acc
.done:
        ret

; Deletes the file in `slot`. The entry goes first: stopping half way then costs free space, and harms no file.
; A damaged chain may run into another file, so its blocks are left alone.
delete_file:
        call check_file
        push acc
        call open_file
        call load_entry_page
        mov #ENTRY_SIZE,count
        mov #0,acc
.blank:
        call put_in_buffer
        dbnz count,.blank
        call store_page
        pop acc
        or write_failed
        bnz .done
        mov #NO_PAGE,fat_page
        mov #FAT_FREE,fat_low
        mov #$ff,fat_high
.free:
        ld block
        call read_fat
        push acc
        call write_fat
        pop block
        dbnz blocks_left,.free
        br flush_fat
.done:
        ret

; Sets the FAT's entry for `block` to fat_high:fat_low. It stays in the page buffer until flush_fat.
write_fat:
        ld block
        rol
        rol
        and #3                          ; 64 entries to a page
        be fat_page,.loaded
        push acc
        call flush_fat
        pop acc
        st fat_page
        st b
        mov #FAT_BLOCK,acc
        call load_page
.loaded:
        ld block
        add acc
        st c
        ld fat_low
        call put_in_buffer
        ld fat_high
        br put_in_buffer

flush_fat:
        ld fat_page
        mov #NO_PAGE,fat_page
        bne #NO_PAGE,store_page
        ret

; Loads the page of the directory that holds `slot`. C = the entry's offset in it.
load_entry_page:
        ld slot
        mov #16,b
        callf divide                    ; C = blocks from the first, B = entries into that block
        ld b
        ror
        ror
        push acc
        and #3
        st b
        mov #DIRECTORY_BLOCK,acc
        sub c
        call load_page
        pop acc
        ror
        and #$60
        st c
        ret

; Reads quarter B of block ACC into the page buffer.
load_page:
        call select_page
        set1 psw,RAM_BANK
        callf read_page
        clr1 psw,RAM_BANK
        ret

; Writes the page buffer to the page last selected, and notes in write_failed if it did not take.
store_page:
        set1 psw,RAM_BANK
        callf write_page
        callf verify_page
        clr1 psw,RAM_BANK
        or write_failed
        st write_failed
        ret

; Makes quarter B of block ACC the flash services' page.
select_page:
        set1 psw,RAM_BANK
        mov #0,flash_bank
        mov #0,flash_low
        add acc
        st flash_high
        bn psw,CARRY,.in_bank
        inc flash_bank
.in_bank:
        bn b,1,.in_half
        inc flash_high
.in_half:
        bn b,0,.done
        mov #$80,flash_low
.done:
        clr1 psw,RAM_BANK
        ret

; Stores ACC at offset C of the page buffer, and steps C.
put_in_buffer:
        call point_into_buffer
        st @r0
        clr1 psw,RAM_BANK
        ret

; ACC = the byte at offset C of the page buffer. Steps C.
get_from_buffer:
        call point_into_buffer
        ld @r0
        clr1 psw,RAM_BANK
        ret

point_into_buffer:
        set1 psw,RAM_BANK
        push c
        pop r0
        set1 r0,7
        inc c
        ret
