// From the command line to a run that stands at its first instruction.
import { isLocal } from '../../../core/chips/definition';
import type { Json } from '../../../core/debug/files/envelope';
import { hasOwnStart, readRecording, replay, type Recording } from '../../../core/debug/files/recording';
import { encodeState, loadSavedState } from '../../../core/debug/files/saved-state';
import { Target } from '../../../core/debug/target';
import { launch } from '../../../core/launch/launch';
import { InputError } from '../../../core/machine/errors';
import type { Host } from '../../../core/machine/host';
import type { Storage } from '../../../core/machine/unit';
import { MACHINE_ATTRIBUTES, readOptions, type LaunchOptions, type Speed } from '../../../core/launch/options';
import { NODE } from '../../host/node/system';
import { listenerFor } from '../../port/link';
import type { Console } from '../console';
import type { Flags } from './flags';
import { Runner } from './runner';

type StartFlags = Pick<Flags, 'seconds' | 'replay' | 'loadState' | 'record' | 'json'>;

export interface Started {
  readonly runner: Runner;
  /** The moment at which to stop. */
  readonly end: number;
  /** What the user asked for. Or else as fast as can be, unless a client is to keep up. */
  readonly speed: Speed;
  readonly storage: Storage | undefined;
  /** What a recording of this run must begin with. */
  readonly start: Json | undefined;
}

/** No firmware takes this long, unless recorded inputs keep it from starting the program. */
const LONGEST_BOOT_SECONDS = 60;

export async function start(options: LaunchOptions, flags: StartFlags, host: Host, console: Console): Promise<Started> {
  const recording = flags.replay === undefined ? undefined : readRecording(host.resolve(flags.replay), host);
  const launched = launch(recording ? asRecorded(options, recording, host) : options, host);
  const { rig, units } = launched;
  console.report(launched.diagnostics);

  const target = new Target(launched, host);
  if (flags.loadState !== undefined) loadSavedState(target, host.resolve(flags.loadState));
  if (recording) replay(target, recording);
  const isRestored = flags.loadState !== undefined || (recording !== undefined && hasOwnStart(recording));
  let [{ storage }] = units;
  const start = flags.record !== undefined && (isRestored || storage) ? encodeState(target) : undefined;
  if (storage && (isRestored || recording)) {
    const kind = storage.folder ? 'folder' : 'card';
    console.warn(`a run from a saved state or a recording never writes its ${kind}, ${console.shown(storage.path)}`);
    storage = undefined;
  } else for (const warning of new Set(units.flatMap(({ warnings }) => warnings ?? []))) console.warn(warning);

  NODE.tuneForCores();
  const runner = new Runner(target, console, { json: flags.json, silence: options.silence });
  const recordedEnd = flags.seconds === undefined ? recording?.end : undefined;
  const { entry } = units[0];
  // A recording made with a card begins with a state, but one from before the firmware has run.
  if (entry !== undefined && rig.moment === 0) {
    runner.runToEntry(entry, Math.min(runner.momentAt(LONGEST_BOOT_SECONDS), recordedEnd ?? Infinity));
  }
  const end = options.stopOnEntry ? rig.moment : (recordedEnd ?? runner.momentAt(flags.seconds ?? 0));
  const listener = await listenerFor(launched.settings, NODE);
  if (listener) runner.serve(listener, end);
  return { runner, end, speed: options.speed ?? (listener ? 1 : 'max'), storage, start };
}

/** What the command line gives wins over the recording. */
function asRecorded(options: LaunchOptions, { clock, settings, path }: Recording, host: Host): LaunchOptions {
  const recorded = readOptions({ ...settings, program: options.program }, host).options.settings ?? {};
  // A file or port named in a recording would be opened without the user's having named it.
  const named = MACHINE_ATTRIBUTES.find((attribute) => attribute.name in recorded && isLocal(attribute));
  if (named) throw new InputError(`${path} is damaged: a recording cannot set '${named.name}'`);
  return { ...options, clock: options.clock ?? clock, settings: { ...recorded, ...options.settings } };
}
