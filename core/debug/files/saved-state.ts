import type { Launched } from '../../chips/definition';
import type { DebugInfo } from '../../machine/debug-info';
import { plural } from '../../machine/format';
import type { Host } from '../../machine/host';
import { offsetOf, spaceOf } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { damaged, envelope, isObject, openEnvelope, otherBuilds, type FileKind, type Json } from './envelope';
import { captureMachines, restoreMachines } from './machine-state';
import { patchFor } from './patch';
import { decodeBuild, encodeBuild, type StoredBuild } from './stored-build';

const SAVED_STATE: FileKind = { format: 'pocket-debug-state', title: 'a saved state' };

/** What runs after a state has been loaded. */
export interface Restored {
  /** The launch itself, or a copy that describes the program or the firmware that the state has brought along. */
  readonly launched: Launched;
  /** Sentences for the user, if the state is of another build or another firmware. */
  readonly notes: readonly string[];
}

export function savedStateText(launched: Launched, host: Host): string {
  const content = { ...envelope(SAVED_STATE, launched, host), ...captureState(launched, host)() };
  return `${JSON.stringify(content, undefined, 1)}\n`;
}

/** Changes nothing unless the whole file is good. The rig's log of inputs starts again. */
export function loadSavedState(launched: Launched, host: Host, path: string): Restored {
  const content = openEnvelope(SAVED_STATE, host.readText(path).text, path);
  const others = otherBuilds(content, launched, host, path);
  const restored = restoreState(launched, host, { path, content, version: Number(content.version), others });
  for (const unit of launched.rig.units) unit.migration?.renew?.();
  return restored;
}

/** Copies the state now, which is quick. The function encodes that copy. */
export function captureState({ rig, units }: Launched, host: Host): () => Json {
  const encodeMachines = captureMachines(rig);
  return () => {
    const [state, builds] = [encodeMachines(), units.map(({ programs }) => encodeBuild(programs[0]))];
    return { checksum: checksumOf(host, state, builds), state, builds };
  };
}

export interface StateInFile {
  readonly path: string;
  /** What `captureState` gave. */
  readonly content: Json;
  readonly version: number;
  /** As from `otherBuilds`. */
  readonly others: readonly (string | undefined)[];
}

/** A state of another build carries on in the launch's if that is safe. Otherwise it runs the build that it holds. */
export function restoreState(
  launched: Launched,
  host: Host,
  { path, content, version, others }: StateInFile,
): Restored {
  const { state, builds, checksum } = content;
  if (!isObject(state) || checksum !== checksumOf(host, state, builds)) throw damaged(path, 'its checksum is wrong');
  const stored = launched.rig.units.map(({ description }, unit) =>
    Array.isArray(builds) ? decodeBuild(builds[unit], description, path) : undefined,
  );
  restoreMachines(launched.rig, state, version, path);

  const file = host.nameOf(path);
  const notes = new Set<string>();
  const programs = [...launched.programs];
  const units = launched.units.map((unit, index) => {
    const [own, ...firmware] = unit.programs;
    let result = unit;
    if (firmware.some((each) => isOtherFirmware(each, unit.machine))) {
      notes.add(`${file} holds another ${firmware[0].title} than this launch has. That one runs, with no source.`);
      result = { ...result, programs: [own, ...firmware.map((each) => withoutSource(each))] };
    }
    const fingerprint = others[index];
    if (fingerprint === undefined) return result;
    const other = `${file} was saved with another build of ${host.nameOf(programs[index].path)}`;
    const patch = patchFor(unit.machine, launched.definition.language.instructionSet, own, stored[index]);
    if (typeof patch !== 'string') {
      for (const [location, value] of patch) unit.machine.poke(location, value);
      notes.add(`${other}. It carries on in the new build, which changes ${plural(patch.size, 'byte')}.`);
      return result;
    }
    // On a card, the earlier build's code would later be taken for the new one's saves.
    const unsaved = unit.storage ? `, and does not save to ${host.nameOf(unit.storage.path)}` : '';
    notes.add(
      `${other}, and cannot carry on in the new one, since ${patch}. It runs the build that it holds, with no source${unsaved}.`,
    );
    programs[index] = { path: programs[index].path, bytes: new Uint8Array() };
    const held = { ...withoutSource(own, stored[index]), fingerprint };
    return { machine: unit.machine, entry: unit.entry, programs: [held, ...result.programs.slice(1)] };
  });
  const isSame = units.every((unit, index) => unit === launched.units[index]);
  return { launched: isSame ? launched : { ...launched, units, programs }, notes: [...notes] };
}

/** Only opcodes are compared, since a launch fills in some operands. A `StateMigration` marks version 1's firmware itself. */
function isOtherFirmware({ lines, ranges, isReplacedAt }: DebugInfo, machine: Machine): boolean {
  const code = lines.filter(({ kind }) => kind === 'code');
  const builtAt = (location: number): number | undefined => {
    const range = ranges.find(({ start }) => spaceOf(start) === spaceOf(location));
    return range?.bytes[offsetOf(location) - offsetOf(range.start)];
  };
  return (
    code.some(({ location }) => machine.peek(location) !== builtAt(location)) &&
    !code.some(({ location }) => isReplacedAt?.(location))
  );
}

function withoutSource({ title, isFirmware, ranges, entries }: DebugInfo, stored?: StoredBuild): DebugInfo {
  return { title, isFirmware, entries, lines: [], ranges: stored?.ranges ?? ranges, symbols: stored?.symbols ?? [] };
}

/** Files before version 3 have no `builds`. */
function checksumOf(host: Host, state: Json, builds: unknown): string {
  const text = JSON.stringify(state) + (builds === undefined ? '' : JSON.stringify(builds));
  return host.sha256(host.encode(text, 'utf-8'));
}
