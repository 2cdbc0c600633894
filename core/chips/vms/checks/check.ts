import { CALL, TRANSITION, type CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { offsetOf, spaceOf, type Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import type { Rule } from '../cautions';
import type { Program } from '../cpu/program';
import { TICKS_PER_SECOND } from '../description';
import type { Peripherals } from '../devices/peripherals';
import { ROM } from '../spaces';

const HEADER_END = 0x200;

export interface Inspected {
  readonly cells: Uint8Array;
  readonly clock: Clock;
  readonly probe: Probe;
  readonly calls: CallStack;
  readonly program: Program;
  readonly devices: Peripherals;
  /** Nobody can mend a ROM dump, so its own code is let off. */
  readonly checksRom: boolean;
}

/** A group of the manual's rules. It only looks: nothing in one changes what the machine computes. */
export abstract class Check {
  constructor(protected readonly parts: Inspected) {}

  protected isInGame(): boolean {
    return !this.parts.program.inRom || this.parts.calls.find(TRANSITION) >= 0;
  }

  protected timeIn(seconds: number): number {
    return this.parts.clock.time + Math.round(seconds * TICKS_PER_SECOND);
  }

  /** A deadline of 0 is none. */
  protected hasCome(deadline: number): boolean {
    return deadline !== 0 && this.parts.clock.time >= deadline;
  }

  /** The game's own instruction: not the BIOS that it called, nor the stub in its header that holds the CHANGE. */
  protected gameSite(): Location {
    const { calls, program } = this.parts;
    const transition = program.inRom ? calls.find(TRANSITION) : -1;
    const site = transition < 0 ? program.state.instruction : calls.at(transition).site;
    const depth = transition < 0 ? calls.depth : transition;
    const frame = depth > 0 && spaceOf(site) !== ROM ? calls.at(depth - 1) : undefined;
    return frame?.cause === CALL && offsetOf(frame.entry) < HEADER_END && offsetOf(site) < HEADER_END
      ? frame.site
      : site;
  }

  /** Lets a hot loop skip building a message that nobody will read. */
  protected wants(rule: Rule): boolean {
    const { probe, program } = this.parts;
    return probe.muted.get(rule)?.has(program.state.instruction) !== true;
  }

  protected warn(rule: Rule, message: string, at = this.parts.program.state.instruction): void {
    if (this.parts.checksRom || spaceOf(at) !== ROM) this.parts.probe.caution(rule, message, at);
  }
}
