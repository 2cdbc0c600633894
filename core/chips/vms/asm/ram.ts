// What `.var` needs to know of a game's RAM.
import type { RamTraits } from '../../../asm/ram';
import type { Token } from '../../../asm/source';
import { INSTRUCTION_SET } from '../cpu/disassembler';
import { dataAddress, FORM_OF_OPCODE } from '../cpu/table';
import { RAM1 } from '../spaces';

const LAST_POINTER = 0x0f;
/** The BIOS takes a flash address here, and the page itself from 80h on. */
const [FLASH_FIRST, FLASH_LAST] = [0x7c, 0x7f];
const LD = 0x02;
const SUMS = ['MOV', 'ADD', 'ADDC'];
const LONGEST_SUM = 4;

export const RAM: RamTraits = {
  space: RAM1,
  isBanked: true,
  size: 0x100,
  cellBits: 8,
  kept: [{ first: 0, last: LAST_POINTER, holder: 'the pointers' }],
  implied: (claims) =>
    claims.some(({ first }) => first >= FLASH_FIRST && first <= FLASH_LAST)
      ? [{ first: FLASH_FIRST, last: 0xff, holder: 'saving and loading' }]
      : [],
  pointsAt: (name, read, offset) =>
    isImmediate(name) && (INSTRUCTION_SET.loadsPointer?.(read, offset) === true || sumsIntoPointer(read, offset)),
};

function isImmediate({ line, start, end }: Token): boolean {
  return /#[\s(<]*$/.test(line.text.slice(0, start)) && /^\s*(?:[,+);]|$)/.test(line.text.slice(end));
}

/** R0 and R1 of each of the four sets. R2 and R3 point at registers. */
function pointsIntoRam(cell: number | undefined): boolean {
  return cell !== undefined && cell <= LAST_POINTER && (cell & 2) === 0;
}

/** As in `ld index`, `add #table`, `st 0`. After `ld 0`, what is added is a step and no address. */
function sumsIntoPointer(read: (offset: number) => number, offset: number): boolean {
  if (read(offset - 2) === LD && pointsIntoRam(read(offset - 1))) return false;
  for (let at = offset, count = 0; count < LONGEST_SUM; count++) {
    const { mnemonic, length } = FORM_OF_OPCODE[read(at)];
    const cell = dataAddress(read(at), read(at + 1));
    if (mnemonic === 'ST') return pointsIntoRam(cell);
    if (!SUMS.includes(mnemonic) || (mnemonic === 'MOV' && (at > offset || cell !== 0x100))) return false;
    at += length;
  }
  return false;
}
