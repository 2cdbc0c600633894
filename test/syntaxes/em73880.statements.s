; SYNTAX TEST "source.em73880" "statements and operands"

start:  LDIA #0FH;comment
; <----- entity.name.function.label.em73880
;       ^^^^ keyword.other.mnemonic.em73880
;            ^ keyword.operator.immediate.em73880
;             ^^^ constant.numeric.hex.em73880
;                ^^^^^^^^ comment.line.semicolon.em73880
STADPL;
; <------ keyword.other.mnemonic.em73880
again   lbr .next
; <----- entity.name.function.label.em73880
;       ^^^ keyword.control.flow.em73880
;           ^^^^^ variable.other.em73880
.next:  OUTA P28
; <----- entity.name.function.label.em73880
;            ^^^ variable.language.port.em73880
        OUTA P32
;            ^^^ variable.other.em73880
        EICIL 110111B
;             ^^^^^^^ constant.numeric.binary.em73880
        SET add,3
;       ^^^ keyword.other.mnemonic.em73880
;           ^^^ variable.other.em73880
;               ^ constant.numeric.decimal.em73880
RATE    EQU high table >> 4
; <---- variable.other.constant.em73880
;       ^^^ keyword.control.directive.em73880
;           ^^^^ keyword.operator.word.em73880
;                      ^^ keyword.operator.em73880
here = $
; <---- variable.other.constant.em73880
;    ^ keyword.operator.assignment.em73880
;      ^ variable.language.address.em73880
POINT   MACRO address
; <----- entity.name.function.macro.em73880
;       ^^^^^ keyword.control.directive.em73880
        POINT 12G
;       ^^^^^ entity.name.function.macro.em73880
;             ^^^ invalid.illegal.number.em73880
hello:  PHRASE "a;b.wav", 4
;       ^^^^^^ keyword.control.directive.em73880
;              ^^^^^^^^^ string.quoted.double.em73880
;                         ^ constant.numeric.decimal.em73880
        SECTION speech
;               ^^^^^^ support.type.section.em73880
        IFDEF DEBUG
;       ^^^^^ keyword.control.conditional.em73880
        NOP ; pocket: machine=em73880
;             ^^^^^^^ keyword.other.pragma.em73880

        .var all Enemy[3] ; three
;       ^^^^ keyword.control.directive.pocket
;                ^^^^^ storage.type.pocket
;                         ^^^^^^^ comment.line.semicolon.em73880
top:    .if defined(X)
;       ^^^ keyword.control.directive.pocket
;           ^^^^^^^ support.function.pocket
  .else
; ^^^^^ keyword.control.directive.pocket
  .else:
; ^^^^^ - keyword.control.directive.pocket
