// How the debugger reads and writes each register of the description.
import { romAddress, type Cpu } from './cpu/cpu';
import { INTA_PIN, setPin, type Peripherals } from './devices/peripherals';
import { IFA, IFD } from './devices/interrupts';
import { PORT, type RegisterName } from './registers';

/** A written value has already been cut to the register's width. */
export type Access = readonly [read: () => number, write: (value: number) => unknown];

export function registerAccess(cpu: Cpu, devices: Peripherals): Record<RegisterName, Access> {
  const { state, stack } = cpu;
  const { ram, interrupts, divider, sound, ports } = devices;
  const { melody, voice } = sound;
  const { ring } = stack.state;

  const core = (name: 'a' | 'x' | 'bm' | 'bl' | 'sb' | 'c'): Access => [() => state[name], (v) => (state[name] = v)];
  const port = (number: number): Access => [() => ports.peek(number), (v) => ports.write(number, v)];
  const level = (above: number): Access => [
    () => ring[stack.slot(above)],
    (v) => (ring[stack.slot(above)] = romAddress(v)),
  ];
  const flag = (bit: number): Access => [
    () => Number((interrupts.state.flags & bit) !== 0),
    (v) => (v ? (interrupts.state.flags |= bit) : interrupts.take(bit)),
  ];
  const setSkip = (value: number): void => {
    state.skip = value === 1;
    state.followsLax &&= !state.skip;
  };

  return {
    PC: [() => state.pc, (v) => cpu.restart(romAddress(v))],
    A: core('a'),
    X: core('x'),
    BM: core('bm'),
    BL: core('bl'),
    B: [() => cpu.b, (v) => (cpu.b = v)],
    M: [() => ram.cells[cpu.b], (v) => ram.poke(cpu.b, v)],
    SB: core('sb'),
    C: core('c'),
    skip: [() => Number(state.skip), setSkip],
    SP: [() => stack.state.depth, (v) => stack.setDepth(v)],
    SR1: level(0),
    SR2: level(1),
    SR3: level(2),
    SR4: level(3),
    IME: [() => Number(interrupts.state.ime), (v) => interrupts.setMaster(v === 1)],
    IFA: flag(IFA),
    IFD: flag(IFD),
    RE: port(PORT.RE),
    P0: port(PORT.P0),
    P1: port(PORT.P1),
    P2: port(PORT.P2),
    INTA: [() => ports.peek(PORT.INTA), (v) => setPin(devices, INTA_PIN, v === 1)],
    RF: port(PORT.RF),
    DIV: [() => divider.count, (v) => (divider.count = v)],
    RD: [() => ports.peek(PORT.RD), (v) => ports.pokeRd(v)],
    MP: [() => melody.state.pointer, (v) => melody.preset(v)],
    P3: port(PORT.P3),
    RC: port(PORT.RC),
    VP: [() => voice.state.pointer, (v) => (voice.state.pointer = v)],
  };
}
