// The flash chip as LDF and STF see it (manual 4.10). Three unlock bytes open it for one page of 128 bytes, which it
// collects and then programs all at once. No erase is needed, and it is ready again straight away.
import type { Probe } from '../../../machine/probe';
import { GAME_ORIGIN, type Program } from '../cpu/program';
import { FPR } from '../sfr';
import type { Peripherals } from './peripherals';

export const PAGE_SIZE = 0x80;

const BANK = 0x01;
const UNLOCKING = 0x02;
const UNLOCK_SEQUENCE = [
  { address: 0x5555, value: 0xaa },
  { address: 0x2aaa, value: 0x55 },
  { address: 0x5555, value: 0xa0 },
];

export class FlashChip {
  readonly state = { unlockSteps: 0, loaded: 0, pageStart: 0, page: new Uint8Array(PAGE_SIZE) };

  constructor(
    private readonly cells: Uint8Array,
    private readonly program: Program,
    private readonly probe: Probe,
    private readonly devices: Peripherals,
  ) {}

  reset(): void {
    this.state.unlockSteps = this.state.loaded = 0;
    this.devices.oscillators.setWriting(false);
  }

  load(address: number): number {
    // Polling for the end of a write ends a short page.
    if (this.state.loaded > 0) this.programPage();
    const location = GAME_ORIGIN + this.offsetOf(address);
    const value = this.program.peek(location);
    this.probe.read(location, value);
    return value;
  }

  store(address: number, value: number): void {
    const { state } = this;
    if (this.cells[FPR] & UNLOCKING) return this.unlock(address, value);
    if (state.unlockSteps < UNLOCK_SEQUENCE.length) return this.reset();
    if (state.loaded === 0) {
      this.devices.oscillators.setWriting(true);
      state.pageStart = this.offsetOf(address) & -PAGE_SIZE;
      state.page.set(this.program.state.flash.subarray(state.pageStart, state.pageStart + PAGE_SIZE));
    }
    state.page[address % PAGE_SIZE] = value;
    if (++state.loaded === PAGE_SIZE) this.programPage();
  }

  /** A wrong byte restarts the sequence, and may be the first of the next. */
  private unlock(address: number, value: number): void {
    const isStep = (step: number): boolean =>
      UNLOCK_SEQUENCE.at(step)?.address === address && UNLOCK_SEQUENCE[step].value === value;
    const { state } = this;
    state.unlockSteps = isStep(state.unlockSteps) ? state.unlockSteps + 1 : isStep(0) ? 1 : 0;
    state.loaded = 0;
    this.devices.oscillators.setWriting(false);
  }

  private programPage(): void {
    const { program, probe } = this;
    const { pageStart } = this.state;
    const start = GAME_ORIGIN + pageStart;
    const { flash } = program.state;
    const page = this.devices.maple.isStale ? flash.slice(pageStart, pageStart + PAGE_SIZE) : this.state.page;
    page.forEach((value, index) => {
      probe.written(start + index, program.peek(start + index), value);
      program.poke(start + index, value);
    });
    probe.report({ kind: 'storage', location: start, length: PAGE_SIZE });
    this.reset();
  }

  private offsetOf(address: number): number {
    return ((this.cells[FPR] & BANK) << 16) | address;
  }
}
