; SYNTAX TEST "source.sc62015" "statements and operands"

start:  mv a,[x++];comment
; <----- entity.name.function.label.sc62015
;       ^^ keyword.other.mnemonic.sc62015
;          ^ variable.language.register.sc62015
;             ^ variable.language.register.sc62015
;                 ^^^^^^^^ comment.line.semicolon.sc62015
and:    JRNZ ..!and
; <--- entity.name.function.label.sc62015
;       ^^^^ keyword.control.flow.sc62015
;            ^^^ punctuation.accessor.sc62015
;               ^^^ variable.other.sc62015
size:   equ 0BB_00H+$1f+101b+17o+12
; <---- variable.other.constant.sc62015
;       ^^^ keyword.control.directive.sc62015
;           ^^^^^^^ constant.numeric.hex.sc62015
;                   ^^^ constant.numeric.hex.sc62015
;                       ^^^^ constant.numeric.binary.sc62015
;                            ^^^ constant.numeric.octal.sc62015
;                                ^^ constant.numeric.decimal.sc62015
        mvw (!il),(bp+py)
;             ^^ variable.other.sc62015
;                  ^^ variable.language.register.sc62015
;                     ^^ variable.language.register.sc62015
        xor (#SCR),12x
;            ^ keyword.operator.sc62015
;             ^^^ support.variable.register.sc62015
;                  ^^^ invalid.illegal.number.sc62015
        db 'it''s; fine',@1
;          ^^^^^^^^^^^^^ string.quoted.single.sc62015
;                        ^^ variable.parameter.sc62015
        macro check,value
;       ^^^^^ keyword.control.directive.sc62015
;             ^^^^^ entity.name.function.macro.sc62015
;                   ^^^^^ variable.parameter.sc62015
        check 5
;       ^^^^^ entity.name.function.macro.sc62015
;             ^ constant.numeric.decimal.sc62015
        include lib/a.s,3
;               ^^^^^^^ string.unquoted.path.sc62015
;                       ^ constant.numeric.decimal.sc62015
        ifndef DEBUG
;       ^^^^^^ keyword.control.conditional.sc62015
        pre_on ; pocket: machine=pc-e500
;       ^^^^^^ keyword.control.directive.sc62015
;                ^^^^^^^ keyword.other.pragma.sc62015

        .var all Enemy[3] ; three
;       ^^^^ keyword.control.directive.pocket
;                ^^^^^ storage.type.pocket
;                         ^^^^^^^ comment.line.semicolon.sc62015
top:    .if defined(X)
;       ^^^ keyword.control.directive.pocket
;           ^^^^^^^ support.function.pocket
  .else
; ^^^^^ keyword.control.directive.pocket
  .else:
; ^^^^^ - keyword.control.directive.pocket
