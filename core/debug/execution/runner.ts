import type { Input } from '../../machine/input';
import type { MachineEvent } from '../../machine/probe';
import type { Rig } from '../../machine/rig';
import type { Operation, Stop } from '../stop';

/** About a tenth of a millisecond of the host's time. */
const CYCLES_PER_SLICE = 30_000;
/** Linked units take turns at every instruction, which is this much slower. */
const LINKED_SLOWDOWN = 8;

export function slowdownOf({ units }: Rig): number {
  return units.length > 1 ? LINKED_SLOWDOWN : 1;
}

/** How many moments to run before yielding. It is a second at most, in case the CPU's clock speeds up meanwhile. */
export function sliceOf(rig: Rig): number {
  return Math.min(rig.spanOf(CYCLES_PER_SLICE / slowdownOf(rig)), rig.momentsPerSecond);
}

export function faultStop(unit: number, message: string): Stop {
  return { reason: 'exception', unit, title: 'Cannot go on', text: message };
}

/** Runs a rig forwards, which is all that an exported page needs. `Debugger` adds symbols, breakpoints and history. */
export class Runner {
  /** A forward run waits at this moment. The host moves it to keep pace with real time. */
  horizon = Infinity;
  /** Hears the machines' events while time goes forwards. Replays are silent. */
  onEvent: ((event: MachineEvent, unit: number) => void) | undefined;
  stop: Stop = { reason: 'entry', unit: 0 };

  constructor(readonly rig: Rig) {}

  /** Whether the machines stand before the latest moment that they have reached. */
  isInPast(): boolean {
    return false;
  }

  /** Does something that takes no emulated time at the latest moment, and comes back. */
  atLatest<Result>(action: () => Result): Result {
    return action();
  }

  /** Makes the present the latest moment. Call it before changing the inputs that are still to come. */
  discardFuture(): void {
    // Without history, it always is.
  }

  /** The host calls this with every stop that it reports. */
  stopped(stop: Stop): void {
    this.stop = stop;
  }

  /** Ignores an input that changes nothing, since any input in the past discards the later history. */
  input(unit: number, input: Input): void {
    const machine = this.rig.units[unit];
    if (input.kind === 'button' && machine.isButtonDown(input.name) === input.down) return;
    if (input.kind === 'switch' && machine.isSwitchOn(input.name) === input.on) return;
    this.discardFuture();
    this.apply(unit, input);
  }

  run(): Operation {
    return this.inSlices(Infinity, (end) => this.plainSlice(end));
  }

  protected apply(unit: number, input: Input): void {
    this.rig.schedule(unit, input);
  }

  /** Calls `slice` until it gives a stop. It may run any distance up to its argument, which keeps to the horizon. */
  protected *inSlices(until: number, slice: (end: number) => Stop | undefined, unit = this.stop.unit): Operation {
    const { rig } = this;
    while (rig.moment < until) {
      if (rig.moment >= this.horizon) {
        yield 'waiting';
        continue;
      }
      const stop = slice(Math.min(until, this.horizon));
      if (stop) return stop;
      yield 'busy';
    }
    return { reason: 'step', unit };
  }

  private plainSlice(end: number): Stop | undefined {
    const { rig } = this;
    const unit = rig.run(Math.min(end, rig.moment + sliceOf(rig)));
    if (unit === undefined) return undefined;
    const { probe } = rig.units[unit];
    for (const event of probe.events.splice(0)) {
      if (event.kind === 'caution') probe.mute(event.rule, event.at);
      else if (event.kind === 'fault') return faultStop(unit, event.message);
      else this.onEvent?.(event, unit);
    }
    return undefined;
  }
}
