; Decimal arithmetic on 28 digits, for the maths driver.
;
; A number is a sign, an exponent of ten plus BIAS, a byte for a carry, and 14 bytes of digits that read as d.ddd.
; The first digit is not 0, except in zero, which is all 0. Each routine works on the accumulator, and cuts off what
; does not fit. An error is only noted, and the work runs to its end.

NUMBER_SIZE:    equ     18
DIGIT_BYTES:    equ     15              ; with the carry
BIAS:           equ     $4000
NEGATIVE:       equ     $08

; Internal memory, which the driver puts back afterwards
acc:            equ     $b0             ; the sign
acc_exponent:   equ     acc+1
acc_carry:      equ     acc+3
acc_digits:     equ     acc+4
acc_last:       equ     acc+17
arg:            equ     acc+NUMBER_SIZE
arg_exponent:   equ     arg+1
arg_digits:     equ     arg+4
arg_last:       equ     arg+17
quotient:       equ     arg+NUMBER_SIZE ; digits alone; in a product, those of the multiplier
quotient_last:  equ     quotient+14
tally:          equ     quotient+DIGIT_BYTES
MATHS_SIZE:     equ     tally+1-acc

; External memory
maths_operands: equ     row_buffer      ; X and Y as the caller has them; then the result
maths_command:  equ     row_buffer+30
maths_double:   equ     row_buffer+31
maths_error:    equ     row_buffer+32
series_stride:  equ     row_buffer+33
number_x:       equ     row_buffer+34   ; these are numbers
number_y:       equ     number_x+1*NUMBER_SIZE
series_sum:     equ     number_x+2*NUMBER_SIZE
series_term:    equ     number_x+3*NUMBER_SIZE
series_factor:  equ     number_x+4*NUMBER_SIZE
series_index:   equ     number_x+5*NUMBER_SIZE
held:           equ     number_x+6*NUMBER_SIZE
rest:           equ     number_x+7*NUMBER_SIZE
radicand:       equ     number_x+8*NUMBER_SIZE
root:           equ     number_x+9*NUMBER_SIZE

        macro   take,NUMBER
        mv      x,NUMBER
        call    take_number
        endm

        macro   keep,NUMBER
        mv      x,NUMBER
        call    keep_number
        endm

        macro   plus,NUMBER
        mv      x,NUMBER
        call    add_number
        endm

        macro   minus,NUMBER
        mv      x,NUMBER
        call    subtract_number
        endm

        macro   times,NUMBER
        mv      x,NUMBER
        call    multiply_number
        endm

        macro   over,NUMBER
        mv      x,NUMBER
        call    divide_number
        endm

; Sets the carry if the accumulator's size is below a number's.
        macro   below,NUMBER
        mv      x,NUMBER
        call    compare_size
        endm

        macro   step_exponent,OPERATION
        mv      ba,(acc_exponent)
        OPERATION ba
        mv      (acc_exponent),ba
        endm

take_number:
        mv      il,NUMBER_SIZE
        mvl     (acc),[x++]
        ret

keep_number:
        mv      il,NUMBER_SIZE
        mvl     [x++],(acc)
        ret

take_argument:
        mv      il,NUMBER_SIZE
        mvl     (arg),[x++]
        ret

exchange:
        mv      il,NUMBER_SIZE
        exl     (acc),(arg)
        ret

maths_failed:
        or      [maths_error],1
        ret

negate: xor     (acc),NEGATIVE
        jp      normalise

compare_size:
        local
        call    take_argument
        cmpw    (acc_exponent),(arg_exponent)
        jrnz    done
        mv      il,DIGIT_BYTES
        dsbl    (acc_last),(arg_last)
        pushs   f
        mv      il,DIGIT_BYTES
        dadl    (acc_last),(arg_last)
        pops    f
done:   ret
        endl

subtract_number:
        call    take_argument
        xor     (arg),NEGATIVE
        jr      add_argument
add_number:
        call    take_argument
add_argument:
        local
        cmpw    (acc_exponent),(arg_exponent)
        jrnc    ordered
        call    exchange
ordered:
        mv      ba,(acc_exponent)
        mv      i,(arg_exponent)
        sub     ba,i
        jrz     aligned
        mv      i,28
        sub     i,ba
        jpc     normalise               ; too small to count
        mvw     (arg_exponent),(acc_exponent)
shift:  mv      il,DIGIT_BYTES-1
        dsrl    (arg_digits)
        dec     a
        jrnz    shift

aligned:
        mv      il,DIGIT_BYTES
        cmp     (acc),(arg)
        jrnz    differ
        dadl    (acc_last),(arg_last)
        jr      normalise
differ: dsbl    (acc_last),(arg_last)
        jrnc    normalise
        mv      il,DIGIT_BYTES
        dadl    (acc_last),(arg_last)   ; the other was the larger
        call    exchange
        jr      aligned
        endl

; Shifts the first digit into its place.
normalise:
        local
right:  cmp     (acc_carry),0
        jrz     left
        mv      il,DIGIT_BYTES
        dsrl    (acc_carry)
        step_exponent inc
        jr      right
left:   test    (acc_digits),$f0
        jrnz    done
        mv      il,DIGIT_BYTES-1
        dsll    (acc_last)
        jrz     make_zero
        step_exponent dec
        jr      left
done:   ret
        endl

make_zero:
        mv      (acc),0
        mvw     (acc_exponent),0
clear_digits:
        mv      (acc_carry),0
        mv      il,DIGIT_BYTES-1
        mvl     (acc_digits),(acc_carry)
        ret

; Adds the argument as often as each digit says, from the last digit up.
multiply_number:
        local
        call    take_argument
        xor     (acc),(arg)
        mv      ba,(acc_exponent)
        mv      i,(arg_exponent)
        add     ba,i
        mv      i,BIAS
        sub     ba,i
        mv      (acc_exponent),ba
        mv      il,DIGIT_BYTES
        mvl     (quotient),(acc_carry)
        call    clear_digits
        mv      (tally),28
digit:  mv      il,DIGIT_BYTES
        dsrl    (acc_carry)
        mv      a,(quotient_last)
        and     a,$0f
        jrz     next
again:  mv      il,DIGIT_BYTES
        dadl    (acc_last),(arg_last)
        dec     a
        jrnz    again
next:   mv      il,DIGIT_BYTES
        dsrl    (quotient)
        dec     (tally)
        jrnz    digit
        jp      normalise
        endl

; Long division, to one digit more than is kept, since the first may be 0.
divide_number:
        local
        call    take_argument
        cmp     (arg_digits),0
        jpz     maths_failed
        xor     (acc),(arg)
        mv      ba,(acc_exponent)
        mv      i,(arg_exponent)
        sub     ba,i
        mv      i,BIAS-1
        add     ba,i
        mv      (acc_exponent),ba
        mv      (quotient_last),0
        mv      (tally),29
digit:  mv      il,DIGIT_BYTES
        dsll    (quotient_last)
        mv      a,-1
again:  inc     a
        mv      il,DIGIT_BYTES
        dsbl    (acc_last),(arg_last)
        jrnc    again
        or      (quotient_last),a
        mv      il,DIGIT_BYTES
        dadl    (acc_last),(arg_last)
        mv      il,DIGIT_BYTES
        dsll    (acc_last)
        dec     (tally)
        jrnz    digit
        mv      il,DIGIT_BYTES
        mvl     (acc_carry),(quotient)
        jp      normalise
        endl

; Drops the fraction. Beside 10 to the 27th, there is no room for one.
truncate:
        local
        below   no_fraction
        jrnc    done
        mv      (arg),(acc)
        call    add_argument
        and     (acc_digits),$0f
        jp      normalise
done:   ret
        endl

; Rounds to 22 digits, so that a result that is exact comes out so, whatever the last digits have gathered.
settle: mv      a,$50
        mv      il,13
        dadl    (acc_digits+11),a
        mvp     (acc_digits+11),0
        jp      normalise

; Returns in X the size of a whole number below 1000, which is used up.
to_binary:
        local
        mv      x,0
next:   mv      ba,BIAS
        cmpw    (acc_exponent),ba
        jrc     done
        add     x,x
        mv      y,x
        add     x,x
        add     x,x
        add     x,y                     ; ten times
        mv      il,DIGIT_BYTES
        dsll    (acc_last)
        mv      a,(acc_carry)
        and     a,$0f
        add     x,a
        step_exponent dec
        jr      next
done:   ret
        endl

; Takes the signed word in BA as a number. It must be small.
from_binary:
        local
        mv      y,ba
        call    make_zero
        mv      a,b
        test    a,$80
        jrz     count
        mv      (acc),NEGATIVE
        mv      ba,0
        mv      i,y
        sub     ba,i
        mv      y,ba
count:  mvw     (acc_exponent),BIAS+3
        mv      a,1
        inc     y
next:   dec     y
        jpz     normalise
        mv      il,2
        dadl    (acc_digits+1),a
        jr      next
        endl

        end
