import type { CallStack } from './call-stack';
import type { Clock } from './clock';
import type { MachineDescription } from './description';
import type { Location } from './location';
import type { Probe } from './probe';
import type { StackUse } from './stack-use';
import type { State } from './state';
import type { Writes } from './write-marks';

/** What the next step will be. */
export type Activity =
  | 'executing'
  /** The instruction at `pc` will take its time and have no effect. */
  | 'skipping'
  /** An interrupt has been accepted, and is entered before the instruction at `pc`. */
  | 'interrupting'
  | 'halted';

/** How a machine loads the stored files of earlier versions. */
export interface StateMigration {
  /** By version: the prefixes of the paths that it added to `state`. In older files, those values are 0. */
  readonly additions: Readonly<Record<number, readonly string[]>>;
  /** Called at reset, before a recording is replayed. It restores the firmware and timing of that version. */
  revert?(version: number): void;
  /** Called after a state has been loaded. It changes to the present firmware, as soon as that is safe. */
  renew?(): void;
}

/**
 * The seam between a chip and everything else.
 *
 * A machine moves in steps: an instruction, an interrupt's entry, or a cycle of standby. Each takes at least a cycle,
 * so a time names a point between steps. Its `state` after a number of steps must not depend on how they were cut
 * into bursts, on what the probe asked for, or on any looking in between.
 */
export interface Machine {
  readonly description: MachineDescription;
  readonly state: State;
  /**
   * What is remembered only for the debugger and the cautions. It goes back in time with `state`, but is not saved:
   * after a state is loaded it is all 0, which must mean that nothing is known.
   */
  readonly notes: State;
  readonly migration?: StateMigration;
  readonly clock: Clock;
  readonly probe: Probe;
  readonly calls: CallStack;
  /** A second stack, which holds no calls, and the register that points into it. */
  readonly dataStack?: { readonly pointer: string; readonly use: StackUse };
  /** The next instruction. */
  readonly pc: Location;
  readonly activity: Activity;

  /**
   * Takes at least one step. Returns no later than the first step that reaches `endCycle`, reports an event, or
   * arrives at a trapped instruction; it may return sooner. The clock's burst is then ended, and every device event
   * that is due has happened.
   */
  burst(endCycle: number): void;
  /** Brings lazy devices up to date: `state` is then fit to copy, and the speaker has heard all there is. */
  catchUp(): void;
  /** `state` has been overwritten: drop whatever was derived from it. */
  restored(): void;

  // Looking. None of these has a side effect that the program could notice, or reports to the probe.
  peek(location: Location): number;
  /** Whether an address only repeats a cell that has its own elsewhere, or has no memory. A search passes over it. */
  isAlias?(location: Location): boolean;
  readRegister(name: string): number;
  /** What a data address means now, to the code at `code`. Undefined if there is no such address. */
  dataLocation(address: number, code: Location): Location | undefined;
  /** Where one of the description's `pointers` points now. Undefined if there is no memory there. */
  pointedAt?(pointer: string): Location | undefined;
  /** Sets each cell of a frame (see `Screen`) to 1 if it is driven dark, else 0. */
  drawScreen(frame: Uint8Array): void;
  /** The memory bit behind a cell of the frame. */
  dotSource(cell: number): { location: Location; bit: number } | undefined;
  isButtonDown(name: string): boolean;
  isSwitchOn(name: string): boolean;
  /** A remark on the next instruction, such as its operands' effective addresses. */
  remark?(): string | undefined;
  /** Those since the last call. A search for a write to any other space must replay the whole run. */
  takeWrites(): Writes;
  /** Ticks spent so far in each of the description's battery modes; then the milliamp-ticks added by each factor. */
  powerUsage?(): number[];

  // Inputs. Only the rig calls these, between steps, so that they can be replayed.
  poke(location: Location, value: number): void;
  writeRegister(name: string, value: number): void;
  /** Ends any standby, and enters a routine in the space that is executing, as if called from before `pc`. */
  call(entry: Location): void;
  setButton(name: string, down: boolean): void;
  setSwitch(name: string, on: boolean): void;
  reset(): void;
  /** Text typed at the machine's serial port. */
  receive?(text: string): void;
  /** A message at the definition's `port`. */
  takeMessage?(bytes: readonly number[]): void;
}
