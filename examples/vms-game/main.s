; pocket: machine=vms dialect=waterbear
;
; PEARL DIVER
;
; Hold A or UP to rise, and let go to sink. Gather pearls, and keep off the rocks and the mines.
; SLEEP pauses, and MODE leaves for the system's menu.
;
; Press F5 to play. Then try these:
;   - Put a breakpoint on `load_variables` below, restart, and step in until you are inside the BIOS.
;   - Put one on `crash`, and step backwards to see what you hit.
;   - Pause, and change `gap` or `score` in the Variables view.

        .include "pocket/header.s"
        game_header "Pearl Diver", "Pearl Diver: mind the mines", "icon.png"
        .include "pocket/frame.s"
        .include "pocket/sprite.s"
        .include "pocket/number.s"
        .include "pocket/sound.s"
        .include "pocket/random.s"
        .include "pocket/save.s"

        on_exit keep_best               ; a dive cut short still counts

; ---- Variables, in RAM bank 1

        .var score u16
        .var best u16
        .var depth                      ; of the submarine, in eighths of a dot
        .var sink_rate                  ; added to depth every frame; negative is up
        .var glide_time                 ; frames until the player takes over
        .var timer                      ; counts frames on the title and after a crash

SUB_X           = 8
TOP_SPEED       = 5
PEARL_POINTS    = 10
TOP_SCORE       = 999
SLOWEST_FRAME   = 30                    ; values of frame_time
FASTEST_FRAME   = 21

start:
        callf start_frames
        mov #SLOWEST_FRAME,frame_time
        mov #PEN_FLIP,pen_mode          ; so that drawing a thing twice rubs it out
        load_variables save_page, best, 2

title:
        mov #0,timer
        call draw_logo
.frame:
        call draw_title
        callf next_frame
        callf random                    ; the moment that you press A picks the cave
        inc timer
        bn buttons_pressed,BUTTON_A,.frame

dive:
        mov #0,score
        mov #0,score+1
        mov #16*8,depth
        mov #0,sink_rate
        mov #20,glide_time
        call draw_score
        call new_cave
        play dive_sound

.frame:
        call steer
        call scroll_cave
        ld distance
        and #7
        bnz .draw
        mov #1,acc                      ; a point for every 8 dots travelled
        call add_points

.draw:                                  ; drawing flips dots, and tells us if any was already dark
        call draw_mine
        call draw_submarine
        bnz crash
        call draw_pearl
        push acc
        callf show_screen
        call draw_pearl                 ; drawing them again takes them off the cave
        call draw_submarine
        call draw_mine
        pop acc
        bz .wait

        mov #GONE,pearl_x
        mov #PEARL_POINTS,acc
        call add_points
        play pearl_sound
.wait:
        callf next_frame
        br .frame

crash:
        call draw_submarine             ; rub it out
        play crash_sound
        mov #12,timer
.burn:
        call draw_explosion
        callf show_screen
        call draw_explosion
        callf next_frame
        dbnz timer,.burn

        call keep_best
        push acc
        call draw_result
        pop acc
        bz .linger
        play record_sound
.linger:
        mov #200,timer
.frame:
        callf next_frame
        bn buttons_pressed,BUTTON_A,.count
        jmp dive
.count:
        dbnz timer,.frame
        jmp title

; The submarine speeds up a little each frame: upward while a button is held, and else downward.
steer:
        ld glide_time
        bz .control
        dec glide_time
        ret
.control:
        ld sink_rate
        bp buttons_held,BUTTON_A,.rise
        bp buttons_held,BUTTON_UP,.rise
        be #TOP_SPEED,.move
        inc sink_rate
        br .move
.rise:
        be #256-TOP_SPEED,.move
        dec sink_rate
.move:
        ld depth
        add sink_rate
        st depth
        ret

; Adds ACC to the score.
add_points:
        add score
        st score
        bn psw,cy,.limit
        inc score+1
.limit:
        sub #<TOP_SCORE
        ld score+1
        subc #>TOP_SCORE
        bp psw,cy,.draw
        mov #<TOP_SCORE,score
        mov #>TOP_SCORE,score+1
.draw:
        jmp draw_score

; Saves the score if it beats the best. ACC = 1 if it did, or else 0.
keep_best:
        ld best
        sub score
        ld best+1
        subc score+1
        bp psw,cy,.record
        mov #0,acc
        ret
.record:
        ld score
        st best
        ld score+1
        st best+1
        save_variables save_page, best, 2
        mov #1,acc
        ret

        .include "cave.s"
        .include "scenes.s"
        .include "sound.s"
        .include "art.s"

        flash_page save_page            ; the best score is kept in our own file
