// A VMS without the BIOS: every device is as the reset left it, and nothing runs but the test's own code.
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { assemble, debugInfoOf, succeeded } from '../../../core/asm/assemble';
import { Sources } from '../../../core/asm/source';
import type { Launched } from '../../../core/launch/launch';
import { Rig } from '../../../core/machine/rig';
import { LANGUAGE } from '../../../core/chips/vms/asm/language';
import { link, VmsMachine, type VmsOptions } from '../../../core/chips/vms/machine';
import { folderWith } from '../../support/files';
import { TestMachine } from '../../support/test-machine';

export const QUARTZ_CYCLES_PER_SECOND = 32768 / 6;

/** `MOV #$A3,OCR`, `MOV #2,PSW`, `MOV #9,EXT`, `JMPF 0`. */
export const BOOT = [0x23, 0x0e, 0xa3, 0x23, 0x01, 0x02, 0x23, 0x0d, 0x09, 0x21, 0x00, 0x00];

const VECTORS = {
  int0: 0x03,
  int1: 0x0b,
  t0l: 0x13,
  base: 0x1b,
  t0h: 0x23,
  t1: 0x2b,
  sio0: 0x33,
  sio1: 0x3b,
  maple: 0x43,
  p3: 0x4b,
};

export type Handlers = Partial<Record<keyof typeof VECTORS, string>>;

/** `|` separates statements, as a new line does. */
export function build(source: string) {
  const path = join(folderWith({ 'main.s': source.replaceAll('|', '\n') }), 'main.s');
  return succeeded(assemble(LANGUAGE, new Sources(new FileHost(NODE), path), { dialect: 'waterbear' }));
}

/** `body` runs from `main` to `done`, on the quartz clock and in RAM bank 1. Each vector has a JMP to its handler. */
function gameSource(body: string, handlers: Handlers = {}) {
  const entries = Object.entries(handlers) as [keyof Handlers, string][];
  return [
    '.org 0 | jmpf main',
    ...entries.map(([name]) => `.org ${VECTORS[name]} | jmp on_${name}`),
    `.org $280 | main: | ${body} | done: br done`,
    ...entries.map(([name, code]) => `on_${name}: | ${code}`),
  ].join('\n');
}

export function unitOf(source: string, options: Partial<VmsOptions> = {}) {
  const game = build(source);
  const machine = new VmsMachine({ rom: Uint8Array.from(BOOT), flash: game.images[0].bytes, ...options });
  return { machine, programs: [debugInfoOf(game, 'Program', [])] };
}

export function testMachineOf(...units: Launched['units']) {
  if (units.length > 1) link(units[0].machine as VmsMachine, units[1].machine as VmsMachine);
  return new TestMachine({ units, rig: new Rig(units.map(({ machine }) => machine)) } as unknown as Launched);
}

/** Stopped at `main`. */
export function bare(body: string, handlers: Handlers = {}, options: Partial<VmsOptions> = {}) {
  return testMachineOf(unitOf(gameSource(body, handlers), options)).runTo('main');
}

/** Stopped at `done`. */
export function ran(body: string, handlers: Handlers = {}) {
  return bare(body, handlers).runTo('done', 60);
}

export function linked(first: string, second: string, secondHandlers: Handlers = {}) {
  return testMachineOf(unitOf(gameSource(first)), unitOf(gameSource(second, secondHandlers)));
}

/** The mean cycles between arrivals at a label. */
export function periodOf(vms: TestMachine, label: string, rounds = 4) {
  const start = vms.runTo(label, 100).machine.clock.cycles;
  for (let round = 0; round < rounds; round++) vms.runTo(label, 100);
  return (vms.machine.clock.cycles - start) / rounds;
}

/** Ends a body that leaves the rest to its handlers. HALT takes interrupts with no jitter. */
export const WAIT = 'set1 ie,7 | wait: set1 pcon,0 | br wait';
