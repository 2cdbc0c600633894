; pocket: machine=pc-e500
; Counts the keys that are typed.
        org     $be000
        pre_on
start:  mv      ($d6),1
        mv      il,5
        callf   $fffe4
        mv      a,[presses]
        inc     a
        mv      [presses],a
        jr      start
presses: db     0
        end
