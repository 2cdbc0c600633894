; Addresses and constants.

; Internal memory that programs know

bl:             equ     $d4             ; parameters of the services
bh:             equ     $d5
bx:             equ     $d4
cl:             equ     $d6
ch:             equ     $d7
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

; The same bytes, as the drivers' chain and the files use them

header:         equ     $ba             ; points to a driver's
drive_number:   equ     $bd
letter:         equ     $be
search_step:    equ     $bf             ; 1 or -1
handle:         equ     $c0             ; points into handles, whose record is copied to the next three
open_mode:      equ     $c3
file_entry:     equ     $c4
position:       equ     $c5
file_size:      equ     $c8
end_rule:       equ     $cb
new_handle:     equ     $cc
old_entry:      equ     $cd

; System variables at the addresses that Sharp's ROM uses

SYSTEM_AREA:    equ     $bfc00
SYSTEM_SIZE:    equ     $400
console_column: equ     $bfc27
console_row:    equ     $bfc28
line_pattern:   equ     $bfc2a          ; 16 dots, from the top bit
current_drive:  equ     $bfc7d          ; 6 characters
font_00:        equ     $bfc87          ; each points to the glyph of that character
font_80:        equ     $bfc8a
font_e0:        equ     $bfc8d
font_20:        equ     $bfc90
font_a0:        equ     $bfc93
dot_mode:       equ     $bfc96          ; 0 sets, 1 clears, 2 inverts
annunciators:   equ     $bfc97          ; a byte for each of four groups
key_modes:      equ     $bfc99          ; group 2
cursor_column:  equ     $bfc9b
cursor_row:     equ     $bfc9c
console_width:  equ     $bfc9d
console_height: equ     $bfc9e
display_mode:   equ     $bfca1
first_driver:   equ     $bfca2
held_key:       equ     $bfcb5          ; the matrix code of the key that is down, or 0
repeat_delay:   equ     $bfcba          ; in ticks of 16 ms
repeat_period:  equ     $bfcbb
idle_limit:     equ     $bfcbc          ; half seconds of waiting for a key before the power goes off; 0 for never
vectors:        equ     $bfcc6          ; a far routine for each bit of ISR
ir_vector:      equ     $bfcdb          ; and one for the IR instruction
work_area:      equ     $bfd17          ; points to iocs_work
machine_area:   equ     $bfd1a          ; points to the RAM reserved for machine code
iocs_work:      equ     $bfd40
scrolled_rows:  equ     $bfd48          ; iocs_work+$08: programs scroll back by it; this ROM leaves it 0
key_capacity:   equ     $bfd54          ; iocs_work+$14

; This ROM's own variables

random_seed:    equ     $bfd20          ; a number, as numbers.s has them
wanted_name:    equ     $bfd32          ; 8 and 3 characters
cursor_style:   equ     $bfd60
cursor_drawn:   equ     $bfd61          ; 1 while the cursor is on the glass
half_seconds:   equ     $bfd62
any_key:        equ     $bfd63          ; not 0 if the last scan found a key down
repeat_wait:    equ     $bfd65          ; in ticks of the fast timer
key_head:       equ     $bfd66          ; where the next byte goes in key_ring
key_tail:       equ     $bfd67          ; where the oldest byte is
keys_down:      equ     $bfd68          ; a byte for each of the 12 strobes
repeat_key:     equ     $bfd74          ; a character and an extended code
idle_time:      equ     $bfd76          ; in half seconds
on_state:       equ     $bfd78          ; ON_DOWN and ON_REPORTED
key_ring:       equ     $bfd80
handles:        equ     $bfdc0          ; a record for each handle from 3 to 15
row_buffer:     equ     $bfe10          ; 240 bytes, for scrolling or for the maths driver

; The LCD drivers. From a chip's address, +0 takes commands, +2 takes data and +3 gives data.

LCD_BOTH:       equ     $2000
LCD_OUTER:      equ     $2004
LCD_CENTRE:     equ     $2008
DISPLAY_ON:     equ     $3f
SET_COLUMN:     equ     $40
SET_PAGE:       equ     $b8
SET_START:      equ     $c0

; Drive E:, a device that no real PC-E500 has. It answers only this ROM.

DRIVE_ENTRY:    equ     $3f800          ; writing an entry's number selects it, and loads the record below from it
DRIVE_COMMAND:  equ     $3f801          ; reads as 0, or the last command's error code
DRIVE_DATA:     equ     $3f802          ; the selected file's byte at DRIVE_POSITION, which then moves on
DRIVE_POSITION: equ     $3f803
DRIVE_FREE:     equ     $3f806
DRIVE_NAME:     equ     $3f809          ; the record: 8 and 3 characters, or 0 in an unused entry
DRIVE_FLAGS:    equ     $3f814          ; the attributes, followed by the time and the date
DRIVE_SIZE:     equ     $3f819
CHECK_NAME:     equ     1               ; puts DRIVE_NAME in its usual form, or refuses it
CHECK_PATTERN:  equ     2               ; the same, where ? is allowed
STORE_RECORD:   equ     3               ; makes the selected entry as the record says
ENTRIES:        equ     128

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
ON_DOWN:        equ     $01             ; in on_state
ON_REPORTED:    equ     $02
ALL_STROBES:    equ     $0fff

; Error codes

RANGE_ERROR:    equ     $01
NO_SUCH_FILE:   equ     $02
NO_SUCH_COMMAND: equ     $03
TOO_MANY_FILES: equ     $04
IS_READ_ONLY:   equ     $05
IS_NOT_OPEN:    equ     $06
WRONG_MODE:     equ     $07
IS_OPEN:        equ     $08
NAME_TAKEN:     equ     $09
NO_SUCH_DRIVE:  equ     $0a
DIFFERENT:      equ     $0b
BREAK:          equ     $ff

; Returns an error.
        macro   refuse,CODE
        mv      a,CODE
        sc
        ret
        endm

; Returns if the carry shows an error.
        macro   pass_error
        jpc     return_as_is
        endm

; Holds interrupts off until `pops imr`.
        macro   uninterrupted
        pushs   imr
        and     (IMR),$7f
        endm

        end
