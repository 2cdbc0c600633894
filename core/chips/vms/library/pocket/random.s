; Random numbers, from a sequence that repeats after 65,536.

        ifnd POCKET_RANDOM
POCKET_RANDOM   = 1

random_seed     = $7a                   ; pocket: u16

; Takes the seed from the time of day. Without this, every game gets the same numbers.
seed_random:
        push ie
        clr1 ie,7                       ; the game's handlers may count on bank 1
        clr1 psw,rambk0
        ld $1b                          ; the BIOS's hour,
        rol
        rol
        rol
        xor $1c                         ; minute
        st b
        ld $1d                          ; and second
        set1 psw,rambk0
        pop ie
        st random_seed+1                ; the top byte, where a change tells at once
        ld b
        st random_seed
        ret

; ACC = a number from 0 to 255: the top of the next seed, which is seed x 141 + 1.
random:
        ld random_seed
        st c
        ld random_seed+1
        mov #141,b
        mul
        xch c
        add #1
        st random_seed
        ld c
        addc #0
        st random_seed+1
        ret

; ACC = a number from 0 to ACC - 1.
random_below:
        push acc
        callf random                    ; all 16 bits of the seed are scaled, so that no result is favoured much
        push random_seed
        pop c
        pop b
        mul
        ld b
        ret

        endc
