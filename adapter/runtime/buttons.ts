// The buttons in the user's hands, and presses that last a set time.
import type { Runner } from '../../core/debug/execution/runner';
import type { Input, TimedInput } from '../../core/machine/input';

/** How long a press lasts, in emulated time, unless the user says. */
export const PRESS_SECONDS = 0.1;

/** One of a unit's buttons or switches. */
export interface Control {
  readonly unit: number;
  readonly kind: 'button' | 'switch';
  readonly name: string;
}

/** As much of the engine as the buttons need. */
interface InputTarget {
  readonly runner: Runner;
  readonly isTravelling: boolean;
  input(unit: number, input: Input): void;
  expectPresent(): void;
}

const keyOf = ({ unit, kind, name }: Control): string => `${unit} ${kind} ${name}`;
const inputOf = ({ kind, name }: Control, on: boolean): Input =>
  kind === 'button' ? { kind, name, down: on } : { kind, name, on };
const turnsOn = ({ input }: TimedInput): boolean =>
  input.kind === 'button' ? input.down : input.kind === 'switch' && input.on;

function concerns({ unit, input }: TimedInput, control: Control): boolean {
  return unit === control.unit && input.kind === control.kind && input.name === control.name;
}

/** It outlives the machines, so a restart or a loaded state finds the buttons as the user holds them now. */
export class Buttons {
  /** The controls that are on with no end in view. */
  private readonly held = new Set<string>();

  constructor(private readonly engine: InputTarget) {}

  hold(unit: number, name: string): void {
    const button: Control = { unit, kind: 'button', name };
    this.engine.expectPresent();
    this.held.add(keyOf(button));
    this.takeOver();
    this.cancelRelease(button);
    this.engine.input(unit, inputOf(button, true));
  }

  release(unit: number, name: string): void {
    const { runner, isTravelling } = this.engine;
    const button: Control = { unit, kind: 'button', name };
    const wasHeld = this.held.delete(keyOf(button));
    if (!isTravelling && runner.rig.units[unit].isButtonDown(name)) {
      this.engine.input(unit, inputOf(button, false));
      this.cancelRelease(button);
    } else if (wasHeld) {
      // The user has gone back to before the press. The release must not discard the history since.
      runner.atLatest(() => runner.input(unit, inputOf(button, false)));
    }
  }

  press(unit: number, name: string, seconds = PRESS_SECONDS): void {
    const { rig } = this.engine.runner;
    this.engine.expectPresent();
    this.takeOver();
    this.schedule({ unit, kind: 'button', name }, rig.moment, rig.moment + Math.ceil(seconds * rig.momentsPerSecond));
  }

  /** Turns a control on between two moments. Where that overlaps a hold or another press, it stays on until the last ends. */
  schedule(control: Control, from: number, to: number): void {
    const { runner } = this.engine;
    const { rig } = runner;
    const { unit, kind, name } = control;
    runner.discardFuture();
    const coming = rig.future.filter((timed) => concerns(timed, control));
    const isOnAfter = (last: TimedInput | undefined): boolean =>
      last ? turnsOn(last) : kind === 'button' ? rig.units[unit].isButtonDown(name) : rig.units[unit].isSwitchOn(name);
    const isOnAtStart = isOnAfter(coming.findLast(({ moment }) => moment <= from));
    const endsLater = this.held.has(keyOf(control)) || coming.some(({ moment }) => moment >= to);
    const staysOn = endsLater && isOnAfter(coming.findLast(({ moment }) => moment < to));
    this.cancel(coming.filter(({ moment }) => moment > from && moment < to));

    if (!isOnAtStart && from <= rig.moment) this.engine.input(unit, inputOf(control, true));
    else if (!isOnAtStart) rig.schedule(unit, inputOf(control, true), from);
    if (to === Infinity) this.held.add(keyOf(control));
    else if (!staysOn) rig.schedule(unit, inputOf(control, false), to);
  }

  /** Sets each of the machines' buttons as the user holds it. */
  apply(): void {
    const { runner } = this.engine;
    this.cancel(runner.rig.pendingReleases());
    runner.rig.units.forEach(({ description }, unit) => {
      for (const { name } of description.buttons) {
        runner.input(unit, { kind: 'button', name, down: this.held.has(keyOf({ unit, kind: 'button', name })) });
      }
    });
  }

  /** A button pressed in the past starts a new future, in which the presses of that time are over. */
  private takeOver(): void {
    const { runner } = this.engine;
    if (!runner.isInPast()) return;
    runner.discardFuture();
    this.apply();
  }

  private cancelRelease(button: Control): void {
    this.cancel(this.engine.runner.rig.pendingReleases().filter((timed) => concerns(timed, button)));
  }

  private cancel(inputs: readonly TimedInput[]): void {
    const { rig } = this.engine.runner;
    if (inputs.length > 0) rig.setFuture(rig.future.filter((timed) => !inputs.includes(timed)));
  }
}
