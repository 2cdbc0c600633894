; SYNTAX TEST "source.lc8670" "waterbear"

start:  mov #$A3,ocr ; slow
; <----- entity.name.function.label.lc8670
;       ^^^ keyword.other.mnemonic.lc8670
;           ^ keyword.operator.immediate.lc8670
;            ^^^ constant.numeric.hex.lc8670
;                ^^^ variable.language.register.lc8670
;                    ^^^^^^ comment.line.semicolon.lc8670
* a remark
; <---------- comment.line.other.lc8670
ret
; <--- keyword.control.flow.lc8670
  .end
; ^^^^ entity.name.function.label.lc8670
mask = %1111'0000 | 0o17
; <---- variable.other.constant.lc8670
;    ^ keyword.control.directive.lc8670
;      ^^^^^^^^^^ constant.numeric.binary.lc8670
;                 ^ keyword.operator.lc8670
;                   ^^^^ constant.numeric.octal.lc8670
  bp psw,cy,.accept
; ^^ keyword.control.flow.lc8670
;    ^^^ variable.language.register.lc8670
;        ^^ support.constant.flag.lc8670
;           ^^^^^^^ variable.other.lc8670
  ld acc_copy
;    ^^^^^^^^ variable.other.lc8670
%macro fill %value
; <------ keyword.control.directive.lc8670
;      ^^^^ entity.name.function.macro.lc8670
;           ^^^^^^ variable.parameter.lc8670
.again%: dbnz @R0,.again%
; <------- entity.name.function.label.lc8670
;        ^^^^ keyword.control.flow.lc8670
;             ^^^ variable.language.register.lc8670
;                 ^^^^^^^ variable.other.lc8670
%end
; <---- keyword.control.directive.lc8670
  fill 3
; ^^^^ entity.name.function.macro.lc8670
;      ^ constant.numeric.decimal.lc8670
  .text 16 "a;\"b"
; ^^^^^ keyword.control.directive.lc8670
;          ^^^ string.quoted.double.lc8670
;             ^^ constant.character.escape.lc8670
  .include sprite "img\a.png" header="no"
; ^^^^^^^^ keyword.control.directive.lc8670
;          ^^^^^^ storage.type.include.lc8670
;                 ^^^^^^^^^^^ string.quoted.double.lc8670
;                             ^^^^^^ variable.parameter.option.lc8670

        .var all Enemy[3] ; three
;       ^^^^ keyword.control.directive.pocket
;                ^^^^^ storage.type.pocket
;                         ^^^^^^^ comment.line.semicolon.lc8670
top:    .if defined(X)
;       ^^^ keyword.control.directive.pocket
;           ^^^^^^^ support.function.pocket
  .else
; ^^^^^ keyword.control.directive.pocket
  .else:
; ^^^^^ - keyword.control.directive.pocket
