; Arithmetic on words (two bytes, low byte first), comparisons, fixed point, fields through a pointer, and jump tables.
; As in MOV, the source comes first. A name that ends in i takes a constant as its source.

        .if !defined(POCKET_MATH)
POCKET_MATH     = 1

        .include "pocket/scratch.s"

; ---- Words

; Copies a word.
%macro mov16 %from, %to
        ld %from
        st %to
        ld %from+1
        st %to+1
%end

; Stores a constant in a word.
%macro mov16i %value, %to
        .assert %value >= -32768 && %value <= 65535, "this constant does not fit in a word"
        mov #%value&$ff,%to
        mov #(%value>>8)&$ff,%to+1
%end

; Adds a word to another. CY = 1 if it carried.
%macro add16 %from, %to
        ld %to
        add %from
        st %to
        ld %to+1
        addc %from+1
        st %to+1
%end

; Adds a constant to a word. CY = 1 if it carried.
%macro add16i %value, %to
        .assert %value >= -32768 && %value <= 65535, "this constant does not fit in a word"
        ld %to
        add #%value&$ff
        st %to
        ld %to+1
        addc #(%value>>8)&$ff
        st %to+1
%end

; Subtracts the first word from the second. CY = 1 if it borrowed.
%macro sub16 %from, %to
        ld %to
        sub %from
        st %to
        ld %to+1
        subc %from+1
        st %to+1
%end

; Subtracts a constant from a word. CY = 1 if it borrowed.
%macro sub16i %value, %to
        .assert %value >= -32768 && %value <= 65535, "this constant does not fit in a word"
        ld %to
        sub #%value&$ff
        st %to
        ld %to+1
        subc #(%value>>8)&$ff
        st %to+1
%end

; Changes a word's sign.
%macro neg16 %word
        xor acc
        sub %word
        st %word
        xor acc
        subc %word+1
        st %word+1
%end

; ---- Comparisons. Each leaves the difference in ACC and B, and is followed by one of the branches below.

; Compares a byte with another: cmp8 a, b and then blo goes there if a < b.
%macro cmp8 %left, %right
        ld %left
        sub %right
        st b
%end

; Compares a byte with a constant.
%macro cmp8i %left, %value
        ld %left
        sub #%value
        st b
%end

; Compares a word with another.
%macro cmp16 %left, %right
        ld %left
        sub %right
        st b
        ld %left+1
        subc %right+1
%end

; Compares a word with a constant.
%macro cmp16i %left, %value
        .assert %value >= -32768 && %value <= 65535, "this constant does not fit in a word"
        ld %left
        sub #%value&$ff
        st b
        ld %left+1
        subc #(%value>>8)&$ff
%end

; Branches if they were equal.
%macro beq %target
        or b
        bz %target
%end

; Branches if they were not equal.
%macro bneq %target
        or b
        bnz %target
%end

; Branches if the first was lower, unsigned.
%macro blo %target
        bp psw,cy,%target
%end

; Branches if the first was higher or the same, unsigned.
%macro bhs %target
        bn psw,cy,%target
%end

; Branches if the first was higher, unsigned.
%macro bhi %target
        bp psw,cy,.no%
        bneq %target
.no%:
%end

; Branches if the first was lower or the same, unsigned.
%macro bls %target
        bp psw,cy,%target
        beq %target
%end

; Branches if the first was less, signed. An overflow has turned the difference's sign over.
%macro blt %target
        bn psw,ov,.true_sign%
        not1 acc,7
.true_sign%:
        bp acc,7,%target
%end

; Branches if the first was greater or equal, signed.
%macro bge %target
        bn psw,ov,.true_sign%
        not1 acc,7
.true_sign%:
        bn acc,7,%target
%end

; Branches if the first was greater, signed.
%macro bgt %target
        bn psw,ov,.true_sign%
        bp acc,7,%target
        br .no%
.true_sign%:
        bp acc,7,.no%
        bneq %target
.no%:
%end

; Branches if the first was less or equal, signed.
%macro ble %target
        bn psw,ov,.true_sign%
        bn acc,7,%target
        br .no%
.true_sign%:
        bp acc,7,%target
        beq %target
.no%:
%end

; ---- Fixed point: a signed word that counts 256ths, so that its high byte is the whole part. add16 and cmp16 work on it.

FIXED_ONE       = 256

; Adds a fixed-point speed to a byte that keeps the fraction. ACC = the whole dots to move in this frame, signed.
%macro step_fixed %speed, %fraction
        ld %fraction
        add %speed
        st %fraction
        ld %speed+1
        addc #0
%end

; Multiplies the second fixed-point word by the first, rounding down.
%macro mul_fixed %by, %word
        mov16 %by, pocket_scratch
        mov16 %word, pocket_scratch+2
        callf pocket_multiply
        st %word+1
        ld c
        st %word
%end

; ACC x 256 + C = the middle two bytes of the product of two signed words.
pocket_multiply:
        ld pocket_scratch               ; by the low byte
        callf .times
        st trl
        ld b
        st trh
        ld pocket_scratch+1             ; by the high byte
        callf .times
        xch c
        add trl
        xch c
        addc trh
        bn pocket_scratch+1,7,.first    ; MUL took a negative word for 65,536 more than it is
        sub pocket_scratch+2
.first:
        bn pocket_scratch+3,7,.second
        sub pocket_scratch
.second:
        ret
.times:
        st b
        ld pocket_scratch+2
        st c
        ld pocket_scratch+3
        mul
        ret

; ---- Fields of the struct that R0 points at. These change R1.

; Points R1 at a field, so that @R1 is that field: point_field Enemy.speed
%macro point_field %offset
        ld $00
        add #%offset
        st $01
%end

; Loads ACC from a field.
%macro ld_field %offset
        point_field %offset
        ld @r1
%end

; Stores ACC in a field.
%macro st_field %offset
        st $01
        ld $00
        add #%offset
        xch $01
        st @r1
%end

; ---- Jump tables

; Jumps to address number ACC, from 0 to 127, of a table of .word lines.
%macro jump_through %table
        mov #<%table,trl
        mov #>%table,trh
        jmpf pocket_jump
%end

; The chip has no computed jump, but RET goes wherever the stack says.
pocket_jump:
        add acc
        st b
        ldc
        push acc
        ld b
        inc acc
        ldc
        push acc
        ret

        .endif
