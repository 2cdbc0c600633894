; pocket: machine=vms dialect=waterbear
; Counts the presses of A.
presses = $10
        .org 0
        jmpf start
        .org $280
start:  clr1 ie,7
        mov #0,presses
up:     bp p3,4,up
        inc presses
down:   bn p3,4,down
        br up
