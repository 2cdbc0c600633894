// The 4-bit core. It has no conditional jump: a test skips the next instruction, which still takes its time.
import { CALL, CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { hex } from '../../../machine/format';
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { MISSING_HANDLER, MISSING_MEMORY, PRE_WITHOUT_NOP, UNDEFINED_OPCODE } from '../cautions';
import type { Peripherals } from '../devices/peripherals';
import { IFA, IFD } from '../devices/interrupts';
import { PORT } from '../registers';
import { DIVIDER_ENTRY, INTA_ENTRY, pageOf, ROM, ROM_SIZE, stepOn, TABLE_PAGE, TRS_PAGE } from '../spaces';
import { Stack } from './stack';

/** From one interrupt entry to the next. */
const ENTRY_BYTES = DIVIDER_ENTRY - INTA_ENTRY;
import { LENGTHS } from './table';

const NOP = 0x00;
const LAX_GROUP = 0x1;

/** Pages 30-3F do not exist. Here they repeat 20-2F. */
export function romAddress(address: number): number {
  return address < ROM_SIZE ? address : address & 0xbff;
}

export class Cpu {
  readonly state = { pc: 0, a: 0, x: 0, bm: 0, bl: 0, sb: 0, c: 0, skip: false, followsLax: false };
  readonly stack: Stack;
  readonly calls: CallStack;
  /** The instruction being executed, for the probe's reports. */
  current = 0;

  constructor(
    private readonly rom: Uint8Array,
    private readonly devices: Peripherals,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {
    this.stack = new Stack(probe);
    this.calls = new CallStack(probe, this.stack.real);
  }

  get b(): number {
    return (this.state.bm << 4) | this.state.bl;
  }

  set b(address: number) {
    this.state.bm = address >> 4;
    this.state.bl = address & 15;
  }

  /** Whether the next instruction will be discarded: after a test, or as a later LAX of a run. */
  get isSkipping(): boolean {
    const { skip, followsLax, pc } = this.state;
    return skip || (followsLax && this.rom[pc] >> 4 === LAX_GROUP);
  }

  /** Takes one step, and more until the clock's budget is spent or the next instruction is trapped. */
  run(): void {
    const { state, rom, clock } = this;
    const traps = this.probe.traps[ROM];
    do {
      const address = (this.current = state.pc);
      const opcode = rom[address];
      const length = LENGTHS[opcode];
      clock.budget -= length;
      state.pc = stepOn(address, length);
      if (state.skip) {
        // A LAX that a test discards does not begin a run.
        state.skip = false;
      } else if (opcode >> 4 === LAX_GROUP) {
        if (!state.followsLax) state.a = opcode & 15;
        state.followsLax = true;
      } else {
        state.followsLax = false;
        this.execute(opcode);
      }
    } while (clock.budget > 0 && (traps[state.pc] === 0 || this.probe.passes(locate(ROM, state.pc))));
  }

  enterInterrupt(): void {
    const source = this.devices.interrupts.accept() === IFA ? 0 : 1;
    this.clock.budget--;
    this.current = this.state.pc;
    this.state.followsLax = false;
    this.call(source === 0 ? INTA_ENTRY : DIVIDER_ENTRY, source);
    this.probe.interrupted(source);
    this.checkEntry('An interrupt');
  }

  /** Blank ROM runs as NOPs, round and round its page. */
  checkEntry(cause: string): void {
    const { pc } = this.state;
    if (this.rom.subarray(pc, pc + ENTRY_BYTES).some((byte) => byte !== 0)) return;
    this.probe.caution(MISSING_HANDLER, `${cause} goes to ${hex(pc, 3)}h, where there is no code.`);
  }

  /** Goes on from an address, as after reset or standby. */
  restart(address: number): void {
    this.state.pc = address;
    this.state.skip = this.state.followsLax = false;
  }

  // prettier-ignore
  private execute(opcode: number): void {
    const { state } = this;
    const x = opcode & 15;
    switch (opcode >> 4) {
      case 0x0: /* ADX  */ state.skip = state.a + x > 15; state.a = (state.a + x) & 15; break;
      case 0x2: /* LBLX */ state.bl = x; break;
      case 0x3: /* LBMX */ state.bm = x; break;
      case 0x4:
      case 0x5: this.executeIndexed(opcode & 0xfc, opcode & 3); break;
      case 0x6:
      case 0x7: this.executeImplied(opcode); break;
      case 0x8:
      case 0x9:
      case 0xa:
      case 0xb: /* TR   */ state.pc = (state.pc & ~0x3f) | (opcode & 0x3f); break;
      case 0xc:
      case 0xd: /* TRS  */ this.call(TRS_PAGE + 2 * (opcode & 0x1f), CALL); break;
      case 0xe: /* TL   */ state.pc = this.farTarget(x); break;
      case 0xf: /* CALL */ this.call(this.farTarget(x), CALL); break;
    }
  }

  // prettier-ignore
  private executeIndexed(code: number, i: number): void {
    const { state, b } = this;
    const { ram, ports } = this.devices;
    switch (code) {
      case 0x40: /* RM   */ ram.write(b, ram.cells[b] & ~(1 << i), 1 << i); break;
      case 0x44: /* SM   */ ram.write(b, ram.cells[b] | (1 << i), 1 << i); break;
      case 0x48: /* TM   */ state.skip = (ram.read(b, 1 << i) & (1 << i)) !== 0; break;
      case 0x4c: /* TPB  */ state.skip = ports.test(state.bl, i); break;
      case 0x50: /* LDA  */ state.a = ram.read(b); state.bm ^= i; break;
      case 0x54: /* EXC  */ state.a = ram.exchange(b, state.a); state.bm ^= i; break;
      case 0x58: /* EXCI */ state.a = ram.exchange(b, state.a); state.bm ^= i; this.moveBl(1); break;
      case 0x5c: /* EXCD */ state.a = ram.exchange(b, state.a); state.bm ^= i; this.moveBl(-1); break;
    }
  }

  // prettier-ignore
  private executeImplied(opcode: number): void {
    const { state, b } = this;
    const { a, x, bm, bl } = state;
    const { ram, ports, interrupts, standby } = this.devices;
    switch (opcode) {
      case 0x60: /* RC   */ state.c = 0; break;
      case 0x61: /* SC   */ state.c = 1; break;
      case 0x62: /* ID   */ interrupts.setMaster(false); break;
      case 0x63: /* IE   */ interrupts.setMaster(true); break;
      case 0x64: /* EXAX */ state.a = x; state.x = a; break;
      case 0x65: /* ATX  */ state.x = a; break;
      case 0x66: /* EXBM */ state.a = bm; state.bm = a; break;
      case 0x67: /* EXBL */ state.a = bl; state.bl = a; break;
      case 0x68: /* EX   */ this.b = state.sb; state.sb = b; break;
      case 0x69:            this.executeDivider(this.secondByte()); break;
      case 0x6a: /* PAT  */ this.readTable(); break;
      case 0x6b: /* TABL */ state.skip = a === bl; break;
      case 0x6c: /* TA   */ state.skip = interrupts.take(IFA); break;
      case 0x6d: /* PRE  */ this.presetMelody(); break;
      case 0x6e: /* TC   */ state.skip = state.c === 1; break;
      case 0x6f: /* TAM  */ state.skip = a === ram.read(b); break;
      case 0x70: /* INL  */ state.a = ports.input(PORT.P1); break;
      case 0x71: /* OUTL */ ports.output(PORT.P0, a, x); break;
      case 0x72: /* ANP  */ ports.modify(bl, 'ANP', a); break;
      case 0x73: /* ORP  */ ports.modify(bl, 'ORP', a); break;
      case 0x74: /* IN   */ state.a = ports.input(bl); break;
      case 0x75: /* OUT  */ ports.output(bl, a, x); break;
      case 0x76: /* STOP */ standby.stop(); break;
      case 0x77: /* HALT */ standby.halt(); break;
      case 0x78: /* INCB */ this.moveBl(1); break;
      case 0x79: /* COMA */ state.a = a ^ 15; break;
      case 0x7a: /* ADD  */ state.a = (a + ram.read(b)) & 15; break;
      case 0x7b: /* ADC  */ this.addWithCarry(ram.read(b)); break;
      case 0x7c: /* DECB */ this.moveBl(-1); break;
      case 0x7d: /* RTN  */ this.return(); break;
      case 0x7e: /* RTNS */ this.return(); state.skip = true; break;
      case 0x7f: /* RTNI */ this.return(); interrupts.finish(); break;
    }
  }

  // prettier-ignore
  private executeDivider(second: number): void {
    const { divider, interrupts } = this.devices;
    divider.update();
    switch (second) {
      case 0x02: /* TD   */ this.state.skip = interrupts.take(IFD); break;
      case 0x03: /* DR   */ divider.clearSlowStages(); break;
      case 0x04: /* DTA  */ this.state.a = divider.sixteenths; break;
      default: this.probe.caution(UNDEFINED_OPCODE, `69 ${hex(second)} is no instruction; it does nothing here`);
    }
  }

  private secondByte(): number {
    return this.rom[stepOn(this.current, 1)];
  }

  private farTarget(high: number): number {
    const address = (high << 8) | this.secondByte();
    if (address >= ROM_SIZE)
      this.probe.caution(MISSING_MEMORY, `there is no page ${hex(pageOf(address))}H; the last is 2FH`);
    return romAddress(address);
  }

  private moveBl(by: number): void {
    const moved = this.state.bl + by;
    this.state.bl = moved & 15;
    this.state.skip = moved !== this.state.bl;
  }

  private addWithCarry(m: number): void {
    const { state } = this;
    const sum = state.a + m + state.c;
    state.a = sum & 15;
    state.c = sum >> 4;
    state.skip = sum > 15;
  }

  /** As if the next instruction were a call to `address`, that returns to itself. */
  interpose(address: number): void {
    this.current = this.state.pc;
    this.call(address, CALL);
    this.restart(address);
  }

  private call(address: number, cause: number): void {
    const { state, stack } = this;
    stack.push(state.pc, cause === CALL ? 'this call' : 'an interrupt here');
    state.pc = address;
    this.calls.enter(cause, locate(ROM, this.current), locate(ROM, address), stack.state.nesting);
  }

  private return(): void {
    this.state.pc = this.stack.pop();
    this.calls.unwind(this.stack.state.nesting);
  }

  private readTable(): void {
    const { state, stack } = this;
    const address = TABLE_PAGE + ((state.x & 3) << 4) + state.a;
    const byte = this.rom[address];
    stack.push(state.pc, 'PAT');
    stack.pop();
    this.probe.read(locate(ROM, address), byte);
    state.x = byte >> 4;
    state.a = byte & 15;
  }

  private presetMelody(): void {
    const { pc, x, a } = this.state;
    if (this.rom[pc] !== NOP) this.probe.caution(PRE_WITHOUT_NOP, 'the instruction after PRE must be a NOP');
    this.devices.ports.presetMelody((x << 4) | a);
  }
}
