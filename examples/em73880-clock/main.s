; pocket: machine=em73880
;
; A 24-hour alarm clock. It starts at 6:59:50 with the alarm set for 7:00, so it rings after ten seconds.
; layout.svg, beside this file, draws it. Press F5 to run it.
;
;   HOUR and MIN   move the time that is shown on; hold one to repeat
;   ALARM          shows the alarm's time, and then the clock again
;   BELL           turns the alarm on or off
;   SNOOZE         quiets it for five minutes; any other button stops it
;
; Every branch on this chip is taken only if SF is 1. Loads, stores and branches set SF, so a branch after one of them
; is a sure jump. A comparison sets SF if the two differ.

; ---- Ports, and what to write to them

BUTTONS         EQU P0                  ; a pin is low while its button is down
KEY_HOUR        EQU 0
KEY_MINUTE      EQU 1
KEY_ALARM       EQU 2
KEY_BELL        EQU 3
SNOOZE_BAR      EQU P8                  ; bit 0

CPU_CLOCK       EQU P22
NORMAL          EQU 0000B
SLOW            EQU 1100B

SOUND           EQU P30
TONE_ON         EQU 1101B               ; from fc/32
TONE_CLOCK      EQU 4600000/32/2        ; divide by a pitch in hertz, and take 1, for its tone value

OUTPUT  MACRO value, port               ; OUT reaches only P0 to P15
        LDIA    #value
        OUTA    port
        ENDM

POINT   MACRO address
        LDH     #address >> 4
        LDL     #address & 15
        ENDM

; ---- Variables

        .var    ticks_due               ; half seconds that the main loop has yet to count
        .var    icons                   ; shown as it is on SEG12
COLON           EQU 0                   ; on for the first half of each second
ARMED           EQU 1
SNOOZING        EQU 2
RINGING         EQU 3
        .var    shown                   ; the row of RAM on show: that of time, or of alarm
        .var    snooze_left             ; minutes
        .var    keys                    ; 1 = down
        .var    pressed                 ; to be acted on in this frame
        .var    held_for                ; frames
        .var    beat                    ; frames since the last tick
        .var    lcd_pointer [2]

        SECTION ram
        ORG     20H                     ; display RAM
lcd_digits:     DS 12                   ; two segments for each digit, from the right
lcd_icons:      DS 1

        .struct Time                    ; six decimal digits, lowest first
        .var    seconds [2]
        .var    minutes [2]
        .var    hours [2]
        .var    unused [10]             ; a whole row, so that H alone chooses the time
        .ends
        .var    time Time
        .var    alarm Time              ; in place of seconds it holds the letters "AL"

; ---- Entries

        SECTION rom
reset:  LBR     start

        ORG     02H                     ; INT0, which has no bit in MASK
on_int0:
        RTI

        ORG     08H                     ; timer B, which MASK allows along with the time base
on_timer_b:
        RTI

        ORG     0AH                     ; the time base, twice a second. RTI restores the flags
on_time_base:
        ADD     #1,ticks_due
        RTI

; ---- Start

start:  LDIA    #12                     ; reset does not set SP, or clear RAM
        STASP
        POINT   0B0H
.clear: STDMI   #0
        SBR     .clear
        ADDH    #-1                     ; carries, and so clears SF, until H was 0
        SBR     .set
        SBR     .clear

.set:   POINT   time
        STDMI   #0
        STDMI   #5
        STDMI   #9
        STDMI   #5
        STDMI   #6
        POINT   alarm
        STDMI   #LETTER_L
        STDMI   #LETTER_A
        LDL     #Time.hours
        STDMI   #7
        STD     #time >> 4,shown
        STD     #1 << COLON | 1 << ARMED,icons

        OUTPUT  0, P27                  ; 1/4 duty
        STADPH                          ; every table is in the first 256 bytes
        OUTPUT  1000B, P27              ; LCD on
        OUTPUT  1001B, P29              ; timer B counts 1,024 a second
        OUTPUT  0111B, P25              ; time base at 2 Hz
        LDIA    #0010B
        EXAE
        EICIL   0

; ---- The main loop runs 32 frames a second while there is something to do, and otherwise sleeps.

frame:  LCALL   read_keys
        LCALL   act_on_keys
        LCALL   draw
        LCALL   ring
        LCALL   wait_for_frame
awake:  CMP     #0,ticks_due
        LBR     tick
        LBR     frame

tick:   ADD     #-1,ticks_due
        LCALL   count_half_second
        LCALL   draw
        TT      icons,RINGING
        LBR     frame
        INA     BUTTONS
        CMPIA   #1111B
        LBR     frame

; Sleeping only just after a tick means that none can slip by on the way in.
        STD     #0,keys
        OUTPUT  0, SOUND
        OUTPUT  SLOW, CPU_CLOCK
        OUTPUT  0110B, P19              ; IDLE until a button goes down, or the next tick
        OUTPUT  NORMAL, CPU_CLOCK
        LBR     awake

wait_for_frame:
        LDIA    #0
        STATBL
        STATBM
.wait:  LDATBM
        TFA     1                       ; 32 counts
        LBR     .wait
        RET

; ---- Keeping time

count_half_second:
        STD     #0,beat
        TF      icons,COLON
        LBR     .second
        CLR     icons,COLON
        RET
.second:
        SET     icons,COLON
        POINT   time
        LCALL   count_to_60
        LBR     .done
        LDL     #Time.minutes
        LCALL   count_to_60
        LBR     new_minute
        LDL     #Time.hours
        LCALL   count_to_24
        LDL     #0                      ; to set SF
        LBR     new_minute
.done:  RET

new_minute:
        CLR     icons,RINGING           ; it gives up after a minute
        TF      icons,SNOOZING
        LBR     .compare
        ADD     #-1,snooze_left
        TZS
        LBR     .ring
.compare:
        TF      icons,ARMED
        LBR     .done
        LDL     #Time.minutes
.digit: LDH     #time >> 4
        LDAM
        LDH     #alarm >> 4
        CMPAM
        LBR     .done
        INCL
        CMPL    #5                      ; SF = 1 while L is at most 5
        LBR     .digit
.ring:  CLR     icons,SNOOZING
        SET     icons,RINGING
.done:  RET

        ALIGN   64                      ; these two share a page, so the one-byte SBR will do

; Adds 1 to the two digits at HL. SF is 0 if they went round to 00.
count_to_60:
        INCM
        LDAM
        CMPIA   #10
        SBR     .done
        STDMI   #0
        INCM
        LDAM
        CMPIA   #6
        SBR     .done
        ANDM    #0
.done:  RET

count_to_24:
        INCM
        LDAM
        CMPIA   #10
        SBR     .check
        STDMI   #0
        INCM
        RET
.check: CMPIA   #4
        SBR     .done
        INCL
        LDAM
        CMPIA   #2
        SBR     .done
        LDIA    #0
        STAMD
        STAM
.done:  RET

; ---- Buttons

; Leaves in `pressed` the buttons that have just gone down, or that repeat.
read_keys:
        POINT   keys
        INA     BUTTONS
        SUBA    #15                     ; 15 - A inverts it
        EXAM
        CMPAM
        LBR     .changed
        LDIA    #0
        ADD     #1,held_for
        LBR     .done
        STD     #13,held_for            ; after half a second, every third frame
        LDIA    #1 << KEY_HOUR | 1 << KEY_MINUTE
        LBR     .done
.changed:
        STD     #0,held_for
        SUBA    #15
.done:  ANDAM
        STA     pressed
        RET

act_on_keys:
        TF      icons,RINGING
        LBR     .set
        TTP     SNOOZE_BAR,0
        LBR     .stop
        SET     icons,SNOOZING
        STD     #5,snooze_left
        LBR     .quiet
.stop:  LDA     pressed
        TZS
        LBR     .done
.quiet: CLR     icons,RINGING
        RET

.set:   LDA     shown
        EXAH
        TF      pressed,KEY_HOUR
        LBR     .minute
        LDL     #Time.hours
        LCALL   count_to_24
.minute:
        TF      pressed,KEY_MINUTE
        LBR     .alarm
        LDL     #Time.minutes
        LCALL   count_to_60
.alarm: TF      pressed,KEY_ALARM
        LBR     .bell
        POINT   shown
        SUBM    #(time >> 4) + (alarm >> 4)
.bell:  TF      pressed,KEY_BELL
        LBR     .done
        CLR     icons,SNOOZING
        POINT   icons
        LDIA    #1 << ARMED
        XORAM
        STAM
.done:  RET

; ---- The display

draw:   LDIA    #font >> 4 & 15
        STADPM
        POINT   lcd_digits
        EXHL    lcd_pointer
        LDA     shown
        EXAH
        LDL     #0
.digit: LDAM
        STADPL
        EXHL    lcd_pointer
        LDAX
        STAMI
        LDAXI
        STAMI
        EXHL    lcd_pointer
        INCL
        CMPL    #5
        LBR     .digit
        LDA     icons
        STA     lcd_icons
        RET

; ---- Sound: the tune in the first half of each second while ringing, and else a click for a button

ring:   TF      icons,RINGING
        LBR     .click
        TF      icons,COLON
        LBR     .silence
        LDIA    #tune >> 4 & 15
        STADPM
        LDA     beat
        STADPL
        ADD     #1,beat
        LDAX
        EXAL
        LDAXI
        TZS
        LBR     .silence
        OUTA    P24                     ; the high nibble goes first
        TLA
        OUTA    P23
        OUTPUT  15, P17
        LBR     .sound
.click: LDA     pressed
        TZS
        LBR     .silence
        OUTPUT  1, P24
        OUTA    P23
        OUTPUT  4, P17
.sound: OUTPUT  TONE_ON, SOUND
        RET
.silence:
        OUTPUT  0, SOUND
        RET

; ---- Tables. LDAX and LDAXI read from 1000H up.

        ORG     1000H
font:   DATA    3FH, 06H, 5BH, 4FH, 66H, 6DH, 7DH, 07H, 7FH, 6FH   ; segments a to g, from bit 0
LETTER_A        EQU $ - font
        DATA    77H
LETTER_L        EQU $ - font
        DATA    38H

NOTE    MACRO hertz                     ; four frames: three of tone and one of rest
.value  EQU     (TONE_CLOCK + hertz/2)/hertz - 1
        DATA    .value, .value, .value, 0
        ENDM

        ALIGN   16
tune:   NOTE    1047
        NOTE    1319
        NOTE    1568
        NOTE    2093
