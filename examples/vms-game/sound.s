; Sound effects: pairs of a note, or any other period, and its length in frames.

dive_sound:
        .byte NOTE_G6,1,  NOTE_E6,1,  NOTE_C6,1,  NOTE_G5,1,  TUNE_END
pearl_sound:
        .byte NOTE_G6,1,  NOTE_C7,2,  TUNE_END
crash_sound:
        .byte 120,1,  230,1,  150,1,  245,1,  180,1,  250,1,  210,1,  255,1,  235,1,  255,1,  TUNE_END
record_sound:
        .byte NOTE_C6,2,  NOTE_E6,2,  NOTE_G6,2,  NOTE_C7,2,  NOTE_REST,1,  NOTE_G6,2,  NOTE_C7,4,  TUNE_END
