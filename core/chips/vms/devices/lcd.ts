// The LCD controller (manual 4.6). It scans a ring of 198 XRAM bytes from where STAD points: 32 lines of 6 bytes, and a
// 33rd line that drives the icons. Bit 7 of a byte is its leftmost dot.
//
// CNR and TDR set the length of a line and their number. What other values than the BIOS's do is a guess: lines follow
// each other in the ring at that length, and a short line or frame repeats across the panel.
import { locate, type Location } from '../../../machine/location';
import { isXram, XRAM_BANK_SIZE, XRAM_CELLS } from '../cpu/memory-map';
import { CNR, MCR, STAD, TDR, VCCR } from '../sfr';
import { XRAM } from '../spaces';

const REFRESH = 0x08;
export const XRAM_LOCKED = 0x40;
export const DISPLAY_ON = 0x80;

const LINE_BYTES = 6;
const LINES = 33;
const PICTURE_BYTES = 192;
const DOTS = 8 * PICTURE_BYTES;
/** The XRAM offset of each byte of the ring. */
const RING = Array.from({ length: 2 * XRAM_BANK_SIZE + LINE_BYTES }, (_, offset) => offset).filter(isXram);
/** File, game, clock and flash access: the byte of the 33rd line, and the bit. */
const ICONS = [
  [1, 6],
  [2, 4],
  [3, 2],
  [4, 0],
];

/** STAD counts pairs of addresses, so some of its values fall in XRAM's holes or past its end (4.6.3). */
export function isValidStart(stad: number): boolean {
  return RING.includes(2 * stad);
}

export class Lcd {
  /** `scanned` is the picture as it stood when the refresh was last stopped. */
  readonly state = { scanned: new Uint8Array(RING.length) };
  private readonly live = new Uint8Array(RING.length);
  /** The XRAM offset of each byte that is scanned, and the STAD, CNR and TDR that it was worked out for. */
  private readonly order = { offsets: new Uint16Array(RING.length), registers: -1 };

  constructor(private readonly cells: Uint8Array) {
    for (let offset = 0; offset < 3 * XRAM_BANK_SIZE; offset++) if (!isXram(offset)) cells[XRAM_CELLS + offset] = 0xff;
  }

  /** Comes before a write to MCR. */
  changingMode(mcr: number): void {
    if (this.cells[MCR] & ~mcr & REFRESH) this.scan(this.state.scanned);
  }

  draw(frame: Uint8Array): void {
    const { cells } = this;
    if (!(cells[VCCR] & DISPLAY_ON)) return void frame.fill(0);
    const bytes = cells[MCR] & REFRESH ? this.scan(this.live) : this.state.scanned;
    for (let at = 0; at < PICTURE_BYTES; at++) {
      const byte = bytes[at];
      for (let dot = 0; dot < 8; dot++) frame[8 * at + dot] = (byte >> (7 - dot)) & 1;
    }
    ICONS.forEach(([byte, bit], icon) => (frame[DOTS + icon] = (bytes[PICTURE_BYTES + byte] >> bit) & 1));
  }

  sourceOf(cell: number): { location: Location; bit: number } | undefined {
    if (cell < 0 || cell >= DOTS + ICONS.length) return undefined;
    const [byte, bit] = cell < DOTS ? [cell >> 3, ~cell & 7] : ICONS[cell - DOTS];
    return { location: locate(XRAM, this.offsetOf(cell < DOTS ? byte : PICTURE_BYTES + byte)), bit };
  }

  private scan(bytes: Uint8Array): Uint8Array {
    const { cells, order } = this;
    const registers = (cells[STAD] << 16) | (cells[CNR] << 8) | cells[TDR];
    if (registers !== order.registers) order.offsets.set(RING.map((_, byte) => this.offsetOf(byte)));
    order.registers = registers;
    for (let byte = 0; byte < bytes.length; byte++) bytes[byte] = cells[XRAM_CELLS + order.offsets[byte]];
    return bytes;
  }

  private offsetOf(byte: number): number {
    const { [STAD]: stad, [CNR]: cnr, [TDR]: tdr } = this.cells;
    // Programs zero both for a moment to restart the scan, which the slow glass does not show.
    const [width, height] = cnr === 0 && tdr === 0 ? [LINE_BYTES, LINES] : [(cnr & 0x7f) + 1, (tdr & 0x3f) + 1];
    const place = (Math.floor(byte / LINE_BYTES) % height) * width + ((byte % LINE_BYTES) % width);
    return RING[((stad >> 3) * 12 + (stad & 7) * 2 + place) % RING.length];
  }
}
