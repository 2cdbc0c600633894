// The console's end of the bus: passes one frame at a time through the chip to the BIOS, each as an input.
import type { Timeline } from '../../../machine/port';
import { TICKS_PER_SECOND } from '../description';
import type { VmsMachine } from '../machine';
import * as maple from './frames';

const NONE = -1;
const CYCLES_AT_ONCE = 500;
/** Several times what any command takes. */
const LONGEST_HANDLER_CYCLES = 40_000;
/** A halted unit sees that it is docked at its next clock tick. The cycles bound what the wait can cost the client. */
const DOCKING = { ticks: 1.1 * TICKS_PER_SECOND, cycles: 250_000 };

export class BusMaster {
  /** The phase of a block that the BIOS waits for, as far as is known. */
  phase = 0;
  /** The address that the BIOS has been greeted at. It answers nothing before that, and no other after. */
  private address: number | undefined = undefined;
  private hasAwaitedDocking = false;
  private lastCommand = NONE;

  constructor(
    private readonly machine: VmsMachine,
    private readonly timeline: Timeline,
  ) {}

  /** Undefined if the BIOS has not replied. If the run stops meanwhile, its late reply goes nowhere. */
  ask(request: Uint8Array): Uint8Array | undefined {
    if (!this.awaitBios()) return undefined;
    const address = (request[1] & maple.PORT_BITS) | maple.SLOT_1;
    const frame = request.with(1, address);
    if (this.address !== address) this.greet(frame);
    let reply = this.pass(frame);
    // Silence from a BIOS that is free means that it has started afresh.
    if (!reply && this.isFree) {
      this.greet(frame);
      reply = this.pass(frame);
    }
    return reply?.with(2, request[1]);
  }

  /** Whether the BIOS has been handed the frame, even if the run has stopped before its reply. */
  offer(request: Uint8Array): boolean {
    this.lastCommand = NONE;
    return this.ask(request) !== undefined || (!this.timeline.canAdvance && this.lastCommand === request[0]);
  }

  private get isFree(): boolean {
    return this.timeline.canAdvance && this.machine.maple.isReady && this.machine.isSwitchOn('docked');
  }

  private awaitBios(): boolean {
    const { machine } = this;
    if (!machine.isSwitchOn('docked')) this.hasAwaitedDocking = false;
    else if (machine.maple.isEnabled) {
      this.hasAwaitedDocking = false;
      this.runUntilFree(LONGEST_HANDLER_CYCLES);
    } else if (this.timeline.canAdvance && !this.hasAwaitedDocking) {
      // Only once, since a game may never leave.
      this.hasAwaitedDocking = true;
      this.address = undefined;
      this.runUntilFree(DOCKING.cycles, DOCKING.ticks);
    }
    return this.isFree;
  }

  private greet([command, address, sender]: Uint8Array): void {
    const former = this.address;
    if (former !== undefined && former !== address) this.pass(maple.frameOf(maple.RESET, former, sender));
    if (command !== maple.DEVICE_INFO) this.pass(maple.frameOf(maple.DEVICE_INFO, address, sender));
  }

  private pass(frame: Uint8Array): Uint8Array | undefined {
    if (!this.isFree) return undefined;
    const { command, target, phase, function: kind } = maple.fieldsOf(frame);
    if (command === maple.DEVICE_INFO) [this.address, this.phase] = [target, 0];
    else if (command === maple.RESET) this.address = undefined;
    else if (kind === maple.STORAGE) this.phase = command === maple.WRITE ? phase + 1 : 0;
    this.lastCommand = command;
    this.timeline.input({ kind: 'message', bytes: [...frame] });
    this.runUntilFree(LONGEST_HANDLER_CYCLES);
    return this.machine.maple.reply;
  }

  private runUntilFree(cycles: number, ticks = Infinity): void {
    const { clock, maple: chip } = this.machine;
    const end = { cycle: clock.cycles + cycles, time: clock.time + ticks };
    while (!chip.isReady && clock.cycles < end.cycle && clock.time < end.time) {
      if (!this.timeline.advance(CYCLES_AT_ONCE)) return;
    }
  }
}
