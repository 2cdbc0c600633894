; Device 9: floating point. The operands X and Y are 15 bytes each, at (BP+0) and (BP+15): a byte of flags, an exponent
; of ten, a 0, and 24 digits, of which a single has 14. An operation on two moves BP up by 15. The result is at (BP+0).

OPERAND_SIZE:   equ     15
DOUBLE:         equ     $01             ; in the flags, beside NEGATIVE
FIRST_MATHS:    equ     $41
FIRST_FUNCTION: equ     $4c             ; the commands before it have two operands
LAST_MATHS:     equ     $5b

; The operands may lie in the bytes that a service borrows, so they are copied first and the result is stored last.
maths_driver:
        local
        compare_command FIRST_MATHS
        jpc     other_commands
        compare_command LAST_MATHS+1
        jpnc    other_commands
        pushs   i
        pushs   x
        pushs   y
        pushs   ba
        mv      [maths_command],il
        mv      il,2*OPERAND_SIZE
        mvl     [maths_operands],(bp+0)
        mv      il,MATHS_SIZE
        mvl     [--s],(acc+MATHS_SIZE-1)
        call    calculate
        mv      il,MATHS_SIZE
        mvl     (acc),[s++]

        cmp     [maths_command],FIRST_FUNCTION
        jrnc    placed
        pmdf    (base_pointer),OPERAND_SIZE
placed: pops    ba
        cmp     [maths_error],0
        jrnz    failed
        mv      il,OPERAND_SIZE
        mvl     (bp+0),[maths_operands]
        jr      leave
failed: mv      a,[maths_command]
        sc
leave:  pops    y
        pops    x
        pops    i
        retf

other_commands:
        commands
        services $70,$7f,iocs_missing   ; conversions
        services $00,$ff,unknown_command
        endl

; A function starts with X in the accumulator, and an operation on two with Y.
calculate:
        local
        mv      ba,0
        mv      [maths_double],ba       ; and maths_error
        mv      x,maths_operands
        call    unpack
        keep    number_x
        cmp     [maths_command],FIRST_FUNCTION
        jrnc    ready
        mv      x,maths_operands+OPERAND_SIZE
        call    unpack
        keep    number_y
ready:  call    run
        jp      pack

run:    mv      a,[maths_command]
        sub     a,FIRST_MATHS
        add     a,a
        mv      x,routines
        add     x,a
        mv      i,[x]
        pushs   i
        mv      x,number_x
        ret

routines:
        dw      is_unequal,is_less,is_greater,is_equal,is_at_most,is_at_least
        dw      add_number,subtract_number,multiply_number,divide_number,power
        dw      do_exp,do_sin,do_cos,do_tan,do_asin,do_acos,do_atan
        dw      from_sexagesimal,to_sexagesimal,absolute,floor,signum,random
        dw      do_root,do_log,do_ln
        endl

; Takes the operand at X.
unpack: local
        call    make_zero
        mv      a,[x]
        and     a,NEGATIVE
        mv      (acc),a
        mv      ba,0
        mv      a,[x+1]
        xor     a,$80
        mv      i,BIAS-$80
        add     ba,i
        mv      (acc_exponent),ba
        mv      a,[x]
        mv      il,7
        test    a,DOUBLE
        jrz     digits
        or      [maths_double],DOUBLE
        mv      il,12
digits: mvl     (acc_digits),[x+3]
        jp      normalise
        endl

pack:   local
        mv      ba,BIAS+100
        cmpw    (acc_exponent),ba
        jpnc    maths_failed
        mv      ba,BIAS-99
        cmpw    (acc_exponent),ba
        jrnc    sized
        call    make_zero
sized:  mv      a,[maths_double]
        or      a,(acc)
        mv      [maths_operands],a
        mv      [maths_operands+1],(acc_exponent) ; the low byte of BIAS is 0
        test    a,DOUBLE
        jrnz    digits
        mvp     (acc_digits+7),0
        mvw     (acc_digits+10),0
digits: mv      il,13
        mvl     [maths_operands+2],(acc_carry)
        ret
        endl

        end
