; Music that goes on under the effects. While `beep` or `play` has the buzzer, the music keeps time in silence.
; Music is what `.include tune` makes: pairs of bytes, a key and its length in frames, and then TUNE_END or tune_repeat.

        .if !defined(POCKET_MUSIC)
POCKET_MUSIC    = 1

        .include "pocket/sound.s"
        .include "pocket/keys.s"

        .var music_note                 ; the key that is due, NOTE_REST, or 0 once the music is over
        .var pocket_music_left          ; frames left of it
        .var pocket_music_next u16      ; the address of the next
        .var pocket_sounding            ; the key that the timer was last set to, or 0 after an effect

; Starts some music, in place of any that is playing.
%macro play_music %tune
        point %tune
        callf start_music
%end

; Ends the music, and leaves an effect playing.
stop_music:
        point pocket_no_tune
; Starts the music at TRH:TRL.
start_music:
        mov #0,acc
        ldc
        be #POCKET_REPEAT,.repeat
        st music_note
        mov #1,acc
        ldc
        st pocket_music_left
        ld trl
        add #2
        st pocket_music_next
        ld trh
        addc #0
        st pocket_music_next+1
        br pocket_sound_music
.repeat:
        ldc                             ; ACC is 2, so this is the high byte
        st b
        mov #1,acc
        ldc
        st trl
        ld b
        st trh
        br start_music

pocket_step_music:
        ld sound_note
        bz .no_effect
        mov #0,pocket_sounding
        callf pocket_step_sound
.no_effect:
        ld music_note
        bz pocket_sound_music
        ld sound_paused
        bnz pocket_sound_music
        ld pocket_music_next
        st trl
        ld pocket_music_next+1
        st trh
        dbnz pocket_music_left,.hold
        br start_music
.hold:
        ld pocket_music_left
        bne #1,pocket_sound_music
        ld sound_note
        bnz pocket_music_done
        ldc
        be music_note,pocket_music_rest ; a frame's gap, so that two notes alike are heard as two
pocket_sound_music:
        ld sound_note
        bnz pocket_music_done
        ld sound_paused
        bnz pocket_music_rest
        ld music_note
        and #$fe
        bz pocket_music_rest            ; TUNE_END or NOTE_REST
        ld t1cnt                        ; a rest or a sleep has stopped the timer
        bz pocket_sound_key
        ld music_note
        bne pocket_sounding,pocket_sound_key
pocket_music_done:
        ret
pocket_music_rest:
        jmpf pocket_mute

; One octave of periods serves nearly every key. The timer's 8 bits reach down to D5; above that octave it runs at twice
; the rate, which keeps high notes in tune; and below it an interrupt turns the wave over.
pocket_sound_key:
        mov #0,t1cnt
        point pocket_periods
        ld music_note
        st pocket_sounding
        sub #KEY_D5
        bp psw,cy,.low
        mov #$50,b                      ; run
        be #12,.twice
        bp psw,cy,.pulses
.twice:
        sub #12
        mov #$70,b                      ; T1LONG without T1HRUN: run at twice the rate
.pulses:
        ldc
        xor #$ff
        inc acc
        st t1lr                         ; the timer counts from here up to 256,
        set1 psw,cy
        rorc
        st t1lc                         ; and the wave turns over half way
        mov #0,t1hc
        ld b
        st t1cnt
        clr1 p1,7
        ret
.low:
        mov #$80,b
.octave:
        xch b                           ; 1 overflow to half a wave in the first octave down, then 2, 4 and so on
        rol
        xch b
        add #12
        bn psw,cy,.octave
        ldc
        xor #$ff
        inc acc
        st t1hr
        ld b
        st t1lc                         ; the comparators are idle, and unlike RAM they are the same in either bank
        st t1hc
        mov #$84,t1cnt                  ; run the high half alone, and interrupt at each overflow
        ret

pocket_low_note:
        clr1 t1cnt,3
        dbnz t1hc,.done
        not1 p1,7
        push t1lc
        pop t1hc
.done:
        reti

pocket_periods:
        .byte 250, 235, 222, 210, 198, 187, 176, 167, 157, 148, 140, 132 ; D5 to C#6 in cycles, and D6 to C#7 in half cycles
        .byte 125, 118, 111, 105, 99, 93, 88, 83, 79, 74, 70 ; D7 to C8 in half cycles

POCKET_ON_FRAME set pocket_step_music
POCKET_ON_T1 set pocket_low_note

        .endif
