// The operations that set flags. Each works on the registers in `cells`.
import { ACC, B, C, PSW } from '../sfr';

const CY = 0x80;
const AC = 0x40;
const OV = 0x04;

export function add(cells: Uint8Array, operand: number, carry: number): void {
  setSum(cells, operand, cells[ACC] + operand + carry);
}

export function subtract(cells: Uint8Array, operand: number, borrow: number): void {
  setSum(cells, operand, cells[ACC] - operand - borrow);
}

function setSum(cells: Uint8Array, operand: number, result: number): void {
  // Bit n is the carry or borrow into bit n. The sign overflows when what enters bit 7 differs from what leaves it.
  const carries = cells[ACC] ^ operand ^ result;
  const flags = ((carries >> 1) & CY) | ((carries << 2) & AC) | (((carries >> 5) ^ (carries >> 6)) & OV);
  cells[PSW] = (cells[PSW] & ~(CY | AC | OV)) | flags;
  cells[ACC] = result;
}

export function multiply(cells: Uint8Array): void {
  const product = ((cells[ACC] << 8) | cells[C]) * cells[B];
  cells[B] = product >> 16;
  cells[ACC] = product >> 8;
  cells[C] = product;
  cells[PSW] = (cells[PSW] & ~(CY | OV)) | (product > 0xffff ? OV : 0);
}

export function divide(cells: Uint8Array): void {
  const dividend = (cells[ACC] << 8) | cells[C];
  const divisor = cells[B];
  cells[PSW] &= ~(CY | OV);
  if (divisor === 0) {
    cells[ACC] = 0xff;
    cells[PSW] |= OV;
    return;
  }
  const quotient = (dividend / divisor) | 0;
  cells[ACC] = quotient >> 8;
  cells[C] = quotient;
  cells[B] = dividend % divisor;
}

export function rotateLeftThroughCarry(cells: Uint8Array): void {
  const before = cells[ACC];
  cells[ACC] = (before << 1) | (cells[PSW] >> 7);
  cells[PSW] = (cells[PSW] & ~CY) | (before & CY);
}

export function rotateRightThroughCarry(cells: Uint8Array): void {
  const before = cells[ACC];
  cells[ACC] = (before >> 1) | (cells[PSW] & CY);
  cells[PSW] = (cells[PSW] & ~CY) | (before << 7);
}

/** Sets CY if `left` is the smaller, and returns whether the two are equal. */
export function compare(cells: Uint8Array, left: number, right: number): boolean {
  cells[PSW] = (cells[PSW] & ~CY) | (left < right ? CY : 0);
  return left === right;
}

/** PSW with its parity bit, which is not stored. */
export function statusWord(cells: Uint8Array): number {
  const nibble = (cells[ACC] ^ (cells[ACC] >> 4)) & 0xf;
  return cells[PSW] | ((0x6996 >> nibble) & 1);
}
