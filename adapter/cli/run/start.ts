// From the command line to a session that stands at its first instruction.
import { isLocal } from '../../../core/chips/definition';
import { readRecording, type Recording } from '../../../core/debug/files/recording';
import { MACHINE_ATTRIBUTES, readOptions, type LaunchOptions } from '../../../core/launch/options';
import { InputError } from '../../../core/machine/errors';
import type { Host } from '../../../core/machine/host';
import type { GuardedHost } from '../../host/saving/write';
import { launchSession } from '../../runtime/launching';
import type { Session } from '../../runtime/session';
import { restoreRecording, restoreState } from '../../runtime/states';
import type { Console } from '../console';
import type { Flags } from './flags';
import { TerminalListener } from './listener';
import { TimedRun } from './timed-run';

type StartFlags = Pick<Flags, 'seconds' | 'replay' | 'loadState' | 'json' | 'frames' | 'timeline'>;

/** No firmware takes this long, unless recorded inputs keep it from starting the program. */
const LONGEST_BOOT_SECONDS = 60;

/** Calls `use` with the run, and frees the session however that ends. */
export async function withRun(
  options: LaunchOptions,
  flags: StartFlags,
  host: GuardedHost,
  console: Console,
  use: (run: TimedRun) => Promise<void>,
): Promise<void> {
  const recording = flags.replay === undefined ? undefined : readRecording(host.resolve(flags.replay), host);
  const listener = new TerminalListener(console, flags.json ?? false);
  const chosen = recording ? asRecorded(options, recording, host) : options;
  const keepsHistory = flags.frames === true || flags.timeline !== undefined;
  const session = await launchSession(host, { ...chosen, speed: 'max' }, listener, { keepsHistory });
  try {
    const { diagnostics, units, rig } = session.launch.launched;
    console.report(diagnostics);
    const isRestored = flags.loadState !== undefined || recording !== undefined;
    const [{ storage }] = units;
    if (flags.loadState !== undefined) {
      host.inputs.add(host.resolve(flags.loadState));
      await restoreState(session, host.resolve(flags.loadState));
    }
    if (recording) restoreRecording(session, recording);
    if (storage && isRestored) {
      const kind = storage.folder ? 'folder' : 'card';
      console.warn(`a run from a saved state or a recording never writes its ${kind}, ${console.shown(storage.path)}`);
    } else for (const warning of new Set(units.flatMap(({ warnings }) => warnings ?? []))) console.warn(warning);

    const recordedEnd = flags.seconds === undefined ? recording?.end : undefined;
    if (rig.moment === 0)
      await boot(session, Math.min(LONGEST_BOOT_SECONDS * rig.momentsPerSecond, recordedEnd ?? Infinity));
    // As fast as can be, unless a client is to keep up.
    session.scheduler.setSpeed(options.speed ?? (session.port?.listener ? 1 : 'max'));
    const wantedEnd = recordedEnd ?? rig.moment + Math.round((flags.seconds ?? 0) * rig.momentsPerSecond);
    const end = options.stopOnEntry ? rig.moment : wantedEnd;
    await use(new TimedRun(session, listener, console, end, isRestored ? undefined : storage));
  } finally {
    session.discard();
  }
}

async function boot(session: Session, until: number): Promise<void> {
  if (until === 0) return;
  const debug = session.debugger;
  debug.destination = { moment: until, stop: { reason: 'pause', unit: 0 } };
  await session.untilStopped(() => session.start(true));
  debug.destination = undefined;
}

/** What the command line gives wins over the recording. */
function asRecorded(options: LaunchOptions, { clock, settings, path }: Recording, host: Host): LaunchOptions {
  const recorded = readOptions({ ...settings, program: options.program }, host).options.settings ?? {};
  // A file or port named in a recording would be opened without the user's having named it.
  const named = MACHINE_ATTRIBUTES.find((attribute) => attribute.name in recorded && isLocal(attribute));
  if (named) throw new InputError(`${path} is damaged: a recording cannot set '${named.name}'`);
  return { ...options, clock: options.clock ?? clock, settings: { ...recorded, ...options.settings } };
}
