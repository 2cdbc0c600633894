; pocket: machine=vms dialect=waterbear
;
; A game to start from. The arrows move the face, A makes it wink, SLEEP sleeps and MODE leaves. Press F5 to run it.

; ---- Variables. A game has all of RAM bank 1, which starts as zeros.

r2              = $02                   ; the pointer behind @R2
face_x          = $10                   ; in cells of 8 dots: 0 to 5
face_y          = $11                   ; 0 to 3
buttons         = $12                   ; 1 = down
pressed         = $13                   ; down in this frame, and not in the last
frame_is_due    = $14

BUTTON_UP       = 0                     ; bits of P3
BUTTON_DOWN     = 1
BUTTON_LEFT     = 2
BUTTON_RIGHT    = 3
BUTTON_A        = 4
BUTTON_B        = 5
BUTTON_MODE     = 6
BUTTON_SLEEP    = 7

; ---- Interrupt vectors. Those that are never enabled are left out.

        .org $0000
        jmpf start

        .org $0013                      ; timer 0
        jmp on_frame_timer

        .org $001b                      ; the base timer, every half second
        jmp bios_tick

        .org $004b                      ; a button: the BIOS starts us with this one enabled
        mov #0,p3int
        reti

; ---- The ways into the BIOS. CHANGE switches to the ROM, which comes back to a fixed address just after it.

        .org $0100
bios_write:                             ; RAM 80h-FFh to a page of flash; ACC = 0 if done
        change $0100
        ret

        .org $0110
bios_verify:                            ; compares them; ACC = 0 if equal
        change $0110
        ret

        .org $0120
bios_read:                              ; a page of flash to RAM 80h-FFh
        change $0120
        ret

        .org $0130
bios_tick:                              ; keeps the date and time
        push ie
        clr1 ie,7
        change $0130
        pop ie
        reti

        .org $0140
bios_sleep:                             ; turns the LCD off until SLEEP is pressed
        change $0140
        ret

        .org $01f0
bios_exit:                              ; to the system's menu, for good
        change $01f0

; ---- The file header, which the Dreamcast shows.

        .org $0200
        .text 16 "My game"
        .text 32 "My game for the VMS"
        .string 16 "POCKET DEBUG"
        .word 1, 0, 0                   ; one icon, so no animation speed; no eyecatch

        .org $0260                      ; the icon's 16 colours, as alpha, red, green, blue
        .word $0000, $f000, $ffd2

        .org $0280                      ; the icon: 32 by 32, a digit for each dot
        .byte $00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00
        .byte $00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00
        .byte $00,$00,$00,$00,$00,$01,$11,$11,$11,$11,$10,$00,$00,$00,$00,$00
        .byte $00,$00,$00,$00,$01,$11,$22,$22,$22,$22,$11,$10,$00,$00,$00,$00
        .byte $00,$00,$00,$01,$11,$22,$22,$22,$22,$22,$22,$11,$10,$00,$00,$00
        .byte $00,$00,$00,$11,$22,$22,$22,$22,$22,$22,$22,$22,$11,$00,$00,$00
        .byte $00,$00,$01,$12,$22,$22,$22,$22,$22,$22,$22,$22,$21,$10,$00,$00
        .byte $00,$00,$11,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$11,$00,$00
        .byte $00,$00,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$00,$00
        .byte $00,$01,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$10,$00
        .byte $00,$01,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$10,$00
        .byte $00,$11,$22,$22,$21,$11,$12,$22,$22,$21,$11,$12,$22,$22,$11,$00
        .byte $00,$12,$22,$22,$21,$11,$12,$22,$22,$21,$11,$12,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$21,$11,$12,$22,$22,$21,$11,$12,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$22,$21,$00
        .byte $00,$12,$22,$22,$11,$22,$22,$22,$22,$22,$22,$11,$22,$22,$21,$00
        .byte $00,$11,$22,$22,$11,$12,$22,$22,$22,$22,$21,$11,$22,$22,$11,$00
        .byte $00,$01,$22,$22,$21,$11,$22,$22,$22,$22,$11,$12,$22,$22,$10,$00
        .byte $00,$01,$12,$22,$22,$11,$12,$22,$22,$21,$11,$22,$22,$21,$10,$00
        .byte $00,$00,$12,$22,$22,$21,$11,$11,$11,$11,$12,$22,$22,$21,$00,$00
        .byte $00,$00,$11,$22,$22,$22,$21,$11,$11,$12,$22,$22,$22,$11,$00,$00
        .byte $00,$00,$01,$12,$22,$22,$22,$22,$22,$22,$22,$22,$21,$10,$00,$00
        .byte $00,$00,$00,$11,$22,$22,$22,$22,$22,$22,$22,$22,$11,$00,$00,$00
        .byte $00,$00,$00,$01,$11,$22,$22,$22,$22,$22,$22,$11,$10,$00,$00,$00
        .byte $00,$00,$00,$00,$01,$11,$22,$22,$22,$22,$11,$10,$00,$00,$00,$00
        .byte $00,$00,$00,$00,$00,$01,$11,$11,$11,$11,$10,$00,$00,$00,$00,$00
        .byte $00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00
        .byte $00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00,$00

; ---- The game

start:
        mov #2,face_x
        mov #1,face_y
wake:
        mov #0,p3int                    ; we read the buttons once a frame, and need no interrupt
        mov #$81,ocr                    ; the RC clock, 146,539 cycles a second: the LCD's memory needs it
        mov #$ff,buttons                ; a button that is already down is not a press
        mov #0,t0prr                    ; timer 0 ticks every 256 cycles,
        mov #256-19,t0lr                ; and overflows every 19 ticks: 30 frames a second
        mov #$41,t0cnt                  ; run, and interrupt at each overflow

main_loop:
        call draw_face
        call wait_for_frame
        call read_buttons
        bp buttons,BUTTON_MODE,quit     ; every game must leave on MODE,
        bp p7,0,quit                    ; and when it is plugged into a controller
        bp pressed,BUTTON_SLEEP,sleep
        ld pressed
        bz main_loop
        call erase_face
        call move_face
        br main_loop

quit:
        jmp bios_exit

sleep:
        mov #0,t0cnt
        mov #$a3,ocr                    ; the quartz clock, to spare the battery
        call bios_sleep
        br wake

move_face:
        ld face_x
        bn pressed,BUTTON_LEFT,.right
        bz .right
        dec face_x
.right:
        bn pressed,BUTTON_RIGHT,.up
        be #5,.up
        inc face_x
.up:
        ld face_y
        bn pressed,BUTTON_UP,.down
        bz .down
        dec face_y
.down:
        bn pressed,BUTTON_DOWN,.done
        be #3,.done
        inc face_y
.done:
        ret

read_buttons:
        ld p3
        xor #$ff                        ; on the port, a pressed button reads 0
        xch buttons
        xor #$ff
        and buttons
        st pressed
        ret

wait_for_frame:
        bpc frame_is_due,0,.done
        set1 pcon,0                     ; HALT, until any interrupt
        br wait_for_frame
.done:
        ret

on_frame_timer:
        clr1 t0cnt,1                    ; or the interrupt would come straight back
        set1 frame_is_due,0
        reti

%macro point %address
        mov #<%address,trl
        mov #>%address,trh
%end

erase_face:
        point blank
        br draw_cell

draw_face:
        point smile
        bn buttons,BUTTON_A,draw_cell
        point wink

; Copies the 8 rows at TRH:TRL to the cell at face_x, face_y.
; The LCD's memory is two banks of 16 rows. A row is 6 bytes, and each pair of rows takes 16 addresses.
draw_cell:
        ld face_y
        ror
        and #1
        st xbnk
        ld face_x
        add #$80                        ; @R2 reaches 100h + r2, and the LCD's memory starts at 180h
        bn face_y,0,.top
        add #$40
.top:
        st r2
        mov #0,b
.row:
        ld b
        ldc                             ; the byte of our program at TRH:TRL + ACC
        st @r2
        ld r2
        add #6
        bn b,0,.next
        add #4
.next:
        st r2
        inc b
        bn b,3,.row                     ; until row 8
        ret

smile:
        .byte %01111110
        .byte %11111111
        .byte %11011011
        .byte %11011011
        .byte %11111111
        .byte %10111101
        .byte %11000011
        .byte %01111110
wink:
        .byte %01111110
        .byte %11111111
        .byte %11011111
        .byte %11011001
        .byte %11111111
        .byte %10000001
        .byte %11000011
        .byte %01111110
blank:
        .byte 0, 0, 0, 0, 0, 0, 0, 0
