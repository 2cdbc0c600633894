// The heart of the CPU: every operation that needs only registers, plain memory, work RAM or an ordinary call.
//
// It stops short of any instruction that needs more, and cpu.ts takes that one.
//
// The loop is a closure whose only calls are inlined. V8 then compiles its arrays in as constants and keeps its counters in
// registers, which makes a busy game about three times as fast as one loop that does everything.
import type { CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { ACC, B, C, PSW, SP, STACK_LIMIT, STACK_START, TRH, TRL, VRMAD1, VRMAD2, VSEL } from '../sfr';
import { INCE, WORK_RAM, WORK_RAM_CELLS } from './memory-map';

/** Named after the mnemonics. The enums are in this file so that every compiler turns them into literals. */
// prettier-ignore
export enum Operation {
  UNDECODED, NOP, LD, ST, MOV, XCH, PUSH, POP, LDC,
  ADD, ADDC, SUB, SUBC, INC, DEC, MUL, DIV, AND, OR, XOR, ROL, ROLC, ROR, RORC, SET1, CLR1, NOT1,
  JMP, BZ, BNZ, BP, BPC, BN, DBNZ, BE, BNE, BE_INDIRECT, BNE_INDIRECT,
  JMPF, CALL, RET, RETI, LDF, STF,
}

/** The layout of a decoded instruction's first word. Its second is the branch target, above the next address. */
export enum Decoded {
  /** The data address, or j of @Rj. An instruction with neither names ACC. */
  AddressMask = 0x1ff,
  /** Just above the address, so that the two together index a view. */
  Writes = 0x200,
  Reads = 0x400,
  Indirect = 0x800,
  /** #i8 takes the place of the operand. */
  Immediate = 0x1000,
  /** Three bits. */
  CyclesShift = 13,
  /** Eight bits: #i8, or the mask of b3. */
  ConstantShift = 16,
  OperationShift = 24,
}

enum Flag {
  CY = 0x80,
  AC = 0x40,
  OV = 0x04,
}

/** The 64 KB that are executing. */
export interface Bank {
  readonly bytes: Uint8Array;
  /** Where its decoded instructions start: two words an address, of which the first is 0 until it is decoded. */
  readonly codeStart: number;
  traps: Uint8Array;
}

export interface Position {
  origin: number;
  pc: number;
  instruction: number;
}

/**
 * Executes until the budget is spent or the next instruction is trapped, and returns true; or returns false at an
 * instruction that it cannot execute, which may be the first. `viewStart` names one of `views`.
 */
export type Core = (bank: Bank, viewStart: number) => boolean;

export const createCore =
  (
    cells: Uint8Array,
    unsetWorkRam: Uint8Array,
    written: Uint8Array,
    views: Int16Array,
    code: Int32Array,
    position: Position,
    clock: Clock,
    calls: CallStack,
  ): Core =>
  (bank, viewStart) => {
    const { traps } = bank;
    // The masks change nothing; they tell V8 that these are small integers.
    const view = viewStart & 0x7c00;
    const codeStart = bank.codeStart & 0x60000;
    let pc = position.pc & 0xffff;
    let last = -1;
    let budget = clock.budget | 0;
    let finished = false;
    running: for (;;) {
      const word = code[codeStart + 2 * pc];
      let flow = code[codeStart + 2 * pc + 1];
      let access = word & (Decoded.Writes | Decoded.AddressMask);
      if (word & Decoded.Indirect) {
        const pointer = views[view | ((cells[PSW] >> 1) & 0xc) | (word & 3)];
        if (pointer < 0) break;
        access = (word & Decoded.Writes) | ((word & 2) << 7) | cells[pointer];
      }
      const operation: Operation = word >> Decoded.OperationShift;
      let cell = views[view | access];
      if (cell < 0) {
        // Programs stream whole pictures through VTRBF.
        if (cell !== WORK_RAM || (operation !== Operation.LD && operation !== Operation.ST)) break;
        const address = (cells[VRMAD2] << 8) | cells[VRMAD1];
        if (unsetWorkRam[address] !== 0) break;
        cell = WORK_RAM_CELLS + address;
        if (cells[VSEL] & INCE) {
          cells[VRMAD1] = address + 1;
          cells[VRMAD2] = ((address + 1) >> 8) & 1;
        }
      }
      const constant = (word >> Decoded.ConstantShift) & 0xff;
      const value = word & Decoded.Immediate ? constant : cells[cell];
      let jumps = false;
      if (word & Decoded.Writes) written[cell] = 1;

      switch (operation) {
        case Operation.NOP:
          break;
        case Operation.LD:
          cells[ACC] = value;
          break;
        case Operation.ST:
          cells[cell] = cells[ACC];
          break;
        case Operation.MOV:
          cells[cell] = constant;
          break;
        case Operation.XCH:
          cells[cell] = cells[ACC];
          cells[ACC] = value;
          break;
        case Operation.PUSH:
          if (cells[SP] >= STACK_LIMIT) break running;
          cells[++cells[SP]] = value;
          calls.push(position.origin + pc, cells[SP], value);
          break;
        case Operation.POP:
          if (cells[SP] < STACK_START) break running;
          cells[cell] = cells[cells[SP]--];
          break;
        case Operation.LDC:
          cells[ACC] = bank.bytes[(((cells[TRH] << 8) | cells[TRL]) + cells[ACC]) & 0xffff];
          break;

        case Operation.ADD:
        case Operation.ADDC:
        case Operation.SUB:
        case Operation.SUBC: {
          const amount =
            operation === Operation.ADDC || operation === Operation.SUBC ? value + (cells[PSW] >> 7) : value;
          const result = operation <= Operation.ADDC ? cells[ACC] + amount : cells[ACC] - amount;
          // Bit n is the carry or borrow into bit n. The sign overflows when what enters bit 7 is not what leaves it.
          const carries = cells[ACC] ^ value ^ result;
          const overflow = ((carries >> 5) ^ (carries >> 6)) & Flag.OV;
          const flags = ((carries >> 1) & Flag.CY) | ((carries << 2) & Flag.AC) | overflow;
          cells[PSW] = (cells[PSW] & ~(Flag.CY | Flag.AC | Flag.OV)) | flags;
          cells[ACC] = result;
          break;
        }
        case Operation.INC:
          cells[cell] = value + 1;
          break;
        case Operation.DEC:
          cells[cell] = value - 1;
          break;
        case Operation.MUL: {
          const product = ((cells[ACC] << 8) | cells[C]) * cells[B];
          cells[PSW] = (cells[PSW] & ~(Flag.CY | Flag.OV)) | (product > 0xffff ? Flag.OV : 0);
          cells[B] = product >> 16;
          cells[ACC] = product >> 8;
          cells[C] = product;
          break;
        }
        case Operation.DIV: {
          const dividend = (cells[ACC] << 8) | cells[C];
          const divisor = cells[B];
          const quotient = divisor === 0 ? dividend | 0xff00 : (dividend / divisor) | 0;
          cells[PSW] = (cells[PSW] & ~(Flag.CY | Flag.OV)) | (divisor === 0 ? Flag.OV : 0);
          cells[B] = divisor === 0 ? 0 : dividend % divisor;
          cells[ACC] = quotient >> 8;
          cells[C] = quotient;
          break;
        }
        case Operation.AND:
          cells[ACC] &= value;
          break;
        case Operation.OR:
          cells[ACC] |= value;
          break;
        case Operation.XOR:
          cells[ACC] ^= value;
          break;
        case Operation.ROL:
          cells[ACC] = (cells[ACC] << 1) | (cells[ACC] >> 7);
          break;
        case Operation.ROR:
          cells[ACC] = (cells[ACC] >> 1) | (cells[ACC] << 7);
          break;
        case Operation.ROLC:
        case Operation.RORC: {
          const before = cells[ACC];
          const carry = cells[PSW] & Flag.CY;
          const left = operation === Operation.ROLC;
          cells[ACC] = left ? (before << 1) | (carry >> 7) : (before >> 1) | carry;
          cells[PSW] = (cells[PSW] & ~Flag.CY) | ((left ? before : before << 7) & Flag.CY);
          break;
        }
        case Operation.SET1:
          cells[cell] = value | constant;
          break;
        case Operation.CLR1:
          cells[cell] = value & ~constant;
          break;
        case Operation.NOT1:
          cells[cell] = value ^ constant;
          break;

        case Operation.JMP:
          jumps = true;
          break;
        case Operation.BZ:
          jumps = cells[ACC] === 0;
          break;
        case Operation.BNZ:
          jumps = cells[ACC] !== 0;
          break;
        case Operation.BP:
          jumps = (value & constant) !== 0;
          break;
        case Operation.BPC:
          jumps = (value & constant) !== 0;
          cells[cell] = value & ~constant;
          break;
        case Operation.BN:
          jumps = (value & constant) === 0;
          break;
        case Operation.DBNZ:
          cells[cell] = value - 1;
          jumps = value !== 1;
          break;
        case Operation.BE:
        case Operation.BNE:
          cells[PSW] = (cells[PSW] & ~Flag.CY) | (cells[ACC] < value ? Flag.CY : 0);
          jumps = operation === Operation.BE ? cells[ACC] === value : cells[ACC] !== value;
          break;
        case Operation.BE_INDIRECT:
        case Operation.BNE_INDIRECT:
          cells[PSW] = (cells[PSW] & ~Flag.CY) | (value < constant ? Flag.CY : 0);
          jumps = operation === Operation.BE_INDIRECT ? value === constant : value !== constant;
          break;

        case Operation.CALL: {
          const top = cells[SP] + 2;
          const { origin } = position;
          if (top > STACK_LIMIT || !calls.tryCall(origin + pc, origin + (flow >>> 16), top)) break running;
          cells[top - 1] = flow;
          cells[top] = flow >> 8;
          cells[SP] = top;
          jumps = true;
          break;
        }
        case Operation.RET: {
          const top = cells[SP];
          if (top <= STACK_START || !calls.tryReturn(top - 2)) break running;
          flow = (cells[top] << 8) | cells[top - 1];
          cells[SP] = top - 2;
          break;
        }
        default:
          break running;
      }

      last = pc;
      pc = jumps ? flow >>> 16 : flow & 0xffff;
      budget = (budget - ((word >> Decoded.CyclesShift) & 7)) | 0;
      if (budget <= 0 || traps[pc] !== 0) {
        finished = true;
        break;
      }
    }
    if (last >= 0) position.instruction = position.origin + last;
    position.pc = pc;
    clock.budget = budget;
    return finished;
  };
