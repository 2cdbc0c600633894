; The maths driver's commands. Each starts with X or Y in the accumulator, and leaves its result there.

; Each comparison is the outcomes for which it is true.
LESS:           equ     1
EQUAL:          equ     2
GREATER:        equ     4

is_unequal:
        mv      a,LESS+GREATER
        jr      compare_numbers
is_less:
        mv      a,LESS
        jr      compare_numbers
is_greater:
        mv      a,GREATER
        jr      compare_numbers
is_equal:
        mv      a,EQUAL
        jr      compare_numbers
is_at_most:
        mv      a,LESS+EQUAL
        jr      compare_numbers
is_at_least:
        mv      a,GREATER+EQUAL
compare_numbers:
        local
        pushs   a
        call    subtract_number
        pops    a
        cmp     (acc_digits),0
        jrz     equal
        test    (acc),NEGATIVE
        jrnz    less
        ror     a
equal:  ror     a
less:   test    a,1
        jpz     make_zero
        take    one
        jp      negate
        endl

; A whole power below 100 is multiplied out. Any other is e to the X ln Y.
power:  local
        take    number_x
        call    truncate
        minus   number_x
        cmp     (acc_digits),0
        jrnz    fraction
        take    number_x
        below   hundred
        jrc     small
        times   one_half
        keep    held
        call    truncate
        minus   held
        mv      a,0
        cmp     (acc_digits),0
        jrz     even
        mv      a,[number_y]            ; an odd power keeps the sign
even:   pushs   a
        and     [number_y],0
        call    fraction
        mv      (acc),[s++]
        jp      normalise

fraction:
        take    number_y
        cmp     (acc_digits),0
        jrz     of_zero
        call    logarithm
        times   number_x
        call    exponential
        jp      settle
of_zero:
        test    [number_x],NEGATIVE
        jpnz    maths_failed
        ret

small:  call    to_binary
        mv      ba,x
        pushs   a
        take    one
        keep    held
bit:    pops    a
        rc
        shr     a
        pushs   a
        jrnc    square
        take    held
        times   number_y
        keep    held
square: mv      a,[s]
        cmp     a,0
        jrz     raised
        take    number_y
        times   number_y
        keep    number_y
        jr      bit
raised: pops    a
        take    held
        test    [number_x],NEGATIVE
        jpz     succeed
        take    one
        mv      x,held
        jp      divide_number
        endl

do_exp: call    exponential
        jp      settle

do_ln:  call    logarithm
        jp      settle

do_log: call    logarithm
        over    ln_10
        jp      settle

do_root:
        call    square_root
        jp      settle

do_sin: call    sine
        jp      settle

do_cos: call    cosine
        jp      settle

do_tan: call    cosine
        keep    number_y
        take    number_x
        call    sine
        over    number_y
        jp      settle

do_atan:
        call    arctangent
        jp      settle

; Twice the arctangent of x / (1 + root((1-x)(1+x))).
do_asin:
        plus    one
        keep    held
        take    one
        minus   number_x
        times   held
        call    square_root
        plus    one
        keep    held
        take    number_x
        over    held
double_angle:
        call    arctangent
        times   two
        jp      settle

; Twice the arctangent of root((1-x)/(1+x)).
do_acos:
        local
        plus    one
        cmp     (acc_digits),0
        jrz     straight
        keep    held
        take    one
        minus   number_x
        over    held
        call    square_root
        jr      double_angle
straight:
        mv      x,half_turn
        jp      take_number
        endl

; Minutes and seconds are read in one base, kept in series_factor, and written in the other, kept in number_y.
from_sexagesimal:
        take    hundred
        keep    series_factor
        take    sixty
        jr      rebase
to_sexagesimal:
        take    sixty
        keep    series_factor
        take    hundred
rebase: local
        keep    number_y
        take    number_x
        call    split
        keep    number_x                ; the minutes, with their fraction
        take    rest
        keep    series_sum
        take    number_x
        call    split
        over    number_y
        plus    rest
        over    number_y
        plus    series_sum
        jp      settle

; Keeps the whole part in rest, and leaves the fraction times the base.
split:  keep    held
        call    truncate
        keep    rest
        take    held
        minus   rest
        mv      x,series_factor
        jp      multiply_number
        endl

absolute:
        mv      (acc),0
        ret

floor:  call    truncate
        keep    held
        take    number_x
        minus   held
        mv      a,(acc)
        pushs   a
        take    held
        pops    a
        test    a,NEGATIVE
        jpz     succeed
        mv      x,one
        jp      subtract_number

signum: cmp     (acc_digits),0
        jpz     succeed
        mv      [--s],(acc)
        take    one
        mv      (acc),[s++]
        ret

; A linear congruence on 12 digits after the point. Each reset starts the same series.
random: local
        take    random_seed
        times   random_factor
        plus    random_step
        keep    held
        call    truncate
        call    negate
        plus    held
        keep    random_seed
        take    number_x
        test    (acc),NEGATIVE
        jrnz    fraction
        below   one
        jrc     fraction
        call    truncate
        times   random_seed
        call    truncate
        mv      x,one
        jp      add_number
fraction:
        mv      x,random_seed
        jp      take_number
        endl

        end
