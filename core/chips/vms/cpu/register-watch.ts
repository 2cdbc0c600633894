// Instructions change ACC, PSW, B, C and SP without going through the bus. While the debugger watches one of them, the
// machine takes single steps, and this reports what each step changed.
import { WATCH_WRITE, type Probe } from '../../../machine/probe';
import { ACC, B, C, PSW, SFR_START, SP } from '../sfr';
import { SFR } from '../spaces';
import { locationOf, statusWord } from './memory-map';

const IMPLIED = [ACC, PSW, B, C, SP];

export class RegisterWatch {
  private before: number[] = [];
  private eventsBefore = 0;

  constructor(
    private readonly cells: Uint8Array,
    private readonly probe: Probe,
  ) {}

  /** Returns whether any of them is watched. If so, call `end` after one step. */
  begin(): boolean {
    const { watches } = this.probe;
    return watches !== undefined && this.remember(watches[SFR]);
  }

  end(): void {
    const { probe, before } = this;
    const reported = probe.events.slice(this.eventsBefore);
    this.values().forEach((value, index) => {
      const location = locationOf(IMPLIED[index]);
      const isKnown = reported.some((event) => event.kind === 'write' && event.location === location);
      if (value !== before[index] && !isKnown) probe.written(location, before[index], value);
    });
  }

  private remember(watches: Uint8Array): boolean {
    if (!IMPLIED.some((address) => watches[address - SFR_START] & WATCH_WRITE)) return false;
    this.before = this.values();
    this.eventsBefore = this.probe.events.length;
    return true;
  }

  private values(): number[] {
    return IMPLIED.map((address) => (address === PSW ? statusWord(this.cells) : this.cells[address]));
  }
}
