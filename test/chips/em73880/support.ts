import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { assemble } from '../../../core/asm/assemble';
import { Sources } from '../../../core/asm/source';
import type { Settings } from '../../../core/chips/definition';
import { machines } from '../../../core/chips/em73880';
import { parseCalendarTime } from '../../../core/machine/calendar';
import { folderWith, type Files } from '../../support/files';
import { TEST_CLOCK, TestMachine } from '../../support/test-machine';

export const [EM73880] = machines;

/** Statements may be separated by ` / `, to keep short programs on a line. */
const linesOf = (source: string) => source.replaceAll(' / ', '\n ');

export function run(source: string, settings: Settings = {}, files: Files = {}) {
  return TestMachine.fromSource(linesOf(source), { machine: 'em73880', settings }, files);
}

export function out(port: number, value: number) {
  return `LDIA #${value} / OUTA P${port}`;
}

export const SLOW = out(22, 0b1100);

/** Sets SP, runs `body`, and then spins at `done`. Each interrupt's entry has a label, and returns at once. */
export function program(body: string, settings: Settings = {}, files: Files = {}) {
  const entries = ['int0', 'htci', 'trga', 'trgb', 'tbi', 'spi'].map((name) => `${name}: RTI / NOP`).join('\n');
  const source = ` LBR start / ${entries} / ORG 100H / start: LDIA #0CH / STASP / ${body} / done: SBR done / SBR done`;
  return run(source, settings, files);
}

export function secondsOf({ machine }: TestMachine) {
  return machine.clock.time / machine.description.ticksPerSecond;
}

/** The seconds from now until a label is reached. */
export function secondsTo(unit: TestMachine, label: string, within = 10) {
  const start = secondsOf(unit);
  return secondsOf(unit.runTo(label, within)) - start;
}

class TextHost extends FileHost {
  constructor(private readonly text: string) {
    super(NODE);
  }

  override readText() {
    return { text: this.text, encoding: 'utf-8' as const };
  }
}

/** Builds without touching the disk, unless there are other files. */
export function build(source: string, files?: Files) {
  const path = files ? join(folderWith(files), 'main.s') : join(__dirname, 'main.s');
  return assemble(EM73880.language, new Sources(new TextHost(linesOf(source)), path));
}

export function imageOf(source: string, files?: Files) {
  const built = build(source, files);
  const errors = built.diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(errors.map(({ line, message }) => `${line}: ${message}`).join('\n'));
  return EM73880.outputs[0].write(built, 'out.bin', parseCalendarTime(TEST_CLOCK)).get('out.bin')!;
}

export function loadImage(bytes: Uint8Array, settings: Settings = {}) {
  const program = { path: join(__dirname, 'rom.bin'), bytes };
  return EM73880.load({ program, settings, clock: parseCalendarTime(TEST_CLOCK), host: new FileHost(NODE), unit: 0 })
    .machine;
}

export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
