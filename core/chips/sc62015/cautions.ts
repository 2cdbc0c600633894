import { DEBUGGER_RULES } from '../../machine/cautions';
import type { CautionRule } from '../../machine/description';

export const UNDEFINED_OPCODE = 'undefined-opcode';
export const MISMATCHED_RETURN = 'mismatched-return';
export const STACK_OVERFLOW = 'stack-overflow';
export const INVALID_BCD = 'invalid-bcd';
export const IGNORED_WRITE = 'ignored-write';
export const UART_DATA_LOST = 'uart-data-lost';
export const UNKEPT_VARIABLE = 'unkept-variable';

export const CAUTIONS: readonly CautionRule[] = [
  {
    rule: UNDEFINED_OPCODE,
    title: 'An opcode, post-byte or pair of prefixes that the chip does not define',
    reference: 'ESR-L manual, command table',
  },
  {
    rule: MISMATCHED_RETURN,
    title: 'A return of the wrong kind, such as a near return from a far call',
    reference: 'ESR-L manual, call and return commands',
  },
  {
    rule: STACK_OVERFLOW,
    title: 'The system stack growing into the user stack',
    reference: 'ESR-L manual, stack pointers',
  },
  { rule: INVALID_BCD, title: 'Decimal arithmetic on a digit above 9', reference: 'ESR-L manual, DADL and DSBL' },
  {
    rule: IGNORED_WRITE,
    title: 'A write to ROM, to a read-only register or to an address with no memory',
    reference: 'ESR-L manual, memory spaces',
  },
  { rule: UART_DATA_LOST, title: 'A character lost in the UART', reference: 'ESR-L manual, USR and TXD' },
  {
    rule: UNKEPT_VARIABLE,
    title: 'A read of a system variable that the built-in ROM does not keep',
    reference: 'PC-E500 technical manual, system variables',
  },
  ...DEBUGGER_RULES,
];
