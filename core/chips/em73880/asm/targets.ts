// The reach of each branch and call, and what to do when a target lies outside it.
import type { Expression } from '../../../asm/expression';
import { fail, textOf } from '../../../asm/scanner';
import { hexText } from '../cpu/disassembler';
import { PC_MASK, scallEntry } from '../cpu/table';

const PAGE = 0x40;
const HALF = 0x1000;
const LCALL_LIMIT = 0x800;
const SCALL_ENTRIES = Array.from({ length: 16 }, (_, index) => scallEntry(index));

/** The address field of an instruction that ends just before `next`. It is the inverse of `targetOf`. */
export function targetField(mnemonic: string, operand: Expression, target: number, next: number): number {
  if (target < 0 || target > PC_MASK) fail(operand, `${textOf(operand)} is outside ROM, which ends at 1FFFH`);
  const refuse = (problem: string): never => {
    const where = operand.kind === 'number' ? textOf(operand) : `'${textOf(operand)}', at ${hexText(target, 4)},`;
    fail(operand, `${where} ${problem}`);
  };
  const shares = (size: number): boolean => (target ^ next) < size;
  const span = (size: number): string => `${hexText(next & -size, 4)} to ${hexText(next | (size - 1), 4)}`;

  switch (mnemonic) {
    case 'SBR': {
      if (shares(PAGE)) return target;
      const advice = `${span(PAGE)}; use ${shares(HALF) ? 'LBR' : 'SLBR'}`;
      if (next % PAGE !== 0) return refuse(`is outside this SBR's page, ${advice}`);
      return refuse(`is out of reach: an SBR in the last byte of a page branches within the next page, ${advice}`);
    }
    case 'LBR':
      if (shares(HALF)) return target;
      return refuse(`is outside the half of ROM that follows this LBR, ${span(HALF)}; use SLBR`);
    case 'SLBR':
      return target < HALF ? target | 0x20000 : target;
    case 'SCALL':
      if (SCALL_ENTRIES.includes(target)) return SCALL_ENTRIES.indexOf(target);
      return refuse('is not an SCALL entry: those are 000EH, 0016H and every 8 bytes to 0086H; use ORG, or LCALL');
    default:
      if (target < LCALL_LIMIT) return target;
      return refuse('is beyond the reach of LCALL, 0000H to 07FFH; move the subroutine down, or call a branch to it');
  }
}
