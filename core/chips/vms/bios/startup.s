; Reset, and the ways into and out of a game.

reset:
        mov #RC_CLOCK,ocr
        mov #STACK_START,sp
        mov #0,psw
        mov #$08,ext                    ; without bit 3, a JMPF would go to flash bank 1 and not to the ROM
        ld is_date_set                  ; the clock survives a reset, if it was ever set
        st b
        mov #boot_choice+1,r0
.clear:
        mov #0,@r0
        inc r0
        bn r0,7,.clear
        ld b
        st is_date_set
        be #$ff,.has_date
        call set_default_date
.has_date:
        call reset_devices
        ld boot_choice
        be #BOOT_TO_MENU,.menu
        be #BOOT_TO_CLOCK,.new_batteries
        callf find_game
        bz start_game
        br .menu
.new_batteries:
        mov #BOOT_TO_MENU,boot_choice   ; they are new only once
        mov #0,is_date_set
.menu:
        call beep
        mov #GAME_MODE,menu_choice
        jmp restart_system

; Hands the machine to the game that find_game found, in the state that games expect.
start_game:
        call reset_devices
        call clear_screen
        mov #GAME_MODE,acc
        st menu_choice
        call show_mode_icon
        mov #$ff,is_date_set
        call publish_bcd_time
        call clear_game_ram
        mov #0,battery_count
        mov #0,xbnk
        mov #STACK_START,sp
        mov #$02,psw                    ; RAM bank 1 is the game's
        mov #0,acc
        mov #$05,p3int                  ; buttons interrupt
        mov #QUARTZ_CLOCK,ocr
        set1 ie,7
        change $0000                    ; the game's reset vector

; The game has ended. Nothing is saved for it, but the clock, work RAM and flash are kept.
leave_game:
        mov #0,psw
        mov #CLOCK_MODE,menu_choice     ; an exported page puts GAME_MODE in the byte before restart_system
restart_system:
        bn p7,DOCKED,.alone
        jmpf run_docked
.alone:
        mov #STACK_START,sp
        call take_over
        mov #0,battery_count
        ld is_date_set
        be #$ff,.menu
        call ask_for_date
.menu:
        jmp mode_menu

; Takes the machine back from whatever was running. Leaves the RC clock and interrupts on.
take_over:
        mov #RC_CLOCK,ocr
        call reset_devices
        call clear_game_ram
        mov #$ff,buttons_down           ; a button that is still held is not a new press
        mov #0,idle_time
        set1 ie,7
        ret

; Puts every device in its resting state, with interrupts masked.
reset_devices:
        mov #$03,ie                     ; INT0 and INT1 get no special priority
        mov #$02,ip                     ; the base timer is above the rest
        mov #0,acc
        st p3int
        st i01cr
        st i23cr
        st t0cnt
        st t1cnt
        st p3ddr
        st stad
        st is_halted
        st MAPLE_CONTROL
        mov #$ff,p3                     ; pull the buttons up
        mov #$ff,t1lr
        mov #$ff,t1lc
        mov #$10,vsel                   ; work RAM is the program's, and its address steps by itself
        mov #$c0,isl                    ; the base timer counts the quartz
        ld btcr
        and #$02                        ; keep a tick that is due
        or #$41                         ; run, and interrupt every half second
        st btcr
        mov #$05,cnr
        mov #$20,tdr
        call lcd_on
        jmpf close_link

; Zeroes RAM bank 1.
clear_game_ram:
        set1 psw,RAM_BANK
        mov #$ff,r0
.next:
        mov #0,@r0
        dbnz r0,.next                   ; the pointer is the last byte, and ends as 0 itself
        clr1 psw,RAM_BANK
        ret

; A tenth of a second at 2731 Hz.
beep:
        mov #QUARTZ_CLOCK,ocr
        mov #$fe,t1lr                   ; a period of two cycles
        mov #$ff,t1lc
        mov #$50,t1cnt
        clr1 p1,7                       ; the latch mutes the buzzer while it is 1
        mov #0,b
.wait:
        dbnz b,.wait
        set1 p1,7
        mov #0,t1cnt
        mov #RC_CLOCK,ocr
        ret
