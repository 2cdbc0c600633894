// Where a 9-bit data address leads.
//
// RAM, the SFRs and XRAM share one array of cells. A view is a table from an operand to its cell, for one choice of
// banks. It holds SLOW wherever an access has to do more than move a byte.
// All views are built once, so switching banks costs nothing.
import { locate, offsetOf, spaceOf, type Location } from '../../../machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../../machine/probe';
import { LIVE, POLLED, WRITE_ONLY } from '../devices/register-traits';
import { ACC, B, C, PSW, SFR_START, SP, STACK_START, TRH, TRL, VRMAD1, VRMAD2, VTRBF, XBNK, XRAM_START } from '../sfr';
import { FLASH, RAM0, RAM1, ROM, SFR, XRAM } from '../spaces';

// RAM bank 0 and the SFRs come first, so that the cell of each is its address.
export const RAM1_CELLS = 0x200;
export const XRAM_CELLS = 0x300;
export const CELL_COUNT = 0x480;
export const WORK_RAM_CELLS = CELL_COUNT;
export const IMMEDIATE_CELLS = WORK_RAM_CELLS + 0x200;
export const XRAM_BANK_SIZE = 0x80;
/** By address from 100h, what a polled register last read as. */
export const POLLED_CELLS = IMMEDIATE_CELLS + 0x100;
/** Stands in for an operand that is not plain memory. It is the place of ACC, which is not polled. */
export const PROXY_CELL = POLLED_CELLS;

/** CY, AC and OV, by bits 4 to 8 of a sum's carries, in which bit n is the carry or borrow into bit n. */
export const FLAG_CELLS = 0x800;

export const SLOW = -1;
/** VTRBF, which leads to the cell of work RAM that VRMAD names. */
export const WORK_RAM = -2;
/** @Rj, which leads where that register points. */
export const INDIRECT = -3;
/** An entry of `-address` is a register that only holds bits, but lacks some. With this added, it is a polled one. */
export const POLLED_ENTRY = -0x200;
/** In PSW: RAM bank 1 is selected. */
export const RAMBK0 = 0x02;
/** In VSEL: VRMAD steps after each access. */
export const INCE = 0x10;
/** In place of an XRAM bank: every access to XRAM is slow. */
export const NO_XRAM = 3;

/** Where each part of a view starts. Addresses for reading come first. */
export enum Access {
  Write = 0x200,
  Immediate = 0x400,
  Indirect = 0x500,
}

/** Their buffer also holds work RAM, each value of #i8, the polled registers and the flags, so the core needs one array. */
export function createCells(): Uint8Array {
  const all = new Uint8Array(FLAG_CELLS + 0x20);
  for (let value = 0; value < 0x100; value++) all[IMMEDIATE_CELLS + value] = value;
  for (let carries = 0; carries < 0x20; carries++) {
    const [into4, into7, into8] = [carries & 1, (carries >> 3) & 1, carries >> 4];
    all[FLAG_CELLS + carries] = (into8 << 7) | (into4 << 6) | ((into7 ^ into8) << 2);
  }
  return all.subarray(0, CELL_COUNT);
}

export const withWorkRam = (cells: Uint8Array): Uint8Array => new Uint8Array(cells.buffer);

/** Two lines of 6 bytes fill each 16 addresses (4.6.2). The icon bank has two such pairs, and then twice 4 bytes. */
export function isXram(offset: number): boolean {
  const row = (offset - 2 * XRAM_BANK_SIZE) >> 4;
  return (offset & 0xf) < (row < 2 ? 12 : row < 4 ? 4 : 0);
}

export function cellOf(location: Location): number {
  const space = spaceOf(location);
  const start = space === RAM0 ? 0 : space === RAM1 ? RAM1_CELLS : space === SFR ? SFR_START : XRAM_CELLS;
  return start + offsetOf(location);
}

/** Registers that only hold a byte. */
const PLAIN_REGISTERS = [ACC, B, C, TRL, TRH, VRMAD1];

/** Registers that only hold a byte, but for some bits. Other registers are read like these, and written slowly. */
const MASKED_REGISTERS = [PSW, XBNK, VRMAD2];

/** Undefined unless the cell always holds just what the debugger sees there. */
export function plainCellOf(location: Location): number | undefined {
  const space = spaceOf(location);
  const isPlain = space === SFR ? PLAIN_REGISTERS.includes(cellOf(location)) : space === RAM0 || space === RAM1;
  return isPlain ? cellOf(location) : undefined;
}

export function locationOf(cell: number): Location {
  if (cell >= XRAM_CELLS) return locate(XRAM, cell - XRAM_CELLS);
  if (cell >= RAM1_CELLS) return locate(RAM1, cell - RAM1_CELLS);
  return cell >= SFR_START ? locate(SFR, cell - SFR_START) : locate(RAM0, cell);
}

const CELLS = Int16Array.from({ length: CELL_COUNT }, (_, cell) =>
  cell < XRAM_CELLS || isXram(cell - XRAM_CELLS) ? cell : SLOW,
);

const IMMEDIATES = Int16Array.from({ length: 0x100 }, (_, value) => IMMEDIATE_CELLS + value);
export const VIEW_SIZE = 0x800;

function buildView(ramBank: number, xramBank: number, guardsSystemRam: boolean): Int16Array {
  const view = new Int16Array(VIEW_SIZE).fill(SLOW);
  view.set(CELLS.subarray(ramBank * RAM1_CELLS).subarray(0, SFR_START));
  for (const address of PLAIN_REGISTERS) view[address] = address;
  view.set(CELLS.subarray(XRAM_CELLS + xramBank * XRAM_BANK_SIZE).subarray(0, XRAM_BANK_SIZE), XRAM_START);
  for (const address of MASKED_REGISTERS) view[address] = -address;
  view[VTRBF] = WORK_RAM;
  view.copyWithin(Access.Write, 0, Access.Write);
  for (let address = SFR_START; address < XRAM_START; address++) {
    if (POLLED[address]) view[address] = POLLED_ENTRY - address;
    else if (view[address] === SLOW && !LIVE[address] && !WRITE_ONLY[address]) view[address] = -address;
  }
  view.set(IMMEDIATES, Access.Immediate);
  view.fill(INDIRECT, Access.Indirect);
  if (guardsSystemRam && ramBank === 0) view.fill(SLOW, Access.Write, Access.Write + STACK_START);
  view[SP] = SP;
  return view;
}

/** Every access is slow. */
export const WATCHED_VIEW = 16 * VIEW_SIZE;
/** Every address leads to the proxy. */
export const PROXY_VIEW = 17 * VIEW_SIZE;

/** All of them, end to end. A view is named by where it starts. */
export const VIEWS = new Int16Array(PROXY_VIEW + VIEW_SIZE).fill(SLOW).fill(PROXY_CELL, PROXY_VIEW);
VIEWS.set(IMMEDIATES, PROXY_VIEW + Access.Immediate);
for (let index = 0; index < 16; index++)
  VIEWS.set(buildView(index & 1, (index >> 1) & 3, index >= 8), index * VIEW_SIZE);

export function viewOf(ramBank: number, xramBank: number, guardsSystemRam: boolean): number {
  return ((guardsSystemRam ? 8 : 0) + 2 * xramBank + ramBank) * VIEW_SIZE;
}

/**
 * Fills a machine's own copy of the views, with the watched cells made slow. Returns false if that is not enough,
 * because something is watched that the core reaches without a view: the stack's bank, or program memory.
 */
export function applyWatches(views: Int16Array, watches: readonly Uint8Array[] | undefined): boolean {
  views.set(VIEWS);
  if (watches === undefined) return true;
  for (let entry = 0; entry < WATCHED_VIEW; entry++) {
    if (views[entry] === WORK_RAM) views[entry] = SLOW;
    const cell = views[entry] <= -SFR_START ? -views[entry] & 0x1ff : views[entry];
    if (cell < 0 || cell >= CELL_COUNT) continue;
    const location = locationOf(cell);
    // An instruction that writes may read too.
    const accesses = entry & Access.Write ? WATCH_READ | WATCH_WRITE : WATCH_READ;
    if (watches[spaceOf(location)][offsetOf(location)] & accesses) views[entry] = SLOW;
  }
  const isRead = (flags: Uint8Array): boolean => flags.includes(WATCH_READ) || flags.includes(WATCH_READ | WATCH_WRITE);
  return !(isRead(watches[ROM]) || isRead(watches[FLASH]) || watches[RAM0].some(Boolean));
}

/** PSW with its parity bit, which is not stored. */
export function statusWord(cells: Uint8Array): number {
  const nibble = (cells[ACC] ^ (cells[ACC] >> 4)) & 0xf;
  return cells[PSW] | ((0x6996 >> nibble) & 1);
}
