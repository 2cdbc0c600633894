; Saving and loading. A game saves into its own file, in pages of 128 bytes, and only the BIOS can write them.
; The BIOS takes RAM 7Ch-FFh for that. With POCKET_KEEP_RAM defined, RAM waits in work RAM meanwhile, and is all the game's.

        ifnd POCKET_SAVE
POCKET_SAVE     = 1

        ifnd POCKET_HEADER
        .refuse "pocket/save.s needs pocket/header.s and game_header above it"
        endc

pocket_r0       = $00                   ; the pointers behind @R0 and @R1
pocket_r1       = $01
        .if !defined(POCKET_KEEP_RAM)
pocket_flash    = $7c                   ; pocket: u8[4]
page_buffer     = $80                   ; pocket: u8[128]
        .endif

PAGE_SIZE       = 128

; Sets aside a page of flash, all zeros until it is saved to. Put it where no code runs into it.
%macro flash_page %name
        .cnop 0,PAGE_SIZE
%name:
        .string PAGE_SIZE ""
%end

; Saves some bytes of RAM in a page: save_variables scores, best, 2. ACC = 0 if done.
%macro save_variables %page, %first, %count
        pocket_transfer %page, %first, %count, pocket_save_bytes
%end

; Loads what save_variables saved, or zeros if it never has.
%macro load_variables %page, %first, %count
        pocket_transfer %page, %first, %count, pocket_load_bytes
%end

%macro pocket_transfer %page, %first, %count, %routine
        ifle %count
        .refuse "there must be at least 1 byte to save or load"
        endc
        .if defined(POCKET_KEEP_RAM)
        .assert %count <= PAGE_SIZE && %first+%count <= $100, "a page holds 128 bytes, and RAM ends at FFh"
        .else
        ifgt %first+%count,pocket_flash
        .refuse "these variables must end below 7Ch, since the BIOS needs the RAM from there on"
        endc
        .endif
        point %page
        mov #%first,pocket_r1
        mov #%count,b
        callf %routine
%end

; Readies the machine for the BIOS's flash calls, as the manual demands, and leaves on the stack what that changed.
%macro pocket_begin_flash
        push ie
        push ocr
        push stad
        callf pocket_prepare_flash
%end

%macro pocket_end_flash
        pop stad
        pop ocr
        pop ie
%end

%macro pocket_flash_arguments %first
        mov #0,%first                   ; how the BIOS waits for a write to end
        mov #0,%first+1                 ; the bank
        ld trh
        st %first+2
        ld trl
        st %first+3
%end

pocket_prepare_flash:
        clr1 ie,7
        clr1 ocr,1                      ; the RC oscillator starts, and settles while the arguments are stored
        mov #0,stad                     ; or the flash icon would land in the picture
        .if defined(POCKET_KEEP_RAM)
        pocket_flash_arguments $7c      ; a name would keep .var away from there
        .else
        pocket_flash_arguments pocket_flash
        .endif
        mov #$81,ocr                    ; RC, divided by 6
        ret

; Copies the page at TRH:TRL to page_buffer.
load_buffer:
        pocket_begin_flash
        callf bios_read
        pocket_end_flash
        ret

        .if defined(POCKET_KEEP_RAM)

; Copies RAM to the second half of work RAM, and leaves VTRBF at the copy of @R1. Interrupts stay off until pocket_restore_ram.
pocket_store_ram:
        clr1 ie,7
        mov #$10,vsel
        mov #1,vrmad2
        mov #0,vrmad1
        mov #0,pocket_r0
.copy:
        ld @r0
        st vtrbf
        inc pocket_r0
        ld pocket_r0
        bnz .copy
        mov #1,vrmad2
        ld pocket_r1
        st vrmad1
        ret

; Copies it back, all but R0, and keeps ACC. Jump here, with IE on the stack.
pocket_restore_ram:
        st b
        mov #1,vrmad2
        mov #1,vrmad1
        mov #1,pocket_r0
.copy:
        ld vtrbf
        st @r0
        inc pocket_r0
        ld pocket_r0
        bnz .copy
        ld b
        pop ie
        ret

; Loads B bytes from the page at TRH:TRL to @R1 on.
pocket_load_bytes:
        push ie
        callf pocket_store_ram
        push b
        callf load_buffer
        pop b
        mov #$80,pocket_r0
.copy:
        ld @r0
        st vtrbf
        inc pocket_r0
        dbnz b,.copy
        br pocket_restore_ram

; Saves B bytes from @R1 on, and zeros after them, in the page at TRH:TRL.
pocket_save_bytes:
        push ie
        callf pocket_store_ram
        mov #$80,pocket_r0
.copy:
        ld vtrbf
        st @r0
        inc pocket_r0
        dbnz b,.copy
.blank:
        bn pocket_r0,7,.filled
        mov #0,@r0
        inc pocket_r0
        br .blank
.filled:
        callf save_buffer
        br pocket_restore_ram

        .else

; Loads B bytes from the page at TRH:TRL to @R1 on.
pocket_load_bytes:
        push b
        callf load_buffer
        pop b
        mov #page_buffer,pocket_r0
.copy:
        ld @r0
        st @r1
        inc pocket_r0
        inc pocket_r1
        dbnz b,.copy
        ret

; Saves B bytes from @R1 on, and zeros after them, in the page at TRH:TRL.
pocket_save_bytes:
        mov #page_buffer,pocket_r0
.copy:
        ld @r1
        st @r0
        inc pocket_r0
        inc pocket_r1
        dbnz b,.copy
.blank:
        mov #0,@r0
        inc pocket_r0
        bp pocket_r0,7,.blank

        .endif

; Writes page_buffer to the page at TRH:TRL, and checks it. ACC = 0 if the page now holds it.
; Flash wears out, so a page that holds it already is left alone.
save_buffer:
        pocket_begin_flash
        callf bios_verify
        bz .done
        clr1 psw,rambk0
        push $6e                        ; the BIOS's battery check, which would take a write's current for a flat cell
        mov #$ff,$6e
        set1 psw,rambk0
        push xbnk                       ; the BIOS changes it, for the flash icon
        callf .write
        bz .written
        callf .write                    ; one more try
.written:
        pop xbnk
        pop b
        xch b
        be #$ff,.stays_off
        clr1 psw,rambk0
        mov #0,$6e                      ; a game may store only 00h or FFh there
        set1 psw,rambk0
.stays_off:
        ld b
.done:
        pocket_end_flash
        ret
.write:
        callf bios_write
        bnz .refused
        callf bios_verify
.refused:
        ret

        endc
