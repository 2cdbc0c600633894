; Sound effects. Timer 1 drives the buzzer with a square wave, and an effect is a list of its periods, one a frame.

sound_at        = $34                   ; the next step, as an offset from `sounds`

REST            = 1                     ; periods, in cycles of the RC clock
NOTE_G5         = 187
NOTE_C6         = 140
NOTE_E6         = 111
NOTE_G6         = 93
NOTE_C7         = 70

%macro play %sound
        mov #%sound-sounds,sound_at
%end

sounds:
        .byte 0                         ; 0 ends an effect
dive_sound:
        .byte NOTE_G6, NOTE_E6, NOTE_C6, NOTE_G5, 0
pearl_sound:
        .byte NOTE_G6, NOTE_C7, NOTE_C7, 0
crash_sound:
        .byte 120, 230, 150, 245, 180, 250, 210, 255, 235, 255, 0
record_sound:
        .byte NOTE_C6, NOTE_C6, NOTE_E6, NOTE_E6, NOTE_G6, NOTE_G6, NOTE_C7, NOTE_C7, REST
        .byte NOTE_G6, NOTE_G6, NOTE_C7, NOTE_C7, NOTE_C7, NOTE_C7, 0

step_sound:
        point sounds
        ld sound_at
        ldc
        bz silence
        inc sound_at
        be #REST,silence
        st b
        mov #0,acc
        sub b
        st t1lr                         ; the timer counts from here up to 256,
        set1 psw,cy
        rorc
        st t1lc                         ; and the wave turns over half way
        mov #$50,t1cnt
        clr1 p1,7                       ; the BIOS leaves the buzzer muted
        ret

silence:
        set1 p1,7
        mov #0,t1cnt
        ret
