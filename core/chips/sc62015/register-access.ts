// The debugger's way to each register, by name.
import type { Cpu } from './cpu/cpu';
import { BA, I, REGISTER_NAMES } from './cpu/operands';
import type { Hd61202 } from './devices/hd61202';
import type { Lcd } from './devices/lcd';
import { MAPPED_REGISTERS } from './registers';
import { ADDRESS_MASK } from './spaces';

export type Access = readonly [read: () => number, write: (value: number) => unknown];

export function registerAccess(cpu: Cpu, lcd: Lcd | undefined): Map<string, Access> {
  const { registers, state, peripherals } = cpu;
  const byteOf = (code: number, shift: number): Access => [
    () => (registers[code] >> shift) & 0xff,
    (value) => (registers[code] = (registers[code] & ~(0xff << shift)) | ((value & 0xff) << shift)),
  ];
  const access = new Map<string, Access>(lcd && [...driver('OUTER', lcd.outer), ...driver('CENTRE', lcd.centre)]);
  REGISTER_NAMES.forEach((name, code) => access.set(name, [() => cpu.get(code), (value) => cpu.load(code, value)]));
  for (const [address, { name }] of MAPPED_REGISTERS) {
    access.set(name, [() => peripherals.cells[address], (value) => peripherals.poke(address, value & 0xff)]);
  }
  return access
    .set('PC', [() => state.pc, (value) => (state.pc = value & ADDRESS_MASK)])
    .set('F', [() => cpu.flags, (value) => (cpu.flags = value)])
    .set('B', byteOf(BA, 8))
    .set('IL', byteOf(I, 0));
}

function driver(chip: string, { state }: Hd61202): [string, Access][] {
  return [
    [`${chip}_ON`, [() => Number(state.isOn), (value) => (state.isOn = (value & 1) !== 0)]],
    [`${chip}_PAGE`, [() => state.page, (value) => (state.page = value & 7)]],
    [`${chip}_COLUMN`, [() => state.column, (value) => (state.column = value & 0x3f)]],
    [`${chip}_START`, [() => state.startLine, (value) => (state.startLine = value & 0x3f)]],
  ];
}
