import type { Clock } from '../../../machine/clock';
import { IMR, IRM, ISR } from '../io';

/**
 * Decides, between steps, whether an interrupt is taken. There is one vector and no priority.
 *
 * The chip decides before an instruction has finished, so the decision right after a write to IMR goes by the old
 * mask (manual, "Interrupt").
 */
export class Interrupts {
  readonly state = { maskBefore: 0, maskWrittenAt: -1 };

  constructor(
    private readonly cells: Uint8Array,
    private readonly clock: Clock,
  ) {}

  /** The mask will count differently after the next instruction. */
  get isMaskChanging(): boolean {
    return this.state.maskWrittenAt === this.clock.cycles;
  }

  /** The lowest source that is both requested and enabled, or -1. */
  get accepted(): number {
    const mask = this.isMaskChanging ? this.state.maskBefore : this.cells[IMR];
    const requests = mask & IRM ? mask & this.cells[ISR] & ~IRM : 0;
    return 31 - Math.clz32(requests & -requests);
  }

  writeMask(value: number): void {
    if (!this.isMaskChanging) this.state.maskBefore = this.cells[IMR];
    this.state.maskWrittenAt = this.clock.cycles;
    this.cells[IMR] = value;
    this.clock.endBurst();
  }

  /** For interrupt entry, RETI and the debugger. */
  setMaskAtOnce(value: number): void {
    this.state.maskWrittenAt = -1;
    this.cells[IMR] = value;
    this.clock.endBurst();
  }
}
