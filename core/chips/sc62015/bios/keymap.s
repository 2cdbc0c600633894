; What each key gives. Each table has a row for each strobe, and in it a byte for each input from KI0.

EXTENDED:       equ     $80             ; the other bits are an extended code
KEY_CAPS:       equ     $fe
KEY_SECOND:     equ     $ff

; A character or control code; 0 for a key that gives nothing by itself.
keymap:
        db      $81,'Q',$82,'A',$83,'Z',0,0             ; up/down Q MENU A BASIC Z SHIFT CTRL
        db      'W','E','S','D','X','C',KEY_CAPS,$85    ; W E S D X C CAPS ANS
        db      'R','T','F','G','V','B',' ',$1f         ; R T F G V B SPACE down
        db      'Y','U','H','J','N','M',$1e,$1d         ; Y U H J N M up left
        db      'I','O','K','L',',',';',$1c,$0d         ; I O K L , ; right ENTER
        db      $90,$91,$92,$93,'7','4','1','0'         ; RCL hyp HEX EXP 7 4 1 0
        db      $94,$95,$96,'^','8','5','2',$97         ; STO sin DEG power 8 5 2 +/-
        db      $0c,$98,$99,$9a,'9','6','3','.'         ; C-CE cos ln root 9 6 3 .
        db      $9b,$9c,$9d,$9e,'/','*','-','+'         ; swap tan log square / * - +
        db      ')',$9f,$a0,'(',$7f,$08,$12,'='         ; ) FSE 1/x ( DEL BS INS =
        db      'P',KEY_SECOND,$f5,$f4,$f3,$f2,$f1,0    ; P 2ndF PF5 PF4 PF3 PF2 PF1
        db      $84,0,0,0,0,0,0,0                       ; OFF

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

; What held_key shows while the key is down; 0 where Sharp's code is not known.
matrix_codes:
        db      $00,$41,$00,$31,$00,$4a,$00,$00
        db      $47,$35,$43,$34,$48,$33,$00,$00
        db      $42,$44,$36,$37,$46,$32,$30,$1f
        db      $49,$45,$38,$3a,$3e,$3d,$1e,$1d
        db      $39,$3f,$3b,$3c,$2c,$4c,$1c,$0d
        db      $00,$00,$00,$00,$27,$24,$21,$20
        db      $00,$00,$00,$00,$28,$25,$22,$00
        db      $00,$00,$00,$00,$29,$26,$23,$2e
        db      $00,$00,$00,$00,$2f,$2a,$2d,$2b
        db      $4e,$00,$00,$4d,$00,$00,$00,$4b
        db      $40,$00,$17,$16,$15,$14,$13,$00
        ds      8

        end
