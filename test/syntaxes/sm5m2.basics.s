; SYNTAX TEST "source.sm5m2" "Labels, instructions, operands and notes"

L1      TPB     1 ; wait
; <-- entity.name.function.label.sm5m2
;       ^^^ keyword.other.mnemonic.sm5m2
;               ^ constant.numeric.sm5m2
;                 ^^^^^^ comment.line.semicolon.sm5m2

  .next: tr .next
; ^^^^^ entity.name.function.label.sm5m2
;        ^^ keyword.control.flow.sm5m2
;           ^^^^^ variable.other.sm5m2

RC
; <-- keyword.other.mnemonic.sm5m2

        LBLX    RC
;       ^^^^ keyword.other.mnemonic.sm5m2
;               ^^ support.variable.register.sm5m2

LANES   equ     0DH + 101B
; <----- variable.other.constant.sm5m2
;       ^^^ keyword.control.directive.sm5m2
;               ^^^ constant.numeric.sm5m2
;                   ^ keyword.operator.sm5m2
;                     ^^^^ constant.numeric.sm5m2

store   macro   value
; <----- entity.name.function.macro.sm5m2
;       ^^^^^ keyword.control.directive.sm5m2

        store   add, $
;       ^^^^^ entity.name.function.macro.sm5m2
;               ^^^ variable.other.sm5m2
;                    ^ variable.language.here.sm5m2

        section melody
;       ^^^^^^^ keyword.control.directive.sm5m2
;               ^^^^^^ support.type.section.sm5m2

tune    notes   F#6*3, re, stop
;       ^^^^^ keyword.control.directive.sm5m2
;               ^^^ constant.language.note.sm5m2
;                   ^ constant.numeric.sm5m2
;                      ^^ constant.language.note.sm5m2
;                          ^^^^ constant.language.note.sm5m2

        wave    "a;b.wav", 5000
;       ^^^^ keyword.control.directive.sm5m2
;               ^^^^^^^^^ string.quoted.double.sm5m2
;                          ^^^^ constant.numeric.sm5m2

        .var all Enemy[3] ; three
;       ^^^^ keyword.control.directive.pocket
;                ^^^^^ storage.type.pocket
;                         ^^^^^^^ comment.line.semicolon.sm5m2
top:    .if defined(X)
;       ^^^ keyword.control.directive.pocket
;           ^^^^^^^ support.function.pocket
  .else
; ^^^^^ keyword.control.directive.pocket
  .else:
; ^^^^^ - keyword.control.directive.pocket
