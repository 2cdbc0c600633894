; The start of a game, whose layout the BIOS and the Dreamcast fix: vectors, the ways into the BIOS, a title and an icon.
; Include it first, and follow it with game_header.

        ifnd POCKET_VECTORS
POCKET_VECTORS  = 1

        .include "pocket/common.s"

        ifne *
        .refuse "pocket/header.s must come before all code and data"
        endc

; ---- Interrupt vectors. Those that the game does not take go to the handlers below.

        jmpf start                      ; every game has this label, and begins there
        .org $03
        jmpf POCKET_ON_INT0
        .org $0b
        jmpf POCKET_ON_INT1
        .org $13
        jmpf POCKET_ON_T0L
        .org $1b
        jmpf bios_tick
        .org $23
        jmpf POCKET_ON_T0H
        .org $2b
        jmpf POCKET_ON_T1
        .org $33
        jmpf POCKET_ON_SIO0
        .org $3b
        jmpf POCKET_ON_SIO1
        .org $43
        reti                            ; the Maple bus, which only the BIOS turns on
        .org $4b
        jmpf POCKET_ON_P3

; Taking an interrupt clears no flag, so even a handler with nothing to do must.
pocket_ignore_int0:
        clr1 i01cr,1
        reti
pocket_ignore_int1:
        clr1 i01cr,5
        reti
pocket_ignore_t0l:
        clr1 i23cr,1
        clr1 t0cnt,1
        reti
pocket_ignore_t0h:
        clr1 t0cnt,3
        reti
pocket_ignore_t1:
        clr1 t1cnt,1
        clr1 t1cnt,3
        reti
pocket_ignore_sio0:
        clr1 scon0,1
        reti
pocket_ignore_sio1:
        clr1 scon1,1
        reti
pocket_ignore_p3:
        mov #0,p3int                    ; this flag comes back for as long as a button is down
        reti

        pocket_default POCKET_ON_INT0, pocket_ignore_int0
        pocket_default POCKET_ON_INT1, pocket_ignore_int1
        pocket_default POCKET_ON_T0L, pocket_ignore_t0l
        pocket_default POCKET_ON_T0H, pocket_ignore_t0h
        pocket_default POCKET_ON_T1, pocket_ignore_t1
        pocket_default POCKET_ON_SIO0, pocket_ignore_sio0
        pocket_default POCKET_ON_SIO1, pocket_ignore_sio1
        pocket_default POCKET_ON_P3, pocket_ignore_p3

; Names the handler of INT0, which docking raises.
%macro on_int0 %handler
POCKET_ON_INT0 set %handler
%end

; Names the handler of INT1, which a low battery raises.
%macro on_int1 %handler
POCKET_ON_INT1 set %handler
%end

; Names the handler of INT2 and timer 0's low half.
%macro on_t0l %handler
        ifd POCKET_FRAME
        .refuse "pocket/frame.s needs timer 0 for itself"
        endc
POCKET_ON_T0L set %handler
%end

; Names the handler of timer 0's high half.
%macro on_t0h %handler
        ifd POCKET_FRAME
        .refuse "pocket/frame.s needs timer 0 for itself"
        endc
POCKET_ON_T0H set %handler
%end

; Names the handler of timer 1.
%macro on_t1 %handler
        ifd POCKET_SOUND
        .refuse "pocket/sound.s needs timer 1 for itself"
        endc
POCKET_ON_T1 set %handler
%end

; Names the handler of serial channel 0.
%macro on_sio0 %handler
POCKET_ON_SIO0 set %handler
%end

; Names the handler of serial channel 1.
%macro on_sio1 %handler
POCKET_ON_SIO1 set %handler
%end

; Names the handler of the buttons.
%macro on_p3 %handler
        ifd POCKET_FRAME
        .refuse "pocket/frame.s needs the buttons' interrupt for itself"
        endc
POCKET_ON_P3 set %handler
%end

; ---- The ways into the BIOS. CHANGE switches to the ROM, which comes back to a fixed address just after it.

        .org $0100
; Writes RAM 80h-FFh to a page of flash. ACC = 0 if done. pocket/save.s takes the care that these three need.
bios_write:
        change $0100
        ret

        .org $0110
; Compares RAM 80h-FFh with a page of flash. ACC = 0 if they are equal.
bios_verify:
        change $0110
        ret

        .org $0120
; Reads a page of flash to RAM 80h-FFh.
bios_read:
        change $0120
        ret

        .org $0130
; The base timer's handler, every half second. The BIOS keeps the time, and ends the game if the battery stays low.
bios_tick:
        push ie
        clr1 ie,7
        change $0130
        pop ie
        reti

        .org $01f0
; Leaves for the system's menu, for good. Jump here, and never from a handler.
bios_exit:
        change $01f0

; ---- The file header

; The title that the VMS shows (16 bytes at most), the Dreamcast's description (32), and a 32 x 32 PNG or GIF.
%macro game_header %title, %description, %icon
        ifgt *,$200
        .refuse "game_header must come straight after pocket/header.s"
        endc
POCKET_HEADER   = 1
        .org $0200
        .text 16 %title
        .text 32 %description
        .string 16 "POCKET DEBUG"
        .include icon %icon
%end

; The game's title (16 bytes at most) and its icon, a 32 x 32 PNG or GIF of up to 16 colours.
%macro game_header %title, %icon
        game_header %title, %title, %icon
%end

; The game's title (16 bytes at most), with the library's icon.
%macro game_header %title
        game_header %title, %title, "pocket/default-icon.png"
%end

        endc
