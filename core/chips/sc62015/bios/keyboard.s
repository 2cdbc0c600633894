; Scanning the key matrix into a buffer. The fast timer does this, so none of it may touch the LCD.

STROBES:        equ     12
SHIFT_KEY:      equ     $40             ; in the first strobe's inputs
CTRL_KEY:       equ     $80
KEY_RING_MASK:  equ     63
KEY_RING_ROOM:  equ     62
REPEAT_DELAY:   equ     40              ; in ticks of 16 ms
REPEAT_PERIOD:  equ     5

; Buffers each key that has gone down since the last scan. Call it with interrupts off.
scan_keys:
        local
        mvw     [--s],(KOL)             ; the program may be in the middle of a scan of its own
        mvw     (KOL),ALL_STROBES
        mv      a,(KI)
        cmp     a,0
        jrnz    scan
        cmp     [any_key],0
        jrz     done                    ; the usual case: nothing is down, and nothing was

scan:   mv      [--s],(scanned)
        mv      a,0
        mv      [any_key],a
        mv      x,keys_down
        mv      y,keymap
        mv      i,1
strobe: mv      (KOL),i
        mv      (scanned),(KI)
        cmp     (scanned),0
        jrz     compare
        or      [any_key],1
compare:
        mv      a,[x]
        mv      [x++],(scanned)
        xor     a,(scanned)
        jrz     next
        call    keys_changed
next:   mv      a,8
        add     y,a
        add     i,i
        mv      ba,ALL_STROBES
        sub     ba,i
        jrnc    strobe
        mv      (scanned),[s++]

done:   mvw     (KOL),[s++]
        and     (ISR),$ff-KEY_REQUEST   ; the scan itself raises it
        ret
        endl

; A has a bit for each key of one strobe that has changed, and Y is that strobe's row of the keymap. Keeps I, X and Y.
keys_changed:
        local
        pushs   i
        pushs   x
        pushs   y
        and     [repeat_key],0
        and     [held_key],0
        and     (scanned),a             ; those that went down
next:   rc
        shr     (scanned)
        jrnc    skip
        call    key_down
skip:   inc     y
        cmp     (scanned),0
        jrnz    next
        pops    y
        pops    x
        pops    i
        ret
        endl

; Y is a key's place in the keymap. Keeps Y.
key_down:
        local
        mv      a,[y+matrix_codes-keymap]
        mv      [held_key],a
        mv      a,[y]
        cmp     a,0
        jrz     done
        cmp     a,KEY_CAPS
        jrz     caps_lock
        cmp     a,KEY_SECOND
        jrz     second_lock

        test    [keys_down],SHIFT_KEY
        jrnz    shifted
        test    [key_modes],SECOND
        jrz     letter
shifted:
        and     [key_modes],$ff-SECOND
        mv      a,[y+shifted_keymap-keymap]
        cmp     a,0
        jrnz    accept
        mv      a,[y]

letter: cmp     a,'A'
        jrc     accept
        cmp     a,'Z'+1
        jrnc    accept
        test    [keys_down],CTRL_KEY
        jrnz    control
        test    [key_modes],CAPS
        jrnz    accept
        or      a,$20
        jr      accept
control:
        and     a,$1f

accept: mv      [repeat_key],a
        mv      il,REPEAT_DELAY
        mv      [repeat_wait],il
        jr      buffer_key

caps_lock:
        xor     [key_modes],CAPS
        ret
second_lock:
        xor     [key_modes],SECOND
done:   ret
        endl

repeat_held_key:
        local
        cmp     [repeat_key],0
        jrz     done
        mv      a,[repeat_wait]
        dec     a
        mv      [repeat_wait],a
        jrnz    done
        mv      a,REPEAT_PERIOD
        mv      [repeat_wait],a
        mv      a,[repeat_key]
        jr      buffer_key
done:   ret
        endl

; Buffers a value from the keymap. An extended code goes in after a zero. Keeps Y.
buffer_key:
        local
        test    a,EXTENDED
        jrz     buffer_byte
        pushs   a
        call    buffered_count
        cmp     a,KEY_RING_ROOM-1
        pops    a
        jrnc    done                    ; there is no room for both
        pushs   a
        mv      a,0
        call    buffer_byte
        pops    a
        and     a,$ff-EXTENDED
        jr      buffer_byte
done:   ret
        endl

; Adds A to the buffer, unless it is full. Keeps Y.
buffer_byte:
        local
        mv      b,a
        call    buffered_count
        cmp     a,KEY_RING_ROOM
        jrnc    done
        mv      a,[key_head]
        mv      x,key_ring
        add     x,a
        inc     a
        and     a,KEY_RING_MASK
        mv      [key_head],a
        mv      a,b
        mv      [x],a
done:   ret
        endl

; Returns in A how many bytes are waiting, and Z if none is. Keeps B, X and Y.
buffered_count:
        mv      a,[key_head]
        mv      il,[key_tail]
        sub     a,il
        and     a,KEY_RING_MASK
        ret

; Returns the oldest byte in A.
oldest_byte:
        mv      a,[key_tail]
        mv      x,key_ring
        add     x,a
        mv      a,[x]
        ret

; The same, and drops it from the buffer. Keeps B.
take_byte:
        call    oldest_byte
        pushs   a
        mv      a,[key_tail]
        inc     a
        and     a,KEY_RING_MASK
        mv      [key_tail],a
        pops    a
        ret

        end
