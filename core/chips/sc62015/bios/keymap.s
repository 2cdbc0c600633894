; What each key gives. Each table has a row for each strobe, and in it a byte for each input from KI0.

; Matrix codes
KEY_OFF:        equ     $04
KEY_CAPS:       equ     $09
KEY_SECOND:     equ     $0a
FIRST_TYPING:   equ     $20             ; from here to KEY_HYP are the letters, digits and signs
KEY_HYP:        equ     $50

; A character or control code; 0 for a key that has none.
keymap:
        db      0,'Q',0,'A',0,'Z',0,0                   ; up/down Q MENU A BASIC Z SHIFT CTRL
        db      'W','E','S','D','X','C',0,0             ; W E S D X C CAPS ANS
        db      'R','T','F','G','V','B',' ',$1f         ; R T F G V B SPACE down
        db      'Y','U','H','J','N','M',$1e,$1d         ; Y U H J N M up left
        db      'I','O','K','L',',',';',$1c,$0d         ; I O K L , ; right ENTER
        db      0,0,0,0,'7','4','1','0'                 ; RCL hyp HEX EXP 7 4 1 0
        db      0,0,0,0,'8','5','2',0                   ; STO sin DEG power 8 5 2 +/-
        db      $0c,0,0,0,'9','6','3','.'               ; C-CE cos ln root 9 6 3 .
        db      0,0,0,0,'/','*','-','+'                 ; swap tan log square / * - +
        db      ')',0,0,'(',$7f,$08,$12,'='             ; ) FSE 1/x ( DEL BS INS =
        db      'P',0,0,0,0,0,0,0                       ; P 2ndF PF5 PF4 PF3 PF2 PF1
        ds      8                                       ; OFF

; With SHIFT or after 2ndF; 0 for no change.
shifted_keymap:
        db      0,'!',0,'[',0,0,0,0
        db      '"','#',']','{',0,0,0,0
        db      '$','%','}','\',0,0,0,0
        db      '&','''','|','~',0,0,0,0
        db      '<','>','_','^','?',':',0,0
        ds      5*8
        db      '@',0,0,0,0,0,0,0
        ds      8

; What held_key shows while the key is down. The extended codes are made from these.
matrix_codes:
        db      $0e,$41,$06,$31,$05,$4a,$01,$02
        db      $47,$35,$43,$34,$48,$33,$09,$07
        db      $42,$44,$36,$37,$46,$32,$30,$1f
        db      $49,$45,$38,$3a,$3e,$3d,$1e,$1d
        db      $39,$3f,$3b,$3c,$2c,$4c,$1c,$0d
        db      $60,$50,$55,$5b,$27,$24,$21,$20
        db      $61,$51,$56,$5c,$28,$25,$22,$5f
        db      $0c,$52,$57,$5d,$29,$26,$23,$2e
        db      $5a,$53,$58,$5e,$2f,$2a,$2d,$2b
        db      $4e,$54,$59,$4d,$0b,$08,$12,$4b
        db      $40,$0a,$17,$16,$15,$14,$13,$00
        db      $04,$00,$00,$00,$00,$00,$00,$00

        end
