; pocket: machine=em73880
;
; A program to start from. A bar fills the LCD and empties it again; hold P0.0 (the 1 key) for a tone. Press F5 to run it.
; layout.svg, beside this file, gives the LCD its shapes and the toy its buttons.

; The first variables get 00H to 0FH, the zero page, which STD, ADD and CMP can reach.
        .var    step_is_due
        .var    pattern                 ; a bit for each of the four commons

LCD     EQU     20H                     ; a nibble for each of the 32 segments

reset:  LBR     start

        ORG     02H                     ; INT0, from pin P8.2. It has no bit in MASK
on_int0:
        RTI

        ORG     0AH                     ; the time base interrupt. RTI restores the flags
on_time_base:
        STD     #1,step_is_due
        RTI

start:  LDIA    #12                     ; reset does not set SP
        STASP
        LDIA    #1000B
        OUTA    P27                     ; LCD on, at 1/4 duty
        LDIA    #1111B
        OUTA    P25                     ; time base at 32 Hz
        STA     pattern
        LDIA    #3
        OUTA    P24
        LDIA    #1
        OUTA    P23                     ; tone value 31H: 1,437.5 Hz
        LDIA    #0010B
        EXAE                            ; allow the time base
        EICIL   0

sweep:  LDH     #LCD >> 4
        LDL     #0
.next:  LCALL   wait
        LDA     pattern
        STAMI                           ; clears SF when L goes round
        LBR     .next                   ; a branch is taken only if SF is 1
        ADDH    #1
        CMPH    #3                      ; SF = 1 while H is at most 3
        LBR     .next
        SUBA    #15                     ; 15 - A inverts the pattern
        STA     pattern
        LBR     sweep

; Waits for the next step, and plays the tone while the button is down.
wait:   STD     #0,step_is_due
.poll:  LDIA    #1100B                  ; sound off
        TTP     P0,0                    ; a pin is high until its button is pressed
        LBR     .sound
        LDIA    #1101B                  ; a tone from fc/32
.sound: OUTA    P30
        TF      step_is_due,0
        LBR     .poll
        RET
