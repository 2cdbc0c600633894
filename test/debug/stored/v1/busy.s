; pocket: machine=vms dialect=waterbear
; Writes, verifies and reads a page for ever, so that it is nearly always inside the BIOS.
rounds = $10
errors = $12
        .org 0
        jmpf start
        .org $1b
        jmp tick
        .org $4b
        mov #0,p3int
        reti
        .org $100
write:  change $100
        ret
        .org $110
verify: change $110
        ret
        .org $120
read:   change $120
        ret
        .org $130
tick:   push ie
        clr1 ie,7
        change $130
        pop ie
        reti
        .org $1f0
exit:   change $1f0
        .org $280
start:  mov #$06,$7e
again:  inc rounds
        ld rounds
        bnz .round
        inc rounds+1
.round: st $80
        st $ff
        clr1 ie,7
        mov #$81,ocr
        call write
        bnz .wrong
        call verify
        bnz .wrong
        not1 $ff,0
        call read
        ld $ff
        be rounds,.right
.wrong: inc errors
.right: mov #$a3,ocr
        set1 ie,7
        bp p7,0,.leave
        bp p3,6,again
.leave: jmp exit
        .org $7ff
        .byte 0
