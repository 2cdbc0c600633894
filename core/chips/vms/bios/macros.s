; Points TRH:TRL at something in ROM, for LDC.
%macro point %address
        mov #<%address,trl
        mov #>%address,trh
%end

%macro pen %x, %y
        mov #%x,pen_x
        mov #%y,pen_y
%end

; Fills whole rows of the screen with a pattern of 8 dots.
%macro fill %top, %height, %pattern
        mov #%top,row
        mov #%height,rows_left
        mov #%pattern,c
        callf fill_rows
%end

; Reads one byte of the directory entry in `slot`.
%macro entry %offset
        mov #%offset,acc
        call read_entry
%end

; Takes this many cycles, an even number from 8 up, and changes nothing.
%macro pause %cycles
        push b
        mov #(%cycles-6)/2,b
.again%: dbnz b,.again%
        pop b
%end
