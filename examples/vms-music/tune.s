; The notes and the tune. To play your own, change `tune`: it may have up to 127 notes.

; Semitones from D5. An S means sharp.
D5              = 0
DS5             = 1
E5              = 2
F5              = 3
FS5             = 4
G5              = 5
GS5             = 6
A5              = 7
AS5             = 8
B5              = 9
C6              = 10
CS6             = 11
D6              = 12
DS6             = 13
E6              = 14
F6              = 15
FS6             = 16
G6              = 17
GS6             = 18
A6              = 19
AS6             = 20
B6              = 21
C7              = 22
REST            = $80
END_OF_TUNE     = $ff

; Each note's period in cycles: 146,539 over its frequency. Timer 1 has 8 bits, so D5 is as low as this clock goes.
periods:
        .byte 250, 235, 222, 210, 198, 187, 176, 167, 157, 148
        .byte 140, 132, 125, 118, 111, 105, 99, 93, 88, 83, 79, 74, 70

; Lengths, in steps.
SIXTEENTH       = 2
EIGHTH          = 4
DOTTED_EIGHTH   = 6
QUARTER         = 8
DOTTED_QUARTER  = 12

; Greensleeves (traditional), a bar to a line.
tune:
        .byte A5,EIGHTH
        .byte C6,QUARTER,  D6,EIGHTH,  E6,DOTTED_EIGHTH,  F6,SIXTEENTH,  E6,EIGHTH
        .byte D6,QUARTER,  B5,EIGHTH,  G5,DOTTED_EIGHTH,  A5,SIXTEENTH,  B5,EIGHTH
        .byte C6,QUARTER,  A5,EIGHTH,  A5,DOTTED_EIGHTH,  GS5,SIXTEENTH,  A5,EIGHTH
        .byte B5,QUARTER,  GS5,EIGHTH,  E5,QUARTER,  A5,EIGHTH
        .byte C6,QUARTER,  D6,EIGHTH,  E6,DOTTED_EIGHTH,  F6,SIXTEENTH,  E6,EIGHTH
        .byte D6,QUARTER,  B5,EIGHTH,  G5,DOTTED_EIGHTH,  A5,SIXTEENTH,  B5,EIGHTH
        .byte C6,DOTTED_EIGHTH,  B5,SIXTEENTH,  A5,EIGHTH,  GS5,DOTTED_EIGHTH,  FS5,SIXTEENTH,  GS5,EIGHTH
        .byte A5,DOTTED_QUARTER,  A5,DOTTED_QUARTER
        .byte G6,DOTTED_QUARTER,  G6,DOTTED_EIGHTH,  FS6,SIXTEENTH,  E6,EIGHTH
        .byte D6,QUARTER,  B5,EIGHTH,  G5,DOTTED_EIGHTH,  A5,SIXTEENTH,  B5,EIGHTH
        .byte C6,QUARTER,  A5,EIGHTH,  A5,DOTTED_EIGHTH,  GS5,SIXTEENTH,  A5,EIGHTH
        .byte B5,QUARTER,  GS5,EIGHTH,  E5,DOTTED_QUARTER
        .byte G6,DOTTED_QUARTER,  G6,DOTTED_EIGHTH,  FS6,SIXTEENTH,  E6,EIGHTH
        .byte D6,QUARTER,  B5,EIGHTH,  G5,DOTTED_EIGHTH,  A5,SIXTEENTH,  B5,EIGHTH
        .byte C6,DOTTED_EIGHTH,  B5,SIXTEENTH,  A5,EIGHTH,  GS5,DOTTED_EIGHTH,  FS5,SIXTEENTH,  GS5,EIGHTH
        .byte A5,DOTTED_QUARTER,  A5,DOTTED_QUARTER
        .byte REST,DOTTED_QUARTER,  REST,QUARTER
        .byte END_OF_TUNE
