import { classicDialect } from '../../../asm/classic';
import type { Language, OperandHelp } from '../../../asm/language';
import { isRowOf, keepsToRow } from '../../../asm/ram';
import { allRegisters } from '../../../machine/description';
import { INSTRUCTION_SET } from '../cpu/disassembler';
import { DESCRIPTION } from '../description';
import { PORT } from '../registers';
import { RAM, SPACES } from '../spaces';
import { DIRECTIVES } from './directives';
import { Sm5m2Encoder } from './encoder';
import { IDIOMS } from './idioms';

const OPERAND_HELP: Partial<Record<string, OperandHelp>> = {
  i: { words: ['0', '1', '2', '3'], symbols: 'value' },
  m: { words: ['0', '1', '2', '3'], symbols: 'value' },
  near: { symbols: 'code' },
  entry: { symbols: 'code' },
  far: { symbols: 'code' },
};

const DIALECT = classicDialect({
  name: 'sm5m2',
  spaces: SPACES,
  directives: DIRECTIVES,
  start: (assembly) => new Sm5m2Encoder(assembly),
});

export const LANGUAGE: Language = {
  id: 'sm5m2',
  instructionSet: INSTRUCTION_SET,
  idioms: IDIOMS,
  sections: SPACES.map(({ title, size }, space) => ({
    space,
    title: `the ${title}`,
    size,
    variables: space === RAM ? 'fixed' : undefined,
  })),
  builtIns: Object.entries(PORT).map(([name, value]) => ({
    name,
    value,
    role: 'port',
    summary: `${allRegisters(DESCRIPTION).find((register) => register.name === name)?.summary}. LBLX ${name} selects it.`,
  })),
  // Above 5Fh there is only the display.
  ram: { space: RAM, size: 0x60, cellBits: 4, kept: [], pointsAt: isRowOf, suits: keepsToRow },
  dialects: [DIALECT],
  // BL selects a port.
  operandHelp: (operand, mnemonic) => OPERAND_HELP[operand] ?? { symbols: 'value', takesBuiltIns: mnemonic === 'LBLX' },
};
