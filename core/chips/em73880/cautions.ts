import { DEBUGGER_RULES, UNINITIALISED_READ } from '../../machine/cautions';
import type { CautionRule } from '../../machine/description';

function rule(name: string, title: string, section: string): CautionRule {
  return { rule: name, title, reference: `datasheet, ${section}` };
}

export const STACK_OVERFLOW = rule('stack-overflow', 'A call or interrupt with no stack level left', 'Stack');
export const STACK_UNDERFLOW = rule('stack-underflow', 'A return from a stack level that does not exist', 'Stack');
export const STACK_UNSET = rule('stack-pointer-unset', 'A call or interrupt before SP is set', 'Stack pointer');
export const MISSING_HANDLER = rule(
  'missing-handler',
  'An interrupt whose entry in ROM is blank',
  'Interrupt function',
);
export const UNDEFINED_OPCODE = rule('undefined-opcode', 'Bytes that are not an instruction', 'Instruction table');
export const RESERVED_MODE = rule(
  'reserved-mode',
  'A rate or function that is not available at this clock speed',
  'System clock mode control',
);
export const RESERVED_VALUE = rule('reserved-value', 'A reserved value written to a port', 'I/O port description');
export const UNUSED_PORT = rule(
  'unused-port',
  'Reading or writing a port that has no such function',
  'I/O port description',
);
export const REGISTER_ACCESS = rule('beyond-ram', 'Using an address above F3h as RAM', 'Data RAM');
export const LCD_PAIR = rule('lcd-pair-access', 'LDHL or EXHL on display RAM', 'Data RAM');
export const LCD_DUTY = rule('lcd-duty-change', 'Changing the duty while the LCD is on', 'Control of LCD driver');
export const UNSTABLE_COUNT = rule(
  'unstable-count',
  'Reading the high-speed counter while it runs',
  'High speed timer/counter',
);
export const WATCHDOG_RESET = rule('watchdog-reset', 'The watchdog ran out and reset the chip', 'Watch-dog-timer');

export const CAUTIONS: readonly CautionRule[] = [
  STACK_OVERFLOW,
  STACK_UNDERFLOW,
  STACK_UNSET,
  MISSING_HANDLER,
  UNDEFINED_OPCODE,
  RESERVED_MODE,
  RESERVED_VALUE,
  UNUSED_PORT,
  REGISTER_ACCESS,
  LCD_PAIR,
  LCD_DUTY,
  UNSTABLE_COUNT,
  WATCHDOG_RESET,
  rule(UNINITIALISED_READ, 'Reading RAM that nothing has written', 'Resetting function'),
  ...DEBUGGER_RULES,
];
