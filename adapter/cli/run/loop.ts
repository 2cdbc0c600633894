// The run's outer loop: slices of emulated time, and between them the host's own affairs.
import { constants } from 'node:os';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Speed } from '../../../core/launch/options';
import type { Console } from '../console';
import { screenLines } from './report';
import type { Runner } from './runner';
import type { Senses } from './senses';

export interface Plan {
  readonly end: number;
  readonly speed: Speed;
  /** Whether the screen is drawn while it runs. */
  readonly isLive: boolean;
  save(): void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** As shells report a process that a signal has ended. */
const SIGNALLED = 128;
/** How often, in real time, signals are heard and the terminal is redrawn. */
const TURN_MS = 33;
const LONGEST_SLICE_SECONDS = 1;
const PROGRESS_AFTER_MS = 1000;

/** Also ends at a fault, a signal, or when the output's reader has gone. */
export async function runToEnd(runner: Runner, senses: Senses, plan: Plan, console: Console): Promise<void> {
  const { rig } = runner.target;
  const { end, speed } = plan;
  const sliceSeconds = Math.min(LONGEST_SLICE_SECONDS, speed === 'max' ? Infinity : (speed * TURN_MS) / 1000);
  const slice = Math.ceil(sliceSeconds * rig.momentsPerSecond);
  const total = (end - runner.origin.moment) / rig.momentsPerSecond;
  const interruption = new AbortController();
  // These stay until the process ends, so that a second Ctrl-C cannot cut short the saving of the card.
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      console.exitCode = SIGNALLED + constants.signals[signal];
      interruption.abort();
    });
  }

  const began = performance.now();
  let lastTurn = began;
  while (rig.moment < end && !runner.fault && !interruption.signal.aborted && !console.isClosed) {
    runner.runTo(Math.min(end, rig.moment + slice, senses.due));
    senses.observe();
    const now = performance.now();
    const lead = speed === 'max' ? 0 : began + (runner.seconds * 1000) / speed - now;
    if (now - lastTurn < TURN_MS && lead < TURN_MS) continue;

    if (runner.hasStorageSettled()) plan.save();
    const progress = `${runner.seconds.toFixed(1)} of ${+total.toFixed(1)} s`;
    if (plan.isLive) console.showOverlay([...screenLines(runner.target, senses.glasses), ` ${progress}`], 'stdout');
    else if (process.stderr.isTTY && now - began > PROGRESS_AFTER_MS) {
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
