import { locate } from '../../machine/location';
import type { Probe } from '../../machine/probe';
import { UnsetMemory } from '../../machine/unset-memory';
import { REGISTER_ACCESS } from './cautions';
import { hexText } from './cpu/disassembler';
import { Stack } from './cpu/stack';
import type { Peripherals } from './devices/peripherals';
import { RAM, RAM_SIZE, ROM, ROM_SIZE, TABLES } from './spaces';

const TB_ADDRESS = 0xf8;
const DP_ADDRESS = 0xfc;
const SP_ADDRESS = 0xff;

/** What the CPU addresses: program ROM, and data memory with TA, TB, DP and SP at its top. */
export class Memory {
  readonly state = { rom: new Uint8Array(ROM_SIZE), ram: new Uint8Array(RAM_SIZE), dp: 0 };
  /** For `takeWrites`. */
  readonly marks = new Uint8Array(SP_ADDRESS + 1);
  readonly stack: Stack;
  readonly unset: UnsetMemory;
  private readonly ram = this.state.ram;
  private readonly unsetBits: Uint8Array;

  constructor(
    private readonly devices: Peripherals,
    private readonly probe: Probe,
  ) {
    this.unset = new UnsetMemory(RAM_SIZE, 4, probe, (address) => `RAM at ${hexText(address)}`);
    this.unsetBits = this.unset.bits;
    this.stack = new Stack(this.ram, this.marks, this.unset, probe);
  }

  /** For every instruction but LDA and STA, which alone are meant to reach the registers. `used` is the bits that matter. */
  read(address: number, used = 15): number {
    if (address < RAM_SIZE && !this.probe.watches && this.unsetBits[address] === 0) return this.ram[address];
    if (address >= RAM_SIZE) this.strayed(address);
    return this.load(address, used);
  }

  write(address: number, value: number, changed = 15): void {
    this.marks[address] = 1;
    if (address < RAM_SIZE && !this.probe.watches && this.unsetBits[address] === 0) this.ram[address] = value;
    else {
      if (address >= RAM_SIZE) this.strayed(address);
      this.store(address, value, changed);
    }
  }

  /** Programs use it to store, so what it reads may be of no interest. */
  exchange(address: number, value: number): number {
    const before = this.read(address, 0);
    this.write(address, value);
    return before;
  }

  /** LDA. */
  load(address: number, used = 15): number {
    if (address < RAM_SIZE && this.unsetBits[address] !== 0) this.unset.read(address, used);
    if (isGap(address)) this.strayed(address);
    const value = this.peek(address);
    if (this.probe.watches) this.probe.read(locate(RAM, address), value);
    return value;
  }

  /** STA. */
  store(address: number, value: number, changed = 15): void {
    if (isGap(address)) this.strayed(address);
    if (this.probe.watches) this.probe.written(locate(RAM, address), this.peek(address), value);
    this.marks[address] = 1;
    this.poke(address, value, changed);
  }

  /** The byte that DP points at. */
  readTable(): number {
    const { rom, dp } = this.state;
    if (this.probe.watches) this.probe.read(locate(ROM, TABLES + dp), rom[TABLES + dp]);
    return rom[TABLES + dp];
  }

  advanceTable(): void {
    this.state.dp = (this.state.dp + 1) & 0xfff;
  }

  peek(address: number): number {
    if (address < RAM_SIZE) return this.ram[address];
    if (address === SP_ADDRESS) return this.stack.state.sp;
    return (this.wideRegister(address) >> (4 * (address & 3))) & 15;
  }

  poke(address: number, value: number, changed = 15): void {
    if (address < RAM_SIZE) this.put(address, value, changed);
    else if (address === SP_ADDRESS) this.stack.point(value);
    else {
      const shift = 4 * (address & 3);
      const whole = ((this.wideRegister(address) & ~(15 << shift)) | (value << shift)) & 0xfff;
      if (address >= DP_ADDRESS) this.state.dp = whole;
      else this.devices.setCount(address >= TB_ADDRESS ? this.devices.timers.b : this.devices.timers.a, whole);
    }
  }

  private put(address: number, value: number, changed: number): void {
    this.ram[address] = value;
    if (this.unsetBits[address] !== 0) this.unset.written(address, changed);
  }

  /** The 12-bit register of which an address is a nibble. */
  private wideRegister(address: number): number {
    const { devices } = this;
    if (address >= DP_ADDRESS) return this.state.dp;
    return devices.countOf(address >= TB_ADDRESS ? devices.timers.b : devices.timers.a);
  }

  private strayed(address: number): void {
    const what = isGap(address) ? 'is neither RAM nor a register' : 'is a register, which only LDA and STA can reach';
    this.probe.caution(REGISTER_ACCESS.rule, `RAM ends at 0F3H; ${hexText(address)} ${what}`);
  }
}

/** The fourth nibbles of TA and TB, which do not exist. */
function isGap(address: number): boolean {
  return address === 0xf7 || address === 0xfb;
}
