; pocket: machine=sm5m2
; Counts the presses of P1.0.
        section ram
presses ds      1
        section rom
        LB      presses
        LAX     0
        EXC     0
up      LBLX    P1
        TPB     0
        TR      up
        LB      presses
        LDA     0
        ADX     1
        NOP
        EXC     0
        LBLX    P1
down    TPB     0
        TR      up
        TR      down
