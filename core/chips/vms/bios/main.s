; pocket: dialect=waterbear
;
; Pocket Debug's BIOS for the VMS.
;
; This file is the ROM's front door: the interrupt vectors, and the entry points that a game reaches with CHANGE.
; CHANGE passes no return address, so each service goes back to a fixed place in the game's header.

        .include "variables.s"
        .include "macros.s"

; ---- Vectors. An interrupt uses these while the ROM is executing, and the game's own while flash is.

        .org $0000
reset_vector:
        jmp reset

        .org $0003
int0_vector:                            ; docking
        clr1 i01cr,1                    ; taking an interrupt clears no flag: each handler must
        reti

        .org $000b
int1_vector:                            ; low battery
        clr1 i01cr,5
        reti

        .org $0013
int2_vector:                            ; pin ID0, or timer 0 low
        clr1 i23cr,1
        clr1 t0cnt,1
        reti

        .org $001b
base_timer_vector:                      ; pin ID1, or the base timer
        clr1 i23cr,5
        call clock_tick
        reti

        .org $0023
timer0_vector:
        clr1 t0cnt,3
        reti

        .org $002b
timer1_vector:
        clr1 t1cnt,1
        clr1 t1cnt,3
        reti

        .org $0033
sio0_vector:
        clr1 scon0,1
        reti

        .org $003b
sio1_vector:
        clr1 scon1,1
        reti

        .org $0043
maple_vector:
        jmpf maple_interrupt

        .org $004b
button_vector:
        push psw
        clr1 psw,RAM_BANK
        bn is_halted,0,.clear
        clr1 p3int,2                    ; a held button raises the flag without end, and one wake-up is enough
.clear:
        clr1 p3int,1
        pop psw
        reti

; ---- Entry points

        .org $0100
bios_write:                             ; fm_wrt_ex in the manual
        callf write_game_page           ; three bytes: programs rely on where these two CHANGEs are
        change $0105                    ; back to the game, with ACC = 0 if written

        .org $0108
bios_write_again:                       ; the same service, with another way back
        callf write_game_page
        change $010b

        .org $0110
bios_verify:                            ; fm_vrf_ex
        call verify_page
        change $0115                    ; back to the game, with ACC = 0 if equal

        .org $0120
bios_read:                              ; fm_prd_ex
        call read_page
        change $0125                    ; back to the game, with the page at 80h-FFh

        .org $0130
bios_tick:                              ; timer_ex
        callr clock_tick
        change $0139                    ; back to the game's base timer handler

        .org $0140
bios_sleep:
        call sleep
        change $0145                    ; back to the game, awake

        .org $01f0
bios_exit:                              ; game_end: there is no way back
        clr1 ie,7
        jmp leave_game

; ---- The services and the system's screens. JMP and CALL reach only within their own 4 KB.

        .org $0200
        .include "startup.s"
        .include "flash.s"
        .include "clock.s"
        .include "power.s"
        .include "input.s"
        .include "screen.s"
        .include "menu.s"
        .include "clock-mode.s"

; ---- Files, in the next 4 KB

        .org $1000
        .include "card.s"
        .include "file-mode.s"
        .include "description.s"
        .include "link.s"
        .include "copy.s"

; ---- The Maple bus, in the next

        .org $2000
        .include "docked.s"
        .include "maple.s"
        .include "maple-services.s"

; ---- Data

        .include "messages.s"
        .include "font.s"
        .include "katakana.s"
        .include "pictures.s"

; ---- An inner routine of Sega's ROM, which programs call to write outside their own file.
; Its RET stays in the ROM, so they push the address of one of the CHANGEs above: 0103h or 010Bh.

        .org $e024
bios_write_unchecked:
        jmpf program_page
