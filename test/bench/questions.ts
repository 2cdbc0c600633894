// What debugging costs: each figure is a ratio of CPU times, taken turn and turn about.
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith, ROOT } from '../support/files';
import type { TestClient } from '../support/test-client';
import {
  below,
  medianOf,
  programPath,
  programText,
  runUntil,
  spawnProbed,
  usageOf,
  withAdapter,
  HOUR_OF_CYCLES,
  type Row,
} from './tools';

type Setup = (client: TestClient) => Promise<unknown>;

const DELAY_LOOP = programText('delay-loop.s');
const BUSY = `once = $40\n${programText('busy.s').replace('start:', 'start: mov #1,once\n')}\n nop ; @never\n`;
const WARM_UP_MS = 500;
const MEASURED_MS = 1000;

const atMost = (measure: string, ratio: number, most: number): Row => ({
  measure,
  result: `${ratio.toFixed(1)} times a plain run`,
  target: `at most ${most}`,
  isMet: ratio <= most,
});

/** CPU seconds for each cycle, at full speed. */
function costOf(source: string, setup?: Setup) {
  return withAdapter(async (client, child) => {
    await client.until(() => client.begin(source, { launch: { stopOnEntry: true } }));
    await setup?.(client);
    await client.ask('continue', { threadId: 1 });
    const reading = async (after: number) => (
      await sleep(after),
      [await client.value('cycles'), (await usageOf(child)).cpuSeconds]
    );
    const [first, last] = [await reading(WARM_UP_MS), await reading(MEASURED_MS)];
    return (last[1] - first[1]) / (last[0] - first[0]);
  });
}

export async function conditions(): Promise<Row[]> {
  const slowdown = (source: string, setup: Setup) =>
    medianOf(async () => (await costOf(source, setup)) / (await costOf(source)));
  const inLoop = (breakpoint: object) =>
    slowdown(DELAY_LOOP, (client) => client.breakAt({ at: 'wait', ...breakpoint }));
  const onData = await slowdown(BUSY, (client) => client.watch('count', { condition: 'count == 256' }));
  return [
    atMost('A false condition in a loop of one instruction', await inLoop({ condition: 'rounds == 256' }), 4),
    atMost('The same, if it adds two variables', await inLoop({ condition: 'turns + rounds == 999' }), 4),
    atMost('A hit count there that is not reached', await inLoop({ hitCondition: '999999999999' }), 4),
    atMost('A data breakpoint with a false condition, on the variable written most', onData, 3),
  ];
}

export function searches(): Promise<Row[]> {
  return withAdapter(async (client, child) => {
    const cpuSecondsOf = async (action: () => Promise<unknown>) => {
      const before = await usageOf(child);
      await action();
      return (await usageOf(child)).cpuSeconds - before.cpuSeconds;
    };
    const hour = await cpuSecondsOf(() => client.begin(BUSY).then(() => runUntil(client, HOUR_OF_CYCLES)));
    const search = async (measure: string) => {
      const seconds = await medianOf(async () => {
        await client.until(() => client.console('seek 999999'));
        return cpuSecondsOf(() => client.go('reverseContinue'));
      });
      const row = below(measure, seconds, Math.min(0.5, hour / 5), 's', 3);
      return {
        ...row,
        result: `${row.result}; the hour took ${hour.toFixed(1)} s`,
        target: 'under 0.5 s, and a fifth of the hour',
      };
    };
    await client.breakAt('never');
    const nothing = await search('Reverse Continue over an emulated hour that finds nothing');
    await client.watch('once');
    const writer = await search('The last write of a byte that was written once, an hour ago');
    await client.ask('setDataBreakpoints', { breakpoints: [] });
    await client.until(() => client.console('seek 999999'));
    const began = performance.now();
    const { endSeconds } = await client.ask('pocket/frames', { columns: 1000 });
    await client.ask('pocket/timeline', { from: endSeconds - 0.25, to: endSeconds, columns: 1000 });
    const timeline = below("The first picture of that hour's timeline", (performance.now() - began) / 1000, 1, 's', 2);
    const profile = await cpuSecondsOf(() => client.console('profile'));
    return [nothing, writer, timeline, atMost("The editor's profile of that whole hour", profile / hour, 5)];
  });
}

const usageOfRun = (seconds: number, ...options: string[]) =>
  usageOfCommand(programPath('busy.s'), '--seconds', `${seconds}`, ...options);

async function usageOfCommand(...args: string[]) {
  const child = spawnProbed('run', ...args, '--json');
  child.stdout!.resume();
  return (await once(child, 'message'))[0] as Awaited<ReturnType<typeof usageOf>>;
}

export async function outputs(): Promise<Row[]> {
  const file = (name: string) => join(folderWith(), name);
  const slowdown = (seconds: number, ...options: string[]) =>
    medianOf(async () => (await usageOfRun(seconds, ...options)).cpuSeconds / (await usageOfRun(seconds)).cpuSeconds);
  const toy = [join(ROOT, 'examples/sm5m2-starfall/main.s'), '--seconds', '10'];
  const png = await medianOf(
    async () =>
      (await usageOfCommand(...toy, '--png', file('a.png'))).cpuSeconds / (await usageOfCommand(...toy)).cpuSeconds,
  );
  const peaks = [];
  for (const seconds of [600, 3600]) peaks.push((await usageOfRun(seconds, '--wav', file('a.wav'))).peakMegabytes);
  return [
    atMost(
      '`--profile --coverage`, for an emulated hour',
      await slowdown(3600, '--profile', file('a'), '--coverage', file('b')),
      5,
    ),
    atMost('`--gif`, for an emulated minute', await slowdown(60, '--gif', file('a.gif')), 3),
    atMost('`--png` of `examples/sm5m2-starfall`, after ten emulated seconds', png, 3),
    below('Peak memory with `--wav`, for ten minutes or an hour', Math.max(...peaks), 128, 'MB', 0),
  ];
}
