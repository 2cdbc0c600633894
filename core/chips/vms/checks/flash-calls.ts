// What the BIOS's flash services ask of their caller (chapter 12).
import { hex } from '../../../machine/format';
import type { Rule } from '../cautions';
import { RAM1_CELLS } from '../cpu/memory-map';
import { TICKS_PER_SECOND } from '../description';
import { PAGE_SIZE } from '../devices/flash';
import { MASTER_ENABLE } from '../devices/interrupts';
import { DIVIDE_BY_6, isOnRc } from '../devices/oscillators';
import { IE, OCR, PSW, STAD } from '../sfr';
import { Check } from './check';

const WRITES = [0x100, 0x108];
const READS = [0x110, 0x120];
/** It takes any page, from either RAM bank, and leaves the icon alone. */
const UNCHECKED_WRITE = 0xe024;
const ARGUMENTS = RAM1_CELLS + 0x7d;
const LAST_BLOCK = 0x6d;
export const BATTERY_CHECK = 0x6e;

const RATED_WRITES = 50_000;
/** At an hour a day. */
const HOURS_IN_A_YEAR = 365;
/** Fewer may be a player who saves a few times in a row. */
const TELLING_WRITES = 16;
/** Writes within so short a time may be one save that is made a byte at a time, unless they outnumber a page's bytes. */
const BURST_SECONDS = 5;

export class FlashCalls extends Check {
  /** For each page of the game, how often it has been written, and when first. */
  readonly notes = { writes: new Int32Array(0x10000 / PAGE_SIZE), since: new Float64Array(0x10000 / PAGE_SIZE) };

  storingFromFlash(): void {
    this.warn('stf-from-flash', 'STF stores nothing while flash is executing. Call the BIOS at 0100h to write a page.');
  }

  enteringRom(entry: number): void {
    const isUnchecked = entry === UNCHECKED_WRITE;
    const writes = isUnchecked || WRITES.includes(entry);
    if (!writes && !READS.includes(entry)) return;
    const { cells } = this.parts;
    const site = this.gameSite();
    const [bank, high, low] = cells.subarray(ARGUMENTS);
    const address = (high << 8) | low;
    const gameEnd = (cells[LAST_BLOCK] + 1) * 512;
    const check = (rule: Rule, holds: boolean, message: string): void => {
      if (!holds) this.warn(rule, message, site);
    };
    check(
      'flash-clock',
      isOnRc(cells[OCR]) && (!writes || (cells[OCR] & DIVIDE_BY_6) !== 0),
      writes ? 'Writing flash needs the RC clock at 1/6 (OCR = 81h).' : 'Reading flash needs the RC clock.',
    );
    check('flash-interrupts', !(cells[IE] & MASTER_ENABLE), 'Interrupts must be off for a flash call: clear IE bit 7.');
    if (isUnchecked) return;
    check('flash-ram-bank', (cells[PSW] & 2) !== 0, 'A flash call takes its arguments from RAM bank 1: set PSW bit 1.');
    check('flash-stad', cells[STAD] === 0, 'STAD must be 0 for a flash call, or its icon lands in the picture.');
    check('flash-unaligned', address % PAGE_SIZE === 0, `Flash address ${hex(address, 4)}h is not a multiple of 80h.`);
    if (!writes) return;
    const isInside = bank === 0 && address < gameEnd;
    check(
      'flash-range',
      isInside,
      `Flash bank ${bank}, address ${hex(address, 4)}h, is outside the game, which ends at ${hex(gameEnd - 1, 4)}h ` +
        'in bank 0. The BIOS refuses the write.',
    );
    check(
      'flash-battery-check',
      cells[BATTERY_CHECK] === 0xff,
      'Writing flash can make a good battery seem low to the BIOS’s check. Set 6Eh in RAM bank 0 to FFh meanwhile.',
    );
    if (isInside) this.wearing(Math.floor(address / PAGE_SIZE));
  }

  private wearing(page: number): void {
    const { writes, since } = this.notes;
    const { time } = this.parts.clock;
    if (++writes[page] === 1) since[page] = time;
    const seconds = (time - since[page]) / TICKS_PER_SECOND;
    if (writes[page] < TELLING_WRITES || (seconds < BURST_SECONDS && writes[page] <= PAGE_SIZE)) return;
    const interval = seconds / (writes[page] - 1);
    const hours = (RATED_WRITES * interval) / 3600;
    if (hours >= HOURS_IN_A_YEAR) return;
    this.warn(
      'flash-wear',
      `The page at ${hex(page * PAGE_SIZE, 4)}h is written every ${+interval.toPrecision(2)} s, so its 50,000 writes ` +
        `are used up in ${+hours.toPrecision(2)} hours of play. Save less often.`,
      this.gameSite(),
    );
  }
}
