import type { RealStack } from '../../../machine/call-stack';
import { locate, offsetOf } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { STACK_OVERFLOW, STACK_UNDERFLOW } from '../cautions';
import { ROM } from '../spaces';

const LEVELS = 4;

/** Four return addresses, outside RAM. The datasheet does not say what a fifth does; here they form a ring. */
export class Stack {
  readonly state = {
    ring: new Uint16Array(LEVELS),
    /** Pushes less pops, with no bound. */
    nesting: 0,
    /** How many of the ring's addresses are still to be returned to. */
    depth: 0,
  };

  readonly real: RealStack;

  constructor(private readonly probe: Probe) {
    const { state } = this;
    this.real = {
      unit: 'level',
      entryBits: 12,
      get bottom() {
        return state.nesting - state.depth;
      },
      capacity: LEVELS,
      level: () => state.nesting,
      sizeOf: () => 1,
      valueAt: (level) => state.ring[this.slot(state.nesting - level)],
      homeOf: (level) => `SR${state.nesting - level + 1}`,
      returnAddress: ({ level }) => locate(ROM, this.real.valueAt(level)),
      setReturnAddress: ({ level }, location) => (state.ring[this.slot(state.nesting - level)] = offsetOf(location)),
    };
  }

  /** `user` names the cause for a caution. */
  push(address: number, user: string): void {
    const { state } = this;
    if (state.depth < LEVELS) state.depth++;
    else this.probe.caution(STACK_OVERFLOW, `${user} needs a fifth stack level, so the oldest return address is lost`);
    state.nesting++;
    state.ring[this.slot(0)] = address;
  }

  pop(): number {
    const { state } = this;
    if (state.depth > 0) state.depth--;
    else this.probe.caution(STACK_UNDERFLOW, 'this return finds the stack empty, and goes to a stale address');
    const address = state.ring[this.slot(0)];
    state.nesting--;
    return address;
  }

  /** Where in the ring the address lies that has `above` newer ones. */
  slot(above: number): number {
    return (this.state.nesting - 1 - above) & (LEVELS - 1);
  }

  setDepth(levels: number): void {
    const { state } = this;
    const depth = Math.min(levels, LEVELS);
    state.nesting += depth - state.depth;
    state.depth = depth;
  }
}
