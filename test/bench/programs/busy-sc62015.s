; pocket: machine=pc-e500
; Never halts: arithmetic, internal and external memory, a call and a block move.

        org     $be000
        pre_on
start:  mv      x,buffer
        mv      (count),200
fill:   call    mix
        mv      [x++],a
        dec     (count)
        jrnz    fill
        mv      il,8
        mvl     (copy),[buffer]
        jr      start

mix:    pushu   ba
        mv      a,(seed)
        add     a,77
        ror     a
        xor     a,(count)
        mv      (seed),a
        popu    ba
        add     a,(seed)
        ret

seed:   equ     $10
count:  equ     $11
copy:   equ     $20
buffer: ds      200
        end
