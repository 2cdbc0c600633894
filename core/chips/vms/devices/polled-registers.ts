// Lets the core repeat a read of a port or a timer without asking the device, for as long as the answer cannot change.
import type { Clock } from '../../../machine/clock';
import { POLLED_CELLS, withWorkRam } from '../cpu/memory-map';
import { SFR_START, XRAM_START } from '../sfr';

const NEVER_VALID = 0x3fffffff;

/** A value lasts at most until the end of the burst, so this is not part of the machine's state. */
export class PolledRegisters {
  /** By address from 100h. The value holds for an instruction that starts with a larger budget than this. */
  readonly expiries = new Int32Array(XRAM_START - SFR_START).fill(NEVER_VALID);
  private readonly cells: Uint8Array;
  private isEmpty = true;

  constructor(
    cells: Uint8Array,
    private readonly clock: Clock,
  ) {
    this.cells = withWorkRam(cells);
  }

  /** `changesAt` is the first cycle at which a read could give another value. */
  remember(address: number, value: number, changesAt: number): void {
    this.cells[POLLED_CELLS + address - SFR_START] = value;
    // An instruction reads at the end of its first cycle.
    this.expiries[address - SFR_START] = Math.max(0, this.clock.state.burstEnd + 1 - changesAt);
    this.isEmpty = false;
  }

  forget(): void {
    if (!this.isEmpty) this.expiries.fill(NEVER_VALID);
    this.isEmpty = true;
  }
}
