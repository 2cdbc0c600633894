import { isLocal, type Settings } from '../../chips/definition';
import { allRegisters, contains, type MachineDescription } from '../../machine/description';
import type { Host } from '../../machine/host';
import type { TimedInput } from '../../machine/input';
import { spaceOf, type Location } from '../../machine/location';
import type { Target } from '../target';
import { checkFit, damaged, envelope, isObject, openEnvelope, VERSION, type FileKind, type Json } from './envelope';
import { decodeState } from './saved-state';

const RECORDING: FileKind = { format: 'pocket-debug-inputs', title: 'a recording of inputs' };

/** A run's inputs, and what else it takes to repeat the run. */
export interface Recording {
  readonly path: string;
  /** Launch with this clock and these settings, and then call `replay`. The settings are not checked yet. */
  readonly clock: string;
  readonly settings: Json;
  /** The moment at which the recording was saved. */
  readonly end: number;
  readonly content: Json;
}

/**
 * The inputs applied so far. `start` is `encodeState` at the start of the log; give it where a launch would not
 * arrive at that state again: after loading a state, or with a card, which the run may have changed.
 */
export function recordingText(target: Target, start?: Json): string {
  const { rig, launched } = target;
  const portable = launched.definition.settings.filter((setting) => !isLocal(setting));
  const settings: Settings = Object.fromEntries(portable.map(({ name }) => [name, launched.settings[name]]));
  const { clock } = launched;
  const head = {
    ...envelope(RECORDING, target),
    clock,
    settings,
    momentsPerSecond: rig.momentsPerSecond,
    end: rig.moment,
  };
  return `${JSON.stringify({ ...head, inputs: rig.inputs.slice(0, rig.applied), start }, undefined, 1)}\n`;
}

export function readRecording(path: string, host: Host): Recording {
  const content = openEnvelope(RECORDING, host.readText(path).text, path);
  const { clock, settings, end } = content;
  if (typeof clock !== 'string' || !isObject(settings) || !isCount(end)) {
    throw damaged(path, 'it lacks its clock, settings or end');
  }
  return { path, clock, settings, end, content };
}

/** Whether it begins anywhere else than a launch does. */
export function hasOwnStart({ content }: Recording): boolean {
  return content.start !== undefined || content.version !== VERSION;
}

/** Schedules a recording's inputs on a target that has just been launched. */
export function replay(target: Target, { content, path }: Recording): void {
  checkFit(content, target, path);
  const { inputs, start } = content;
  if (!Array.isArray(inputs)) throw damaged(path, 'it has no list of inputs');
  const checked = inputs.map((timed: unknown, index) => {
    if (isTimedInput(timed, target)) return timed;
    throw damaged(path, `input ${index + 1} is not one that this machine takes`);
  });
  const version = Number(content.version);
  if (isObject(start)) decodeState(target, start, version, path);
  else if (version < VERSION) for (const unit of target.rig.units) unit.migration?.revert?.(version);
  target.rig.setFuture(checked.sort((a, b) => a.moment - b.moment));
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

function isByte(value: unknown): boolean {
  return isCount(value) && value <= 0xff;
}

function isLocation(value: unknown, description: MachineDescription): value is Location {
  return isCount(value) && value < 2 ** 31 && contains(description, value);
}

function isTimedInput(timed: unknown, { rig }: Target): timed is TimedInput {
  if (!isObject(timed) || !isCount(timed.moment) || !isCount(timed.unit) || !isObject(timed.input)) return false;
  return timed.unit < rig.units.length && fits(timed.input, rig.units[timed.unit].description);
}

function fits(input: Json, description: MachineDescription): boolean {
  const isNamed = ({ name }: { name: string }): boolean => name === input.name;
  const { location, values, value, bytes } = input;
  switch (input.kind) {
    case 'button':
      return description.buttons.some(isNamed) && typeof input.down === 'boolean';
    case 'switch':
      return description.switches.some(isNamed) && typeof input.on === 'boolean';
    case 'reset':
      return true;
    case 'text':
      return typeof input.text === 'string';
    case 'message':
      return Array.isArray(bytes) && bytes.every(isByte);
    case 'call':
      return isLocation(location, description) && description.spaces[spaceOf(location)].codeLabel !== undefined;
    case 'register':
      return isCount(value) && value < 2 ** (allRegisters(description).find(isNamed)?.bits ?? -Infinity);
    case 'memory':
      return (
        isLocation(location, description) &&
        Array.isArray(values) &&
        values.every((cell, at) => isByte(cell) && contains(description, location + at))
      );
    default:
      return false;
  }
}
