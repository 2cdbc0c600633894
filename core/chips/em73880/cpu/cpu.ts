import { CALL } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { hex } from '../../../machine/format';
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { LCD_PAIR, MISSING_HANDLER, UNDEFINED_OPCODE } from '../cautions';
import type { Peripherals } from '../devices/peripherals';
import { entryOf, INTERRUPTS } from '../devices/interrupts';
import type { Ports } from '../devices/ports';
import type { Memory } from '../memory';
import { isLcdAddress, ROM, STACK_LEVELS } from '../spaces';
import { Alu } from './alu';
import { hexText } from './disassembler';
import { CYCLES, LENGTHS, PC_MASK, scallEntry } from './table';

const INTERRUPT_CYCLES = 2;

// Operations on a bit, as the top two bits of a second byte name them. 2 tests for true.
const TEST_FALSE = 0;
const SET = 1;
const CLEAR = 3;

/** Executes instructions. An undefined one takes the length and time of its first byte's, and does nothing. */
export class Cpu {
  private readonly alu = new Alu();
  readonly flags = this.alu.flags;
  readonly state = { pc: 0, a: 0, h: 0, l: 0 };
  /** The address of the instruction being executed. */
  current = 0;
  private readonly rom: Uint8Array;

  constructor(
    private readonly memory: Memory,
    private readonly ports: Ports,
    private readonly devices: Peripherals,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {
    this.rom = memory.state.rom;
  }

  get hl(): number {
    return (this.state.h << 4) | this.state.l;
  }

  reset(): void {
    this.state.pc = 0;
    this.flags.sf = 1;
    this.memory.stack.reset();
  }

  /** Enters an interrupt, which is a step of its own, and goes on as `run` does. */
  runInterrupt(source: number): void {
    const { state, flags } = this;
    this.current = state.pc;
    this.clock.budget -= INTERRUPT_CYCLES;
    this.call(entryOf(source), source, (flags.cf << 2) | (flags.zf << 1) | flags.sf);
    flags.sf = 1;
    this.probe.interrupted(source);
    if (this.rom[state.pc] === 0) {
      const entry = `${hexText(state.pc, 4)} (${INTERRUPTS[source].title})`;
      this.probe.caution(MISSING_HANDLER.rule, `the entry at ${entry} is blank, which branches to 0; put an RTI there`);
    }
    if (this.clock.budget > 0 && this.probe.traps[ROM][state.pc] === 0) this.run();
  }

  /** Executes at least one instruction, and goes on to the end of the burst or to a trap. */
  run(): void {
    const { state, clock, rom, alu } = this;
    const traps = this.probe.traps[ROM];
    do {
      const { pc } = state;
      const opcode = rom[pc];
      const second = rom[(pc + 1) & PC_MASK];
      const k = opcode & 15;
      this.current = pc;
      state.pc = (pc + LENGTHS[opcode]) & PC_MASK;
      clock.budget -= CYCLES[opcode];
      // prettier-ignore
      switch (opcode >> 4) {
        case 0x0: case 0x1: case 0x2: case 0x3: /* SBR */ this.branch((state.pc & 0x1fc0) | opcode); break;
        case 0x4: this.row4(opcode, second); break;
        case 0x5: this.row5(opcode, second); break;
        case 0x6: this.row6(opcode, second); break;
        case 0x7: this.row7(opcode); break;
        case 0x8: /* LDL   */ state.l = k; alu.flags.sf = 1; break;
        case 0x9: /* LDH   */ state.h = k; alu.flags.sf = 1; break;
        case 0xa: /* STDMI */ this.m = k; state.l = alu.add(state.l, 1); break;
        case 0xb: /* CMPIA */ alu.compare(k, state.a); break;
        case 0xc: /* LBR   */ this.branch((state.pc & 0x1000) | (k << 8) | second); break;
        case 0xd: /* LDIA  */ state.a = alu.load(k); break;
        case 0xe: /* SCALL */ this.call(scallEntry(k), CALL, 0); break;
        case 0xf: this.rowF(opcode); break;
      }
    } while (clock.budget > 0 && (traps[state.pc] === 0 || this.probe.passes(locate(ROM, state.pc))));
  }

  // prettier-ignore
  private row4(opcode: number, second: number): void {
    const { state, alu, flags, memory } = this;
    const k = second >> 4;
    const y = second & 15;
    switch (opcode) {
      case 0x48: /* STD   */ memory.write(y, k); flags.sf = 1; break;
      case 0x49: /* ADD   */ memory.write(y, alu.add(memory.read(y), k)); break;
      case 0x4a: /* OUT   */ this.ports.output(y, k); flags.sf = 1; break;
      case 0x4b: /* CMP   */ alu.compare(k, memory.read(y)); break;
      case 0x4c: /* EXHL  */ this.movePair(second, true); break;
      case 0x4d: /* RTI   */ this.returnFromInterrupt(); break;
      case 0x4e: /* LDHL  */ this.movePair(second, false); break;
      case 0x4f: /* RET   */ state.pc = memory.stack.pop() & PC_MASK; break;
      default:   /* LCALL */ this.call(((opcode & 7) << 8) | second, CALL, 0);
    }
  }

  // prettier-ignore
  private row5(opcode: number, second: number): void {
    const { state, alu, flags } = this;
    switch (opcode) {
      case 0x50: /* RLCA  */ state.a = alu.rotateLeft(state.a); break;
      case 0x51: /* RRCA  */ state.a = alu.rotateRight(state.a); break;
      case 0x52: /* TTCFS */ flags.sf = flags.cf; flags.cf = 1; break;
      case 0x53: /* TFCFC */ flags.sf = flags.cf ^ 1; flags.cf = 0; break;
      case 0x54: /* TGS   */ this.probe.caution(UNDEFINED_OPCODE.rule, 'TGS tests GF, which this chip lacks'); break;
      case 0x55: /* SLBR  */ this.branchToHalf(0x1000, second); break;
      case 0x56: /* NOP   */ break;
      case 0x57: /* SLBR  */ this.branchToHalf(0, second); break;
      case 0x58: /* EXAM  */ state.a = alu.load(this.memory.exchange(this.hl, state.a)); break;
      case 0x59: /* STAM  */ this.m = state.a; flags.sf = 1; break;
      case 0x5a: /* LDAM  */ state.a = alu.load(this.m); break;
      case 0x5b: /* TZS   */ flags.sf = flags.zf; break;
      case 0x5c: /* DECA  */ state.a = alu.subtract(state.a, 1); break;
      case 0x5d: /* DECM  */ this.m = alu.subtract(this.m, 1); break;
      case 0x5e: /* INCA  */ state.a = alu.add(state.a, 1); break;
      case 0x5f: /* INCM  */ this.m = alu.add(this.m, 1); break;
    }
  }

  // prettier-ignore
  private row6(opcode: number, second: number): void {
    const { state, alu, flags, memory } = this;
    const { a, l } = state;
    switch (opcode) {
      case 0x60: /* CLPL  */ this.portBit(CLEAR, 4 + (l >> 2), l & 3); break;
      case 0x61: /* TFPL  */ this.portBit(TEST_FALSE, 4 + (l >> 2), l & 3); break;
      case 0x62: /* SEPL  */ this.portBit(SET, 4 + (l >> 2), l & 3); break;
      case 0x63: this.clearLatches(second); break;
      case 0x64: /* EXAL  */ state.a = alu.load(l); state.l = a; break;
      case 0x65: /* LDAX  */ state.a = alu.load(memory.readTable() & 15); break;
      case 0x66: /* EXAH  */ state.a = alu.load(state.h); state.h = a; break;
      case 0x67: /* LDAXI */ state.a = alu.load(memory.readTable() >> 4); memory.advanceTable(); break;
      case 0x68: /* EXA   */ state.a = alu.load(memory.exchange(second, a)); break;
      case 0x69: /* STA   */ memory.store(second, a); flags.sf = 1; break;
      case 0x6a: /* LDA   */ state.a = alu.load(memory.load(second)); break;
      case 0x6b: /* CMPA  */ alu.compare(memory.read(second), a); break;
      case 0x6c: /* TF, SET, TT, CLR   */ this.memoryBit(second >> 6, second & 15, (second >> 4) & 3); break;
      case 0x6d: /* TFP, SEP, TTP, CLP */ this.portBit(second >> 6, second & 15, (second >> 4) & 3); break;
      case 0x6e: this.immediate(second >> 4, second & 15); break;
      case 0x6f: this.transferPort(second >> 5, second & 31); break;
    }
  }

  // prettier-ignore
  private row7(opcode: number): void {
    const { state, alu, flags } = this;
    switch (opcode) {
      case 0x70: /* ADCAM */ state.a = alu.addWithCarry(state.a, this.m); break;
      case 0x71: /* ADDAM */ state.a = alu.add(state.a, this.m); break;
      case 0x72: /* SBCAM */ state.a = alu.subtractWithBorrow(this.m, state.a); break;
      case 0x73: /* CMPAM */ alu.compare(this.m, state.a); break;
      case 0x74: /* TLA   */ state.a = alu.load(state.l); break;
      case 0x75: /* EXAE  */ state.a = this.devices.interrupts.exchangeMask(state.a); flags.sf = 1; break;
      case 0x76: /* THA   */ state.a = alu.load(state.h); break;
      case 0x78: /* ORAM  */ state.a = alu.logic(state.a | this.m); break;
      case 0x79: /* XORAM */ state.a = alu.logic(state.a ^ this.m); break;
      case 0x7b: /* ANDAM */ state.a = alu.logic(state.a & this.m); break;
      case 0x7c: /* DECL  */ state.l = alu.subtract(state.l, 1); break;
      case 0x7d: /* STAMD */ this.m = state.a; state.l = alu.subtract(state.l, 1); break;
      case 0x7e: /* INCL  */ state.l = alu.add(state.l, 1); break;
      case 0x7f: /* STAMI */ this.m = state.a; state.l = alu.add(state.l, 1); break;
      default: this.undefinedOpcode();
    }
  }

  // prettier-ignore
  private rowF(opcode: number): void {
    const bit = opcode & 3;
    switch (opcode & 0xfc) {
      case 0xf0: /* CLM */ this.memoryBit(CLEAR, this.hl, bit); break;
      case 0xf4: /* SEM */ this.memoryBit(SET, this.hl, bit); break;
      case 0xf8: /* TFA */ this.test(TEST_FALSE, this.state.a, bit); break;
      case 0xfc: /* TFM */ this.memoryBit(TEST_FALSE, this.hl, bit); break;
    }
  }

  // prettier-ignore
  private immediate(operation: number, k: number): void {
    const { state, alu } = this;
    switch (operation) {
      case 0x1: /* ADDL */ state.l = alu.add(state.l, k); break;
      case 0x3: /* CMPL */ alu.subtract(k, state.l); break;
      case 0x4: /* ORA  */ state.a = alu.logic(state.a | k); break;
      case 0x5: /* ADDA */ state.a = alu.add(state.a, k); break;
      case 0x6: /* ANDA */ state.a = alu.logic(state.a & k); break;
      case 0x7: /* SUBA */ state.a = alu.subtract(k, state.a); break;
      case 0x9: /* ADDH */ state.h = alu.add(state.h, k); break;
      case 0xb: /* CMPH */ alu.subtract(k, state.h); break;
      case 0xc: /* ORM  */ this.forceBits(k, 15); break;
      case 0xd: /* ADDM */ this.m = alu.add(this.m, k); break;
      case 0xe: /* ANDM */ this.forceBits(k ^ 15, 0); break;
      case 0xf: /* SUBM */ this.m = alu.subtract(k, this.m); break;
      default: this.undefinedOpcode();
    }
  }

  // prettier-ignore
  private transferPort(operation: number, port: number): void {
    const { state, alu, flags, ports } = this;
    if (operation & 2 && port > 15) return this.undefinedOpcode();
    switch (operation) {
      case 0: /* OUTA */ ports.output(port, state.a); flags.sf = 1; break;
      case 2: /* INA  */ state.a = alu.logic(ports.input(port)); break;
      case 4: /* OUTM */ ports.output(port, this.m); flags.sf = 1; break;
      case 6: /* INM  */ flags.sf = (this.m = ports.input(port)) === 0 ? 0 : 1; break;
      default: this.undefinedOpcode();
    }
  }

  /** As with SET and CLR, the other bits of RAM[HL] are neither used nor set. */
  private forceBits(mask: number, level: number): void {
    const { memory, hl } = this;
    memory.write(hl, this.alu.logic((memory.read(hl, 0) & ~mask) | (level & mask)), mask);
  }

  /** RAM[HL]. */
  private get m(): number {
    return this.memory.read(this.hl);
  }

  private set m(value: number) {
    this.memory.write(this.hl, value);
  }

  private branch(target: number): void {
    if (this.flags.sf !== 0) this.state.pc = target;
    this.flags.sf = 1;
  }

  /** SLBR is a prefix that chooses the half, followed by an LBR. */
  private branchToHalf(half: number, second: number): void {
    if (second >> 4 !== 0xc) this.undefinedOpcode();
    else this.branch(half | ((second & 15) << 8) | this.rom[(this.current + 2) & PC_MASK]);
  }

  /** As if the next instruction were a call to `entry`, that returns to itself. */
  interpose(entry: number): void {
    const { stack } = this.memory;
    if (!stack.state.isSet) stack.point(STACK_LEVELS - 1);
    this.current = this.state.pc;
    this.call(entry, CALL, 0);
  }

  private call(entry: number, cause: number, savedFlags: number): void {
    this.memory.stack.push((savedFlags << 13) | this.state.pc, cause, this.current, entry);
    this.state.pc = entry;
  }

  private returnFromInterrupt(): void {
    const { flags } = this;
    const frame = this.memory.stack.pop();
    this.state.pc = frame & PC_MASK;
    flags.cf = frame >> 15;
    flags.zf = (frame >> 14) & 1;
    flags.sf = (frame >> 13) & 1;
    this.devices.interrupts.enable(true);
  }

  /** EICIL, DICIL and CIL. */
  private clearLatches(second: number): void {
    const operation = second >> 6;
    if (operation === 0) return this.undefinedOpcode();
    this.devices.setLatches(this.devices.latches & second);
    if (operation !== 3) this.devices.interrupts.enable(operation === 1);
    this.flags.sf = 1;
  }

  private movePair(address: number, exchanges: boolean): void {
    const { state, memory } = this;
    if (address & 3) return this.undefinedOpcode();
    if (isLcdAddress(address)) {
      this.probe.caution(
        LCD_PAIR.rule,
        'LDHL and EXHL do not work on display RAM, 20H to 3FH; move one nibble at a time',
      );
    }
    state.l = exchanges ? memory.exchange(address, state.l) : memory.read(address);
    state.h = exchanges ? memory.exchange(address + 1, state.h) : memory.read(address + 1);
    this.flags.sf = 1;
  }

  private memoryBit(operation: number, address: number, bit: number): void {
    const value = this.memory.read(address, operation & 1 ? 0 : 1 << bit);
    if (operation & 1) this.memory.write(address, this.change(operation, value, bit), 1 << bit);
    else this.test(operation, value, bit);
  }

  /** Setting and clearing work on the output latch; tests read the pins. */
  private portBit(operation: number, port: number, bit: number): void {
    const { ports } = this;
    if (operation & 1) ports.output(port, this.change(operation, ports.latch(port), bit));
    else this.test(operation, ports.input(port), bit);
  }

  private change(operation: number, value: number, bit: number): number {
    this.flags.sf = 1;
    return operation === SET ? value | (1 << bit) : value & ~(1 << bit);
  }

  private test(operation: number, value: number, bit: number): void {
    this.flags.sf = ((value >> bit) & 1) ^ (operation === TEST_FALSE ? 1 : 0);
  }

  private undefinedOpcode(): void {
    const { rom, current } = this;
    const bytes = Array.from({ length: LENGTHS[rom[current]] }, (_, index) => hex(rom[(current + index) & PC_MASK]));
    this.probe.caution(UNDEFINED_OPCODE.rule, `${bytes.join(' ')} is not an instruction; it runs as NOP here`);
  }
}
