; pocket: machine=vms dialect=waterbear
; Counts its launches in a page of flash.
count = $10
version = $11
table_value = $12
        .org 0
        jmpf start
        .org $100
write:  change $100
        ret
        .org $120
read:   change $120
        ret
        .org $200
        .text 48 "Saver"
        .org $280
start:  clr1 ie,7
        mov #$81,ocr
        mov #1,version
        mov #<table,trl
        mov #>table,trh
        xor acc
        ldc
        st table_value
        mov #0,$7d
        mov #>scores,$7e
        mov #<scores,$7f
again:  call read
        inc $80
        ld $80
        st count
        mov #$80,0
fill:   st @r0
        inc 0
        bp 0,7,fill
        call write
wait:   dbnz $20,wait
        dbnz $21,wait
        br wait
        .cnop 0,128
table:  .byte 1

        .cnop 0,128
scores: .byte 0

        .cnop 0,128
