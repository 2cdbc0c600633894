; pocket: machine=vms dialect=waterbear
;
; PEARL DIVER
;
; Hold A or UP to rise, and let go to sink. Gather pearls, and keep off the rocks and the mines.
; SLEEP pauses, and MODE leaves for the system's menu.
;
; Press F5 to play. Then try these:
;   - Put a breakpoint on `call bios_read` below, restart, and step in until you are inside the BIOS.
;   - Put one on `crash`, and step backwards to see what you hit.
;   - Pause, and change `gap` or `score` in the Variables view.

        .include "header.s"             ; vectors, the ways into the BIOS, and the file's name and icon

; ---- Variables, in RAM bank 1

score           = $10                   ; 0 to 999, low byte first
score_high      = $11
best            = $12
best_high       = $13
depth           = $14                   ; of the submarine, in eighths of a dot
sink_rate       = $15                   ; added to depth every frame; negative is up
glide_time      = $16                   ; frames until the player takes over
timer           = $17                   ; counts frames on the title and after a crash

SUB_X           = 8
TOP_SPEED       = 5
PEARL_POINTS    = 10
TOP_SCORE       = 999

start:
        call set_up_hardware

; The best score is kept in a page of our own file. Only the BIOS can write flash; it reads it for us too.
load_best:
        call begin_flash_call
        call bios_read                  ; copies the page to RAM at 80h
        call end_flash_call
        ld page_buffer
        st best
        ld page_buffer+1
        st best_high

title:
        mov #0,timer
.frame:
        call draw_title
        call next_frame
        call random                     ; the moment that you press A picks the cave
        inc timer
        bn pressed,BUTTON_A,.frame

dive:
        mov #0,score
        mov #0,score_high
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
        call show_canvas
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
        call next_frame
        br .frame

crash:
        call draw_submarine             ; rub it out
        play crash_sound
        mov #12,timer
.burn:
        call draw_explosion
        call show_canvas
        call draw_explosion
        call next_frame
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
        call next_frame
        bn pressed,BUTTON_A,.count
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
        bp buttons,BUTTON_A,.rise
        bp buttons,BUTTON_UP,.rise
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
        inc score_high
.limit:
        sub #<TOP_SCORE
        ld score_high
        subc #>TOP_SCORE
        bp psw,cy,.draw
        mov #<TOP_SCORE,score
        mov #>TOP_SCORE,score_high
.draw:
        jmp draw_score

; Saves the score if it beats the best. ACC = 1 if it did, or else 0.
keep_best:
        ld best
        sub score
        ld best_high
        subc score_high
        bp psw,cy,.record
        mov #0,acc
        ret
.record:
        mov #page_buffer,r0
.blank:
        mov #0,@r0
        inc r0
        bp r0,7,.blank
        ld score
        st best
        st page_buffer
        ld score_high
        st best_high
        st page_buffer+1

        call begin_flash_call
        call bios_write
        call bios_verify
        bz .saved
        call bios_write                 ; one more try
.saved:
        call end_flash_call
        mov #1,acc
        ret

        .include "cave.s"
        .include "scenes.s"
        .include "canvas.s"
        .include "sound.s"
        .include "system.s"
        .include "art.s"

        .cnop 0,128                     ; flash is written in whole pages of 128 bytes
save_page:
        .word 0
        .cnop 0,128
