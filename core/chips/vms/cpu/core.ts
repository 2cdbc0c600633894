// The heart of the CPU: every operation that needs only registers, plain memory, work RAM or an ordinary call.
//
// It stops short of any instruction that needs more, and cpu.ts takes that one.
//
// The shape of this code decides the emulator's speed. The loop is in a closure, so that V8 compiles its arrays in as
// constants. The inner loop has only the simplest operations, so that its variables stay in registers. The masks
// and each `| 0` change no value: they tell V8 that a number is a small integer.
import type { CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import type { Journal } from '../../../machine/journal';
import { ABSENT, STORED_BITS } from '../devices/register-traits';
import { ACC, B, C, EXT, PSW, SP, STACK_LIMIT, STACK_START, TRH, TRL, VRMAD1, VRMAD2, VSEL } from '../sfr';
import type { BypassedTrap } from './bypassed-trap';
import {
  Access,
  FLAG_CELLS,
  INCE,
  INDIRECT,
  POLLED_CELLS,
  POLLED_ENTRY,
  PROXY_CELL,
  RAMBK0,
  SLOW,
  statusWord,
  WORK_RAM,
  WORK_RAM_CELLS,
} from './memory-map';

/** Named after the mnemonics. The enums are in this file so that every compiler turns them into literals. */
// prettier-ignore
export enum Operation {
  UNDECODED, NOP, LD, ST, MOV, XCH,
  ADD, ADDC, SUB, SUBC, INC, DEC, AND, OR, XOR, ROL, ROLC, ROR, RORC, SET1, CLR1, NOT1,
  JMP, BZ, BNZ, BP, BPC, BN, DBNZ, BE, BNE, BE_INDIRECT, BNE_INDIRECT,
  // The inner loop has none of the rest. DELAY is a DBNZ that branches to itself.
  PUSH, POP, LDC, MUL, DIV, DELAY, JMPF, CALL, RET, RETI, LDF, STF,
}

/** An instruction's word in `code`. It is 0 until the instruction has been decoded. */
export enum Decoded {
  /** These bits index a view: an `Access`, plus the data address, #i8, or j of @Rj. */
  AccessMask = 0x7ff,
  Reads = 0x800,
  /** It has two bytes and one cycle, as most have. The host's CPU can then go on without waiting for a link. */
  Short = 0x1000,
  /** Eight bits: #i8, or the mask of b3. */
  ConstantShift = 16,
  OperationShift = 24,
}

/**
 * The banks lie end to end in `code` and in `traps`, so an instruction has one index in both. At these distances from
 * its word are its two links. Each holds an index that it leads to, and above that its cycles.
 */
export enum Link {
  Next = 0x40000,
  Target = 0x80000,
  IndexMask = 0x3ffff,
  CyclesShift = 24,
}
export const CODE_LENGTH = 3 * Link.Next;

enum Flag {
  CY = 0x80,
  OV = 0x04,
  NotArithmetic = 0x3b,
}

/** In EXT: a JMPF goes to flash bank 0. */
export const EXT_GAME = 0x01;
const GAME_BANK_START = 0x10000;

/** The 64 KB that are executing. */
export interface Bank {
  readonly bytes: Uint8Array;
  /** The index of its address 0. */
  readonly start: number;
}

export interface Position {
  origin: number;
  pc: number;
  instruction: number;
}

export interface CoreParts {
  /** With all that follows them in their buffer. */
  readonly cells: Uint8Array;
  readonly unsetWorkRam: Uint8Array;
  /** Those of `PolledRegisters`. */
  readonly expiries: Int32Array;
  readonly traps: Uint8Array;
  readonly views: Int16Array;
  readonly code: Int32Array;
  readonly position: Position;
  readonly clock: Clock;
  readonly calls: CallStack;
  readonly bypassed: BypassedTrap;
  readonly journal: Journal;
}

/**
 * Executes until the budget is spent, the next instruction is trapped or a data bank is switched, and returns true; or
 * returns false at an instruction that it cannot execute, which may be the first. `viewStart` names one of `views`.
 * With `trapsAll`, every instruction counts as trapped.
 */
export type Core = (bank: Bank, viewStart: number, trapsAll: boolean) => boolean;

/**
 * Follows a view's `entry` through @Rj or VTRBF, to a cell or to another negative entry. If it gives a cell, the
 * instruction must then be executed, since work RAM's address may have stepped.
 */
function follow(
  cells: Uint8Array,
  views: Int16Array,
  unset: Uint8Array,
  view: number,
  word: number,
  entry: number,
): number {
  if (entry === INDIRECT) {
    const pointer = views[view + (((cells[PSW] >> 1) & 0xc) | (word & 3))];
    if (pointer < 0) return SLOW;
    entry = views[view + ((word & Access.Write) | ((word & 2) << 7) | cells[pointer])];
  }
  if (entry !== WORK_RAM) return entry;
  // A read-modify-write steps the address twice, and PUSH and POP may yet find the stack full or empty.
  const modifies = (~word & (Decoded.Reads | Access.Write)) === 0;
  const address = (cells[VRMAD2] << 8) | cells[VRMAD1];
  if (modifies || word >= Operation.PUSH << Decoded.OperationShift || unset[address] !== 0) return SLOW;
  if (cells[VSEL] & INCE) {
    cells[VRMAD1] = address + 1;
    cells[VRMAD2] = ((address + 1) >> 8) & 1;
  }
  return (WORK_RAM_CELLS + address) | 0;
}

export const createCore =
  (parts: CoreParts): Core =>
  (bank, viewStart, trapsAll) => {
    const { cells, unsetWorkRam, expiries, traps, views, code, position, clock, calls, bypassed, journal } = parts;
    // Inside a loop, V8 takes only a local for a constant.
    const absent = ABSENT;
    const storedBits = STORED_BITS;
    const view = viewStart & 0xf800;
    let at = (bank.start | position.pc) & Link.IndexMask;
    // The budget is `fuel` plus `reserve`. The inner loop spends only fuel, so with none it executes one instruction.
    let fuel = trapsAll ? 0 : clock.budget | 0;
    let reserve = (clock.budget - fuel) | 0;
    /** The register that the proxy stands for, if this instruction writes to it. */
    let written = 0;
    let isFinished = false;

    running: for (;;) {
      let word = code[at];
      let cell = views[view + (word & Decoded.AccessMask)];

      if (cell < 0 && (cell = follow(cells, views, unsetWorkRam, view, word, cell)) < 0) {
        if (cell === SLOW) break;
        const address = (0 - cell) & 0x1ff;
        if (cell < POLLED_ENTRY) {
          if (((fuel + reserve) | 0) <= expiries[address & 0x7f]) break;
          cell = POLLED_CELLS | (address & 0x7f);
        } else {
          cell = PROXY_CELL | 0;
          cells[cell] = address === PSW ? statusWord(cells) : cells[address] | absent[address];
          if (word & Access.Write) {
            written = address;
            reserve = (reserve + fuel) | 0;
            fuel = 0;
          }
        }
      }

      // Each of these does its work here, and leaves the inner loop a NOP or a JMP to finish with.
      if (word >= Operation.PUSH << Decoded.OperationShift) {
        const operation: Operation = word >> Decoded.OperationShift;
        word = Operation.NOP << Decoded.OperationShift;
        switch (operation) {
          case Operation.PUSH: {
            const value = cells[cell];
            if (cells[SP] >= STACK_LIMIT) break running;
            cells[++cells[SP]] = value;
            calls.push(position.origin + (at & 0xffff), cells[SP], value);
            break;
          }
          case Operation.POP:
            if (cells[SP] < STACK_START) break running;
            cells[cell] = cells[cells[SP]--];
            break;
          case Operation.LDC:
            cells[ACC] = bank.bytes[(((cells[TRH] << 8) | cells[TRL]) + cells[ACC]) & 0xffff];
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
          case Operation.DELAY:
            // All its turns of 2 cycles are taken at once, but for the last that the count or the fuel allows.
            if (fuel > 0 && (traps[at] === 0 || at === bypassed.index)) {
              const most = Math.min((cells[cell] - 1) & 0xff, (fuel - 1) >> 1);
              const turns = traps[at] === 0 ? most : bypassed.coverCountdown(cell, most);
              cells[cell] -= turns;
              fuel = (fuel - 2 * turns) | 0;
            }
            word = Operation.DBNZ << Decoded.OperationShift;
            break;
          case Operation.JMPF:
            // Only a game's jump within its own bank is an ordinary one.
            if (!(cells[EXT] & EXT_GAME) || bank.start !== GAME_BANK_START) break running;
            word = Operation.JMP << Decoded.OperationShift;
            break;
          case Operation.CALL: {
            const top = cells[SP] + 2;
            const { origin } = position;
            const entry = origin + (code[at + Link.Target] & 0xffff);
            if (top > STACK_LIMIT || !calls.tryCall(origin + (at & 0xffff), entry, top)) break running;
            const returnAddress = code[at + Link.Next];
            cells[top - 1] = returnAddress;
            cells[top] = returnAddress >> 8;
            cells[SP] = top;
            word = Operation.JMP << Decoded.OperationShift;
            break;
          }
          case Operation.RET: {
            const top = cells[SP];
            if (top <= STACK_START || !calls.tryReturn(top - 2)) break running;
            code[at + Link.Target] = (code[at + Link.Target] & ~0xffff) | (cells[top] << 8) | cells[top - 1];
            cells[SP] = top - 2;
            word = Operation.JMP << Decoded.OperationShift;
            break;
          }
          default:
            break running;
        }
      }

      let link: number;
      for (;;) {
        link = (at + Link.Next) | 0;
        const value = cells[cell];
        const operation: Operation = word >> Decoded.OperationShift;
        switch (operation) {
          case Operation.UNDECODED:
            break running;
          case Operation.NOP:
            break;
          case Operation.LD:
            cells[ACC] = value;
            break;
          case Operation.ST:
            cells[cell] = cells[ACC];
            break;
          case Operation.MOV:
            cells[cell] = word >> Decoded.ConstantShift;
            break;
          case Operation.XCH:
            cells[cell] = cells[ACC];
            cells[ACC] = value;
            break;

          case Operation.ADD: {
            const result = cells[ACC] + value;
            cells[PSW] =
              (cells[PSW] & Flag.NotArithmetic) | cells[FLAG_CELLS + (((cells[ACC] ^ value ^ result) >> 4) & 0x1f)];
            cells[ACC] = result;
            break;
          }
          case Operation.ADDC: {
            const result = cells[ACC] + value + (cells[PSW] >> 7);
            cells[PSW] =
              (cells[PSW] & Flag.NotArithmetic) | cells[FLAG_CELLS + (((cells[ACC] ^ value ^ result) >> 4) & 0x1f)];
            cells[ACC] = result;
            break;
          }
          case Operation.SUB: {
            const result = cells[ACC] - value;
            cells[PSW] =
              (cells[PSW] & Flag.NotArithmetic) | cells[FLAG_CELLS + (((cells[ACC] ^ value ^ result) >> 4) & 0x1f)];
            cells[ACC] = result;
            break;
          }
          case Operation.SUBC: {
            const result = cells[ACC] - value - (cells[PSW] >> 7);
            cells[PSW] =
              (cells[PSW] & Flag.NotArithmetic) | cells[FLAG_CELLS + (((cells[ACC] ^ value ^ result) >> 4) & 0x1f)];
            cells[ACC] = result;
            break;
          }
          case Operation.INC:
            cells[cell] = value + 1;
            break;
          case Operation.DEC:
            cells[cell] = value - 1;
            break;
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
          case Operation.ROLC: {
            const before = cells[ACC];
            cells[ACC] = (before << 1) | (cells[PSW] >> 7);
            cells[PSW] = (cells[PSW] & ~Flag.CY) | (before & Flag.CY);
            break;
          }
          case Operation.RORC: {
            const before = cells[ACC];
            cells[ACC] = (before >> 1) | (cells[PSW] & Flag.CY);
            cells[PSW] = (cells[PSW] & ~Flag.CY) | (before << 7);
            break;
          }
          case Operation.SET1:
            cells[cell] = value | (word >> Decoded.ConstantShift);
            break;
          case Operation.CLR1:
            cells[cell] = value & ~(word >> Decoded.ConstantShift);
            break;
          case Operation.NOT1:
            cells[cell] = value ^ (word >> Decoded.ConstantShift);
            break;

          case Operation.JMP:
            link = (at + Link.Target) | 0;
            break;
          case Operation.BZ:
            if (cells[ACC] === 0) link = (at + Link.Target) | 0;
            break;
          case Operation.BNZ:
            if (cells[ACC] !== 0) link = (at + Link.Target) | 0;
            break;
          case Operation.BP:
            if ((value & (word >> Decoded.ConstantShift)) !== 0) link = (at + Link.Target) | 0;
            break;
          case Operation.BPC:
            if ((value & (word >> Decoded.ConstantShift)) !== 0) link = (at + Link.Target) | 0;
            cells[cell] = value & ~(word >> Decoded.ConstantShift);
            break;
          case Operation.BN:
            if ((value & (word >> Decoded.ConstantShift)) === 0) link = (at + Link.Target) | 0;
            break;
          case Operation.DBNZ:
            cells[cell] = value - 1;
            if (value !== 1) link = (at + Link.Target) | 0;
            break;
          // A comparison borrows as a subtraction does: bit 8 of the difference goes to CY.
          case Operation.BE:
            cells[PSW] = (cells[PSW] & ~Flag.CY) | (((cells[ACC] - value) >> 1) & Flag.CY);
            if (cells[ACC] === value) link = (at + Link.Target) | 0;
            break;
          case Operation.BNE:
            cells[PSW] = (cells[PSW] & ~Flag.CY) | (((cells[ACC] - value) >> 1) & Flag.CY);
            if (cells[ACC] !== value) link = (at + Link.Target) | 0;
            break;
          case Operation.BE_INDIRECT:
          case Operation.BNE_INDIRECT: {
            const difference = value - ((word >> Decoded.ConstantShift) & 0xff);
            cells[PSW] = (cells[PSW] & ~Flag.CY) | ((difference >> 1) & Flag.CY);
            if ((difference === 0) === (operation === Operation.BE_INDIRECT)) link = (at + Link.Target) | 0;
            break;
          }
          default:
            continue running;
        }

        if (word & Decoded.Short) {
          at = (at + 2) | 0;
          fuel = (fuel - 1) | 0;
        } else {
          const next = code[link];
          at = next & Link.IndexMask;
          fuel = (fuel - (next >> Link.CyclesShift)) | 0;
        }
        if (traps[at] !== 0) break;
        if (fuel <= 0) {
          if (!trapsAll || written !== 0 || ((fuel + reserve) | 0) <= 0) break;
          if (!journal.add(position.origin + (at & 0xffff), code[link] >> Link.CyclesShift, calls.depth, cells[SP]))
            break;
        }
        word = code[at];
        cell = views[view + (word & Decoded.AccessMask)];
        if (cell < 0 && (cell = follow(cells, views, unsetWorkRam, view, word, cell)) < 0) continue running;
      }

      position.instruction = position.origin + (link & 0xffff);
      const budget = (fuel + reserve) | 0;
      fuel = trapsAll ? 0 : budget;
      reserve = (budget - fuel) | 0;
      if (written !== 0) {
        const changed = cells[written] ^ (cells[PROXY_CELL] & storedBits[written]);
        cells[written] ^= changed;
        // Another bank needs another view.
        isFinished = written !== VRMAD2 && (written === PSW ? changed & RAMBK0 : changed) !== 0;
        written = 0;
      }
      if (isFinished || budget <= 0) isFinished = true;
      else if (traps[at] !== 0) isFinished = at !== bypassed.index || !bypassed.covers();
      else isFinished = trapsAll;
      if (isFinished) break;
    }
    position.pc = at & 0xffff;
    clock.budget = (fuel + reserve) | 0;
    return isFinished;
  };
