import { classicDialect } from '../../../asm/classic';
import { byteDirective } from '../../../asm/classic-directives';
import type { Language, OperandHelp } from '../../../asm/language';
import { isRowOf, keepsToRow } from '../../../asm/ram';
import type { BuiltIn } from '../../../asm/symbols';
import { INSTRUCTION_SET } from '../cpu/disassembler';
import { REGISTERS } from '../registers';
import { LCD_START, RAM, RAM_SIZE, ROM, ROM_SIZE, SPACES, SPEECH, SPEECH_SIZE, STACK_START } from '../spaces';
import { encodeInstruction } from './encoder';
import { PHRASE_DIRECTIVE } from './phrase';
import { IDIOMS } from './idioms';

const SUMMARIES = new Map(REGISTERS.flatMap(({ registers }) => registers.map(({ name, summary }) => [name, summary])));

const PORTS: readonly BuiltIn[] = Array.from({ length: 32 }, (_, value) => ({
  name: `P${value}`,
  value,
  role: 'port',
  summary: SUMMARIES.get(`P${value}`) ?? 'An unused port',
}));

const OPERAND_HELP: Readonly<Partial<Record<string, OperandHelp>>> = {
  '#k': { symbols: 'value', prefix: '#' },
  x: { symbols: 'data' },
  y: { symbols: 'data' },
  b: { words: ['0', '1', '2', '3'], symbols: 'value' },
  p: { words: PORTS.map(({ name }) => name).filter((name) => SUMMARIES.has(name)) },
  r: { words: ['111111B', '000000B'], symbols: 'value' },
  a: { symbols: 'code' },
};

export const LANGUAGE: Language = {
  id: 'em73880',
  instructionSet: INSTRUCTION_SET,
  idioms: IDIOMS,
  sections: [
    { space: ROM, title: 'ROM', size: ROM_SIZE },
    { space: RAM, title: 'RAM', size: RAM_SIZE, variables: 'fixed' },
    { space: SPEECH, title: 'the speech ROM', size: SPEECH_SIZE },
  ],
  builtIns: PORTS,
  ram: {
    space: RAM,
    size: RAM_SIZE,
    cellBits: 4,
    kept: [
      { first: LCD_START, last: LCD_START + 0x1f, holder: 'the display' },
      { first: STACK_START, last: RAM_SIZE - 1, holder: 'the stack' },
    ],
    pointsAt: isRowOf,
    // LDHL and EXHL need a multiple of 4.
    suits: (address, length) => keepsToRow(address, length) && (length === 1 || address % 4 === 0),
  },
  dialects: [
    classicDialect({
      name: 'em73880',
      spaces: SPACES,
      directives: [byteDirective('data', SPACES), PHRASE_DIRECTIVE],
      start: (assembly) => ({ instruction: (mnemonic, scanner) => encodeInstruction(assembly, mnemonic, scanner) }),
    }),
  ],
  operandHelp: (operand) => OPERAND_HELP[operand] ?? {},
};
