; pocket: machine=vms dialect=waterbear
;
; MUSIC BOX
;
; Plays Greensleeves on the buzzer, and scrolls the notes across the LCD.
; A pauses, UP and DOWN change the tempo, SLEEP sleeps and MODE leaves.
;
; The library plays the tune, a step in each frame, so the frame's length sets the tempo.

        .include "pocket/header.s"
        game_header "Music Box", "Music Box: Greensleeves", "icon.png"
        .include "pocket/frame.s"
        .include "pocket/dot.s"
        .include "pocket/sound.s"

        .var steps

FASTEST         = 20                    ; values of frame_time
USUAL           = 36
SLOWEST         = 52
TEMPO_STEP      = 4

start:
        callf start_frames
        mov #USUAL,frame_time
        callf clear_screen
        play tune

main_loop:
        callf next_frame
        call change_tempo
        bn buttons_pressed,BUTTON_A,.play
        not1 sound_paused,0
.play:
        bp sound_paused,0,main_loop
        callf stay_awake                ; someone may be listening
        call scroll_roll
        call punch_roll
        callf show_screen
        br main_loop

change_tempo:
        ld frame_time
        bn buttons_pressed,BUTTON_UP,.slower
        be #FASTEST,.slower
        sub #TEMPO_STEP
.slower:
        bn buttons_pressed,BUTTON_DOWN,.store
        be #SLOWEST,.store
        add #TEMPO_STEP
.store:
        st frame_time
        ret

; Shifts the canvas one dot left, from its last byte to its first. Each row has 6 bytes, and 2 to spare.
scroll_roll:
        open_canvas 0
        mov #0,vrmad1
        mov #SCREEN_HEIGHT,c
.row:
        dec vrmad1
        dec vrmad1
        clr1 psw,cy
        mov #6,b
.shift:
        dec vrmad1
        ld vtrbf
        rolc
        st vtrbf
        dbnz b,.shift
        dbnz c,.row
        ret

; Fills in the new column: the holes along the edges of a paper roll, and a mark that is higher for a higher note.
punch_roll:
        inc steps
        bp steps,1,.note
        pen SCREEN_WIDTH-1, 0
        callf draw_dot
        mov #SCREEN_HEIGHT-1,pen_y
        callf draw_dot
.note:
        ld sound_note
        be #NOTE_REST,.done
        ror                             ; periods of 70 to 250 become rows 4 to 27
        ror
        ror
        and #31
        sub #4
        st pen_y
        mov #SCREEN_WIDTH-1,pen_x
        callf draw_dot
        inc pen_y
        callf draw_dot
.done:
        ret

        .include "tune.s"
