; A steady frame rate, and what every game owes the machine: it leaves on MODE and when docked, and sleeps on SLEEP
; and when left alone. Call start_frames once, and then next_frame at the end of each frame.

        ifnd POCKET_FRAME
POCKET_FRAME    = 1

        ifnd POCKET_HEADER
        .refuse "pocket/frame.s needs pocket/header.s and game_header above it"
        endc
        .include "pocket/buttons.s"

frame_count     = $63                   ; goes up by 1 in each frame, and wraps
frame_time      = $64                   ; a frame's length in ticks of 256 cycles, 572 to the second
pocket_events   = $65
pocket_idle     = $66                   ; pocket: u16

POCKET_DUE      = 0                     ; bits of pocket_events
POCKET_WARNED   = 1

; Sets the frames a second, from 3 to 572, as nearly as the timer can.
%macro frame_rate %rate
        ifle ((%rate)-2)*(573-(%rate))
        .refuse "the timer can make from 3 to 572 frames a second"
        endc
        mov #(572+(%rate)/2)/(%rate),frame_time
%end

; Names a routine to call before the game leaves, on MODE or when docked. It is the time to save.
%macro on_exit %routine
POCKET_ON_EXIT set %routine
%end

; Names a routine to call before the unit sleeps.
%macro on_sleep %routine
POCKET_ON_SLEEP set %routine
%end

; Names a routine to call when the unit has woken.
%macro on_wake %routine
POCKET_ON_WAKE set %routine
%end

; Names a routine to call once when the battery runs low. The BIOS ends the game about 3 seconds later.
%macro on_low_battery %routine
POCKET_ON_LOW_BATTERY set %routine
%end

; Selects the RC clock, 146,539 cycles a second, which the LCD and the notes need. Starts 30 frames a second.
start_frames:
        frame_rate 30
pocket_resume:
        mov #0,p3int                    ; the buttons are read once a frame, and need no interrupt
        clr1 ocr,1                      ; the RC oscillator starts,
        nop                             ; and settles before the CPU runs on it
        nop
        mov #$81,ocr
        callf reset_buttons             ; the button that started or woke us is still down
        callf pocket_load_timer
        mov #0,t0prr                    ; a tick every 256 cycles
        mov #$41,t0cnt                  ; run, and interrupt at each overflow
; Puts off the sleep that comes after two minutes with no button down.
stay_awake:
        mov #0,pocket_idle
        mov #0,pocket_idle+1
pocket_return:
        ret

pocket_load_timer:
        mov #0,acc
        sub frame_time
        st t0lr
        ret

pocket_frame_timer:
        push psw
        set1 psw,rambk0                 ; the game may have been looking at bank 0
        set1 pocket_events,POCKET_DUE
        pop psw
        clr1 t0cnt,1
        reti

; Halts until the frame's time is up. Then steps the sound, reads the buttons, and sleeps or leaves if it must.
next_frame:
        callf pocket_load_timer
.wait:
        clr1 ie,7
        bpc pocket_events,POCKET_DUE,.due
        set1 ie,7                       ; no interrupt is taken straight after a write to IE,
        set1 pcon,0                     ; so the timer's cannot slip in before this HALT and be slept through
        br .wait
.due:
        set1 ie,7
        inc frame_count
        callf POCKET_ON_FRAME
        callf read_buttons
        bp buttons_held,BUTTON_MODE,quit_game
        bp p7,0,quit_game               ; plugged into a controller
        bp p7,1,.powered
        bp pocket_events,POCKET_WARNED,.powered
        set1 pocket_events,POCKET_WARNED
        callf POCKET_ON_LOW_BATTERY
.powered:
        bp buttons_pressed,BUTTON_SLEEP,sleep_now
        ld buttons_held
        bnz stay_awake
        ld pocket_idle                  ; in ticks, so it overflows after 114 seconds at any frame rate
        add frame_time
        st pocket_idle
        ld pocket_idle+1
        addc #0
        st pocket_idle+1
        bp psw,cy,sleep_now
        ret

; Leaves for the system's menu, as MODE does.
quit_game:
        callf pocket_mute
        callf POCKET_ON_EXIT
        clr1 ie,7                       ; no interrupt may split the CHANGE; the BIOS turns them on again
        jmpf bios_exit

; Turns the LCD and the sound off until SLEEP is pressed. The clock keeps time.
; The BIOS has a routine for this, but the manual does not promise it, so not every version need have it.
sleep_now:
        callf POCKET_ON_SLEEP
        callf pocket_mute
        mov #0,t0cnt
        mov #0,vccr                     ; the glass first, then its refresh
        mov #0,mcr
        mov #$a3,ocr                    ; the quartz clock, with the others stopped
.release:
        bp p7,0,.wake
        ld p3
        bne #$ff,.release
.doze:
        clr1 ie,7
        mov #$05,p3int                  ; a button ends the HALT, and so does the clock's tick
        set1 ie,7
        set1 pcon,0
        bp p7,0,.wake
        ld p3
        be #$ff,.doze
        bp acc,BUTTON_SLEEP,.release    ; some other button
.wake:
        callf pocket_resume
        mov #$09,mcr
        mov #$80,vccr
        bp p7,0,quit_game
        jmpf POCKET_ON_WAKE

pocket_mute:
        set1 p1,7
        mov #0,t1cnt
        ret

POCKET_ON_T0L set pocket_frame_timer
        pocket_default POCKET_ON_FRAME, pocket_return
        pocket_default POCKET_ON_EXIT, pocket_return
        pocket_default POCKET_ON_SLEEP, pocket_return
        pocket_default POCKET_ON_WAKE, pocket_return
        pocket_default POCKET_ON_LOW_BATTERY, pocket_return

        endc
