; Unsigned numbers in decimal.

        ifnd POCKET_NUMBER
POCKET_NUMBER   = 1

        .include "pocket/text.s"

; Draws a one-byte variable at the pen, with zeros in front to make at least that many digits.
%macro print_byte %variable, %digits
        ld %variable
        st c
        mov #0,acc
        mov #%digits,b
        callf draw_number
%end

; Draws a two-byte variable, low byte first, at the pen, with zeros in front to make at least that many digits.
%macro print_word %variable, %digits
        ld %variable
        st c
        ld %variable+1
        mov #%digits,b
        callf draw_number
%end

; Draws ACC x 256 + C in at least B digits, and leaves the pen after them.
draw_number:
        xch b
        st trh                          ; the digits wanted
        mov #0,trl                      ; the digits on the stack
.split:
        ld b
        mov #10,b
        div
        push b
        inc trl
        st b
        or c
        bnz .split
        ld trl
        sub trh
        bp psw,cy,.split
.digit:
        pop acc
        push trl
        add #'0'
        callf draw_char
        pop trl
        dbnz trl,.digit
        ret

        endc
