// What both the panel's requests and the console's commands can do.
import { recordingText } from '../../core/debug/files/recording';
import { savedStateText } from '../../core/debug/files/saved-state';
import { batteryEstimate, batteryText } from '../../core/debug/profile/battery';
import { cpuProfileOf, executedCycles, lcovOf, lineCosts, profileSummary } from '../../core/debug/profile/reports';
import { film, measure } from '../../core/debug/history/replays';
import type { Debuggee } from '../../core/debug/target';
import { frameLength, locationText } from '../../core/machine/description';
import { InputError } from '../../core/machine/errors';
import { Glass } from '../../core/machine/glass';
import type { Location } from '../../core/machine/location';
import { GifRecorder } from '../media/gif';
import { painterFor } from '../media/painters';
import type { Painter } from '../media/picture';
import { encodePng } from '../media/png';
import type { Requests } from '../messages';
import type { Run } from './run';

export const SAVABLE = ['png', 'gif', 'state', 'inputs', 'coverage'] as const;
const GIF_SECONDS = 10;
export const USUAL_HOURS_A_DAY = 1;

export async function save(run: Run, debuggee: Debuggee, what: (typeof SAVABLE)[number], path: string): Promise<void> {
  await write(run, path, await contentOf(run, debuggee, what));
}

export async function write({ host, client, tracing }: Run, path: string, data: string | Uint8Array): Promise<void> {
  if (await host.system.withFiles(() => tracing.isWriting(host.resolve(path))))
    client.say(`The trace has ended, since its file is wanted. ${tracing.end()}`);
  const warnings = await host.system.withFiles(() => host.writeAll([[host.resolve(path), data]]));
  for (const warning of warnings) client.alert(warning);
}

export async function contentOf(
  run: Run,
  debuggee: Debuggee,
  what: (typeof SAVABLE)[number],
): Promise<string | Uint8Array> {
  run.expectPresent();
  switch (what) {
    case 'state':
      return savedStateText(run.target);
    case 'inputs':
      return recordingText(run.target, run.debugger.startState);
    case 'coverage':
      return lcovOf((await run.driver.ask(measure(run.debugger))).profiles);
    case 'png': {
      const { feed } = run.driver;
      const { shades } = feed.nextLook === Infinity ? new Glass(debuggee.machine) : feed.glasses[debuggee.index];
      const picture = shades.slice();
      return encodePng(await painterOf(run, debuggee), picture);
    }
    case 'gif': {
      const recorder = new GifRecorder(await painterOf(run, debuggee));
      // Other requests have been served while the layout was drawn.
      while (run.driver.interlude) await run.driver.interlude.catch(() => undefined);
      run.expectPresent();
      await run.driver.ask(
        film(run.debugger, debuggee, GIF_SECONDS, (glass, seconds) => recorder.add(glass.shades, seconds)),
      );
      return recorder.finish();
    }
  }
}

async function painterOf({ client }: Run, { machine: { description }, index }: Debuggee): Promise<Painter> {
  const drawings = description.face.artwork === undefined ? undefined : await client.drawer.draw(index);
  return painterFor(description, client.system, (text) => client.alert(text), drawings);
}

export async function profile(run: Run, debuggee: Debuggee, path?: string): Promise<Requests['pocket/profile'][1]> {
  run.expectPresent();
  const { profiles, seconds } = await run.driver.ask(measure(run.debugger));
  const measured = profiles[debuggee.index];
  if (path !== undefined) {
    await write(
      run,
      path,
      cpuProfileOf(measured, (file) => run.host.system.paths.toUri(file)),
    );
  }
  const { machine } = debuggee;
  const hasBattery = machine.description.battery !== undefined && seconds > 0;
  const summary = [
    `Profile of the whole run, ${seconds.toFixed(3)} s:`,
    profileSummary(measured),
    ...(hasBattery ? [batteryText(batteryEstimate(machine, USUAL_HOURS_A_DAY))] : []),
  ].join('\n');
  return { summary, totalCycles: executedCycles(measured), lines: lineCosts(measured).filter(({ hits }) => hits > 0) };
}

/** Returns what reports the new place. */
export function loadState(run: Run, path: string): Promise<() => void> {
  const { host, saves, client } = run;
  run.expectPresent();
  return client.connection.alone(async () => {
    await saves.now();
    const stop = await host.system.withFiles(() => run.debugger.loadState(host.resolve(path)));
    run.driver.halt();
    run.port?.dismiss('the loaded state has other contents than it remembers');
    await saves.stateLoaded(run.port?.listener !== undefined);
    return () => run.standAt(stop);
  });
}

function dotSource({ machine }: Debuggee, cell: number): { location: Location; bit: number } {
  const isOnScreen = Number.isInteger(cell) && cell >= 0 && cell < frameLength(machine.description.screen);
  const source = isOnScreen ? machine.dotSource(cell) : undefined;
  if (!source) throw new InputError(isOnScreen ? 'no memory drives that dot' : 'that dot is not on the screen');
  return source;
}

export function dotText(debuggee: Debuggee, cell: number): string {
  const { description } = debuggee.machine;
  const { kind, width, height, indicators } = description.screen;
  const { location, bit } = dotSource(debuggee, cell);
  const [x, y] = [cell % width, Math.floor(cell / width)];
  const dot = kind === 'dots' ? `Dot ${x}, ${y}` : `Segment ${x}, common ${y}`;
  const name = y < height ? dot : `${indicators[cell - width * height].label} indicator`;
  return `${name}: ${locationText(description, location)}, bit ${bit}`;
}

/** Checks the request, and returns what starts the journey. */
export function goToLastDrawn(run: Run, debuggee: Debuggee, cell: number): () => void {
  const { location, bit } = dotSource(debuggee, cell);
  return () => run.move(run.debugger.rewinder.toLastChange(debuggee, location, bit), 'travel', false);
}

export function named<Item extends { name: string }>(items: readonly Item[], name: string, what: string): Item {
  const item = items.find((candidate) => candidate.name === name.toLowerCase());
  if (item) return item;
  throw new InputError(
    `there is no ${what} '${name}'; this machine has ${items.map((each) => each.name).join(', ') || 'none'}`,
  );
}

export function reset(run: Run, debuggee: Debuggee): () => void {
  run.input(debuggee, { kind: 'reset' });
  return () => {
    if (!run.driver.motion) run.standAt({ reason: 'goto', unit: debuggee.index });
  };
}
