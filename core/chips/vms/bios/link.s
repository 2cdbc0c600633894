; Packets between two units. Each sends on SIO0, with its own clock, to the other's SIO1.
;
; The sender repeats CALL_BYTE until it hears READY. Then it sends packets, and each gets one byte as its answer:
;
;   PACKET_MARK, a number, the 128 bytes of the page buffer, two bytes of checksum
;
; A damaged packet gets no answer, and is sent again. One that comes twice is answered twice and used once.

CALL_BYTE       = $c5
PACKET_MARK     = $a9
READY           = $3a

ACCEPTED        = $0f                   ; answers: any two differ in four bits
NAME_TAKEN      = $33
NO_ROOM         = $55
HAS_GAME        = $66
NOT_WRITTEN     = $99
LINK_LOST       = $00                   ; outcomes that are never sent
CANCELLED       = $01

SLOW_RATE       = $e0                   ; SBR: 64 cycles a bit, which a unit on the quartz clock can follow
FAST_RATE       = $f8                   ; 16 cycles a bit
BYTE_GAP        = 50                    ; times 2 cycles: enough for the receiver's clock tick
TRIES           = 5
BYTE_PATIENCE   = 4                     ; in units of 7 ms
CALL_PATIENCE   = 30
ANSWER_PATIENCE = 70
PACKET_PATIENCE = 140

; ACC = 0 if another unit is plugged in.
test_link:
        ld p7
        and #$0d
        xor #$08
        ret

; Gives port 1 to the serial channels. The manual allows that only while linked (4.5.1).
open_link:
        mov #$85,p1fcr
        mov #$85,p1ddr
        mov #FAST_RATE,sbr
        ret

close_link:
        mov #0,scon0
        mov #0,scon1
        mov #$c0,p1                     ; the latch's bit 7 mutes the buzzer
        mov #$bf,p1fcr
        mov #$80,p1ddr
        ret

; If there is a link, has its next byte end wait_for_event.
listen_for_call:
        call test_link
        bnz close_link
        call open_link
        mov #0,scon1
        mov #$09,scon1
        ret

; ACC = 0 if listen_for_call has heard a call.
is_called:
        mov #$ff,acc
        bn scon1,0,.done
        bp scon1,3,.done
        ld sbuf1
        xor #CALL_BYTE
.done:
        ret

; Sends ACC, and adds it to the checksum.
send_byte:
        st sbuf0
        mov #$08,scon0
        call add_to_sum
.shifting:
        bp scon0,3,.shifting
        mov #BYTE_GAP,b
.gap:
        dbnz b,.gap
; Adds the buttons that are down to buttons_pressed, so that a short press in the middle of a packet is not missed.
note_buttons:
        ld p3
        xor #$ff
        or buttons_pressed
        st buttons_pressed
        ret

; ACC = the next byte, which is added to the checksum. The carry is set if none comes within `patience`.
receive_byte:
        push patience
        mov #0,b
.again:
        call note_buttons
.wait:
        bp scon1,1,.arrived
        dbnz b,.wait
        dbnz patience,.again
        pop patience
        set1 psw,CARRY
        br expect_byte                  ; stray clock pulses may have left part of a byte
.arrived:
        ld sbuf1
        call expect_byte
        pop patience
add_to_sum:
        push acc
        add sum_low
        st sum_low
        add sum_high                    ; the sum of the sums notices bytes out of order
        st sum_high
        pop acc
        clr1 psw,CARRY
        ret

; Starts SIO1 on a fresh byte.
expect_byte:
        mov #0,scon1
        mov #$08,scon1
        ret

begin_sum:
        mov #1,sum_low                  ; not 0, or a dead line would add up
        mov #0,sum_high
        ret

; Sends the page buffer until it is answered. ACC = the answer, or LINK_LOST.
send_packet:
        mov #TRIES,tries_left
.try:
        bp p7,DOCKED,.lost
        call test_link
        bnz .listen                     ; a loose plug gets as long as a lost answer does
        mov #PACKET_MARK,acc
        call send_byte
        call begin_sum
        ld packet_number
        call send_byte
        mov #0,c
.next:
        call get_from_buffer
        call send_byte
        bn c,7,.next
        push sum_high
        ld sum_low
        call send_byte
        call expect_byte                ; anything heard before now is not this packet's answer
        pop acc
        call send_byte
.listen:
        mov #ANSWER_PATIENCE,patience
        call receive_byte
        bp psw,CARRY,.again
        be #ACCEPTED,.answered
        be #NAME_TAKEN,.answered
        be #NO_ROOM,.answered
        be #HAS_GAME,.answered
        be #NOT_WRITTEN,.answered
.again:
        dbnz tries_left,.try
.lost:
        mov #LINK_LOST,acc
.answered:
        inc packet_number
        ret

; Fills the page buffer from the next packet, which the caller must answer. ACC = ACCEPTED, or LINK_LOST.
receive_packet:
        mov #TRIES,tries_left
.try:
        bp p7,DOCKED,.lost
        mov #PACKET_PATIENCE,patience
        call receive_byte
        bp psw,CARRY,.again
        mov #BYTE_PATIENCE,patience
        be #PACKET_MARK,.packet
        bne #CALL_BYTE,.skip
        ld packet_number
        bnz .skip
        mov #READY,acc                  ; the sender has missed our first READY
        br .answer
.skip:
        mov #0,c
.until_quiet:
        call receive_byte
        bp psw,CARRY,.again
        dbnz c,.until_quiet
        br .again

.packet:
        call begin_sum
        call receive_byte
        bp psw,CARRY,.again
        st count
        mov #0,c
.next:
        call receive_byte
        bp psw,CARRY,.again
        call put_in_buffer
        bn c,7,.next
        call receive_sum
        bnz .again
        ld packet_number
        sub count
        bz .new
        bne #1,.again
        mov #ACCEPTED,acc               ; the last one again: our answer was lost
.answer:
        call send_byte
.again:
        dbnz tries_left,.try
.lost:
        mov #LINK_LOST,acc
        ret
.new:
        inc packet_number
        mov #ACCEPTED,acc
        ret

; ACC = 0 if the next two bytes are the checksum so far.
receive_sum:
        push sum_high
        push sum_low
        call receive_byte
        pop c
        bp psw,CARRY,.missing
        xor c
        st c
        call receive_byte
        bp psw,CARRY,.missing
        pop b
        xor b
        or c
        ret
.missing:
        pop acc
        mov #$ff,acc
        ret
