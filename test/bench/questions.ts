// What debugging costs: each figure is a ratio of CPU times, taken turn and turn about.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GifReader, GifWriter } from 'omggif';
import { indexed } from '../../adapter/media/palette';
import { folderWith } from '../support/files';
import type { TestClient } from '../support/test-client';
import {
  ABOUT_THE_SAME,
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
    const profile = await cpuSecondsOf(() => client.console('profile'));
    return [nothing, writer, atMost("The editor's profile of that whole hour", profile / hour, 5)];
  });
}

async function usageOfRun(seconds: number, ...options: string[]) {
  const child = spawnProbed('run', programPath('busy.s'), '--seconds', `${seconds}`, '--json', ...options);
  child.stdout!.resume();
  return (await once(child, 'message'))[0] as Awaited<ReturnType<typeof usageOf>>;
}

/** The CPU time that the package takes to encode a GIF's frames again, and nothing else. */
function encodingSeconds(path: string) {
  const reader = new GifReader(readFileSync(path));
  const { width, height } = reader;
  const writer = new GifWriter(new Uint8Array(4 * width * height), width, height);
  const canvas = new Int32Array(width * height);
  let microseconds = 0;
  for (let frame = 0; frame < reader.numFrames(); frame++) {
    reader.decodeAndBlitFrameRGBA(frame, new Uint8Array(canvas.buffer));
    const area = reader.frameInfo(frame);
    const pixels = new Int32Array(area.width * area.height);
    for (let y = 0, from = area.y * width + area.x; y < area.height; y++, from += width)
      pixels.set(canvas.subarray(from, from + area.width), y * area.width);
    const { palette, indexes } = indexed(pixels);
    const before = process.cpuUsage();
    writer.addFrame(area.x, area.y, area.width, area.height, indexes, { palette });
    const { user, system } = process.cpuUsage(before);
    microseconds += user + system;
    writer.setOutputBufferPosition(0);
  }
  return microseconds / 1e6;
}

export async function outputs(): Promise<Row[]> {
  const file = (name: string) => join(folderWith(), name);
  const slowdown = (seconds: number, ...options: string[]) =>
    medianOf(async () => (await usageOfRun(seconds, ...options)).cpuSeconds / (await usageOfRun(seconds)).cpuSeconds);
  const gif = file('a.gif');
  const gifSlowdown = await slowdown(60, '--gif', gif);
  const beyondEncoder = await medianOf(
    async () => (await usageOfRun(60, '--gif', gif)).cpuSeconds / encodingSeconds(gif),
  );
  const peaks = [];
  for (const seconds of [600, 3600]) peaks.push((await usageOfRun(seconds, '--wav', file('a.wav'))).peakMegabytes);
  return [
    atMost(
      '`--profile --coverage`, for an emulated hour',
      await slowdown(3600, '--profile', file('a'), '--coverage', file('b')),
      5,
    ),
    {
      measure: '`--gif`, for an emulated minute',
      result: `${gifSlowdown.toFixed(0)} times a plain run, and ${beyondEncoder.toFixed(2)} times its encoder alone`,
      target: 'at most 3, or the encoder alone',
      isMet: gifSlowdown <= 3 || beyondEncoder <= ABOUT_THE_SAME,
    },
    below('Peak memory with `--wav`, for ten minutes or an hour', Math.max(...peaks), 128, 'MB', 0),
  ];
}
