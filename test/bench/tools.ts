import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI } from '../support/files';
import { TestClient } from '../support/test-client';

export const RUNS = Number(process.env.POCKET_BENCH_RUNS ?? 5);
export const HOUR_OF_CYCLES = 3600 * 146_539;

/** A ratio up to this is within the noise between runs. */
export const ABOUT_THE_SAME = 1.15;

export interface Row {
  readonly measure: string;
  readonly result: string;
  readonly target?: string;
  readonly isMet?: boolean;
}

export const programPath = (name: string) => join(__dirname, 'programs', name);
export const programText = (name: string) => readFileSync(programPath(name), 'utf8');

export function median(values: readonly number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function medianOf(measure: () => number | Promise<number>, runs = RUNS) {
  const values = [];
  for (let run = 0; run < runs; run++) values.push(await measure());
  return median(values);
}

export async function milliseconds(action: () => unknown) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Runs a program to its end. The time includes its start-up. */
export function timed(command: string, args: readonly string[], cwd?: string) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', cwd });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

/** A headless run of the shipped bundle. */
export function headless(program: string, emulatedSeconds: number, ...options: string[]) {
  const { seconds, stdout } = timed(process.execPath, [
    CLI,
    'run',
    program,
    '--seconds',
    `${emulatedSeconds}`,
    '--json',
    ...options,
  ]);
  return { cyclesPerSecond: JSON.parse(stdout).cycles / seconds, pace: emulatedSeconds / seconds, seconds };
}

export function spawnProbed(...args: string[]) {
  const probe = join(__dirname, 'usage-probe.cjs');
  return spawn(process.execPath, ['--require', probe, CLI, ...args], { stdio: ['pipe', 'pipe', 'inherit', 'ipc'] });
}

export async function usageOf(child: ChildProcess): Promise<{ cpuSeconds: number; peakMegabytes: number }> {
  child.send('usage');
  return (await once(child, 'message'))[0];
}

export async function withAdapter<Result>(use: (client: TestClient, child: ChildProcess) => Promise<Result>) {
  const child = spawnProbed('dap');
  try {
    return await use(new TestClient([child.stdout!, child.stdin!]), child);
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}

export const below = (measure: string, value: number, limit: number, unit: string, digits = 1): Row => ({
  measure,
  result: `${value.toFixed(digits)} ${unit}`,
  target: `under ${limit} ${unit}`,
  isMet: value < limit,
});

export async function runUntil(client: TestClient, cycles: number) {
  while ((await client.value('cycles')) < cycles) await sleep(50);
  await client.go('pause');
}
