// The LC8670's instructions. The CPU, assembler, disassembler and hover help all work from this table.

export type Operand = '#i8' | 'd9' | '@Rj' | 'b3' | 'r8' | 'r16' | 'a12' | 'a16';

export interface Form {
  readonly mnemonic: string;
  /** In source order. */
  readonly operands: readonly Operand[];
  /** With 0 in the bits that operands fill. */
  readonly opcode: number;
  /** The bits that operands fill. */
  readonly operandBits: number;
  readonly length: number;
  readonly cycles: number;
  readonly flags: string;
  readonly effect: string;
}

const OPERAND_BYTES: Record<Operand, number> = { '#i8': 1, d9: 1, '@Rj': 0, b3: 0, r8: 1, r16: 2, a12: 1, a16: 2 };

/** `$` in an effect stands for the data operand. */
function form(opcode: number, syntax: string, cycles: number, effect: string, flags = ''): Form {
  const [mnemonic, list] = syntax.split(' ');
  const operands = (list?.split(',') ?? []) as Operand[];
  const has = (operand: Operand): boolean => operands.includes(operand);
  const operandBits = has('b3') || has('a12') ? 0x17 : has('@Rj') ? 0x03 : has('d9') ? 0x01 : 0;
  const length = operands.reduce((sum, operand) => sum + OPERAND_BYTES[operand], 1);
  const data = has('d9') ? '[d9]' : has('@Rj') ? '[Rj]' : 'i8';
  return { mnemonic, operands, opcode, operandBits, length, cycles, flags, effect: effect.replaceAll('$', data) };
}

/** The direct and indirect columns of a row of the opcode map. */
function memory(row: number, syntax: string, cycles: number, effect: string, flags = ''): Form[] {
  return [
    form(row | 2, syntax.replace('$', 'd9'), cycles, effect, flags),
    form(row | 4, syntax.replace('$', '@Rj'), cycles, effect, flags),
  ];
}

function arithmetic(row: number, mnemonic: string, effect: string, flags = ''): Form[] {
  return [form(row | 1, `${mnemonic} #i8`, 1, effect, flags), ...memory(row, `${mnemonic} $`, 1, effect, flags)];
}

function comparison(row: number, mnemonic: string, relation: string): Form[] {
  return [
    form(row | 1, `${mnemonic} #i8,r8`, 2, `Branch if ACC ${relation} i8; CY ← ACC < i8`, 'CY'),
    form(row | 2, `${mnemonic} d9,r8`, 2, `Branch if ACC ${relation} $; CY ← ACC < $`, 'CY'),
    form(row | 4, `${mnemonic} @Rj,#i8,r8`, 2, `Branch if $ ${relation} i8; CY ← $ < i8`, 'CY'),
  ];
}

export const FORMS: readonly Form[] = [
  ...arithmetic(0x80, 'ADD', 'ACC ← ACC + $', 'CY AC OV'),
  ...arithmetic(0x90, 'ADDC', 'ACC ← ACC + $ + CY', 'CY AC OV'),
  ...arithmetic(0xa0, 'SUB', 'ACC ← ACC − $', 'CY AC OV'),
  ...arithmetic(0xb0, 'SUBC', 'ACC ← ACC − $ − CY', 'CY AC OV'),
  ...memory(0x60, 'INC $', 1, '$ ← $ + 1'),
  ...memory(0x70, 'DEC $', 1, '$ ← $ − 1'),
  form(0x30, 'MUL', 7, 'B:ACC:C ← ACC:C × B; CY ← 0; OV ← B ≠ 0', 'CY OV'),
  form(0x40, 'DIV', 7, 'ACC:C ← ACC:C ÷ B; B ← remainder; CY ← 0; OV ← divisor = 0', 'CY OV'),

  ...arithmetic(0xd0, 'OR', 'ACC ← ACC or $'),
  ...arithmetic(0xe0, 'AND', 'ACC ← ACC and $'),
  ...arithmetic(0xf0, 'XOR', 'ACC ← ACC xor $'),
  form(0xc0, 'ROR', 1, 'Rotate ACC right'),
  form(0xd0, 'RORC', 1, 'Rotate ACC right through CY', 'CY'),
  form(0xe0, 'ROL', 1, 'Rotate ACC left'),
  form(0xf0, 'ROLC', 1, 'Rotate ACC left through CY', 'CY'),

  ...memory(0x00, 'LD $', 1, 'ACC ← $'),
  ...memory(0x10, 'ST $', 1, '$ ← ACC'),
  form(0x22, 'MOV #i8,d9', 2, '$ ← i8'),
  form(0x24, 'MOV #i8,@Rj', 1, '$ ← i8'),
  ...memory(0xc0, 'XCH $', 1, 'Swap ACC and $'),
  form(0xc1, 'LDC', 2, 'ACC ← the byte at TRH:TRL + ACC in the program space now executing'),
  form(0x50, 'LDF', 2, 'ACC ← the flash byte at FPR bit 0:TRH:TRL'),
  form(0x51, 'STF', 2, 'Send ACC to the flash chip at FPR bit 0:TRH:TRL'),
  form(0x60, 'PUSH d9', 2, 'Push $ on the stack, in RAM bank 0'),
  form(0x70, 'POP d9', 2, 'Pop the stack into $'),

  form(0x28, 'JMP a12', 2, 'Jump within the 4 KB page of the next instruction'),
  form(0x21, 'JMPF a16', 2, 'Jump, into the program space that EXT selects'),
  form(0x01, 'BR r8', 2, 'Branch'),
  form(0x11, 'BRF r16', 4, 'Branch any distance'),
  form(0x80, 'BZ r8', 2, 'Branch if ACC = 0'),
  form(0x90, 'BNZ r8', 2, 'Branch if ACC ≠ 0'),
  form(0x68, 'BP d9,b3,r8', 2, 'Branch if bit b3 of $ is 1'),
  form(0x48, 'BPC d9,b3,r8', 2, 'If bit b3 of $ is 1, clear it and branch'),
  form(0x88, 'BN d9,b3,r8', 2, 'Branch if bit b3 of $ is 0'),
  ...memory(0x50, 'DBNZ $,r8', 2, '$ ← $ − 1; branch if that is not 0'),
  ...comparison(0x30, 'BE', '='),
  ...comparison(0x40, 'BNE', '≠'),

  form(0x08, 'CALL a12', 2, 'Call within the 4 KB page of the next instruction'),
  form(0x20, 'CALLF a16', 2, 'Call any address'),
  form(0x10, 'CALLR r16', 4, 'Call any distance, by a relative address'),
  form(0xa0, 'RET', 2, 'Return from a call'),
  form(0xb0, 'RETI', 2, 'Return from an interrupt; one more instruction runs before the next'),

  form(0xc8, 'CLR1 d9,b3', 1, 'Clear bit b3 of $'),
  form(0xe8, 'SET1 d9,b3', 1, 'Set bit b3 of $'),
  form(0xa8, 'NOT1 d9,b3', 1, 'Invert bit b3 of $'),
  form(0x00, 'NOP', 1, 'Nothing'),
];

/** Every opcode is defined, by exactly one form. */
export const FORM_OF_OPCODE: readonly Form[] = Array.from({ length: 256 }, (_, opcode) =>
  FORMS.filter((candidate) => (opcode & ~candidate.operandBits) === candidate.opcode),
).flat();

/** The d9 of an instruction that has one, from its first two bytes. */
export function dataAddress(opcode: number, second: number): number | undefined {
  const { operands } = FORM_OF_OPCODE[opcode];
  return operands.includes('d9') ? (((operands.includes('b3') ? opcode >> 4 : opcode) & 1) << 8) | second : undefined;
}
