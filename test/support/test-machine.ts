import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { launch, type Launched } from '../../core/launch/launch';
import { screenRows } from '../../core/machine/glass';
import { locate, offsetOf, spaceOf } from '../../core/machine/location';
import type { MachineEvent } from '../../core/machine/probe';
import { hasArrivedAtTrap } from '../../core/machine/rig';
import { Speaker } from '../../core/machine/speaker';
import type { LaunchOptions } from '../../core/launch/options';
import { folderWith, type Files } from './files';

export const TEST_CLOCK = '1999-09-09T12:00:00';

/** Shared, since each host assembles the firmware once. */
const HOST = new FileHost(NODE);

/** One unit of a headless run, driven with a user's verbs. */
export class TestMachine {
  static fromSource(source: string, options: Partial<LaunchOptions> = {}, others: Files = {}) {
    return TestMachine.fromFile(join(folderWith({ 'main.s': source, ...others }), 'main.s'), options);
  }

  static fromFile(program: string, options: Partial<LaunchOptions> = {}) {
    return new TestMachine(launch({ program, clock: TEST_CLOCK, ...options }, HOST));
  }

  constructor(
    readonly launched: Launched,
    readonly index = 0,
    /** Everything that any unit has reported. */
    readonly events: MachineEvent[] = [],
  ) {}

  get machine() {
    return this.launched.units[this.index].machine;
  }

  get partner() {
    return new TestMachine(this.launched, 1 - this.index, this.events);
  }

  get screen() {
    return screenRows(this.machine);
  }

  /** The rules broken so far, each once. */
  get cautions() {
    return [...new Set(this.events.flatMap((event) => (event.kind === 'caution' ? [event.rule] : [])))];
  }

  get output() {
    return this.events.map((event) => (event.kind === 'output' ? event.text : '')).join('');
  }

  get fault() {
    return this.events.find((event) => event.kind === 'fault')?.message;
  }

  /** Ends early at a fault. */
  run(seconds: number) {
    this.advance(seconds);
    return this;
  }

  step(count = 1) {
    for (let done = 0; done < count; done++) this.advance(0);
    return this;
  }

  /** Runs until the instruction at a label is next. */
  runTo(label: string, withinSeconds = 10) {
    const symbol = this.symbol(label);
    assert(symbol.kind === 'label', `${label} is not a label`);
    const traps = this.machine.probe.traps[spaceOf(symbol.location)];
    traps[offsetOf(symbol.location)] = 1;
    const arrived = this.advance(withinSeconds);
    traps[offsetOf(symbol.location)] = 0;
    assert(arrived, this.fault ?? `${label} was not reached in ${withinSeconds} s`);
    return this;
  }

  hold(name: string, down = true) {
    this.launched.rig.schedule(this.index, { kind: 'button', name, down });
    return this;
  }

  /** Holds a button for a time, then leaves it up for as long. */
  press(name: string, seconds = 0.1) {
    return this.hold(name).run(seconds).hold(name, false).run(seconds);
  }

  setSwitch(name: string, on: boolean) {
    this.launched.rig.schedule(this.index, { kind: 'switch', name, on });
    return this;
  }

  /** Runs, and returns the samples heard meanwhile. */
  listen(seconds: number) {
    const { machine } = this;
    machine.catchUp();
    const speaker = (machine.probe.speaker = new Speaker(machine.description.ticksPerSecond, machine.clock.time));
    this.run(seconds);
    machine.catchUp();
    machine.probe.speaker = undefined;
    return speaker.drain(machine.clock.time);
  }

  register(name: string) {
    return this.machine.readRegister(name);
  }

  memory(space: string, offset: number, length = 1) {
    const index = this.machine.description.spaces.findIndex(({ name }) => name === space);
    return Array.from({ length }, (_, at) => this.machine.peek(locate(index, offset + at)));
  }

  /** The content of the data address that a symbol names. */
  variable(name: string) {
    const symbol = this.symbol(name);
    const fixed = symbol.kind === 'constant' ? undefined : symbol.location;
    return this.machine.peek(fixed ?? this.machine.dataLocation(symbol.value, this.machine.pc)!);
  }

  symbol(name: string) {
    for (const { symbols } of this.launched.units[this.index].programs) {
      const found = symbols.find((symbol) => symbol.name === name);
      if (found) return found;
    }
    assert.fail(`there is no symbol ${name}`);
  }

  /** Takes at least one step. Returns whether it stopped at a trap. */
  private advance(seconds: number) {
    const { rig } = this.launched;
    const until = rig.moment + Math.max(1, Math.round(seconds * rig.momentsPerSecond));
    for (let unit = rig.run(until); unit !== undefined; unit = rig.run(until)) {
      const { probe } = rig.units[unit];
      const events = probe.events.splice(0);
      this.events.push(...events);
      for (const event of events) {
        if (event.kind === 'caution') probe.mute(event.rule, event.at);
      }
      if (hasArrivedAtTrap(rig.units[unit])) return true;
      if (events.some(({ kind }) => kind === 'fault')) break;
    }
    return false;
  }
}

/** The pitch of a steady tone in hertz, from its rising zero crossings. */
export function pitchOf(samples: Int16Array, sampleRate = 48000) {
  const rises = [...samples.keys()].filter((at) => samples[at - 1] < 0 && samples[at] >= 0);
  return rises.length < 2 ? 0 : ((rises.length - 1) * sampleRate) / (rises.at(-1)! - rises[0]);
}
