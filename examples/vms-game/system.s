; What every game owes the machine: pacing, buttons, sleep, leaving, and care around flash.

r0              = $00                   ; the pointers behind @R0 to @R2
r1              = $01
r2              = $02

buttons         = $38                   ; 1 = down
pressed         = $39                   ; down in this frame, and not in the last
frames          = $3a
frame_time      = $3b                   ; in ticks of timer 0, 572 to the second
frame_is_due    = $3c
idle_time       = $3d                   ; since a button was down, in units of 256 frames

flash_bank      = $7d                   ; the arguments of the BIOS's flash calls
flash_high      = $7e
flash_low       = $7f
page_buffer     = $80
BATTERY_CHECK   = $6e                   ; in RAM bank 0

BUTTON_UP       = 0
BUTTON_A        = 4
BUTTON_MODE     = 6
BUTTON_SLEEP    = 7

SLOWEST_FRAME   = 30
FASTEST_FRAME   = 21
AUTO_SLEEP_TIME = 8                     ; about two minutes

set_up_hardware:
        mov #0,p3int                    ; we read the buttons once a frame, and need no interrupt
        mov #$81,ocr                    ; the RC clock: 27 times the quartz's speed, and the LCD's memory needs it
        mov #$ff,buttons                ; the A that started us is not a press
        mov #SLOWEST_FRAME,frame_time
        mov #0,t0prr                    ; timer 0 ticks every 256 cycles
start_frame_timer:
        mov #256-SLOWEST_FRAME,t0lr
        mov #$41,t0cnt                  ; run, and interrupt at each overflow
        ret

on_frame_timer:
        clr1 t0cnt,1                    ; or the interrupt would come straight back
        set1 frame_is_due,0
        reti

; Halts until the frame's time is up. Then plays the sound and reads the buttons.
next_frame:
        mov #0,acc
        sub frame_time
        st t0lr
.wait:
        bpc frame_is_due,0,.due
        set1 pcon,0                     ; HALT, until any interrupt
        br .wait
.due:
        inc frames
        call step_sound

        ld p3
        xor #$ff                        ; on the port, a pressed button reads 0
        xch buttons
        xor #$ff
        and buttons
        st pressed
        bp buttons,BUTTON_MODE,quit
        bp p7,0,quit                    ; plugged into a controller
        bp pressed,BUTTON_SLEEP,sleep

        ld buttons
        bz .idle
        mov #0,idle_time
.idle:
        ld frames
        bnz .done
        inc idle_time
        ld idle_time
        be #AUTO_SLEEP_TIME,sleep
.done:
        ret

sleep:
        call silence
        mov #0,t0cnt
        mov #$a3,ocr                    ; the quartz clock, to spare the battery
        call bios_sleep                 ; comes back when SLEEP is pressed
        mov #$81,ocr
        mov #0,p3int
        mov #$ff,buttons
        mov #0,pressed
        mov #0,idle_time
        br start_frame_timer

quit:
        call silence
        call keep_best                  ; a dive cut short still counts
        jmp bios_exit

; The flash calls need the RC clock, which we are on, and no interrupts.
; A write draws enough current to look like a flat battery, so that check is off meanwhile.
begin_flash_call:
        clr1 ie,7
        clr1 psw,rambk0
        mov #$ff,BATTERY_CHECK
        set1 psw,rambk0
        mov #0,flash_bank
        mov #>save_page,flash_high
        mov #<save_page,flash_low
        ret

end_flash_call:
        clr1 psw,rambk0
        mov #0,BATTERY_CHECK
        set1 psw,rambk0
        set1 ie,7
        ret
