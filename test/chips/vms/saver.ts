export interface SaverOptions {
  title?: string;
  /** Goes to `version` in RAM, from an instruction. */
  code?: number;
  /** Goes to `table_value` in RAM, from a page of data. */
  data?: number;
  /** Lines between the code and the page that it saves in. */
  filler?: string;
  initial?: number;
  /** What follows the count in its page. */
  neighbour?: string;
  /** Whether it saves again and again. */
  repeats?: boolean;
}

/** A game that counts its launches in a page of flash, filling the whole page with the count. */
export function saver({
  title = 'Saver',
  code = 1,
  data = 1,
  filler = '',
  initial = 0,
  neighbour = '',
  repeats,
}: SaverOptions = {}) {
  return `; pocket: machine=vms dialect=waterbear
count = $10
version = $11
table_value = $12
        .org 0
        jmpf start
        .org $100
write:  change $100
        ret
        .org $120
read:   change $120
        ret
        .org $200
        .text 48 "${title}"
        .org $280
start:  clr1 ie,7
        mov #$81,ocr
        mov #${code},version
        mov #<table,trl
        mov #>table,trh
        xor acc
        ldc
        st table_value
        mov #0,$7d
        mov #>scores,$7e
        mov #<scores,$7f
again:  call read
        inc $80
        ld $80
        st count
        mov #$80,0
fill:   st @r0
        inc 0
        bp 0,7,fill
        call write
wait:   dbnz $20,wait
        dbnz $21,wait
        br ${repeats ? 'again' : 'wait'}
        .cnop 0,128
table:  .byte ${data}
        ${filler}
        .cnop 0,128
scores: .byte ${initial}
        ${neighbour}
        .cnop 0,128
`;
}
