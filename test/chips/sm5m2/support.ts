import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import type { Settings } from '../../../core/chips/definition';
import { buildSource } from '../../../core/launch/launch';
import { parseCalendarTime } from '../../../core/machine/calendar';
import { Rig } from '../../../core/machine/rig';
import { machines } from '../../../core/chips/sm5m2';
import { imageOf } from '../../../core/chips/sm5m2/formats/image';
import { folderWith, type Files } from '../../support/files';
import { TEST_CLOCK, TestMachine } from '../../support/test-machine';

/** Statements are written on one line with ` | ` between them, and labels take a colon. */
export const lines = (source: string) => source.replaceAll(' | ', '\n').replace(/^/gm, ' ');

export function start(source: string, settings: Settings = {}, others: Files = {}) {
  return TestMachine.fromSource(lines(source), { machine: 'sm5m2', settings }, others);
}

/** Runs straight code to its end. */
export function after(source: string, settings: Settings = {}) {
  return start(`${source} | done: TR done`, settings).runTo('done');
}

export function startImage(bytes: Uint8Array, settings: Settings = {}) {
  const host = new FileHost(NODE, folderWith());
  const program = { path: host.resolve('game.bin'), bytes };
  const unit = machines[0].load({ program, settings, clock: parseCalendarTime(TEST_CLOCK), host, unit: 0 });
  const rig = new Rig([unit.machine]);
  return new TestMachine({
    definition: machines[0],
    settings,
    programs: [program],
    units: [unit],
    rig,
    clock: TEST_CLOCK,
    diagnostics: [],
  });
}

export function build(source: string, others: Files = {}) {
  const program = join(folderWith({ 'main.s': source, ...others }), 'main.s');
  return buildSource({ program, machine: 'sm5m2' }, new FileHost(NODE)).build;
}

export function bytesOf(source: string, others: Files = {}) {
  const built = build(lines(source), others);
  assert.deepEqual(built.diagnostics, []);
  return [...imageOf(built)];
}

export function assertRegisters(unit: TestMachine, expected: Record<string, number>) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, unit.register(name)])), expected);
}

export function assertNear(actual: number, expected: number, tolerance: number) {
  assert(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export const secondsOf = (unit: TestMachine) => unit.launched.rig.seconds;
