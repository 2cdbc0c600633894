// The EM73880's instructions. The CPU, assembler, disassembler and hover help all work from this table.
import { ROM_SIZE } from '../spaces';

/** A 4-bit value, RAM address, zero-page address, bit number, port, latch mask or place in ROM. */
export type Operand = '#k' | 'x' | 'y' | 'b' | 'p' | 'r' | 'a';

/** Where an operand lies in an instruction's bytes, read as one big-endian number. */
export interface Field {
  readonly operand: Operand;
  readonly mask: number;
  readonly shift: number;
}

export interface Form {
  readonly mnemonic: string;
  /** In source order. */
  readonly fields: readonly Field[];
  /** The bits that no operand fills, and their values. */
  readonly mask: number;
  readonly code: number;
  readonly length: number;
  readonly cycles: number;
  /** What CF, ZF and SF become, in the datasheet's notation: `-` is unchanged, and `'` inverts. */
  readonly flags: readonly string[];
  readonly effect: string;
}

function form(pattern: string, syntax: string, cycles: number, flags: string, effect: string): Form {
  const bits = [...pattern.replaceAll(' ', '')];
  const bitsLike = (letters: string): number => bits.reduce((sum, bit) => sum * 2 + Number(letters.includes(bit)), 0);
  const [mnemonic, list] = syntax.split(' ');
  const fields = ((list?.split(',') ?? []) as Operand[]).map((operand) => {
    // The two zeros that end the address of LDHL and EXHL are part of its value.
    const shift = operand === 'x' ? 0 : bits.length - 1 - bits.findLastIndex((bit) => operand.includes(bit));
    return { operand, mask: bitsLike(operand), shift };
  });
  const length = bits.length / 8;
  return {
    mnemonic,
    fields,
    mask: bitsLike('01'),
    code: bitsLike('1'),
    length,
    cycles,
    flags: flags.split(' '),
    effect,
  };
}

/** LDA and STA, each with a mnemonic of its own for a register at the top of data memory. */
function transfers(address: string, name: string, register: string): Form[] {
  return [
    form(`0110 1010 ${address}`, `LDA${name}`, 2, '- Z 1', `A ← ${register}`),
    form(`0110 1001 ${address}`, `STA${name}`, 2, '- - 1', `${register} ← A`),
  ];
}

function nibbleTransfers(address: string, name: string): Form[] {
  return [
    ...transfers(`${address}00`, `${name}L`, `${name} bits 3-0`),
    ...transfers(`${address}01`, `${name}M`, `${name} bits 7-4`),
    ...transfers(`${address}10`, `${name}H`, `${name} bits 11-8`),
  ];
}

const PORT_BIT_AT_L = 'bit (L mod 4) of port 4 + L ÷ 4';

/** Where two forms fit the same bytes, the earlier is the one to show. */
export const FORMS: readonly Form[] = [
  ...nibbleTransfers('1111 01', 'TA'),
  ...nibbleTransfers('1111 10', 'TB'),
  ...nibbleTransfers('1111 11', 'DP'),
  ...transfers('1111 1111', 'SP', 'SP'),

  form('0110 1010 xxxx xxxx', 'LDA x', 2, '- Z 1', 'A ← RAM[x]'),
  form('0101 1010', 'LDAM', 1, '- Z 1', 'A ← RAM[HL]'),
  form('0110 0101', 'LDAX', 2, '- Z 1', 'A ← low nibble of ROM[1000H + DP]'),
  form('0110 0111', 'LDAXI', 2, '- Z 1', 'A ← high nibble of ROM[1000H + DP]; DP ← DP + 1'),
  form('1001 kkkk', 'LDH #k', 1, '- - 1', 'H ← k'),
  form('0100 1110 xxxx xx00', 'LDHL x', 2, '- - 1', 'L ← RAM[x]; H ← RAM[x + 1]. x is a multiple of 4'),
  form('1101 kkkk', 'LDIA #k', 1, '- Z 1', 'A ← k'),
  form('1000 kkkk', 'LDL #k', 1, '- - 1', 'L ← k'),
  form('0110 1001 xxxx xxxx', 'STA x', 2, '- - 1', 'RAM[x] ← A'),
  form('0101 1001', 'STAM', 1, '- - 1', 'RAM[HL] ← A'),
  form('0111 1101', 'STAMD', 1, '- Z C', 'RAM[HL] ← A; L ← L − 1'),
  form('0111 1111', 'STAMI', 1, "- Z C'", 'RAM[HL] ← A; L ← L + 1'),
  form('0100 1000 kkkk yyyy', 'STD #k,y', 2, '- - 1', 'RAM[y] ← k'),
  form('1010 kkkk', 'STDMI #k', 1, "- Z C'", 'RAM[HL] ← k; L ← L + 1'),
  form('0111 0110', 'THA', 1, '- Z 1', 'A ← H'),
  form('0111 0100', 'TLA', 1, '- Z 1', 'A ← L'),

  form('0101 0000', 'RLCA', 1, "C Z C'", 'Rotate A left through CF'),
  form('0101 0001', 'RRCA', 1, "C Z C'", 'Rotate A right through CF'),

  form('0111 0000', 'ADCAM', 1, "C Z C'", 'A ← A + RAM[HL] + CF'),
  form('0100 1001 kkkk yyyy', 'ADD #k,y', 2, "- Z C'", 'RAM[y] ← RAM[y] + k'),
  form('0110 1110 0101 kkkk', 'ADDA #k', 2, "- Z C'", 'A ← A + k'),
  form('0111 0001', 'ADDAM', 1, "- Z C'", 'A ← A + RAM[HL]'),
  form('0110 1110 1001 kkkk', 'ADDH #k', 2, "- Z C'", 'H ← H + k'),
  form('0110 1110 0001 kkkk', 'ADDL #k', 2, "- Z C'", 'L ← L + k'),
  form('0110 1110 1101 kkkk', 'ADDM #k', 2, "- Z C'", 'RAM[HL] ← RAM[HL] + k'),
  form('0101 1100', 'DECA', 1, '- Z C', 'A ← A − 1'),
  form('0111 1100', 'DECL', 1, '- Z C', 'L ← L − 1'),
  form('0101 1101', 'DECM', 1, '- Z C', 'RAM[HL] ← RAM[HL] − 1'),
  form('0101 1110', 'INCA', 1, "- Z C'", 'A ← A + 1'),
  form('0111 1110', 'INCL', 1, "- Z C'", 'L ← L + 1'),
  form('0101 1111', 'INCM', 1, "- Z C'", 'RAM[HL] ← RAM[HL] + 1'),
  form('0110 1110 0111 kkkk', 'SUBA #k', 2, '- Z C', 'A ← k − A'),
  form('0111 0010', 'SBCAM', 1, 'C Z C', 'A ← RAM[HL] − A − (not CF)'),
  form('0110 1110 1111 kkkk', 'SUBM #k', 2, '- Z C', 'RAM[HL] ← k − RAM[HL]'),

  form('0110 1110 0110 kkkk', 'ANDA #k', 2, "- Z Z'", 'A ← A and k'),
  form('0111 1011', 'ANDAM', 1, "- Z Z'", 'A ← A and RAM[HL]'),
  form('0110 1110 1110 kkkk', 'ANDM #k', 2, "- Z Z'", 'RAM[HL] ← RAM[HL] and k'),
  form('0110 1110 0100 kkkk', 'ORA #k', 2, "- Z Z'", 'A ← A or k'),
  form('0111 1000', 'ORAM', 1, "- Z Z'", 'A ← A or RAM[HL]'),
  form('0110 1110 1100 kkkk', 'ORM #k', 2, "- Z Z'", 'RAM[HL] ← RAM[HL] or k'),
  form('0111 1001', 'XORAM', 1, "- Z Z'", 'A ← A xor RAM[HL]'),

  form('0110 1000 xxxx xxxx', 'EXA x', 2, '- Z 1', 'A ↔ RAM[x]'),
  form('0110 0110', 'EXAH', 2, '- Z 1', 'A ↔ H'),
  form('0110 0100', 'EXAL', 2, '- Z 1', 'A ↔ L'),
  form('0101 1000', 'EXAM', 1, '- Z 1', 'A ↔ RAM[HL]'),
  form('0100 1100 xxxx xx00', 'EXHL x', 2, '- - 1', 'L ↔ RAM[x]; H ↔ RAM[x + 1]. x is a multiple of 4'),

  form('00aa aaaa', 'SBR a', 1, '- - 1', 'Branch if SF = 1, within the 64-byte page of the next instruction'),
  form('1100 aaaa aaaa aaaa', 'LBR a', 2, '- - 1', 'Branch if SF = 1, within the 4 KB half of the next instruction'),
  form('0101 01a1 1100 aaaa aaaa aaaa', 'SLBR a', 3, '- - 1', 'Branch if SF = 1, to anywhere in ROM'),

  form('0100 1011 kkkk yyyy', 'CMP #k,y', 2, "C Z Z'", 'Compare: k − RAM[y]'),
  form('0110 1011 xxxx xxxx', 'CMPA x', 2, "C Z Z'", 'Compare: RAM[x] − A'),
  form('0111 0011', 'CMPAM', 1, "C Z Z'", 'Compare: RAM[HL] − A'),
  form('0110 1110 1011 kkkk', 'CMPH #k', 2, '- Z C', 'Compare: k − H'),
  form('1011 kkkk', 'CMPIA #k', 1, "C Z Z'", 'Compare: k − A'),
  form('0110 1110 0011 kkkk', 'CMPL #k', 2, '- Z C', 'Compare: k − L'),

  form('1111 00bb', 'CLM b', 1, '- - 1', 'Clear bit b of RAM[HL]'),
  form('0110 1101 11bb pppp', 'CLP p,b', 2, '- - 1', 'Clear bit b of port p'),
  form('0110 0000', 'CLPL', 2, '- - 1', `Clear ${PORT_BIT_AT_L}`),
  form('0110 1100 11bb yyyy', 'CLR y,b', 2, '- - 1', 'Clear bit b of RAM[y]'),
  form('1111 01bb', 'SEM b', 1, '- - 1', 'Set bit b of RAM[HL]'),
  form('0110 1101 01bb pppp', 'SEP p,b', 2, '- - 1', 'Set bit b of port p'),
  form('0110 0010', 'SEPL', 2, '- - 1', `Set ${PORT_BIT_AT_L}`),
  form('0110 1100 01bb yyyy', 'SET y,b', 2, '- - 1', 'Set bit b of RAM[y]'),
  form('0110 1100 00bb yyyy', 'TF y,b', 2, '- - *', 'SF ← 1 if bit b of RAM[y] is 0'),
  form('1111 10bb', 'TFA b', 1, '- - *', 'SF ← 1 if bit b of A is 0'),
  form('1111 11bb', 'TFM b', 1, '- - *', 'SF ← 1 if bit b of RAM[HL] is 0'),
  form('0110 1101 00bb pppp', 'TFP p,b', 2, '- - *', 'SF ← 1 if bit b of port p is 0'),
  form('0110 0001', 'TFPL', 2, '- - *', `SF ← 1 if ${PORT_BIT_AT_L} is 0`),
  form('0110 1100 10bb yyyy', 'TT y,b', 2, '- - *', 'SF ← bit b of RAM[y]'),
  form('0110 1101 10bb pppp', 'TTP p,b', 2, '- - *', 'SF ← bit b of port p'),

  form('0100 0aaa aaaa aaaa', 'LCALL a', 2, '- - -', 'Call a subroutine below 0800H, whatever SF is'),
  form('1110 aaaa', 'SCALL a', 2, '- - -', 'Call one of the entries 000EH, 0016H … 0086H, whatever SF is'),
  form('0100 1111', 'RET', 2, '- - -', 'SP ← SP + 1; PC ← STACK[SP]'),

  form('0110 1111 0100 pppp', 'INA p', 2, "- Z Z'", 'A ← port p (P0-P15)'),
  form('0110 1111 1100 pppp', 'INM p', 2, "- - Z'", 'RAM[HL] ← port p (P0-P15)'),
  form('0100 1010 kkkk pppp', 'OUT #k,p', 2, '- - 1', 'Port p (P0-P15) ← k'),
  form('0110 1111 000p pppp', 'OUTA p', 2, '- - 1', 'Port p (P0-P31) ← A'),
  form('0110 1111 100p pppp', 'OUTM p', 2, '- - 1', 'Port p (P0-P31) ← RAM[HL]'),

  form('0101 0011', 'TFCFC', 1, '0 - *', 'SF ← not CF; CF ← 0'),
  form('0101 0100', 'TGS', 1, '- - -', 'SF ← GF, a flag that this chip lacks. Runs as NOP'),
  form('0101 0010', 'TTCFS', 1, '1 - *', 'SF ← CF; CF ← 1'),
  form('0101 1011', 'TZS', 1, '- - *', 'SF ← ZF'),

  form('0110 0011 11rr rrrr', 'CIL r', 2, '- - 1', 'IL ← IL and r'),
  form('0110 0011 10rr rrrr', 'DICIL r', 2, '- - 1', 'EI ← 0; IL ← IL and r'),
  form('0110 0011 01rr rrrr', 'EICIL r', 2, '- - 1', 'EI ← 1; IL ← IL and r'),
  form('0111 0101', 'EXAE', 1, '- - 1', 'A ↔ MASK'),
  form('0100 1101', 'RTI', 2, '* * *', 'SP ← SP + 1; PC and flags ← STACK[SP]; EI ← 1'),

  form('0101 0110', 'NOP', 1, '- - -', 'Nothing. It does not set SF'),
];

/** For each first byte, the forms that start with it. They agree in length and cycles. */
export const FORMS_BY_OPCODE: readonly (readonly Form[])[] = Array.from({ length: 0x100 }, (_, opcode) =>
  FORMS.filter(({ mask, code, length }) => {
    const shift = 8 * (length - 1);
    return (opcode & (mask >> shift)) === code >> shift;
  }),
);

export const LENGTHS = Uint8Array.from(FORMS_BY_OPCODE, (forms) => forms[0]?.length ?? 1);
export const CYCLES = Uint8Array.from(FORMS_BY_OPCODE, (forms) => forms[0]?.cycles ?? 1);

export const PC_MASK = ROM_SIZE - 1;

export function scallEntry(index: number): number {
  return 8 * (index || 16) + 6;
}

/** Where a branch or call goes, from its address field and the address of the next instruction. */
export function targetOf(mnemonic: string, field: number, next: number): number {
  switch (mnemonic) {
    case 'SBR':
      return (next & 0x1fc0) | field;
    case 'LBR':
      return (next & 0x1000) | field;
    case 'SLBR':
      // The prefix is 55h for the upper half of ROM, and 57h for the lower.
      return (field & 0x20000 ? 0 : 0x1000) | (field & 0xfff);
    case 'SCALL':
      return scallEntry(field);
    default:
      return field;
  }
}
