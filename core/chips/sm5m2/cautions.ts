import { DEBUGGER_RULES, UNINITIALISED_READ } from '../../machine/cautions';
import type { CautionRule } from '../../machine/description';

export const STACK_OVERFLOW = 'stack-overflow';
export const STACK_UNDERFLOW = 'stack-underflow';
export const UNDEFINED_OPCODE = 'undefined-opcode';
export const RESERVED_MODE = 'reserved-mode';
export const RESERVED_BIT = 'reserved-bit';
export const MISSING_MEMORY = 'missing-memory';
export const MISSING_PORT = 'missing-port';
export const MISSING_HANDLER = 'missing-handler';
export const FLAG_LEFT_SET = 'flag-left-set';
export const PRE_WITHOUT_NOP = 'pre-without-nop';
export const UNDEFINED_NOTE = 'undefined-note';

export const CAUTIONS: readonly CautionRule[] = [
  { rule: STACK_OVERFLOW, title: 'A fifth level of calls, interrupts and PAT', reference: 'datasheet, figure 6' },
  { rule: STACK_UNDERFLOW, title: 'A return with nothing on the stack', reference: 'datasheet, figure 6' },
  { rule: UNDEFINED_OPCODE, title: 'An undefined opcode', reference: 'datasheet, instruction summary' },
  { rule: RESERVED_MODE, title: 'HALT while running from the RC oscillator', reference: 'datasheet, table 4' },
  { rule: RESERVED_BIT, title: 'Setting a mode bit that must be 0', reference: 'datasheet, table 1' },
  { rule: MISSING_MEMORY, title: 'RAM or a ROM page that the chip lacks', reference: 'datasheet, figures 5 and 7' },
  {
    rule: MISSING_PORT,
    title: 'A port that the instruction cannot reach',
    reference: 'datasheet, instruction summary',
  },
  { rule: MISSING_HANDLER, title: 'An interrupt or wake-up whose entry is blank', reference: 'datasheet, figure 5' },
  { rule: FLAG_LEFT_SET, title: 'An interrupt handler that leaves its flag set', reference: 'datasheet, interrupts' },
  { rule: PRE_WITHOUT_NOP, title: 'PRE with no NOP after it', reference: 'datasheet, melody control procedure' },
  { rule: UNDEFINED_NOTE, title: 'Starting a melody that holds an undefined note', reference: 'datasheet, table 3' },
  {
    rule: UNINITIALISED_READ,
    title: 'Reading RAM that nothing has written',
    reference: 'datasheet, status after reset',
  },
  ...DEBUGGER_RULES,
];
