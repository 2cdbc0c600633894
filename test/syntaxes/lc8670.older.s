; SYNTAX TEST "source.lc8670" "aslc86k and Sega's dialect"

wait macro
; <---- entity.name.function.macro.lc8670
;    ^^^^^ keyword.control.directive.lc8670
l\@ bn \1,0,l\@
; <--- entity.name.function.label.lc8670
;   ^^ keyword.control.flow.lc8670
;      ^^ variable.parameter.lc8670
  endm
; ^^^^ keyword.control.directive.lc8670
count set count+1
; <----- variable.other.constant.lc8670
;     ^^^ keyword.control.directive.lc8670
;         ^^^^^ variable.other.lc8670
  ifnd DEBUG
; ^^^^ keyword.control.directive.lc8670
;      ^^^^^ variable.other.lc8670
table byte 'A'
; <----- entity.name.function.label.lc8670
;     ^^^^ keyword.control.directive.lc8670
;          ^^^ string.quoted.single.lc8670
alone
; <----- entity.name.function.label.lc8670
cseg
; <---- keyword.control.directive.lc8670
  buffer ds 4
; ^^^^^^ entity.name.function.label.lc8670
;        ^^ keyword.control.directive.lc8670
SELF0:MOV #0FFH,T0PRR
; <----- entity.name.function.label.lc8670
;     ^^^ keyword.other.mnemonic.lc8670
;          ^^^^ constant.numeric.hex.lc8670
;               ^^^^^ variable.language.register.lc8670
  db low(table),101B
; ^^ keyword.control.directive.lc8670
;    ^^^ keyword.operator.word.lc8670
;               ^^^^ constant.numeric.binary.lc8670
  change game_end
; ^^^^^^ keyword.control.flow.lc8670
