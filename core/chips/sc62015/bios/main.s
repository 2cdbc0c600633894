; pocket: machine=pc-e500
;
; Pocket Debug's ROM for the PC-E500. It has no BASIC: it sets the machine up, calls one program as BASIC's CALL
; would, and offers the screen, keyboard, file and maths services of Sharp's ROM at the same two entry points.
;
; Every routine is in the top page, so they reach each other with CALL and RET. Internal addresses are absolute,
; since a program may leave any value in BP.

        pre_on
        scope_on

        include memory.s

        org     $f8000                  ; saved states of version 1 bring their own ROM, from $FE000 up

        include reset.s
        include interrupts.s
        include services.s
        include drivers.s
        include lcd.s
        include text.s
        include console.s
        include graphics.s
        include keyboard.s
        include input.s
        include files.s
        include directory.s
        include numbers.s
        include constants.s
        include functions.s
        include maths.s
        include operations.s
        include keymap.s
        include font.s

; The addresses that programs and the CPU know. The debugger stops a program that runs into the $FF between them.

        ds      $fffe4-*,$ff
fcs:    jpf     fcs_call                ; IL = function, (cl) = file handle
iocs:   jpf     iocs_call               ; IL = command, (cl) = device
        ds      $ffffa-*,$ff
        dp      interrupt
        dp      reset

        end
