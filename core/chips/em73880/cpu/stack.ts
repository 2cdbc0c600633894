import { CallStack, type RealStack } from '../../../machine/call-stack';
import { locate, offsetOf } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import type { UnsetMemory } from '../../../machine/unset-memory';
import { STACK_OVERFLOW, STACK_UNDERFLOW, STACK_UNSET } from '../cautions';
import { RAM, ROM, ROM_SIZE, STACK_LEVELS, STACK_START } from '../spaces';

/**
 * Thirteen levels of four nibbles, in RAM from C0h. SP names the next free level, and counts down.
 *
 * A frame is CF, ZF, SF and the 13 bits of PC, highest nibble first. Levels 13 to 15 would lie on the registers: a
 * frame pushed there is lost, and one popped from there is 0.
 */
export class Stack {
  readonly state = { sp: 0, isSet: false };
  readonly calls: CallStack;

  constructor(
    private readonly ram: Uint8Array,
    private readonly marks: Uint8Array,
    private readonly unset: UnsetMemory,
    private readonly probe: Probe,
  ) {
    this.calls = new CallStack(probe, this.real());
  }

  /** SP keeps its value, which a program must not rely on. */
  reset(): void {
    this.state.isSet = false;
    this.calls.truncate(0);
  }

  point(sp: number): void {
    const from = this.levelsInUse;
    this.state.sp = sp;
    this.state.isSet = true;
    this.calls.repoint(from);
  }

  /** `cause`, `site` and `entry` are for the debugger's call stack. */
  push(frame: number, cause: number, site: number, entry: number): void {
    const { state, ram, probe } = this;
    if (!state.isSet) {
      probe.caution(STACK_UNSET.rule, 'reset does not set SP; start the program with LDIA #0CH and STASP');
    } else if (state.sp >= STACK_LEVELS) {
      probe.caution(
        STACK_OVERFLOW.rule,
        `SP is ${state.sp}, but the stack has levels 0 to 12: the return address is lost`,
      );
    }
    if (state.sp < STACK_LEVELS) {
      for (let shift = 12, address = STACK_START + 4 * state.sp; shift >= 0; shift -= 4, address++) {
        const nibble = (frame >> shift) & 15;
        if (probe.watches) probe.written(locate(RAM, address), ram[address], nibble);
        ram[address] = nibble;
        this.marks[address] = 1;
        this.unset.written(address);
      }
    }
    state.sp = (state.sp - 1) & 15;
    this.calls.enter(cause, locate(ROM, site), locate(ROM, entry), this.levelsInUse);
  }

  pop(): number {
    const { state, ram, probe } = this;
    state.sp = (state.sp + 1) & 15;
    this.calls.unwind(this.levelsInUse);
    if (state.sp >= STACK_LEVELS) {
      probe.caution(STACK_UNDERFLOW.rule, `this returns from level ${state.sp}, but the stack has levels 0 to 12`);
      return 0;
    }
    let frame = 0;
    for (let count = 4, address = STACK_START + 4 * state.sp; count > 0; count--, address++) {
      if (probe.watches) probe.read(locate(RAM, address), ram[address]);
      frame = (frame << 4) | ram[address];
    }
    return frame;
  }

  private real(): RealStack {
    const addressOf = (level: number): number => STACK_START + 4 * ((STACK_LEVELS - level) & 15);
    const valueAt = (level: number): number =>
      this.ram.subarray(addressOf(level), addressOf(level) + 4).reduce((frame, nibble) => (frame << 4) | nibble, 0);
    return {
      unit: 'level',
      entryBits: 16,
      bottom: 0,
      capacity: STACK_LEVELS,
      level: () => (this.state.isSet ? this.levelsInUse : 0),
      sizeOf: () => 1,
      valueAt,
      homeOf: (level) => locate(RAM, addressOf(level)),
      returnAddress: ({ level }) => locate(ROM, valueAt(level) % ROM_SIZE),
      setReturnAddress: ({ level }, location) => {
        const frame = (valueAt(level) & -ROM_SIZE) | offsetOf(location);
        for (let at = 0; at < 4; at++) this.ram[addressOf(level) + at] = (frame >> (12 - 4 * at)) & 15;
      },
    };
  }

  /** SP wraps to 15 when level 0 fills, and that counts as 13. */
  private get levelsInUse(): number {
    return (STACK_LEVELS - 1 - this.state.sp) & 15;
  }
}
