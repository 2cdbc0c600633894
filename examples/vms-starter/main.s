; pocket: machine=vms dialect=waterbear
;
; A game to start from: press F5. The arrows move the face, and A scores.
; The library sees to SLEEP and MODE. F12 on a name shows its source.

        .include "pocket/header.s"
        game_header "My game", "icon.png"
        .include "pocket/frame.s"
        .include "pocket/sprite.s"
        .include "pocket/number.s"
        .include "pocket/sound.s"

; Variables. The assembler finds RAM for each, which starts as zeros.
        .var face_x                     ; in cells of 8 dots: 0 to 5
        .var face_y                     ; 0 to 3
        .var score u16

start:
        callf start_frames
        mov #2,face_x
        mov #1,face_y
main_loop:
        call draw_scene
        callf next_frame                ; waits, and reads the buttons
        call move_face
        bn buttons_pressed,BUTTON_A,main_loop
        call add_point
        beep NOTE_C6, 3
        br main_loop

move_face:
        ld face_x
        bn buttons_pressed,BUTTON_LEFT,.right
        bz .right
        dec face_x
.right: bn buttons_pressed,BUTTON_RIGHT,.up
        be #5,.up
        inc face_x
.up:    ld face_y
        bn buttons_pressed,BUTTON_UP,.down
        bz .down
        dec face_y
.down:  bn buttons_pressed,BUTTON_DOWN,.done
        be #3,.done
        inc face_y
.done:  ret

add_point:
        inc score
        ld score
        bnz .done
        inc score+1                     ; the low byte has wrapped
.done:  ret

draw_scene:
        callf clear_screen
        pen 1, 1
        print_word score, 1
        ld face_x
        call times_eight
        st pen_x
        ld face_y
        call times_eight
        st pen_y
        draw face
        callf show_screen
        ret

times_eight:
        rol
        rol
        rol
        ret

face:   .include sprite "face.png"
