; Tones and tunes on the buzzer. Timer 1 makes a square wave, and next_frame moves the tune on.
; A tune is pairs of bytes, a note and its length in frames, and then TUNE_END or tune_repeat.

        ifnd POCKET_SOUND
POCKET_SOUND    = 1

        .include "pocket/frame.s"

sound_note      = $75                   ; the note that is playing, NOTE_REST, or 0 once all is over
sound_paused    = $76                   ; while this is not 0, the buzzer is silent and a tune waits
pocket_length   = $77                   ; frames left of the note; 0 for no end
pocket_tune     = $78                   ; pocket: u16

TUNE_END        = 0
NOTE_REST       = 1
POCKET_REPEAT   = 2

; A note is a period in cycles, from 3 to 255: 146,539 over its frequency. D5 is as low as 8 bits go. An S means sharp.
NOTE_D5         = 250
NOTE_DS5        = 235
NOTE_E5         = 222
NOTE_F5         = 210
NOTE_FS5        = 198
NOTE_G5         = 187
NOTE_GS5        = 176
NOTE_A5         = 167
NOTE_AS5        = 157
NOTE_B5         = 148
NOTE_C6         = 140
NOTE_CS6        = 132
NOTE_D6         = 125
NOTE_DS6        = 118
NOTE_E6         = 111
NOTE_F6         = 105
NOTE_FS6        = 99
NOTE_G6         = 93
NOTE_GS6        = 88
NOTE_A6         = 83
NOTE_AS6        = 79
NOTE_B6         = 74
NOTE_C7         = 70

; Plays a note for some frames, while the game goes on: beep NOTE_C6, 3
%macro beep %note, %frames
        mov #%note,acc
        mov #%frames,b
        callf play_tone
%end

; Starts a tune, in place of whatever is playing.
%macro play %tune
        point %tune
        callf play_tune
%end

; Ends a tune by going on at one of its notes, or at another tune.
%macro tune_repeat %from
        .byte POCKET_REPEAT
        .word %from
%end

; Ends the tone or the tune.
stop_sound:
        mov #0,acc
        st b
; Plays note ACC for B frames, or with B = 0 until it is stopped.
play_tone:
        st sound_note
        ld b
        st pocket_length
        mov #<pocket_no_tune,pocket_tune
        mov #>pocket_no_tune,pocket_tune+1
        br pocket_sound_note

; Starts the tune at TRH:TRL.
play_tune:
        mov #0,acc
        ldc
        bz stop_sound
        be #POCKET_REPEAT,.repeat
        st sound_note
        mov #1,acc
        ldc
        st pocket_length
        ld trl
        add #2
        st pocket_tune
        ld trh
        addc #0
        st pocket_tune+1
        br pocket_sound_note
.repeat:
        ldc                             ; ACC is 2, so this is the high byte
        st b
        mov #1,acc
        ldc
        st trl
        ld b
        st trh
        br play_tune

pocket_step_sound:
        ld sound_paused
        bnz pocket_silent
        ld pocket_length
        bz pocket_sound_note
        ld pocket_tune
        st trl
        ld pocket_tune+1
        st trh
        dbnz pocket_length,.hold
        br play_tune
.hold:
        ld pocket_length
        bne #1,pocket_sound_note
        mov #0,acc
        ldc
        be sound_note,pocket_silent     ; a frame's gap, so that two notes alike are heard as two
pocket_sound_note:
        ld sound_paused
        bnz pocket_silent
        ld sound_note
        and #$fe
        bz pocket_silent                ; TUNE_END or NOTE_REST
        mov #0,acc
        sub sound_note
        st t1lr                         ; the timer counts from here up to 256,
        set1 psw,cy
        rorc
        st t1lc                         ; and the wave turns over half way
        mov #$50,t1cnt                  ; run, and take up the new T1LC at the next overflow
        clr1 p1,7                       ; the BIOS leaves the buzzer muted
        ret
pocket_silent:
        jmpf pocket_mute

pocket_no_tune:
        .byte TUNE_END

POCKET_ON_FRAME set pocket_step_sound

        endc
