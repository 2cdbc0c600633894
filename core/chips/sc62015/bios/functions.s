; Functions of the accumulator. Angles are in degrees.

; Newton's method. From a guess that is within a factor of 4, seven rounds give every digit.
square_root:
        local
        test    (acc),NEGATIVE
        jpnz    maths_failed
        cmp     (acc_digits),0
        jrz     done
        keep    radicand
        mv      ba,(acc_exponent)
        mv      i,BIAS
        add     ba,i
        mv      (acc_exponent),ba
        shr     (acc_exponent+1)
        shr     (acc_exponent)
        call    clear_digits
        mv      (acc_digits),$30
        mv      a,7
next:   pushs   a
        keep    root
        take    radicand
        over    root
        plus    root
        times   one_half
        pops    a
        dec     a
        jrnz    next
done:   ret
        endl

; Begins a series with the accumulator as its first term, and 1 as the index of that.
begin_series:
        keep    series_sum
        keep    series_term
        take    one
        keep    series_index
        ret

; Adds the accumulator to the series. Sets the carry once the terms no longer count.
add_term:
        local
        mv      ba,(acc_exponent)
        mv      i,28
        test    [maths_double],1
        jrnz    precise
        mv      i,24                    ; still enough for an exact result to settle
precise:
        add     ba,i
        pushs   ba
        plus    series_sum
        keep    series_sum
        pops    ba
        mv      i,(acc_exponent)
        inc     i
        sub     ba,i
        ret
        endl

; Each term is the last times series_factor, divided by the next series_stride whole numbers.
factorial_series:
        local
        call    begin_series
term:   mv      a,[series_stride]
divide: pushs   a
        take    series_index
        plus    one
        keep    series_index
        take    series_term
        over    series_index
        keep    series_term
        pops    a
        dec     a
        jrnz    divide
        times   series_factor
        keep    series_term
        cmp     (acc_digits),0
        jrz     ended
        call    add_term
        jrnc    term
ended:  mv      x,series_sum
        jp      take_number
        endl

; x + xf/3 + xff/5 and so on, where f is series_factor.
odd_series:
        local
        call    begin_series
term:   take    series_index
        plus    two
        keep    series_index
        take    series_term
        times   series_factor
        keep    series_term
        over    series_index
        cmp     (acc_digits),0
        jrz     ended
        call    add_term
        jrnc    term
ended:  mv      x,series_sum
        jp      take_number
        endl

; Makes series_factor the accumulator's square, with sign A.
square_factor:
        pushs   a
        keep    series_term
        times   series_term
        mv      (acc),[s++]
        keep    series_factor
        mv      x,series_term
        jp      take_number

; The whole powers of ten go to the exponent. The series is of an eighth of the rest, and is squared three times.
exponential:
        local
        below   thousand
        jrc     possible
        test    (acc),NEGATIVE
        jpnz    make_zero
        jp      maths_failed
possible:
        keep    held
        over    ln_10
        call    truncate
        keep    rest
        times   ln_10
        call    negate
        plus    held
        times   one_eighth
        keep    series_factor
        mv      a,1
        mv      [series_stride],a
        call    factorial_series
        plus    one
        mv      a,3
square: pushs   a
        keep    held
        times   held
        pops    a
        dec     a
        jrnz    square

        keep    held
        take    rest
        call    to_binary
        mv      i,x
        pushs   i
        take    held
        pops    i
        mv      ba,(acc_exponent)
        test    [rest],NEGATIVE
        jrnz    lower
        add     ba,i
        jr      scaled
lower:  sub     ba,i
scaled: mv      (acc_exponent),ba
        ret
        endl

; Tens and twos are taken out until m is near 1. Then ln m is twice the odd series of (m-1)/(m+1).
logarithm:
        local
        test    (acc),NEGATIVE
        jpnz    maths_failed
        cmp     (acc_digits),0
        jpz     maths_failed
        mv      ba,(acc_exponent)
        mv      i,BIAS
        mv      (acc_exponent),i
        cmp     (acc_digits),$70
        jrc     tens
        dec     i
        mv      (acc_exponent),i
tens:   sub     ba,i
        pushs   ba
        keep    held
        pops    ba
        call    from_binary
        times   ln_10
twos:   keep    rest
        take    held
        below   highest_ratio
        jrc     near
        times   one_half
        keep    held
        take    rest
        plus    ln_2
        jr      twos

near:   plus    one
        keep    series_sum
        take    held
        minus   one
        over    series_sum
        mv      a,0
        call    square_factor
        call    odd_series
        times   two
        mv      x,rest
        jp      add_number
        endl

; Takes whole turns away, exactly, however large the angle is.
within_turn:
        local
next:   below   full_turn
        jrc     done
        mvw     (arg_exponent),(acc_exponent)
        cmp     (acc_digits),$36
        jrnc    fits
        mv      ba,(acc_exponent)
        dec     ba
        mv      (arg_exponent),ba
fits:   mv      (arg),(acc)
        xor     (arg),NEGATIVE
        call    add_argument
        jr      next
done:   ret
        endl

cosine: call    within_turn
        mv      (acc),0
        call    negate
        plus    right_angle

sine:   local
        call    within_turn
        mv      [--s],(acc)
        mv      (acc),0
        below   half_turn
        jrc     upper
        minus   half_turn
        pops    a
        xor     a,NEGATIVE
        pushs   a
upper:  below   right_angle
        jrc     acute
        call    negate
        plus    half_turn
acute:  times   one_degree
        mv      a,NEGATIVE
        call    square_factor
        mv      a,2
        mv      [series_stride],a
        call    factorial_series
        mv      (acc),[s++]
        jp      normalise
        endl

arctangent:
        local
        mv      [--s],(acc)
        mv      (acc),0
        below   one
        jrc     shallow
        keep    held
        take    one
        over    held
        call    up_to_one
        call    negate
        plus    right_angle
        jr      signed
shallow:
        call    up_to_one
signed: mv      (acc),[s++]
        jp      normalise

; Above 15 degrees, the angle is measured from 30.
up_to_one:
        below   tan_15
        jrc     small
        keep    held
        plus    root_3
        keep    rest
        take    held
        times   root_3
        minus   one
        over    rest
        call    small
        mv      x,thirty
        jp      add_number
small:  mv      a,NEGATIVE
        call    square_factor
        call    odd_series
        mv      x,one_degree
        jp      divide_number
        endl

        end
