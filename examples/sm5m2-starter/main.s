; pocket: machine=sm5m2
;
; Counts seconds in binary on segment 0. The left arrow key (pin P1.0) beeps.
; layout.svg, beside this file, gives the segments their shapes and the toy its buttons.

        .var    seconds
segment equ     80H             ; display RAM: bit n is common n

        page    0               ; reset
reset   LB      seconds
        LAX     1
        EXC     0
        CALL    show
        LBLX    RF
        LAX     3               ; LCD and its bias on
        OUT

main    TD                      ; skips the TR once a second
        TR      .button
        LB      seconds
        LDA     0
        ADX     1
        NOP                     ; skipped when ADX carries
        EXC     0
        CALL    show

.button LBLX    P1
        TPB     0
        TR      main
        LAX     beep >> 4
        ATX
        LAX     beep & 15
        PRE
        NOP
        LBLX    RD
        LAX     1               ; melody on
        OUT
        TPB     1               ; forgets any earlier stop code
        NOP
.wait   TPB     1               ; skips at the stop code
        TR      .wait
        LAX     0
        OUT
        TR      main

show    LDA     0               ; B points at seconds
        LB      segment
        EXC     0
        RTN

        section melody
beep    notes   E6/2, A6, stop
