; A busy game, as published ones are written: it never halts. It draws masked sprites into work RAM, keeping the
; address by hand; copies that to the LCD; plays a sample by switching timer 1; and waits out each frame by polling the
; buttons, the connector and a timer's flag, while it stirs a random number.

bits    = $10
rows    = $11
count   = $12
seed_lo = $13
seed_hi = $14
sprite  = $15
keys    = $17
frames  = $18
ticks   = $19

        .org 0
        jmpf start
        .org $13
        jmp timer0_low
        .org $1b
        jmp base_timer

        .org $130
base_timer:
        push ie
        clr1 ie,7
        not1 ext,0
        jmpf base_timer
        pop ie
        reti

        .org $1f0
leave:  not1 ext,0
        jmpf leave

        .org $200
        .byte "Game benchmark  "
        .byte "Draws, plays and polls          "

        .org $480
timer0_low:
        push psw
        push xbnk
        set1 psw,1
        clr1 t0cnt,1
        inc ticks
        pop xbnk
        pop psw
        reti

start:  clr1 ie,7
        mov #$81,ocr
        mov #0,p3int
        mov #$ff,p3
        mov #9,mcr
        mov #$80,vccr
        mov #$80,p1fcr
        clr1 p1,7
        mov #$80,p1ddr
        mov #$f0,t1lr
        mov #$f8,t1lc
        mov #0,t0prr            ; a tick every 256 cycles
        mov #256-24,t0lr        ; an interrupt every 24 ticks
        mov #256-32,t0hr        ; a frame every 32
        mov #$c1,t0cnt
        mov #1,seed_lo
        set1 ie,7

frame:  callf clear
        mov #12,sprite
next_sprite:
        callf draw_sprite
        dbnz sprite,next_sprite
        callf show
        callf play
        inc frames
wait:   bp p7,0,quit
        ld p3
        st keys
        bn acc,6,quit
        callf random
        bn t0cnt,3,wait
        clr1 t0cnt,3
        jmpf frame
quit:   jmpf leave

clear:  set1 vsel,4
        xor acc
        st vrmad1
        st vrmad2
        mov #192,count
clear_byte:
        st vtrbf
        dbnz count,clear_byte
        ret

; Eight rows, each shifted across two bytes.
draw_sprite:
        clr1 vsel,4
        ld sprite
        rol
        rol
        rol
        add frames
        and #$7f
        st vrmad1
        mov #0,vrmad2
        mov #0,rows
draw_row:
        mov #<picture,trl
        mov #>picture,trh
        ld rows
        ldc
        ror
        ror
        st bits
        and #$3f
        or vtrbf
        st vtrbf
        ld vrmad1
        add #1
        st vrmad1
        ld vrmad2
        addc #0
        st vrmad2
        ld bits
        and #$c0
        or vtrbf
        st vtrbf
        ld vrmad1
        add #5
        st vrmad1
        bn psw,7,same_page
        inc vrmad2
same_page:
        inc rows
        ld rows
        bne #8,draw_row
        ret

show:   set1 vsel,4
        xor acc
        st vrmad1
        st vrmad2
        st xbnk
        call show_half
        inc xbnk
show_half:
        mov #$80,2
        mov #8,rows
show_pair:
        mov #12,count
show_byte:
        ld vtrbf
        st @r2
        inc 2
        dbnz count,show_byte
        ld 2
        add #4
        st 2
        dbnz rows,show_pair
        ret

; Two bytes of one-bit sound.
play:   mov #16,c
        ld seed_lo
play_bit:
        bn acc,7,silent
        mov #$d0,t1cnt
        br played
silent: mov #0,t1cnt
played: rol
        mov #4,count
pause:  dbnz count,pause
        dbnz c,play_bit
        ret

; seed = seed * 5 + 1
random: ld seed_lo
        st c
        ld seed_hi
        mov #5,b
        mul
        xch c
        add #1
        st seed_lo
        ld c
        addc #0
        st seed_hi
        ret

picture:
        .byte $3c,$42,$a5,$81,$a5,$99,$42,$3c

        .cnop 0,$200
