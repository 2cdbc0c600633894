// Where a 9-bit data address leads.
//
// RAM, the SFRs and XRAM share one array of cells. A view is a table from address to cell for one choice of banks: its
// first half for reading, and its second for writing. It holds SLOW wherever an access has to do more than move a byte.
// All views are built once, so switching banks costs nothing.
import { locate, offsetOf, spaceOf, type Location } from '../../../machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../../machine/probe';
import { ACC, B, C, PSW, SFR_START, SP, STACK_START, TRH, TRL, VRMAD1, VTRBF, XRAM_START } from '../sfr';
import { FLASH, RAM0, RAM1, ROM, SFR, XRAM } from '../spaces';

// RAM bank 0 and the SFRs come first, so that the cell of each is its address.
export const RAM1_CELLS = 0x200;
export const XRAM_CELLS = 0x300;
const CELL_COUNT = 0x480;
export const WORK_RAM_CELLS = CELL_COUNT;
const WORK_RAM_SIZE = 0x200;
export const XRAM_BANK_SIZE = 0x80;
/** Stands in for an operand that is not plain memory. No address leads to it. */
export const PROXY_CELL = 0x180;

export const SLOW = -1;
/** VTRBF, which leads to the cell of work RAM that VRMAD names. */
export const WORK_RAM = -2;
/** In VSEL: VRMAD steps after each access. */
export const INCE = 0x10;
/** In place of an XRAM bank: every access to XRAM is slow. */
export const NO_XRAM = 3;

/** Add it to an address to look that up for writing. */
export const FOR_WRITING = 0x200;

/** Work RAM follows the cells in their buffer, so that the core reaches both through one array. */
export const createCells = (): Uint8Array => new Uint8Array(CELL_COUNT + WORK_RAM_SIZE).subarray(0, CELL_COUNT);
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

export function locationOf(cell: number): Location {
  if (cell >= XRAM_CELLS) return locate(XRAM, cell - XRAM_CELLS);
  if (cell >= RAM1_CELLS) return locate(RAM1, cell - RAM1_CELLS);
  return cell >= SFR_START ? locate(SFR, cell - SFR_START) : locate(RAM0, cell);
}

const CELLS = Int16Array.from({ length: CELL_COUNT }, (_, cell) =>
  cell < XRAM_CELLS || isXram(cell - XRAM_CELLS) ? cell : SLOW,
);

function buildView(ramBank: number, xramBank: number, guardsSystemRam: boolean): Int16Array {
  const view = new Int16Array(2 * FOR_WRITING).fill(SLOW);
  view.set(CELLS.subarray(ramBank * RAM1_CELLS).subarray(0, SFR_START));
  for (const address of [ACC, B, C, TRL, TRH, VRMAD1]) view[address] = address;
  view.set(CELLS.subarray(XRAM_CELLS + xramBank * XRAM_BANK_SIZE).subarray(0, XRAM_BANK_SIZE), XRAM_START);
  view[VTRBF] = WORK_RAM;
  view.copyWithin(FOR_WRITING, 0);
  if (guardsSystemRam && ramBank === 0) view.fill(SLOW, FOR_WRITING, FOR_WRITING + STACK_START);
  view[SP] = SP;
  return view;
}

const VIEW_SIZE = 2 * FOR_WRITING;
/** Every access is slow. */
export const WATCHED_VIEW = 16 * VIEW_SIZE;
/** Every address leads to the proxy. */
export const PROXY_VIEW = 17 * VIEW_SIZE;

/** All of them, end to end. A view is named by where it starts. */
export const VIEWS = new Int16Array(PROXY_VIEW + VIEW_SIZE).fill(SLOW).fill(PROXY_CELL, PROXY_VIEW);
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
    if (views[entry] === SLOW) continue;
    const location = locationOf(views[entry]);
    if (watches[spaceOf(location)][offsetOf(location)] !== 0) views[entry] = SLOW;
  }
  const isRead = (flags: Uint8Array): boolean => flags.includes(WATCH_READ) || flags.includes(WATCH_READ | WATCH_WRITE);
  return !(isRead(watches[ROM]) || isRead(watches[FLASH]) || watches[RAM0].some(Boolean));
}

/** PSW with its parity bit, which is not stored. */
export function statusWord(cells: Uint8Array): number {
  const nibble = (cells[ACC] ^ (cells[ACC] >> 4)) & 0xf;
  return cells[PSW] | ((0x6996 >> nibble) & 1);
}
