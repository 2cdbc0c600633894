import type { Dialect, Language, OperandHelp } from '../../../asm/language';
import { INSTRUCTION_SET } from '../cpu/disassembler';
import { POINTERS } from '../description';
import { FLASH, RAM1, ROM } from '../spaces';
import { ASLC86K, ASLC86K_DIRECTIVES } from './aslc86k';
import { BUILT_IN_MACROS } from './built-in-macros';
import { BUILT_INS } from './built-ins';
import { DATA_DIRECTIVES } from './data';
import { detectDialect, SEGA_SIGNATURE } from './detect';
import { INCLUDE } from './includes';
import { MACRO_DIRECTIVES } from './macros';
import { NAKEN_DIRECTIVES } from './naken';
import { RAM } from './ram';
import { LineReader } from './reader';
import { directiveKey } from './rules';
import { REFUSALS_OF_OTHERS, REFUSALS_OF_SEGA, SEGA } from './sega';
import { SEGMENT_DIRECTIVES } from './sega-directives';
import { WATERBEAR } from './waterbear';
import { IDIOMS } from './idioms';

const DIRECTIVES = [
  ...DATA_DIRECTIVES,
  INCLUDE,
  ...MACRO_DIRECTIVES,
  ...BUILT_IN_MACROS,
  ...ASLC86K_DIRECTIVES,
  ...SEGMENT_DIRECTIVES,
  ...NAKEN_DIRECTIVES,
];
const DIRECTIVE_OF_KEY = new Map(DIRECTIVES.map((directive) => [directiveKey(directive.name), directive]));

const DIALECTS = [WATERBEAR, ASLC86K, SEGA].map((rules): Dialect => ({
  name: rules.name,
  syntax: rules.syntax,
  directives: [
    ...(rules.ownDirectives ?? []),
    ...DIRECTIVES.filter(({ name }) => !rules.ownDirectives?.some((own) => own.name === name)),
  ],
  predefined: rules.predefined,
  hoistsMacros: rules === WATERBEAR,
  allowsOverlap: rules === WATERBEAR,
  cutsWideValues: rules === SEGA,
  isCaseSensitive: rules === SEGA,
  hasLinker: rules === SEGA,
  refusals: rules === SEGA ? REFUSALS_OF_SEGA : REFUSALS_OF_OTHERS,
  start: (assembly) => new LineReader(assembly, rules, DIRECTIVE_OF_KEY),
}));

const OPERAND_HELP: Partial<Record<string, OperandHelp>> = {
  '#i8': { prefix: '#', symbols: 'value' },
  d9: { symbols: 'data', takesBuiltIns: true },
  '@Rj': { words: POINTERS },
  b3: { symbols: 'value' },
};

export const LANGUAGE: Language = {
  id: 'lc8670',
  instructionSet: INSTRUCTION_SET,
  idioms: IDIOMS,
  sections: [
    { space: FLASH, title: 'flash bank 0', size: 0x10000 },
    { space: ROM, title: 'ROM', size: 0x10000 },
    { space: RAM1, title: 'data memory', size: 0x200, variables: 'floating' },
  ],
  builtIns: BUILT_INS,
  ram: RAM,
  dialects: DIALECTS,
  library: {
    folder: 'vms/library',
    variables: [0x60, 0x7b],
    frames: { routine: 'next_frame', endOfWait: 'next_frame.due', length: 'frame_time', cyclesPerUnit: 256 },
  },
  signature: SEGA_SIGNATURE,
  optimizesJumps: true,
  detect(sources) {
    const { dialect, doubt } = detectDialect(sources);
    const named = (wanted: string): Dialect => DIALECTS.find(({ name }) => name === wanted) ?? DIALECTS[0];
    return {
      dialect: dialect === undefined ? undefined : named(dialect),
      doubt: doubt && { ...doubt, other: named(doubt.other) },
    };
  },
  operandHelp: (operand) => OPERAND_HELP[operand] ?? { symbols: 'code' },
};
