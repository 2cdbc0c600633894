; Every interrupt comes to one address. From there it goes through a vector in RAM, which a program may change.
; A vector's routine may use BA, I, X and Y, and ends with RETF.

IR_OPCODE:      equ     $fe
RESUME_AT:      equ     12              ; from S: 10 bytes of registers, then IMR and F, then the return address

interrupt:
        local
        pushs   ba
        pushs   i
        pushs   x
        pushs   y
        mv      x,[s+RESUME_AT]         ; IR saves its own address, which is the only sign of it
        mv      a,[x++]
        cmp     a,IR_OPCODE
        jrz     software

        mv      a,(ISR)
        and     a,(IMR)
        jrz     done                    ; the source was masked just as it interrupted
        mv      x,vectors
        mv      il,1                    ; the lowest request is served; any other interrupts again after RETI
find:   mv      y,[x++]
        ror     a
        jrc     found
        add     il,il
        jr      find

found:  pushs   il
        mv      x,y
        callf   through_vector
        pops    a
        xor     a,$ff
        and     (ISR),a                 ; only software can withdraw a request
        jr      done

software:
        mv      [s+RESUME_AT],x
        mv      x,[ir_vector]
        callf   through_vector

done:   pops    y
        pops    x
        pops    i
        pops    ba
        reti
        endl

; The CPU cannot call through a register, so CALLF comes here to jump through one.
through_vector:
        jp      x

on_fast_timer:
        call    scan_keys
        call    repeat_held_key
        retf

on_slow_timer:
        mv      a,[half_seconds]
        inc     a
        mv      [half_seconds],a
        mv      ba,[idle_time]
        inc     ba
        mv      [idle_time],ba
on_other:
        retf

reset_vectors:
        local
        mv      x,vectors
        mv      y,on_fast_timer
        mv      [x++],y
        mv      y,on_slow_timer
        mv      [x++],y
        mv      y,on_other
        mv      il,6                    ; five more sources, and IR
next:   mv      [x++],y
        dec     il
        jrnz    next
        ret
        endl

        end
