; Hilltop: run and jump to the flag. Left and Right walk, and A jumps. Land on a beetle for points, and be quick for more.
; level.tmx opens in Tiled, and saving it changes the running game.
; pocket: machine=vms

POCKET_KEEP_RAM = 1                     ; saving leaves all of RAM to our variables

        .include "pocket/header.s"
        game_header "Hilltop", "icon.png"
        .include "pocket/math.s"
        .include "pocket/map.s"
        .include "pocket/sheet.s"
        .include "pocket/score.s"
        .include "pocket/text.s"
        .include "pocket/music.s"
        .include "pocket/save.s"

GRAVITY         = FIXED_ONE*7/32        ; in dots a frame, added in each frame
JUMP_SPEED      = -FIXED_ONE*5/2
BOUNCE_SPEED    = -FIXED_ONE*3/2
TOP_SPEED       = FIXED_ONE*3
BEETLE_POINTS   = 250
FULL_BONUS      = 60*30                 ; a point goes in each frame, for a minute
BEETLE_COUNT    = 4
TABLE_SIZE      = 3

; A tile's number is its place in tiles.png, from 1.
TILE_SPIKES     = 4
TILE_FLAG       = 5
TILE_POLE       = 6

        .enum Scene TITLE, PLAYING, SCORES
        .enum Pose STANDING, STRIDING, PASSING, JUMPING, POSE_COUNT

        .struct Beetle
        .var box Box
        .var speed s8                   ; 1 or -1, or 0 once it is squashed
        .var age                        ; frames on the screen
        .ends

        .var scene Scene
        .var hero Box
        .var fall s16                   ; the hero's speed downwards, in fixed point
        .var fall_fraction
        .var on_ground
        .var pose Pose
        .var facing                     ; 0 for right, or POSE_COUNT for the mirrored frames
        .var beetles Beetle[BEETLE_COUNT]
        .var ticks                      ; frames since the level began
        .var score u16
        .var bonus u16
        .var has_won
        .var table u16[TABLE_SIZE]      ; the best scores, highest first

start:
        callf start_frames
        load_variables table_page, table, sizeof(table)
        callf show_title
frame:
        callf run_scene
        callf show_screen
        callf next_frame
        br frame

run_scene:
        ld scene
        jump_through .scenes
.scenes:
        .word run_title, run_level, run_scores

; ---- The title

show_title:
        mov #TITLE,scene
        use_map title_map
        jmpf draw_map

run_title:
        bp buttons_pressed,BUTTON_A,start_level
        ret

; ---- The level

%macro place %box, %x, %y, %width, %height
        mov16i %x, %box+Box.x
        mov16i %y, %box+Box.y
        mov #%width,%box+Box.width
        mov #%height,%box+Box.height
%end

start_level:
        mov #PLAYING,scene
        use_map level
        place hero, 8, 42, 5, 6
        place beetles[0], 84, 44, 6, 4
        place beetles[1], 186, 36, 6, 4
        place beetles[2], 242, 28, 6, 4
        place beetles[3], 298, 20, 6, 4
        .rept BEETLE_COUNT, i
        mov #-1,beetles[i].speed
        mov #0,beetles[i].age
        .endr
        mov16i FIXED_ONE, fall
        mov16i 0, score
        mov16i FULL_BONUS, bonus
        mov #0,facing
        mov #0,ticks
        mov #0,has_won
        play_music theme
        ret

run_level:
        inc ticks
        use_box hero
        callf walk
        callf jump_and_fall
        callf center_camera
        callf draw_map
        callf pen_to_box
        ld pose
        add facing
        draw_from hero_sheet
        .rept BEETLE_COUNT, i
        use_box beetles[i]
        callf run_beetle
        .endr
        pen 0, 0
        print_score score, 5

        cmp16i bonus, 0
        beq .tiles
        sub16i 1, bonus
.tiles:
        use_box hero
        mov #2,acc                      ; the tile at the hero's feet
        mov #4,b
        callf tile_at
        be #TILE_SPIKES,.lost
        be #TILE_FLAG,.won
        be #TILE_POLE,.won
        ld scene
        bne #PLAYING,.lost              ; a beetle has ended it
        ret
.won:
        inc has_won
        add16 bonus, score
        play fanfare
        jmpf show_scores
.lost:
        play lament
        jmpf show_scores

walk:
        mov #STANDING,pose
        mov #1,acc
        mov #0,b
        bp buttons_held,BUTTON_RIGHT,.step
        mov #-1,acc
        mov #POSE_COUNT,b
        bp buttons_held,BUTTON_LEFT,.step
        ret
.step:
        push b
        pop facing
        inc pose                        ; STRIDING and PASSING take turns, 4 frames each
        bn ticks,2,.move
        inc pose
.move:
        jmpf move_box_x

jump_and_fall:
        ld on_ground
        bz .fall
        bn buttons_pressed,BUTTON_A,.fall
        mov16i JUMP_SPEED, fall
        beep NOTE_G6, 2
.fall:
        mov #0,on_ground
        cmp16i fall, TOP_SPEED
        bge .move
        add16i GRAVITY, fall
.move:
        step_fixed fall, fall_fraction
        callf move_box_y
        bnz .stopped
        mov #JUMPING,pose
        ret
.stopped:
        bp fall+1,7,.drop               ; on the way up, so it was a ceiling
        inc on_ground
.drop:
        mov16i FIXED_ONE, fall          ; a whole dot, so that the next frame finds the ground again
        ret

; Moves and draws the Beetle at R0, and sees whether it has met the hero.
run_beetle:
        ld_field Beetle.speed
        bz .done
        callf pen_to_box
        ld pen_x
        add #8
        sub #SCREEN_WIDTH+8
        bhs .done                       ; off the screen, it waits
        point_field Beetle.age
        inc @r1
        ld @r1
        st b
        point_field Beetle.speed
        ld b
        and #63
        bnz .crawl
        sub @r1                         ; it turns round every 64 frames
        st @r1
.crawl:
        ld b
        and #3
        bnz .look
        ld @r1
        callf move_box_x
.look:
        mov #0,acc
        bn ticks,2,.draw
        inc acc
.draw:
        draw_from beetle_sheet
        mov #hero,$01
        callf boxes_overlap
        bnz meet_beetle
.done:
        ret

; The hero squashes it by falling on it, and is bitten otherwise.
meet_beetle:
        cmp16i fall, 0
        ble .bitten
        ld on_ground
        bnz .bitten
        st_field Beetle.speed
        add16i BEETLE_POINTS, score
        mov16i BOUNCE_SPEED, fall
        beep NOTE_C7, 4
        ret
.bitten:
        mov #SCORES,scene
        ret

; ---- The table of scores

; Puts the score in its place. Those below it move down, starting from the last.
enter_score:
        .rept TABLE_SIZE, i
        cmp16 table[TABLE_SIZE-1-i], score
        bhs .kept
        .if i > 0
        mov16 table[TABLE_SIZE-1-i], table[TABLE_SIZE-i]
        .endif
        mov16 score, table[TABLE_SIZE-1-i]
.kept:
        .endr
        save_variables table_page, table, sizeof(table)
        ret

show_scores:
        mov #SCORES,scene
        callf stop_music
        callf enter_score
        callf clear_screen
        pen 2, 2
        point .lost
        ld has_won
        bz .heading
        point .won
.heading:
        callf draw_text
        pen 24, 2
        print_score score, 5
        pen 2, 12
        print "BEST"
        .rept TABLE_SIZE, i
        pen 24, 12+i*LINE_HEIGHT
        print_score table[i], 5
        .endr
        ret
.won:   .byte "WON!", 0
.lost:  .byte "OUCH", 0

run_scores:
        bn buttons_pressed,BUTTON_A,.done
        jmpf show_title
.done:
        ret

; ---- Art and sound

title_map:
        .include map "title.png" tile=8
level:  .include map "level.tmx"
hero_sheet:
        .include sheet "hero.png" width=5, mirror="yes"
beetle_sheet:
        .include sheet "beetle.png" width=6
theme:  .include tune "theme.mid" repeat="yes"
fanfare:
        .byte NOTE_G5,4,  NOTE_C6,4,  NOTE_E6,4,  NOTE_G6,12,  TUNE_END
lament: .byte NOTE_G5,4,  NOTE_F5,4,  NOTE_D5,10,  TUNE_END

        flash_page table_page
