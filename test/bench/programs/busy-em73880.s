; pocket: machine=em73880
; Never halts: arithmetic, a call, a table look-up and display RAM, under the time base's interrupt.

        SECTION ram
seed:   DS 1
ticks:  DS 1

        SECTION rom
        LBR     start

        ORG     0AH
        ADD     #1,ticks
        RTI

start:  LDIA    #12
        STASP
        LDIA    #1000B
        OUTA    P27                     ; LCD on
        LDIA    #1111B
        OUTA    P25                     ; time base at 32 Hz
        LDIA    #0010B
        EXAE
        EICIL   0

frame:  LDH     #2
        LDL     #0
.fill:  LCALL   mix
        XORAM
        STAMI
        LBR     .fill
        ADDH    #1
        CMPH    #3
        LBR     .fill
        LBR     frame

mix:    LDAXI
        LDA     seed
        ADDA    #7
        RRCA
        ADCAM
        STA     seed
        TT      ticks,0
        LBR     .done
        INCA
.done:  RET
