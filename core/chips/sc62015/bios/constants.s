; The numbers that the maths driver needs, in the form that numbers.s works on.

; The start of a positive constant. Its digits follow.
        macro   number,EXPONENT
        db      0
        dw      BIAS+EXPONENT
        db      0
        endm

one_eighth:
        number  -1
        db      $12,$50
        ds      12
tan_15: number  -1
        db      $26,$80
        ds      12
one_half:
        number  -1
        db      $50
        ds      13
one:    number  0
        db      $10
        ds      13
highest_ratio:
        number  0
        db      $14
        ds      13
two:    number  0
        db      $20
        ds      13
three:  number  0
        db      $30
        ds      13
thirty: number  1
        db      $30
        ds      13
sixty:  number  1
        db      $60
        ds      13
right_angle:
        number  1
        db      $90
        ds      13
hundred:
        number  2
        db      $10
        ds      13
half_turn:
        number  2
        db      $18
        ds      13
full_turn:
        number  2
        db      $36
        ds      13
thousand:
        number  3
        db      $10
        ds      13
no_fraction:
        number  27
        db      $10
        ds      13
root_3: number  0
        db      $17,$32,$05,$08,$07,$56,$88,$77,$29,$35,$27,$44,$63,$42
ln_2:   number  -1
        db      $69,$31,$47,$18,$05,$59,$94,$53,$09,$41,$72,$32,$12,$15
ln_10:  number  0
        db      $23,$02,$58,$50,$92,$99,$40,$45,$68,$40,$17,$99,$14,$55
one_degree:
        number  -2
        db      $17,$45,$32,$92,$51,$99,$43,$29,$57,$69,$23,$69,$07,$68
random_factor:
        number  10
        db      $31,$41,$59,$26,$42,$10
        ds      8
random_step:
        number  -1
        db      $21,$13,$24,$86,$54,$07
        ds      8

        end
