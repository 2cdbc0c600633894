; Addresses and constants.

; Internal memory that programs know

bl:             equ     $d4             ; parameters of the services
bh:             equ     $d5
bx:             equ     $d4
cl:             equ     $d6
dx:             equ     $d8
si:             equ     $da
di:             equ     $dd
work_pointer:   equ     $e6             ; points to iocs_work
base_pointer:   equ     $ec             ; BP

; Internal memory that a service borrows. It is saved on the way in and put back on the way out.

BORROWED:       equ     $b0
BORROWED_SIZE:  equ     36
caller_ba:      equ     $b0             ; the caller's registers; a service leaves its results here
caller_i:       equ     $b2
caller_x:       equ     $b4
caller_y:       equ     $b7
row:            equ     $ba             ; a text row, which is also 8 rows of dots
column:         equ     $bb
count:          equ     $bc
ink:            equ     $bd             ; $FF for reverse video, else 0
bits:           equ     $be
mode:           equ     $bf
dot_x:          equ     $c0             ; these and the rest are words
dot_y:          equ     $c2
span_x:         equ     $c4
span_y:         equ     $c6
step_x:         equ     $c8
step_y:         equ     $ca
error_x:        equ     $cc
error_y:        equ     $ce
steps:          equ     $d0
pattern:        equ     $d2
scanned:        equ     $eb             ; borrowed by the key scan, which can interrupt a service

; System variables at the addresses that Sharp's ROM uses

SYSTEM_AREA:    equ     $bfc00
SYSTEM_SIZE:    equ     $400
console_column: equ     $bfc27
console_row:    equ     $bfc28
line_pattern:   equ     $bfc2a          ; 16 dots, from the top bit
dot_mode:       equ     $bfc96          ; 0 sets, 1 clears, 2 inverts
annunciators:   equ     $bfc97          ; a byte for each of four groups
key_modes:      equ     $bfc99          ; group 2
cursor_column:  equ     $bfc9b
cursor_row:     equ     $bfc9c
console_width:  equ     $bfc9d
console_height: equ     $bfc9e
display_mode:   equ     $bfca1
held_key:       equ     $bfcb5          ; the matrix code of the key that is down, or 0
vectors:        equ     $bfcc6          ; a far routine for each bit of ISR
ir_vector:      equ     $bfcdb          ; and one for the IR instruction
machine_area:   equ     $bfd1a          ; points to the RAM reserved for machine code
iocs_work:      equ     $bfd40
key_capacity:   equ     $bfd54          ; iocs_work+$14

; This ROM's own variables

cursor_style:   equ     $bfd60
cursor_drawn:   equ     $bfd61          ; 1 while the cursor is on the glass
half_seconds:   equ     $bfd62
any_key:        equ     $bfd63          ; not 0 if the last scan found a key down
repeat_key:     equ     $bfd64
repeat_wait:    equ     $bfd65          ; in ticks of the fast timer
key_head:       equ     $bfd66          ; where the next byte goes in key_ring
key_tail:       equ     $bfd67          ; where the oldest byte is
keys_down:      equ     $bfd68          ; a byte for each of the 12 strobes
key_ring:       equ     $bfd80
row_buffer:     equ     $bfe10          ; 240 bytes

; The LCD drivers. From a chip's address, +0 takes commands, +2 takes data and +3 gives data.

LCD_BOTH:       equ     $2000
LCD_OUTER:      equ     $2004
LCD_CENTRE:     equ     $2008
DISPLAY_ON:     equ     $3f
SET_COLUMN:     equ     $40
SET_PAGE:       equ     $b8
SET_START:      equ     $c0

WIDTH:          equ     240
HEIGHT:         equ     32
COLUMNS:        equ     40
ROWS:           equ     4

; Bits

KEY_REQUEST:    equ     $04             ; in ISR
ON_REQUEST:     equ     $08
ON_KEY:         equ     $08             ; in SSR
REVERSE:        equ     $40             ; in display_mode
CAPS:           equ     $08             ; in key_modes
SECOND:         equ     $10
ALL_STROBES:    equ     $0fff

; Error codes

RANGE_ERROR:    equ     $01
BREAK:          equ     $ff

; Holds interrupts off until `pops imr`.
        macro   uninterrupted
        pushs   imr
        and     (IMR),$7f
        endm

        end
