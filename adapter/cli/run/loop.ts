// The run's outer loop: slices of emulated time, and between them the host's own affairs.
import { constants } from 'node:os';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { FileHost } from '../../host/file-host';
import { StorageKeeper } from '../../host/saving/keeper';
import type { Console } from '../console';
import { screenLines } from './report';
import type { Senses } from './senses';
import type { Started } from './start';

export interface Plan {
  /** Whether the screen is drawn while it runs. */
  readonly isLive: boolean;
  /** What is drawn, in place of the screen and the progress. */
  readonly view?: () => string[];
  readonly quit?: AbortSignal;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** As shells report a process that a signal has ended. */
const SIGNALLED = 128;
/** How often, in real time, signals are heard and the terminal is redrawn. */
const TURN_MS = 33;
const LONGEST_SLICE_SECONDS = 1;
const PROGRESS_AFTER_MS = 1000;
/** After a longer hold-up, a run that is being watched goes on from where it is, and does not race to catch up. */
const MAX_LAG_MS = 1000;
/** A port's client runs the machine on to get its answers. Sleeping off more than this would delay its saves. */
const MAX_LEAD_MS = 3 * TURN_MS;

/** Also ends at a fault, a signal, or when the output's reader has gone. However it ends, the storage is kept. */
export async function runToEnd(
  started: Started,
  senses: Senses,
  plan: Plan,
  host: FileHost,
  console: Console,
): Promise<void> {
  const { storage } = started;
  const keeper = storage && new StorageKeeper(host, storage);
  const save = (loss?: string): void =>
    console.attemptWrite(() => (storage && keeper ? keeper.keep(storage.image(), { isSaving: true, loss }) : []));
  if (storage?.launchLoss !== undefined) save(storage.launchLoss);
  try {
    await takeTurns(started, senses, plan, save, console);
  } finally {
    save();
  }
}

async function takeTurns(
  { runner, end, speed }: Started,
  senses: Senses,
  plan: Plan,
  save: () => void,
  console: Console,
): Promise<void> {
  const { rig } = runner.target;
  const sliceSeconds = Math.min(LONGEST_SLICE_SECONDS, speed === 'max' ? Infinity : (speed * TURN_MS) / 1000);
  const slice = Math.ceil(sliceSeconds * rig.momentsPerSecond);
  const total = (end - runner.origin.moment) / rig.momentsPerSecond;
  const interruption = new AbortController();
  plan.quit?.addEventListener('abort', () => interruption.abort());
  // These stay until the process ends, so that a second Ctrl-C cannot cut short the saving of the card.
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      console.exitCode = SIGNALLED + constants.signals[signal];
      interruption.abort();
    });
  }

  let began = performance.now();
  let lastTurn = began;
  while (rig.moment < end && !runner.fault && !interruption.signal.aborted && !console.isClosed) {
    runner.runTo(Math.min(end, rig.moment + slice, senses.due));
    senses.observe();
    const now = performance.now();
    let lead = speed === 'max' ? 0 : began + (runner.seconds * 1000) / speed - now;
    if (plan.isLive && lead < -MAX_LAG_MS) began -= lead;
    if (runner.port && lead > MAX_LEAD_MS) [began, lead] = [began - lead + TURN_MS, TURN_MS];
    if (now - lastTurn < TURN_MS && lead < TURN_MS) continue;

    if (runner.hasStorageSettled()) save();
    const progress = `${runner.seconds.toFixed(1)} of ${+total.toFixed(1)} s`;
    if (plan.isLive) {
      console.showOverlay(plan.view?.() ?? [...screenLines(runner.target, senses.glasses), ` ${progress}`], 'stdout');
    } else if (process.stderr.isTTY && now - began > PROGRESS_AFTER_MS) {
      const pace = ((runner.seconds * 1000) / (now - began)).toFixed(1);
      console.showOverlay(
        [`${progress} (${Math.floor((runner.seconds / total) * 100)}%), ${pace} times real time`],
        'stderr',
      );
    }
    await (lead > 0 ? sleep(lead, undefined, interruption).catch(() => undefined) : nextTurn());
    lastTurn = performance.now();
  }
  runner.port?.close();
  console.clearOverlay();
  senses.finish();
}
