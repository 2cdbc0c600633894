// The instruction table as hover help, and the disassembler, for the tools that know no chip.
import type { InstructionForm, InstructionSet } from '../../../machine/instruction-set';
import { dollarHex } from '../notation';
import { DATA_FLOW } from './data-flow';
import { BYTE_DIRECTIVE, disassemble } from './disassembler';
import { FORBIDDEN_FORMS, FORMS, lengthOf, postBytesOf, type Form } from './table';

const CONDITIONS = { Z: 'Z is 1', NZ: 'Z is 0', C: 'C is 1', NC: 'C is 0' };

/** What each mnemonic does, and the flags that it changes. */
const EFFECTS: Readonly<Record<string, readonly [effect: string, flags?: string]>> = {
  NOP: ['Does nothing'],
  JP: ['Jumps: within the 64 KB page to an address, or anywhere through (m) or a register'],
  JPF: ['Jumps to any page'],
  JR: ['Jumps up to 255 bytes each way'],
  ...Object.fromEntries(
    Object.entries(CONDITIONS).flatMap(([suffix, condition]): [string, [string]][] => [
      [`JP${suffix}`, [`Jumps within the page if ${condition}`]],
      [`JR${suffix}`, [`Jumps up to 255 bytes each way if ${condition}`]],
    ]),
  ),
  CALL: ['Calls within the page, pushing 2 bytes on S; return with RET'],
  CALLF: ['Calls any page, pushing 3 bytes on S; return with RETF'],
  RET: ['Returns from CALL'],
  RETF: ['Returns from CALLF'],
  RETI: ['Returns from an interrupt, restoring IMR and the flags', 'C Z'],
  MV: ['Copies the second operand to the first; writing IL clears IH'],
  MVW: ['Copies 2 bytes'],
  MVP: ['Copies 3 bytes'],
  MVL: ['Copies I bytes upwards, or downwards with [--r3]'],
  MVLD: ['Copies I bytes downwards'],
  EX: ['Exchanges the operands'],
  EXW: ['Exchanges 2 bytes'],
  EXP: ['Exchanges 3 bytes'],
  EXL: ['Exchanges I bytes'],
  PUSHU: ['Pushes on the user stack; PUSHU IMR then disables interrupts'],
  POPU: ['Pops from the user stack'],
  PUSHS: ['Pushes on the system stack'],
  POPS: ['Pops from the system stack'],
  ADD: ['Adds the second operand to the first', 'C Z'],
  SUB: ['Subtracts the second operand from the first; C is the borrow', 'C Z'],
  ADC: ['Adds with the carry', 'C Z'],
  SBC: ['Subtracts with the borrow', 'C Z'],
  ADDB: ['ADD on 8 bits, whatever the registers', 'C Z'],
  ADDW: ['ADD on 16 bits, whatever the registers', 'C Z'],
  ADDP: ['ADD on 20 bits, whatever the registers', 'C Z'],
  SUBB: ['SUB on 8 bits, whatever the registers', 'C Z'],
  SUBW: ['SUB on 16 bits, whatever the registers', 'C Z'],
  SUBP: ['SUB on 20 bits, whatever the registers', 'C Z'],
  ADCL: ['Adds I bytes upwards, ignoring the incoming carry', 'C Z'],
  SBCL: ['Subtracts I bytes upwards, ignoring the incoming borrow', 'C Z'],
  DADL: ['Adds I bytes of packed decimal, downwards from the least significant', 'C Z'],
  DSBL: ['Subtracts I bytes of packed decimal, downwards from the least significant', 'C Z'],
  PMDF: ['Adds to a pointer, keeping the flags'],
  INC: ['Adds 1', 'Z'],
  DEC: ['Subtracts 1', 'Z'],
  CMP: ['Sets the flags as SUB would', 'C Z'],
  CMPW: ['Compares 2 bytes', 'C Z'],
  CMPP: ['Compares 3 bytes', 'C Z'],
  TEST: ['Sets Z as AND would', 'Z'],
  AND: ['Bitwise and', 'Z'],
  OR: ['Bitwise or', 'Z'],
  XOR: ['Bitwise exclusive or', 'Z'],
  ROR: ['Rotates 8 bits right; C gets the bit that wrapped', 'C Z'],
  ROL: ['Rotates 8 bits left; C gets the bit that wrapped', 'C Z'],
  SHR: ['Rotates right through C', 'C Z'],
  SHL: ['Rotates left through C', 'C Z'],
  DSRL: ['Shifts I bytes right by a digit, upwards from the most significant', 'Z'],
  DSLL: ['Shifts I bytes left by a digit, downwards from the least significant', 'Z'],
  SWAP: ['Exchanges the digits of A', 'Z'],
  SC: ['Sets the carry', 'C'],
  RC: ['Clears the carry', 'C'],
  WAIT: ['Counts I down to 0, a cycle each'],
  TCL: ['Restarts the timers that LCC selects'],
  HALT: ['Stops the main clock until a key, the slow timer or IRQ'],
  OFF: ['Stops both clocks until a key or IRQ'],
  IR: ['Enters the interrupt routine, saving its own address'],
  RESET: ['Jumps through the reset vector'],
};

function helpOf(form: Form): InstructionForm {
  const { mnemonic, operands, cycles, cyclesPerCount } = form;
  const [effect, flags = ''] = EFFECTS[mnemonic];
  const posts = form.hasPostByte ? postBytesOf(form).map(([post]) => post) : [0];
  return {
    mnemonic,
    operands: operands.map((kind) => (kind === '+d' ? 'relative' : kind)),
    effect,
    flags: mnemonic.startsWith('POP') && operands[0] === 'F' ? 'C Z' : flags,
    bytes: [...new Set(posts.map((post) => lengthOf(form, post)))].join('/'),
    cycles: cycles.join('/') + (cyclesPerCount ? `+${cyclesPerCount > 1 ? cyclesPerCount : ''}I` : ''),
  };
}

/** The moves that XASM lets one write as PUSHS and POPS. */
const systemStackHelp = (mnemonic: string, cycles: string, maskCycles: string): InstructionForm[] => {
  const [effect] = EFFECTS[mnemonic];
  return [
    { mnemonic, operands: ['r'], effect, flags: '', bytes: '2', cycles },
    { mnemonic, operands: ['IMR'], effect, flags: '', bytes: '4', cycles: maskCycles },
  ];
};

export const INSTRUCTION_SET: InstructionSet = {
  forms: [
    ...FORMS.filter((form) => form.operands[0] !== '-d' && !FORBIDDEN_FORMS.includes(form)).map(helpOf),
    ...systemStackHelp('PUSHS', '5 to 8', '8'),
    ...systemStackHelp('POPS', '4 to 7', '7'),
  ],
  calls: /^call/i,
  returns: /^(ret|jp)/i,
  byteDirective: BYTE_DIRECTIVE,
  dataFlow: DATA_FLOW,
  hex: dollarHex,
  disassemble,
};
