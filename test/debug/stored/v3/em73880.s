; pocket: machine=em73880
; Counts the presses of P0.0.
        SECTION ram
presses: DS 1
        SECTION rom
        STD     #0,presses
up:     TTP     P0,0
        LBR     up
        ADD     #1,presses
down:   TFP     P0,0
        LBR     down
        LBR     up
