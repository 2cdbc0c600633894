import type { Language, OperandHelp } from '../../../asm/language';
import { INSTRUCTION_SET } from '../cpu/instruction-set';
import { REGISTER_CLASSES, REGISTER_NAMES } from '../cpu/operands';
import { MAPPED_REGISTERS, sourceNameOf } from '../registers';
import { INTERNAL, INTERNAL_SIZE, MEMORY, MEMORY_SIZE } from '../spaces';
import { detectE500Asm } from './detect';
import { E500ASM } from './e500asm';
import { XASM } from './xasm';
import { IDIOMS } from './idioms';

const POINTERS = ['X', 'Y', 'U', 'S'];
const STEPPED = POINTERS.flatMap((name) => [`[${name}++]`, `[--${name}]`]);

/** As in `mv (px),table` and `mv a,(px+table)`. */
const BEFORE_POINTED = /(?:mv\s+\(#?(?:bp|px|py)\)\s*,|\(p[xy]\s*\+)\s*$/i;

const OPERAND_HELP: Readonly<Partial<Record<string, OperandHelp>>> = {
  n8: { symbols: 'value' },
  n16: { symbols: 'value' },
  n24: { symbols: 'value' },
  near: { symbols: 'code' },
  far: { symbols: 'code' },
  relative: { symbols: 'code' },
  '(m)': { symbols: 'data', takesBuiltIns: true, prefix: '(' },
  '[(m)]': { symbols: 'data', takesBuiltIns: true, prefix: '[(' },
  '[addr]': { symbols: 'data', prefix: '[' },
  '[r3]': { words: [...POINTERS.map((name) => `[${name}]`), ...STEPPED] },
  '[r3++]': { words: STEPPED },
  '[r3±d]': { words: POINTERS.map((name) => `[${name}+0]`) },
};

export const LANGUAGE: Language = {
  id: 'sc62015',
  instructionSet: INSTRUCTION_SET,
  idioms: IDIOMS,
  sections: [{ space: MEMORY, title: 'memory', size: MEMORY_SIZE }],
  builtIns: [...MAPPED_REGISTERS]
    .filter(([address]) => sourceNameOf(address) !== undefined)
    .map(([value, { name, summary }]) => ({ name, value, summary })),
  reservedWords: [...REGISTER_NAMES, 'B', 'F'],
  ram: {
    space: INTERNAL,
    size: INTERNAL_SIZE,
    cellBits: 8,
    kept: [{ first: 0xa0, last: 0xff, holder: "the ROM's work area and the registers" }],
    pointsAt: ({ line, start }) => BEFORE_POINTED.test(line.text.slice(0, start)),
  },
  dialects: [XASM, E500ASM],
  detect(sources) {
    const { dialect, doubt } = detectE500Asm(sources);
    return {
      dialect: dialect ? E500ASM : undefined,
      doubt: doubt && { ...doubt, other: doubt.other ? E500ASM : XASM },
    };
  },
  operandHelp: (operand) =>
    OPERAND_HELP[operand] ?? { words: REGISTER_CLASSES.get(operand)?.map((code) => REGISTER_NAMES[code]) ?? [operand] },
};
