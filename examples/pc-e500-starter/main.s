; pocket: machine=pc-e500
;
; Prints a greeting, then echoes what you type. ON (Esc on your keyboard) ends it.

cl:     equ     $d6                     ; the services take a file handle here
fcs:    equ     $fffe4                  ; the ROM's file services; IL says which
SCREEN: equ     0
KEYS:   equ     1
RETURN: equ     13                      ; what Enter gives
FEED:   equ     10

        org     $be000
        pre_on                          ; (n) is then an absolute internal address

start:  mv      (cl),SCREEN
        mv      x,greeting
        mv      y,greeting_end-greeting
        mv      il,$04                  ; write Y bytes from X
        callf   fcs

echo:   mv      (cl),KEYS
        mv      il,$05                  ; wait for a byte
        callf   fcs
        jrc     done

        cmp     a,RETURN
        jrnz    show
        call    print                   ; a return only goes to the start of the line
        mv      a,FEED
show:   call    print
        jr      echo

print:  mv      (cl),SCREEN
        mv      il,$06                  ; write the byte in A
        callf   fcs
        ret

done:   rc                              ; no error
        retf

greeting:
        db      'Hello, PC-E500! Type something.',13,10
greeting_end:

        end
