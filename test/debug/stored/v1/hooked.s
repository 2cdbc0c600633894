; pocket: machine=pc-e500
; Chains to the ROM's timer routine, prints for a while, waits for a key and returns.
        org     $be000
        pre_on
start:  inc     (0)                     ; calls
        cmp     (0),1
        jrnz    print
        mv      x,[$bfcc6]
        mv      [chain+1],x
        mv      x,tick
        mv      [$bfcc6],x
print:  mv      x,start
        mv      y,200
        mv      ($d6),0
        mv      il,4
        callf   $fffe4
        mvw     ($d6),1
        mv      a,$80
        mv      il,$43
        callf   $fffe8
        mv      (1),ba                  ; the key
        mv      ba,[$bfc7d]
        mv      (3),ba                  ; the current drive
        rc
        retf
tick:   inc     (5)
chain:  jpf     0
        end
