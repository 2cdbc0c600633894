// Where a 9-bit data address leads.
//
// RAM, the SFRs and XRAM share one array of cells. A view is a table from address to cell for one choice of banks, with
// SLOW wherever an access has to do more than move a byte. All views are built once, so switching banks costs nothing.
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import { ACC, B, C, SFR_START, SP, TRH, TRL, VRMAD1, XRAM_START } from '../sfr';
import { RAM0, RAM1, SFR, XRAM } from '../spaces';

// RAM bank 0 and the SFRs come first, so that the cell of each is its address.
export const RAM1_CELLS = 0x200;
export const XRAM_CELLS = 0x300;
export const CELL_COUNT = 0x480;
export const XRAM_BANK_SIZE = 0x80;
export const STACK_START = 0x80;

export const SLOW = -1;
/** In place of an XRAM bank: every access to XRAM is slow. */
export const NO_XRAM = 3;

const VIEW_SIZE = 0x200;
/** Every access is slow. */
export const WATCHED_VIEW = 16 * VIEW_SIZE;

export function viewOf(ramBank: number, xramBank: number, guardsSystemRam: boolean): number {
  return ((guardsSystemRam ? 8 : 0) + 2 * xramBank + ramBank) * VIEW_SIZE;
}

/** Two lines of 6 bytes fill each 16 addresses, and the icon bank has 6 bytes in all (4.6.2). */
export function isXram(offset: number): boolean {
  return offset < 2 * XRAM_BANK_SIZE ? (offset & 0xf) < 12 : offset < 2 * XRAM_BANK_SIZE + 6;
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

function buildViews(plainRegisters: number[], writing: boolean): Int16Array {
  const views = new Int16Array(WATCHED_VIEW + VIEW_SIZE).fill(SLOW);
  const cells = Int16Array.from({ length: CELL_COUNT }, (_, cell) =>
    cell < XRAM_CELLS || isXram(cell - XRAM_CELLS) ? cell : SLOW,
  );
  const run = (start: number, length: number): Int16Array => cells.subarray(start, start + length);
  for (const guarded of [false, true]) {
    for (const ramBank of [0, 1]) {
      for (let xramBank = 0; xramBank <= NO_XRAM; xramBank++) {
        const view = views.subarray(viewOf(ramBank, xramBank, guarded));
        view.set(run(ramBank * RAM1_CELLS, SFR_START));
        if (writing && guarded && ramBank === 0) view.fill(SLOW, 0, STACK_START);
        for (const address of plainRegisters) view[address] = address;
        if (xramBank !== NO_XRAM) view.set(run(XRAM_CELLS + xramBank * XRAM_BANK_SIZE, XRAM_BANK_SIZE), XRAM_START);
      }
    }
  }
  return views;
}

export const READ_VIEWS = buildViews([ACC, B, C, TRL, TRH, SP, VRMAD1], false);
export const WRITE_VIEWS = buildViews([ACC, B, C, TRL, TRH, VRMAD1], true);
