import { isLocal, type Launched, type Settings } from '../../chips/definition';
import { allRegisters, contains, type MachineDescription } from '../../machine/description';
import type { Host } from '../../machine/host';
import type { TimedInput } from '../../machine/input';
import { spaceOf } from '../../machine/location';
import {
  damaged,
  envelope,
  isCount,
  isLocation,
  isObject,
  openEnvelope,
  otherBuilds,
  VERSION,
  type FileKind,
  type Json,
} from './envelope';
import { captureState, restoreState, type Restored } from './saved-state';

const RECORDING: FileKind = { format: 'pocket-debug-inputs', title: 'a recording of inputs' };

/** A run's inputs, and what else it takes to repeat the run. */
export interface Recording {
  readonly path: string;
  /** Launch with this clock and these settings, and then call `loadRecording`. The settings are not checked yet. */
  readonly clock: string;
  readonly settings: Json;
  /** The moment at which the recording was saved. */
  readonly end: number;
  readonly content: Json;
}

/**
 * Call it where a rig's log of inputs begins. The function gives a recording of the inputs applied since.
 * `isLaunch` says that the machines are at reset, and have not come from a state or a live edit.
 */
export function startRecording(launched: Launched, host: Host, isLaunch: boolean): () => string {
  const { rig, clock, units } = launched;
  // A launch repeats the start unless the card has changed since, or the built-in firmware has.
  const isRepeatable = isLaunch && !units.some(({ storage }) => storage);
  const start = !isRepeatable || builtInFirmware(launched).length > 0 ? captureState(launched, host) : undefined;
  return () => {
    const portable = launched.definition.settings.filter((setting) => !isLocal(setting));
    const settings: Settings = Object.fromEntries(portable.map(({ name }) => [name, launched.settings[name]]));
    const content = {
      ...envelope(RECORDING, launched, host),
      clock,
      settings,
      momentsPerSecond: rig.momentsPerSecond,
      end: rig.moment,
      inputs: rig.inputs.slice(0, rig.applied),
      firmware: start && isRepeatable ? firmwareFingerprint(launched, host) : undefined,
      start: start?.(),
    };
    return `${JSON.stringify(content, undefined, 1)}\n`;
  };
}

export function readRecording(path: string, host: Host): Recording {
  const content = openEnvelope(RECORDING, host.readText(path).text, path);
  const { clock, settings, end } = content;
  if (typeof clock !== 'string' || !isObject(settings) || !isCount(end)) {
    throw damaged(path, 'it lacks its clock, settings or end');
  }
  return { path, clock, settings, end, content };
}

/** Puts machines that have just been launched at a recording's start, and schedules its inputs. */
export function loadRecording(
  launched: Launched,
  host: Host,
  { content, path }: Recording,
): Restored & { isLaunch: boolean } {
  const { rig } = launched;
  const others = otherBuilds(content, launched, host, path);
  const { inputs, start, firmware } = content;
  if (!Array.isArray(inputs)) throw damaged(path, 'it has no list of inputs');
  const checked = inputs.map((timed: unknown, index) => {
    if (isTimedInput(timed, launched)) return timed;
    throw damaged(path, `input ${index + 1} is not one that this machine takes`);
  });
  const version = Number(content.version);
  const isOtherBuild = others.some((other) => other !== undefined);
  const needsStart =
    isObject(start) && (firmware === undefined || (!isOtherBuild && firmware !== firmwareFingerprint(launched, host)));

  let restored: Restored = { launched, notes: [] };
  if (needsStart) {
    const atReset = captureState(launched, host);
    restored = restoreState(launched, host, { path, content: start, version, others });
    // Nothing has run yet, so the new build can start afresh. It then has the saves of this launch.
    if (rig.moment === 0 && restored.launched.units.some(({ programs }) => programs[0].fingerprint !== undefined)) {
      restored = restoreState(launched, host, { path, content: atReset(), version: VERSION, others: [] });
    }
  } else if (version === 1) for (const unit of rig.units) unit.migration?.revert?.(version);
  rig.setFuture(checked.sort((a, b) => a.moment - b.moment));

  const warning = `${host.nameOf(path)} was recorded with another build, so the run may go another way.`;
  const notes = isOtherBuild ? [warning, ...restored.notes] : restored.notes;
  return { launched: restored.launched, notes, isLaunch: !needsStart && version !== 1 };
}

/** A user's own dump has no lines, and is never copied into a recording for this. */
function builtInFirmware({ units }: Launched): Uint8Array[] {
  const firmware = units[0].programs.filter(({ isFirmware, lines }) => isFirmware && lines.length > 0);
  return firmware.flatMap(({ ranges }) => ranges.map(({ bytes }) => bytes));
}

function firmwareFingerprint(launched: Launched, host: Host): string {
  return builtInFirmware(launched)
    .map((bytes) => host.sha256(bytes))
    .join('+');
}

function isByte(value: unknown): boolean {
  return isCount(value) && value <= 0xff;
}

function isTimedInput(timed: unknown, { rig }: Launched): timed is TimedInput {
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
