; Where everything is kept. The debugger takes 10h-7Bh to be in RAM bank 0 and 7Ch-FFh in bank 1.

; ---- Either bank: the pointers behind @R0 to @R2

r0              = $00
r1              = $01
r2              = $02

; ---- RAM bank 0: what games know of, at the addresses of the original BIOS

bcd_time        = $10           ; 7 bytes, century to second, as they were when the game started
year_high       = $17           ; the running clock, in binary
year_low        = $18
month           = $19
day             = $1a
hour            = $1b
minute          = $1c
second          = $1d
half_second     = $1e
is_leap_year    = $1f
menu_choice     = $30           ; FILE_MODE, GAME_MODE or CLOCK_MODE
is_date_set     = $31           ; FFh if so
idle_time       = $33           ; half seconds since a button was pressed
blink           = $34           ; counts half seconds
game_last_block = $6d           ; a game may write up to the end of this block
battery_count   = $6e           ; ticks seen with a low battery; FFh turns the check off
buttons_down    = $70           ; 1 = pressed
buttons_before  = $71
buttons_pressed = $72           ; down now, and not before

; ---- RAM bank 0: our own

boot_choice     = $20           ; BOOT_TO_MENU or BOOT_TO_CLOCK, put here before reset, or else the game starts
is_halted       = $21           ; 1 while a button is to end a HALT
blink_seen      = $22
repeat_wait     = $23           ; polls left until a held arrow repeats
cursor          = $24           ; the chosen file, or field of the date
choice          = $25           ; 0 for the left of two answers, 1 for the right
count           = $26

shown_century   = $28           ; a steady copy of the clock, to draw or to edit
shown_year      = $29
shown_month     = $2a
shown_day       = $2b
shown_hour      = $2c
shown_minute    = $2d
shown_second    = $2e

pen_x           = $35           ; in dots
pen_y           = $36
ink             = $37           ; 00h draws dark on light, FFh light on dark
strip_mask      = $38           ; a 1 for each dot of the strip's width, from bit 0 up
strip_stride    = $39           ; bytes from one row of the picture to the next
strip_column    = $3a
strip_shift     = $3b           ; as a power of two
strip_offset    = $3c
left_mask       = $3d
right_mask      = $3e
row             = $3f
rows_left       = $40

slot            = $41           ; an entry of the directory
file_count      = $42
user_blocks     = $43           ; files may use the blocks below this
block           = $44
blocks_left     = $45
quarter         = $46           ; which of a block's four pages
file_size       = $47           ; in blocks
new_entry       = $48           ; 32 bytes: the directory entry of a file being received
fat_low         = $68           ; a value for the FAT
fat_high        = $69
fat_page        = $6a           ; the quarter of the FAT that is in the page buffer, or NO_PAGE
write_failed    = $6b           ; not 0 once a page has failed to verify

packet_number   = $74
tries_left      = $75
sum_low         = $76
sum_high        = $77
patience        = $78           ; how long to wait for a byte, in units of 7 ms
progress        = $79           ; dots of the bar drawn so far

; ---- RAM bank 0 while docked, in the place of new_entry. The request is in the bus's order, each word backwards.

request_words   = $49
request_sender  = $4a
request_target  = $4b
request_command = $4c
function        = $4d           ; 4 bytes, of which the first is STORAGE, LCD or CLOCK
at_block        = $51
at_block_high   = $52
at_phase        = $53           ; which quarter of the block
at_partition    = $54
slot_address    = $55           ; 1, 2, 4 or 8
own_address     = $56           ; the same with the controller's port, or 0 until the console has asked who we are
read_at         = $57           ; the next byte of the request, and of the reply, in their natural order
write_at        = $58
piece_kind      = $59           ; FIRST_PIECE or FURTHER_PIECE
reply_code      = $5a           ; of the last reply
reply_faults    = $5b
next_phase      = $5c           ; of the block being written
write_faults    = $5d           ; in that block so far

; ---- RAM bank 1: the arguments of the flash services

flash_bank      = $7d
flash_high      = $7e
flash_low       = $7f
PAGE_BUFFER     = $80
PAGE_SIZE       = 128

; ---- Constants

STACK_START     = $7f           ; the stack grows up from 80h, in bank 0
RAM_BANK        = 1             ; bits of PSW
CARRY           = 7

RC_CLOCK        = $81           ; values of OCR: 146,539 cycles a second, which flash and the LCD's memory need
QUARTZ_CLOCK    = $a3           ; 5,461 cycles a second, and kind to the battery
DOCKED_CLOCK    = $92           ; 1,000,000 cycles a second

DOCKED          = 0             ; bits of P7
BATTERY_GOOD    = 1

MAPLE_CONTROL   = $160          ; registers that the manual does not name
MAPLE_STATUS    = $161
MAPLE_RESET     = $162
MAPLE_LENGTH    = $167          ; the words to send, less 1

UP              = 0             ; bits of P3 and of the button variables
DOWN            = 1
LEFT            = 2
RIGHT           = 3
BUTTON_A        = 4
BUTTON_B        = 5
BUTTON_MODE     = 6
BUTTON_SLEEP    = 7
ARROWS          = $0f

FILE_MODE       = 0
GAME_MODE       = 1
CLOCK_MODE      = 2
NO_MODE         = 3
BOOT_TO_MENU    = $4d
BOOT_TO_CLOCK   = $43
CHECK_OFF       = $ff           ; for battery_count

ICON_BANK       = 2             ; in this bank of the LCD's memory:
FILE_ICON       = $181          ; bit 6
GAME_ICON       = $182          ; bit 4
CLOCK_ICON      = $183          ; bit 2
FLASH_ICON      = $184          ; bit 0
