// The Maple interface. The manual gives only its interrupt and VSEL (4.9); the rest is what Sega's ROM relies on.
// A frame that comes is put at the start of work RAM, and one is sent in pieces from 100h. Sending takes no time.
// On the bus, and so in work RAM, each word is backwards. Frames pass in and out of here in their natural order.
import { MPLERST, MPLESTA, MPLESW, VLREG, VSEL } from '../sfr';
import type { WorkRam } from './work-ram';

const FIRST_PIECE = 0x01;
const FURTHER_PIECE = 0x02;
const ENABLE = 0x04;
const LAST_PIECE = 0x10;
const PIECE_GONE = 0x01;
const FRAME_COME = 0x04;
const RESET = 0x80;
const BUS_HAS_RAM = 0x01;

const SENDING_START = 0x100;
export const LONGEST_REQUEST = SENDING_START;
const LONGEST_FRAME = 4 + 4 * 0xff;

export class Maple {
  readonly state = {
    /** What has been sent since the last frame came. */
    sent: new Uint8Array(LONGEST_FRAME),
    sentLength: 0,
    isReplyWhole: false,
    /** Flash or work RAM has been changed from outside since that frame came, so what it asks to write is out of date. */
    isOvertaken: false,
    hasBeenDocked: false,
  };

  constructor(
    private readonly cells: Uint8Array,
    private readonly workRam: WorkRam,
  ) {}

  get isEnabled(): boolean {
    return (this.cells[MPLESW] & ENABLE) !== 0;
  }

  /** Whether it would take a frame now. */
  get isReady(): boolean {
    return this.isEnabled && (this.cells[VSEL] & BUS_HAS_RAM) !== 0 && !this.isServing;
  }

  /** Whether the frame in service must not program flash. */
  get isStale(): boolean {
    return this.isServing && this.state.isOvertaken;
  }

  /** The reply to the last frame, cut to the length in its header. */
  get reply(): Uint8Array | undefined {
    const { sent, sentLength, isReplyWhole } = this.state;
    return isReplyWhole ? sent.slice(0, Math.min(sentLength, 4 + 4 * sent[3])) : undefined;
  }

  private get isServing(): boolean {
    return (this.cells[MPLESTA] & FRAME_COME) !== 0;
  }

  /** A frame that comes at a bad time is lost. */
  receive(frame: readonly number[]): void {
    const { state } = this;
    if (!this.isReady || frame.length > LONGEST_REQUEST) return;
    frame.forEach((byte, at) => this.workRam.poke(at ^ 3, byte));
    this.cells[MPLESTA] |= FRAME_COME;
    state.isReplyWhole = state.isOvertaken = false;
    state.sentLength = 0;
  }

  overtake(): void {
    if (this.isEnabled && this.isServing) this.state.isOvertaken = true;
  }

  /** The console uses all of work RAM for its frames (1.7). */
  dock(): void {
    this.overtake();
    this.workRam.bytes.fill(0);
    this.state.hasBeenDocked = true;
  }

  /** Follows a write to MPLESW or MPLERST. */
  written(): void {
    const { cells, state } = this;
    if (cells[MPLERST] & RESET) cells[MPLESW] = cells[MPLESTA] = state.sentLength = 0;
    if (!(cells[MPLESW] & (FIRST_PIECE | FURTHER_PIECE))) return;
    if (cells[MPLESW] & FIRST_PIECE) state.sentLength = 0;
    const length = Math.min(4 * (cells[VLREG] + 1), LONGEST_FRAME - state.sentLength);
    const { bytes } = this.workRam;
    for (let at = 0; at < length; at++)
      state.sent[state.sentLength++] = bytes[(SENDING_START + (at ^ 3)) % bytes.length];
    state.isReplyWhole = (cells[MPLESW] & LAST_PIECE) !== 0;
    cells[MPLESW] &= ~(FIRST_PIECE | FURTHER_PIECE);
    cells[MPLESTA] |= PIECE_GONE;
  }
}
