// The LC8670's execution loop.
//
// An instruction of n cycles is charged before it runs, so `clock.cycles` is its end. It reads its operand at the end
// of its first cycle and writes at the end of its last. Every instruction takes the same path: fetch the operand,
// operate, store the result. With one place for each access, V8 can inline them all.
import { CALL, type CallStack } from '../../machine/call-stack';
import type { Clock } from '../../machine/clock';
import { offsetOf, spaceOf } from '../../machine/location';
import type { Probe } from '../../machine/probe';
import { ACC, PSW, SP, TRH, TRL } from '../sfr';
import { add, compare, divide, multiply, rotateLeftThroughCarry, rotateRightThroughCarry, subtract } from './alu';
import type { Bus } from './bus';
import type { Program } from './program';

/** Named after the mnemonics. The enums are in this file so that every compiler turns them into literals. */
// prettier-ignore
export enum Operation {
  NOP, LD, ST, MOV, XCH, PUSH, POP, LDC, LDF, STF,
  ADD, ADDC, SUB, SUBC, INC, DEC, MUL, DIV, AND, OR, XOR, ROL, ROLC, ROR, RORC, SET1, CLR1, NOT1,
  JMP, JMPF, BZ, BNZ, BP, BPC, BN, DBNZ, BE, BNE, BE_INDIRECT, BNE_INDIRECT, CALL, RET, RETI,
}

/** The layout of a decoded instruction's first word. Its second is the branch target, above the next address. */
export enum Decoded {
  OperationMask = 0x3f,
  Indirect = 0x40,
  Reads = 0x80,
  /** Read-modify-write, which sees a port's latch and not its pins. */
  Modifies = 0x100,
  CyclesShift = 9,
  /** Nine bits: the data address, or j of @Rj. */
  AddressShift = 12,
  /** Eight bits: #i8, or the mask of b3. */
  ConstantShift = 21,
}

/** What an instruction asks of the rest of the chip, beyond data memory. */
export interface Control {
  /** A JMPF, which loads the program space from EXT. */
  jumpFar(target: number): void;
  returnFromInterrupt(): void;
  loadFlash(address: number): number;
  storeFlash(address: number, value: number): void;
}

export class Cpu {
  constructor(
    private readonly program: Program,
    private readonly bus: Bus,
    private readonly control: Control,
    private readonly clock: Clock,
    private readonly probe: Probe,
    private readonly calls: CallStack,
  ) {}

  /** Executes at least one instruction, and goes on until the budget is spent or the next one is trapped. */
  run(): void {
    const { program, bus, clock } = this;
    const { cells } = bus;
    const { state } = program;
    // A change of space ends the burst, so these hold throughout.
    const { origin } = state;
    const code = program.decoded();
    const traps = this.probe.traps[spaceOf(origin)];
    const trapBase = offsetOf(origin);
    let { pc } = state;
    do {
      const word = code[2 * pc] || program.decode(pc);
      const flow = code[2 * pc + 1];
      const target = flow >>> 16;
      const cycles = (word >> Decoded.CyclesShift) & 7;
      const constant = word >> Decoded.ConstantShift;
      state.instruction = origin + pc;
      pc = flow & 0xffff;
      clock.budget -= cycles;

      let address = (word >> Decoded.AddressShift) & 0x1ff;
      if (word & Decoded.Indirect) address = bus.indirect(address);
      let value = word & Decoded.Reads ? bus.read(address, cycles, (word & Decoded.Modifies) !== 0) : constant;

      // `break` stores `value` in the operand; `continue` stores nothing.
      const operation: Operation = word & Decoded.OperationMask;
      switch (operation) {
        case Operation.NOP:
          continue;
        case Operation.LD:
          cells[ACC] = value;
          continue;
        case Operation.ST:
          value = cells[ACC];
          break;
        case Operation.MOV:
          break;
        case Operation.XCH: {
          const operand = value;
          value = cells[ACC];
          cells[ACC] = operand;
          break;
        }
        case Operation.PUSH:
          bus.push(value);
          continue;
        case Operation.POP:
          value = bus.pop();
          break;
        case Operation.LDC:
          cells[ACC] = program.lookUp((this.tableAddress() + cells[ACC]) & 0xffff);
          continue;
        case Operation.LDF:
          cells[ACC] = this.control.loadFlash(this.tableAddress());
          continue;
        case Operation.STF:
          this.control.storeFlash(this.tableAddress(), cells[ACC]);
          continue;

        case Operation.ADD:
        case Operation.ADDC:
          add(cells, value, operation === Operation.ADDC ? cells[PSW] >> 7 : 0);
          continue;
        case Operation.SUB:
        case Operation.SUBC:
          subtract(cells, value, operation === Operation.SUBC ? cells[PSW] >> 7 : 0);
          continue;
        case Operation.INC:
          value = (value + 1) & 0xff;
          break;
        case Operation.DEC:
          value = (value - 1) & 0xff;
          break;
        case Operation.MUL:
          multiply(cells);
          continue;
        case Operation.DIV:
          divide(cells);
          continue;
        case Operation.AND:
          cells[ACC] &= value;
          continue;
        case Operation.OR:
          cells[ACC] |= value;
          continue;
        case Operation.XOR:
          cells[ACC] ^= value;
          continue;
        case Operation.ROL:
          cells[ACC] = (cells[ACC] << 1) | (cells[ACC] >> 7);
          continue;
        case Operation.ROLC:
          rotateLeftThroughCarry(cells);
          continue;
        case Operation.ROR:
          cells[ACC] = (cells[ACC] >> 1) | (cells[ACC] << 7);
          continue;
        case Operation.RORC:
          rotateRightThroughCarry(cells);
          continue;
        case Operation.SET1:
          value |= constant;
          break;
        case Operation.CLR1:
          value &= ~constant;
          break;
        case Operation.NOT1:
          value ^= constant;
          break;

        case Operation.JMP:
          pc = target;
          continue;
        case Operation.JMPF:
          this.control.jumpFar(target);
          pc = target;
          continue;
        case Operation.BZ:
          if (cells[ACC] === 0) pc = target;
          continue;
        case Operation.BNZ:
          if (cells[ACC] !== 0) pc = target;
          continue;
        case Operation.BP:
          if (value & constant) pc = target;
          continue;
        case Operation.BPC:
          if (!(value & constant)) continue;
          value &= ~constant;
          pc = target;
          break;
        case Operation.BN:
          if (!(value & constant)) pc = target;
          continue;
        case Operation.DBNZ:
          value = (value - 1) & 0xff;
          if (value !== 0) pc = target;
          break;
        case Operation.BE:
        case Operation.BNE:
          if (compare(cells, cells[ACC], value) === (operation === Operation.BE)) pc = target;
          continue;
        case Operation.BE_INDIRECT:
        case Operation.BNE_INDIRECT:
          if (compare(cells, value, constant) === (operation === Operation.BE_INDIRECT)) pc = target;
          continue;
        case Operation.CALL:
          this.call(CALL, pc, target);
          pc = target;
          continue;
        case Operation.RET:
          pc = this.return();
          continue;
        case Operation.RETI:
          this.control.returnFromInterrupt();
          pc = this.return();
          continue;
      }
      bus.write(address, value);
    } while (clock.budget > 0 && traps[trapBase + pc] === 0);
    state.pc = pc;
  }

  /** Takes the two cycles that call a vector, in the space now executing. */
  enterInterrupt(source: number): void {
    const { state } = this.program;
    const vector = 8 * source + 3;
    this.clock.budget -= 2;
    state.instruction = state.origin + state.pc;
    this.call(source, state.pc, vector);
    state.pc = vector;
  }

  private call(cause: number, returnAddress: number, target: number): void {
    const { bus } = this;
    const { instruction, origin } = this.program.state;
    bus.pushAddress(returnAddress);
    this.calls.enter(cause, instruction, origin + target, bus.cells[SP]);
  }

  private return(): number {
    const { bus } = this;
    const address = bus.popAddress();
    this.calls.unwind(bus.cells[SP]);
    return address;
  }

  private tableAddress(): number {
    const { cells } = this.bus;
    return (cells[TRH] << 8) | cells[TRL];
  }
}
