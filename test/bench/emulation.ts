import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { localTime } from '../../core/machine/calendar';
import { loadFirmware } from '../../core/chips/vms/firmware';
import { CLI, folderWith, ROOT } from '../support/files';
import { headless, median, medianOf, programPath, RUNS, timed, type Row } from './tools';

/** MAME's RC oscillator runs at 600 kHz, which is this many cycles a second. */
const MAME_RC_CYCLES = 100_000;
const DAY = 86_400;

const mame = [process.env.MAME, 'mame', '/usr/games/mame'].find(
  (path) => path && spawnSync(path, ['-version']).status === 0,
);

/** MAME's own figure, which leaves out its start-up, as a multiple of real time. It runs our ROM. */
function mamePace(name: string) {
  if (!mame) return NaN;
  const { rom } = loadFirmware(new FileHost(NODE), { boot: 'game', clock: localTime(new Date()) });
  const folder = folderWith({ 'svmu/en1005-19991026-315-6208-05.bin': rom });
  timed(process.execPath, [CLI, 'build', programPath(name), '-o', join(folder, 'game.vms')]);
  const options = '-rompath . -quik game.vms -bench 200 -nvram_directory . -cfg_directory .'.split(' ');
  return Number(/Average speed: ([\d.]+)%/.exec(timed(mame, ['svmu', ...options], folder).stdout)![1]) / 100;
}

/** Turn and turn about, so that both meet the same load. */
function sideBySide(ours: () => number, theirs: () => number) {
  const pairs = Array.from({ length: RUNS }, () => [ours(), theirs()]);
  return [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
}

function againstMame(measure: string, ours: number, theirs: number, unit: string, times: number): Row {
  const result = `${ours.toFixed(0)} ${unit}`;
  if (!mame) return { measure, result: `${result}; MAME is not installed` };
  const ratio = ours / theirs;
  return {
    measure,
    result: `${result}; MAME ${theirs.toFixed(1)}: ${ratio.toFixed(1)}x`,
    target: `${times}x MAME`,
    isMet: ratio >= times,
  };
}

export const busyCyclesPerSecond = () => headless(programPath('busy.s'), 3600).cyclesPerSecond;

/** At MAME's clock, so that both do the same work. */
export function game(): Row[] {
  const [ours, theirs] = sideBySide(
    () => headless(programPath('game.s'), 1200, '--rc-frequency', '600000').pace,
    () => mamePace('game.s'),
  );
  return [againstMame('`game.s` headless, 20 emulated minutes', ours, theirs, 'times real time', 30)];
}

export function busy(): Row[] {
  const [ours, theirs] = sideBySide(busyCyclesPerSecond, () => mamePace('busy.s') * MAME_RC_CYCLES);
  return [againstMame('`busy.s` headless, an emulated hour', ours / 1e6, theirs / 1e6, 'million cycles/s', 30)];
}

export function idle(): Row[] {
  const [ours, theirs] = sideBySide(
    () => headless(programPath('idle.s'), DAY).pace,
    () => mamePace('idle.s'),
  );
  return [
    againstMame(`\`idle.s\`, an emulated day (${(DAY / ours).toFixed(2)} s)`, ours, theirs, 'times real time', 300),
  ];
}

export async function chips(): Promise<Row[]> {
  const starter = (machine: string) => join(ROOT, 'examples', `${machine}-starter`, 'main.s');
  const rows = [];
  for (const [name, times, program, seconds, ...options] of [
    ['SC62015', 100, programPath('busy-sc62015.s'), 300],
    ['EM73880', 50, programPath('busy-em73880.s'), 300],
    ['SM5M2', 50, starter('sm5m2'), 3000, '--oscillator', 'rc'],
  ] as const) {
    const pace = await medianOf(() => headless(program, seconds, ...options).pace);
    rows.push({
      measure: `${name}, busy at its fastest clock`,
      result: `${pace.toFixed(0)} times real time`,
      target: `${times}x`,
      isMet: pace >= times,
    });
  }
  return rows;
}
