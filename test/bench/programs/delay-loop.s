; The worst case for a conditional breakpoint: a loop of one instruction.
turns  = $10
rounds = $11

        .org 0
        jmpf start
        .org $280
start:  mov #0,ie
        mov #$81,ocr
wait:   dbnz turns,wait         ; @wait
        inc rounds
        br wait
