import { FIRST_READ, MEMORY, type DataFlow, type Move } from '../../../machine/data-flow';
import { ACC, B, C, VTRBF } from '../sfr';
import { dataAddress, FORM_OF_OPCODE } from './table';

/** These are in the data memory too, but instructions also change them without naming them. */
const REGISTERS = new Map([
  [ACC, 'ACC'],
  [B, 'B'],
  [C, 'C'],
]);

const computed = (...cells: string[]): Move[] => cells.map((to) => ({ to, from: undefined }));

function movesOf(read: (offset: number) => number, offset: number): Move[] {
  const opcode = read(offset);
  const address = dataAddress(opcode, read(offset + 1));
  const target = REGISTERS.get(address ?? 0) ?? MEMORY;
  const source = address === VTRBF ? FIRST_READ : target;
  const { mnemonic } = FORM_OF_OPCODE[opcode];
  switch (mnemonic) {
    case 'LD':
    case 'LDC':
    case 'LDF':
      return [{ to: 'ACC', from: source }];
    case 'ST':
      return [{ to: target, from: 'ACC' }];
    case 'XCH':
      return [
        { to: 'ACC', from: source },
        { to: target, from: 'ACC' },
      ];
    case 'PUSH':
      return [{ to: MEMORY, from: source }];
    case 'POP':
      return [{ to: target, from: MEMORY }];
    case 'MUL':
    case 'DIV':
      return computed('ACC', 'B', 'C');
    default:
      if (/^(MOV|INC|DEC|DBNZ|BPC|CLR1|SET1|NOT1)$/.test(mnemonic)) return computed(target);
      return /^(ADDC?|SUBC?|X?OR|AND|RO[LR]C?)$/.test(mnemonic) ? computed('ACC') : [];
  }
}

export const DATA_FLOW: DataFlow = { registers: [...REGISTERS.values()], movesOf };
