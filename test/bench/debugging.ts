import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, folderWith, ROOT } from '../support/files';
import { TestClient } from '../support/test-client';
import { generatedSource } from './assembling';
import { busyCyclesPerSecond } from './emulation';
import {
  ABOUT_THE_SAME,
  below,
  HOUR_OF_CYCLES,
  runUntil,
  median,
  medianOf,
  milliseconds,
  programText,
  RUNS,
  timed,
  usageOf,
  withAdapter,
  type Row,
} from './tools';

const UNREACHED = Array.from({ length: 100 }, (_, index) => `unreached${index}`);
const BUSY = programText('busy.s') + UNREACHED.map((mark) => `        nop ; @${mark}\n`).join('');

export async function attached(): Promise<Row[]> {
  const ratios = [];
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    const cycles = await withAdapter(async (client) => {
      await client.begin(BUSY, { configure: (each) => each.breakAt(...UNREACHED) });
      await runUntil(client, HOUR_OF_CYCLES);
      return client.value('cycles');
    });
    ratios.push(cycles / ((performance.now() - start) / 1000) / busyCyclesPerSecond());
  }
  const share = median(ratios) * 100;
  const measure = 'The same under the adapter, with history and 100 breakpoints';
  return [{ measure, result: `${share.toFixed(0)}% of headless`, target: 'at least 70%', isMet: share >= 70 }];
}

export function realTime(): Promise<Row[]> {
  return withAdapter(async (client, child) => {
    await client.begin('', { launch: { program: join(ROOT, 'examples/vms-game/main.s'), speed: 1 } });
    await client.ask('pocket/subscribe');
    await client.ask('pocket/listen', { on: true });
    const playing = setInterval(() => void client.console('press a'), 400);
    const reading = async () => {
      const { seconds } = (await client.waitForEvent('pocket/status')).body;
      return { emulated: seconds, wall: performance.now() / 1000, cpu: (await usageOf(child)).cpuSeconds };
    };
    await sleep(2000);
    const [first, , last] = [await reading(), await sleep(60_000), await reading()];
    clearInterval(playing);
    const wall = last.wall - first.wall;
    return [
      below(
        'The example game at real time, with picture and sound',
        (100 * (last.cpu - first.cpu)) / wall,
        5,
        '% of a core',
      ),
      below('Its drift over a minute', Math.abs(last.emulated - first.emulated - wall) * 1000, 20, 'ms'),
    ];
  });
}

export async function startUp(): Promise<Row[]> {
  const program = join(folderWith({ 'main.s': generatedSource(1000) }), 'main.s');
  const bare = await medianOf(() => timed(process.execPath, ['-e', '0']).seconds * 1000, RUNS * 3);
  const ours = await medianOf(async () => {
    const start = performance.now();
    const child = spawn(process.execPath, [CLI, 'dap']);
    const client = new TestClient([child.stdout, child.stdin]);
    await client.until(() => client.begin('', { launch: { program, stopOnEntry: true } }));
    const elapsed = performance.now() - start;
    child.kill();
    await once(child, 'exit');
    return elapsed;
  }, RUNS * 3);
  return [
    below(`Start to first stop on 1,000 lines, beyond node's own ${bare.toFixed(0)} ms`, ours - bare, 150, 'ms', 0),
  ];
}

export function stepping(): Promise<Row[]> {
  return withAdapter(async (client) => {
    await client.until(() => client.begin(BUSY, { launch: { stopOnEntry: true } }));
    await client.ask('pocket/subscribe');
    const step = async () => {
      await client.go('stepIn');
      const { scopes } = await client.ask('scopes', { frameId: (await client.stack())[0].id });
      await Promise.all(
        scopes
          .slice(0, 2)
          .map(({ variablesReference }: { variablesReference: number }) =>
            client.ask('variables', { variablesReference }),
          ),
      );
    };
    const pause = async () => {
      await client.ask('continue', { threadId: 1 });
      await sleep(50 + Math.random() * 10);
      return milliseconds(() => client.go('pause'));
    };
    return [
      below('A step, with its stack, scopes and variables', await medianOf(() => milliseconds(step), 201), 5, 'ms'),
      below('A pause at full speed', await medianOf(pause, 21), 20, 'ms'),
    ];
  });
}

export function history(): Promise<Row[]> {
  return withAdapter(async (client, child) => {
    await client.begin(BUSY);
    const rows: Row[] = [];
    const peaks = [];
    for (const hours of [1, 10]) {
      await client.ask('continue', { threadId: 1 });
      await runUntil(client, hours * HOUR_OF_CYCLES);
      const times = [];
      for (let step = 0; step < 21; step++) times.push(await milliseconds(() => client.go('stepBack')));
      const after = `after ${hours === 1 ? 'an emulated hour' : 'ten'}`;
      rows.push(below(`A step back ${after} (slowest of 21)`, Math.max(...times), 30, 'ms'));
      peaks.push((await usageOf(child)).peakMegabytes);
    }
    const result = `${peaks.map(Math.round).join(', then ')} MB`;
    const isMet = peaks[1] <= ABOUT_THE_SAME * peaks[0];
    return [...rows, { measure: "The adapter's peak memory after one hour, then ten", result, target: 'level', isMet }];
  });
}

/** Both in the adapter's CPU time, in a process that has done neither before. */
export async function manyBreakpoints(): Promise<Row[]> {
  const rows = [];
  for (const scale of [1, 5]) {
    const [routines, count] = [2000 * scale, 500 * scale];
    const breakpoints = Array.from({ length: count }, (_, index) => ({ line: 40 * index + 6 }));
    const ratio = await medianOf(() =>
      withAdapter(async (client, child) => {
        await client.ask('initialize', { adapterID: 'pocket' });
        const program = join(folderWith({ 'main.s': generatedSource(10 * routines) }), 'main.s');
        const cost = async (work: () => Promise<unknown>) => {
          const before = (await usageOf(child)).cpuSeconds;
          await work();
          return (await usageOf(child)).cpuSeconds - before;
        };
        const building = await cost(() =>
          client.until(async () => void client.ask('launch', { program }).catch(() => undefined), 'initialized'),
        );
        return (await cost(() => client.ask('setBreakpoints', { source: { path: program }, breakpoints }))) / building;
      }),
    );
    const measure = `${count.toLocaleString('en')} line breakpoints in a source of ${routines.toLocaleString('en')} routines`;
    rows.push({ measure, result: `${ratio.toFixed(2)} times building it`, target: 'under half', isMet: ratio < 0.5 });
  }
  return rows;
}
