; SYNTAX TEST "source.lc8670" "Sega's own directives"

  title Any text
; ^^^^^ keyword.control.directive.lc8670
;       ^^^^^^^^ string.unquoted.lc8670
put macro value
; <--- entity.name.function.macro.lc8670
  local skip
; ^^^^^ keyword.control.directive.lc8670
  ifnb <<value>>
; ^^^^ keyword.control.directive.lc8670
  callo done?
; ^^^^^ keyword.control.flow.lc8670
;       ^^^^^ variable.other.lc8670
endif
; <----- keyword.control.directive.lc8670
  dw 17.O shl 2
; ^^ keyword.control.directive.lc8670
;    ^^^^ constant.numeric.lc8670
;         ^^^ keyword.operator.word.lc8670
  .xlist
; ^^^^^^ keyword.control.directive.lc8670
width ds 1
; <----- entity.name.function.label.lc8670
