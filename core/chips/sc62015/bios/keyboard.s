; Scanning the key matrix into a buffer. The fast timer does this, so none of it may touch the LCD.

STROBES:        equ     12
SHIFT_KEY:      equ     $40             ; in the first strobe's inputs
CTRL_KEY:       equ     $80
KEY_RING_MASK:  equ     63
KEY_RING_ROOM:  equ     62
ON_CODE:        equ     $03             ; as a character, and as a matrix code

; Buffers each key that has gone down since the last scan. Call it with interrupts off.
scan_keys:
        local
        call    sense_on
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

; ON has a pin of its own.
sense_on:
        local
        test    (SSR),ON_KEY
        jrnz    down
        cmp     [on_state],0
        jrz     done
        and     [on_state],0
        and     [held_key],0
        ret
down:   or      [on_state],ON_DOWN
        mv      a,ON_CODE
        mv      [held_key],a
done:   ret
        endl

; A has a bit for each key of one strobe that has changed, and Y is that strobe's row of the keymap. Keeps I, X and Y.
keys_changed:
        local
        pushs   i
        pushs   x
        pushs   y
        and     [repeat_wait],0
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
        cmp     a,KEY_OFF
        jrc     done                    ; SHIFT and CTRL
        cmp     a,KEY_HYP
        jrz     done
        cmp     a,KEY_SECOND
        jrz     second_lock
        cmp     a,KEY_CAPS
        jrz     caps_lock
        call    key_code
        mv      [repeat_key],ba
        mv      il,[repeat_delay]
        mv      [repeat_wait],il
        jr      buffer_key

caps_lock:
        xor     [key_modes],CAPS
        call    key_code
        jr      buffer_key
second_lock:
        xor     [key_modes],SECOND
done:   ret
        endl

; For the key at Y with matrix code A, returns a character in A, or 0 there and an extended code in B.
key_code:
        local
        cmp     a,FIRST_TYPING
        jrc     command
        cmp     a,KEY_HYP
        jrc     typing
        add     a,$30                   ; the calculator's keys
command:
        test    [keys_down],CTRL_KEY
        jrnz    with_control
        call    is_shifted
        jrnz    with_shift
        mv      b,a
        mv      a,[y]
        cmp     a,0
        jrnz    character
        ret
with_control:
        add     a,$40
        cmp     a,KEY_OFF+$40
        jrnz    extended
        mv      a,$0f
        jr      extended
with_shift:
        add     a,$20
extended:
        mv      b,a
        mv      a,0
        ret

typing: call    is_shifted
        jrz     plain
        mv      a,[y+shifted_keymap-keymap]
        cmp     a,0
        jrnz    cased
plain:  mv      a,[y]
cased:  cmp     a,'A'
        jrc     character
        cmp     a,'Z'+1
        jrnc    character
        test    [keys_down],CTRL_KEY
        jrnz    control
        test    [key_modes],CAPS
        jrnz    character
        or      a,$20
        jr      character
control:
        and     a,$1f
character:
        ex      a,b
        mv      a,0
        ex      a,b
        ret
        endl

; Clears Z if SHIFT is down or 2ndF is on, and uses 2ndF up. Keeps A.
is_shifted:
        local
        test    [key_modes],SECOND
        jrz     held
        and     [key_modes],$ff-SECOND
        cmp     a,0                     ; no matrix code is 0
        ret
held:   test    [keys_down],SHIFT_KEY
        ret
        endl

repeat_held_key:
        local
        mv      a,[repeat_wait]
        cmp     a,0
        jrz     done
        dec     a
        mv      [repeat_wait],a
        jrnz    done
        mv      a,[repeat_period]
        mv      [repeat_wait],a
        mv      ba,[repeat_key]
        jr      buffer_key
done:   ret
        endl

; Buffers what key_code returned. An extended code goes in after a zero. Keeps Y.
buffer_key:
        local
        cmp     a,0
        jrnz    buffer_byte
        call    buffered_count
        cmp     a,KEY_RING_ROOM-1
        jrnc    done                    ; there is no room for both
        mv      a,b
        pushs   a
        mv      a,0
        call    buffer_byte
        pops    a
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
