// The heart of the CPU: every operation that needs only registers, plain memory, work RAM or an ordinary call.
//
// It stops short of any instruction that needs more, and cpu.ts takes that one.
//
// The inner loop is in a closure, and its only calls are inlined. V8 then compiles its arrays in as constants,
// which makes a busy game about three times as fast as one loop that does everything.
import type { CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import type { Journal } from '../../../machine/journal';
import { ACC, B, C, PSW, SP, STACK_LIMIT, STACK_START, TRH, TRL, VRMAD1, VRMAD2, VSEL } from '../sfr';
import { Access, INCE, INDIRECT, WORK_RAM, WORK_RAM_CELLS } from './memory-map';
import type { BypassedTrap } from './bypassed-trap';

/** Named after the mnemonics. The enums are in this file so that every compiler turns them into literals. */
// prettier-ignore
export enum Operation {
  UNDECODED, NOP, LD, ST, MOV, XCH, PUSH, POP, LDC,
  ADD, ADDC, SUB, SUBC, INC, DEC, MUL, DIV, AND, OR, XOR, ROL, ROLC, ROR, RORC, SET1, CLR1, NOT1,
  JMP, BZ, BNZ, BP, BPC, BN, DBNZ, BE, BNE, BE_INDIRECT, BNE_INDIRECT,
  JMPF, CALL, RET, RETI, LDF, STF,
}

/** An address has four words in `code`. The first has this layout, and is 0 until the instruction has been decoded. */
export enum Decoded {
  /** These bits index a view: an `Access`, plus the data address, #i8, or j of @Rj. */
  AccessMask = 0x7ff,
  Reads = 0x800,
  /** Three bits. */
  CyclesShift = 12,
  /** Eight bits: #i8, or the mask of b3. */
  ConstantShift = 16,
  OperationShift = 24,
}

/** The words that hold the index in `code` of where an instruction leads. A RET sets its target each time. */
export enum Exit {
  Next = 1,
  Target = 2,
}

enum Flag {
  CY = 0x80,
  AC = 0x40,
  OV = 0x04,
}

/** The 64 KB that are executing. */
export interface Bank {
  readonly bytes: Uint8Array;
  /** Where it starts among all the banks, which lie end to end in `code` and in `traps`. */
  readonly start: number;
}

export const indexOf = ({ start }: Bank, address: number): number => (start | address) << 2;
export const addressAt = (index: number): number => (index >> 2) & 0xffff;

export interface Position {
  origin: number;
  pc: number;
  instruction: number;
}

/**
 * Executes until the budget is spent or the next instruction is trapped, and returns true; or returns false at an
 * instruction that it cannot execute, which may be the first. `viewStart` names one of `views`. With `trapsAll`, every
 * instruction counts as trapped.
 */
export type Core = (bank: Bank, viewStart: number, trapsAll: boolean) => boolean;

export const createCore =
  (
    cells: Uint8Array,
    unsetWorkRam: Uint8Array,
    traps: Uint8Array,
    views: Int16Array,
    code: Int32Array,
    position: Position,
    clock: Clock,
    calls: CallStack,
    bypassed: BypassedTrap,
    journal: Journal,
  ): Core =>
  (bank, viewStart, trapsAll) => {
    // The masks change nothing. They tell V8 that these are small integers.
    const view = viewStart & 0xf800;
    let at = indexOf(bank, position.pc) & 0xfffff;
    let last = -1;
    const floor = trapsAll ? 0x3fffffff : 0;
    let budget = clock.budget | 0;
    let finished = false;
    running: for (;;) {
      // What a trap needs is outside the inner loop, where it would crowd the registers.
      do {
        const word = code[at];
        let exit = Exit.Next;
        const operation: Operation = word >> Decoded.OperationShift;
        let cell = views[view | (word & Decoded.AccessMask)];
        if (cell < 0) {
          if (cell === INDIRECT) {
            const pointer = views[view | ((cells[PSW] >> 1) & 0xc) | (word & 3)];
            if (pointer < 0) break running;
            cell = views[view | (word & Access.Write) | ((word & 2) << 7) | cells[pointer]];
          }
          if (cell < 0) {
            // Programs stream whole pictures through VTRBF.
            if (cell !== WORK_RAM || (operation !== Operation.LD && operation !== Operation.ST)) break running;
            const address = (cells[VRMAD2] << 8) | cells[VRMAD1];
            if (unsetWorkRam[address] !== 0) break running;
            cell = (WORK_RAM_CELLS + address) | 0;
            if (cells[VSEL] & INCE) {
              cells[VRMAD1] = address + 1;
              cells[VRMAD2] = ((address + 1) >> 8) & 1;
            }
          }
        }
        const constant = (word >> Decoded.ConstantShift) & 0xff;
        const value = cells[cell];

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
            calls.push(position.origin + addressAt(at), cells[SP], value);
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
            exit = Exit.Target;
            break;
          case Operation.BZ:
            if (cells[ACC] === 0) exit = Exit.Target;
            break;
          case Operation.BNZ:
            if (cells[ACC] !== 0) exit = Exit.Target;
            break;
          case Operation.BP:
            if ((value & constant) !== 0) exit = Exit.Target;
            break;
          case Operation.BPC:
            if ((value & constant) !== 0) exit = Exit.Target;
            cells[cell] = value & ~constant;
            break;
          case Operation.BN:
            if ((value & constant) === 0) exit = Exit.Target;
            break;
          case Operation.DBNZ:
            cells[cell] = value - 1;
            if (value !== 1) exit = Exit.Target;
            break;
          case Operation.BE:
          case Operation.BNE:
            cells[PSW] = (cells[PSW] & ~Flag.CY) | (cells[ACC] < value ? Flag.CY : 0);
            if ((cells[ACC] === value) === (operation === Operation.BE)) exit = Exit.Target;
            break;
          case Operation.BE_INDIRECT:
          case Operation.BNE_INDIRECT:
            cells[PSW] = (cells[PSW] & ~Flag.CY) | (value < constant ? Flag.CY : 0);
            if ((value === constant) === (operation === Operation.BE_INDIRECT)) exit = Exit.Target;
            break;

          case Operation.CALL: {
            const top = cells[SP] + 2;
            const { origin } = position;
            const entry = origin + addressAt(code[at | Exit.Target]);
            if (top > STACK_LIMIT || !calls.tryCall(origin + addressAt(at), entry, top)) break running;
            const returnAddress = addressAt(code[at | Exit.Next]);
            cells[top - 1] = returnAddress;
            cells[top] = returnAddress >> 8;
            cells[SP] = top;
            exit = Exit.Target;
            break;
          }
          case Operation.RET: {
            const top = cells[SP];
            if (top <= STACK_START || !calls.tryReturn(top - 2)) break running;
            code[at | Exit.Target] = indexOf(bank, (cells[top] << 8) | cells[top - 1]);
            cells[SP] = top - 2;
            exit = Exit.Target;
            break;
          }
          default:
            break running;
        }

        last = at;
        at = code[at | exit];
        budget = (budget - ((word >> Decoded.CyclesShift) & 7)) | 0;
      } while (budget > floor && traps[at >> 2] === 0);

      const cycles = (code[last] >> Decoded.CyclesShift) & 7;
      const next = position.origin + addressAt(at);
      if (budget > 0 && (traps[at >> 2] !== 0 ? bypassed.covers(at) : journal.add(next, cycles, cells[SP]))) continue;
      finished = true;
      break;
    }
    if (last >= 0) position.instruction = position.origin + addressAt(last);
    position.pc = addressAt(at);
    clock.budget = budget;
    return finished;
  };
