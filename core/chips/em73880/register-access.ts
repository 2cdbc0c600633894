// How the debugger reads and writes each of the registers that registers.ts describes.
import type { Cpu } from './cpu/cpu';
import type { Peripherals } from './devices/peripherals';
import type { Ports } from './devices/ports';
import { WARMING_UP } from './devices/power';
import type { Memory } from './memory';

/** For use between bursts, when the devices are up to date. Tell them of a change after `write`. */
export interface Access {
  read(): number;
  write(value: number): void;
}

function cell<Key extends string>(owner: Record<Key, number>, key: Key): Access {
  return { read: () => owner[key], write: (value) => void (owner[key] = value) };
}

export function registerAccess(cpu: Cpu, memory: Memory, ports: Ports, devices: Peripherals): Map<string, Access> {
  const { interrupts, timers, power, pins, sound, speech } = devices;
  const port = (number: number, write = (value: number) => ports.write(number, value)): Access => ({
    read: () => ports.read(number),
    write,
  });
  const latch = (number: number): Access => ({ ...port(number), read: () => pins.latch(number) });
  const counter = timers.highSpeed.state;

  const named: Record<string, Access> = {
    ...Object.fromEntries(Array.from({ length: 32 }, (_, number) => [`P${number}`, port(number)])),
    PC: cell(cpu.state, 'pc'),
    A: cell(cpu.state, 'a'),
    HL: { read: () => cpu.hl, write: (value) => void Object.assign(cpu.state, { h: value >> 4, l: value & 15 }) },
    H: cell(cpu.state, 'h'),
    L: cell(cpu.state, 'l'),
    DP: cell(memory.state, 'dp'),
    SP: { read: () => memory.stack.state.sp, write: (value) => memory.stack.point(value) },
    CF: cell(cpu.flags, 'cf'),
    ZF: cell(cpu.flags, 'zf'),
    SF: cell(cpu.flags, 'sf'),
    EI: { read: () => Number(interrupts.state.isEnabled), write: (value) => interrupts.enable(value === 1) },
    IL: cell(interrupts.state, 'latches'),
    MASK: cell(interrupts.state, 'mask'),
    P0: port(0, (value) => pins.force(0, value)),
    P4OUT: latch(4),
    P8OUT: latch(8),
    MODE: { read: () => power.state.mode, write: (value) => power.enter(Math.min(value, WARMING_UP)) },
    P14: port(14, (value) => void (power.state.wasWokenByTimer = (value & 4) !== 0)),
    TA: cell(timers.a.state, 'count'),
    TB: cell(timers.b.state, 'count'),
    HTC: cell(counter, 'count'),
    HT: cell(counter, 'preset'),
    P10: port(10, (value) => void (counter.count = (counter.count & 0xf0) | value)),
    P11: port(11, (value) => void (counter.count = (counter.count & 0x0f) | (value << 4))),
    TF: cell(sound.state, 'divisor'),
    SPA: cell(speech, 'address'),
  };
  return new Map(Object.entries(named));
}
