; Dots, lines and boxes. Coordinates are signed words, and whatever is off the screen is left out.

; IOCS 0, $4C: sets (A = 0), clears (1) or inverts (2) the dot at X, Y.
put_dot:
        mv      (mode),a
        call    take_point
        call    plot
        rc
        ret

; IOCS 0, $4D: returns the dot at X, Y in A: 1 if dark, 0 if clear, and $FF if off the screen.
get_dot:
        call    take_point
        call    sample
        mv      (caller_ba),a
        rc
        ret

; IOCS 0, $4A: draws the 1 bits of A downwards from X, Y, starting with bit 0, in dot_mode.
put_dots:
        local
        mv      (mode),[dot_mode]
        mv      (pattern),a
        call    take_point
        mv      (count),8
next:   ror     (pattern)
        jrnc    skip
        call    plot
skip:   call    dot_below
        jrnz    next
        rc
        ret
        endl

; IOCS 0, $4B: returns in A the 8 dots downwards from X, Y.
get_dots:
        local
        call    take_point
        mv      (count),8
next:   call    sample
        xor     a,1
        cmp     a,1                     ; carry if the dot is dark
        shr     (caller_ba)
        call    dot_below
        jrnz    next
        rc
        ret
        endl

; Moves down a dot, and counts (count) down.
dot_below:
        mv      ba,(dot_y)
        inc     ba
        mv      (dot_y),ba
        dec     (count)
        ret

; IOCS 0, $4F: fills the box with corners X, Y and (bx), (dx), a line at a time.
fill_box:
        local
        mvw     (dot_y),0
next:   mv      ba,(dot_y)              ; a row is inside unless both corners are on one side of it
        mv      i,(caller_y)
        sub     ba,i
        jrz     inside
        mv      a,b
        mv      (bits),a
        mv      ba,(dot_y)
        mv      i,(dx)
        sub     ba,i
        jrz     inside
        mv      a,b
        xor     a,(bits)
        test    a,$80
        jrz     outside
inside: mv      ba,(dot_y)
        call    line_to
outside:
        inc     (dot_y)
        cmp     (dot_y),HEIGHT
        jrc     next
        ret
        endl

; With the end's coordinate in BA, finds how far a line goes along one axis, and which way.
        macro   measure_axis,AXIS
        local
        mvw     (step_AXIS),1
        mv      i,(dot_AXIS)
        sub     ba,i
        mv      (span_AXIS),ba
        test    (span_AXIS+1),$80
        jrz     done
        mvw     (step_AXIS),-1
        mv      i,0
        sub     i,ba
        mv      (span_AXIS),i
done:   endl
        endm

; Moves a dot along one axis on (span) out of every (steps) turns, evenly spread.
        macro   follow_axis,AXIS
        local
        mv      ba,(error_AXIS)
        mv      i,(span_AXIS)
        sub     ba,i
        mv      (error_AXIS),ba
        jrnc    done
        mv      i,(steps)
        add     ba,i
        mv      (error_AXIS),ba
        mv      ba,(dot_AXIS)
        mv      i,(step_AXIS)
        add     ba,i
        mv      (dot_AXIS),ba
done:   endl
        endm

; IOCS 0, $4E: draws a line from X, Y to (bx), (dx), in dot_mode and line_pattern.
draw_line:
        mvw     (dot_y),(caller_y)
        mv      ba,(dx)

; Draws from the caller's X and (dot_y) to (bx) and BA.
line_to:
        local
        measure_axis y
        mvw     (dot_x),(caller_x)
        mv      ba,(bx)
        measure_axis x
        mvw     (steps),(span_x)
        cmpw    (span_x),(span_y)
        jrnc    begin
        mvw     (steps),(span_y)

begin:  mvw     (error_x),(steps)       ; starting halfway rounds to the nearest dot
        rc
        shr     (error_x+1)
        shr     (error_x)
        mvw     (error_y),(error_x)
        mv      (mode),[dot_mode]
        mvw     (pattern),[line_pattern]
        mv      ba,(steps)
        mv      x,ba
        inc     x                       ; dots to go

next:   mv      a,(pattern+1)
        shl     a                       ; the pattern's top bit comes round to the bottom
        shl     (pattern)
        shl     (pattern+1)
        jrnc    gap
        call    plot
gap:    dec     x
        jpz     succeed
        follow_axis x
        follow_axis y
        jr      next
        endl

take_point:
        mvw     (dot_x),(caller_x)
        mvw     (dot_y),(caller_y)
        ret

; Draws the dot at (dot_x), (dot_y) in (mode). Keeps X.
plot:   local
        call    find_dot
        jrc     done
        call    read_column
        cmp     (mode),2
        jrnc    invert
        or      a,(bits)
        cmp     (mode),0
        jrz     store
invert: xor     a,(bits)                ; clearing is setting, then inverting
store:  call    write_column
done:   ret
        endl

; Returns that dot in A, as get_dot does.
sample: local
        call    find_dot
        mv      a,$ff
        jrc     done
        call    read_column
        and     a,(bits)
        jrz     done
        mv      a,1
done:   ret
        endl

; Sets (row) and the mask (bits) for that dot, or the carry if it is off the screen.
find_dot:
        local
        mv      ba,WIDTH-1
        mv      i,(dot_x)
        sub     ba,i
        jrc     done
        mv      ba,HEIGHT-1
        mv      i,(dot_y)
        sub     ba,i
        jrc     done
        mv      a,(dot_y)
        rol     a
        swap    a                       ; with the ROL, three bits to the right
        and     a,3
        mv      (row),a
        mv      a,(dot_y)
        and     a,7
        mv      y,masks
        add     y,a                     ; leaves the carry clear
        mv      (bits),[y]
done:   ret

masks:  db      $01,$02,$04,$08,$10,$20,$40,$80
        endl

        end
