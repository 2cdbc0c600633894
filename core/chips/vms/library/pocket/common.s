; What the other parts share. It lays down no bytes.

        ifnd POCKET_COMMON
POCKET_COMMON   = 1

; Puts a flash address in TRH:TRL, where the library's routines expect a picture, a text, a tune or a page.
%macro point %address
        mov #<%address,trl
        mov #>%address,trh
%end

; Adds ACC to TRH:TRL.
%macro pocket_advance
        add trl
        st trl
        bn psw,cy,.same_page%
        inc trh
.same_page%:
%end

; A hook is a name that is used above its first SET, and so takes its last value, wherever in the program that is.
; This gives one its first value.
%macro pocket_default %hook, %routine
        ifnd %hook
%hook set %routine
        endc
%end

        endc
