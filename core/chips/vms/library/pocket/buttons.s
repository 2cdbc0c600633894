; The buttons, and their edges. Test them by bit: bp buttons_pressed,BUTTON_A,jump

        ifnd POCKET_BUTTONS
POCKET_BUTTONS  = 1

buttons_held    = $60                   ; 1 = down
buttons_pressed = $61                   ; 1 = down now, and not at the reading before
buttons_released = $62                  ; 1 = up now, and not at the reading before

BUTTON_UP       = 0
BUTTON_DOWN     = 1
BUTTON_LEFT     = 2
BUTTON_RIGHT    = 3
BUTTON_A        = 4
BUTTON_B        = 5
BUTTON_MODE     = 6
BUTTON_SLEEP    = 7

; Brings buttons_held, buttons_pressed and buttons_released up to date. next_frame does this for you.
read_buttons:
        ld p3
        xor #$ff                        ; on the port, a button that is down reads 0
        xch buttons_held
        xor buttons_held                ; those that changed
        st buttons_released
        and buttons_held
        st buttons_pressed
        xor buttons_released
        st buttons_released
        ret

; Reads the buttons, and takes none that is already down for a press.
reset_buttons:
        callf read_buttons
        mov #0,buttons_pressed
        mov #0,buttons_released
        ret

        endc
