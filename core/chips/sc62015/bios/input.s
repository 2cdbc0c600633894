; The keyboard's services.

WAIT_FOR_KEY:   equ     $80             ; in A

; IOCS 1, $43: reads a key, waiting if bit 7 of A is set. IL = 1 if there was one, else 0.
; A is its character, or else 0, with an extended code in B. Here a press of ON is a character.
read_key:
        local
        mvw     (caller_i),0
again:  mv      a,(caller_ba)
        call    find_key
        jrc     no_key
        jrnz    found
no_key: cmp     [on_state],ON_DOWN
        jrz     on_key
        test    (caller_ba),WAIT_FOR_KEY
        jrnz    again
        mvw     (caller_ba),0
        jp      succeed

on_key: or      [on_state],ON_REPORTED
        mvw     (caller_ba),ON_CODE
        mv      (caller_i),1
        jp      succeed

found:  mvw     (caller_ba),0
        mv      (caller_i),1
        call    take_byte
        mv      (caller_ba),a
        cmp     a,0
        jpnz    succeed
        call    buffered_count
        jpz     succeed
        call    take_byte
        mv      (caller_ba+1),a
        rc
        ret
        endl

; FCS $05: waits for a byte, and returns it in A, with B = 1. An extended code is two bytes, the first 0.
read_byte:
        local
        call    await_key
        jrc     done
        call    take_byte
        mv      (caller_ba),a
        mv      (caller_ba+1),1
        rc
done:   ret
        endl

; FCS $08: returns the next byte without taking it, waiting if bit 7 of A is set. B = 1 if there is one, else 0.
peek_byte:
        local
        call    find_key
        jrc     done
        mvw     (caller_ba),0
        jrz     done
        call    oldest_byte
        mv      (caller_ba),a
        mv      (caller_ba+1),1
        rc
done:   ret
        endl

; FCS $03: waits for Y bytes, and stores them from X on. Returns X past them, and in Y how many there were.
read_block:
        local
        mvp     (caller_y),0
next:   cmpp    (caller_y),y
        jrnc    done
        pushs   y
        call    await_key
        pops    y
        jrc     done
        call    take_byte
        mv      x,(caller_x)
        mv      [x++],a
        mv      (caller_x),x
        mv      x,(caller_y)
        inc     x
        mv      (caller_y),x
        jr      next
done:   ret
        endl

; FCS $0A: gives a file's position in (si) and its size in (di). The screen and keyboard are never at their end.
stream_information:
        cmp     a,0
        jpnz    out_of_range            ; they have no directory entry
        mvp     (si),0
        mvp     (di),1
        ret

; IOCS 1, $44: puts the A bytes at X in the key buffer.
push_keys:
        local
        mv      y,x
        mv      (count),a
        uninterrupted
next:   sub     (count),1
        jrc     done
        mv      a,[y++]
        call    buffer_byte
        jr      next
done:   pops    imr
        rc
        ret
        endl

; IOCS 1, $45: empties the key buffer.
clear_keys:
        mv      a,[key_head]
        mv      [key_tail],a
        rc
        ret

; Waits for a key if bit 7 of A is set, and else only looks. Z means that there is none; the carry, an error.
find_key:
        test    a,WAIT_FOR_KEY
        jrnz    await_key

; Scans too, since the program may have turned the timer's interrupt off.
poll_keys:
        uninterrupted
        call    scan_keys
        pops    imr
        call    show_annunciators       ; CAPS and 2ndF may have changed
        call    buffered_count
        rc
        ret

; Returns once the buffer holds something, or fails if ON is pressed.
await_key:
        local
        and     [half_seconds],0        ; so that the cursor shows at once
awake:  mv      ba,0
        mv      [idle_time],ba
look:   call    poll_keys
        jrnz    found
        test    (SSR),ON_KEY
        jrnz    broken
        call    is_idle
        jrc     blink
        call    power_off
        jr      awake
blink:  call    blink_cursor
        cmp     [any_key],0
        jrnz    look                    ; HALT stops the fast timer, and the scan must see that key come up

        mvw     [--s],(KOL)
        mvw     (KOL),ALL_STROBES
        and     (ISR),$ff-KEY_REQUEST-ON_REQUEST
        halt                            ; until a key, or the slow timer
        mvw     (KOL),[s++]
        jr      look

found:  call    hide_cursor
        call    buffered_count
        rc
        ret

broken: call    hide_cursor
        mv      a,BREAK
        sc
        ret
        endl

; Clears the carry if a wait for a key has lasted as long as idle_limit.
is_idle:
        local
        mv      ba,[idle_limit]
        mv      i,1
        sub     ba,i
        jrc     done
        mv      i,[idle_time]
        sub     ba,i
        jrc     idle
        sc
done:   ret
idle:   rc
        ret
        endl

        end
