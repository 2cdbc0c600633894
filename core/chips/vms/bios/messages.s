; Everything that the BIOS says. A line holds 12 characters. In a whole page, the first line is the heading.

mode_names:                             ; padded, so that each covers the last
        .string 8 " FILE "
        .string 8 " GAME "
        .string 8 " CLOCK "
weekday_names:
        .string 8 "SUN   "
        .string 8 "MON   "
        .string 8 "TUE   "
        .string 8 "WED   "
        .string 8 "THU   "
        .string 8 "FRI   "
        .string 8 "SAT   "

title_text:
        .byte "POCKET DEBUG", 0
docked_text:
        .byte "DOCKED", 0
change_battery_text:
        .byte "CHANGE\nBATTERY", 0
no_game_text:
        .byte "GAME\nTHIS CARD\nHAS NO GAME", 0

margin_text:
        .byte "  ", 0
set_hint_text:
        .byte "ARROW TO SET", 0
set_keys_text:
        .byte "A:SET B:BACK", 0

unformatted_text:
        .byte "FILE\nTHIS CARD\nIS NOT\nFORMATTED", 0
free_text:
        .byte "FREE ", 0
more_text:
        .byte ">", 0
no_files_text:
        .byte "NO FILES", 0
game_text:
        .byte "GAME ", 0
data_text:
        .byte "DATA ", 0
blocks_text:
        .byte " BLK", 0
actions_text:
        .byte "COPY\nDELETE", 0
delete_text:
        .byte "DELETE IT?", 0
no_yes_text:
        .byte "NO\nYES", 0
write_failed_text:
        .byte "FILE\nWRITING TO\nTHE CARD\nFAILED", 0

protected_text:
        .byte "NOT COPIED\nTHE FILE IS\nPROTECTED", 0
damaged_text:
        .byte "NOT COPIED\nTHE FILE IS\nDAMAGED", 0
calling_text:
        .byte "COPY\nLINK A UNIT\nAND OPEN ITS\nFILE MODE", 0
sending_text:
        .byte "COPY\nSENDING", 0
receiving_text:
        .byte "COPY\nRECEIVING", 0
copied_text:
        .byte "COPY\n\nDONE", 0
name_taken_text:
        .byte "NOT COPIED\nTHAT NAME\nIS TAKEN", 0
no_room_text:
        .byte "NOT COPIED\nTHERE IS\nNO ROOM", 0
has_game_text:
        .byte "NOT COPIED\nA CARD HOLDS\nONE GAME", 0
link_lost_text:
        .byte "NOT COPIED\nTHE LINK\nWAS LOST", 0
