export interface Parts {
  /** Placed first: constants and macros. */
  readonly top?: string;
  /** The handler of timer 0's low half. */
  readonly timer?: string;
}

/** A VMS game around `code`, which starts at `main` on the RC clock with the button interrupt off. */
export function vmsProgram(code: string, { top = '', timer = 'clr1 t0cnt,1' }: Parts = {}) {
  return `; pocket: machine=vms dialect=waterbear
${top}
        .org 0
        jmpf start ; @entry
        .org $13
        jmp on_timer ; @vector
        .org $1b
        jmp tick
        .org $100
write_page:
        change $100 ; @write
        ret
        .org $120
read_page:
        change $120 ; @change
        ret ; @resume
        .org $130
tick:   push ie
        clr1 ie,7
        change $130
        pop ie
        reti
        .org $280
on_timer:
        ${timer}
        reti ; @reti
start:  mov #0,p3int
        mov #$81,ocr
main:
${code}
        .org $7ff
        .byte 0
`;
}

/** Interrupts every `cycles` cycles. */
export const startTimer = (cycles: number) => `
        mov #$ff,t0prr
        mov #${256 - cycles},t0lr
        mov #$41,t0cnt`;
