// Runs the LC8670. core.ts executes most instructions; this takes those that reach a device or the flash chip, an unusual
// call or return, or something that the debugger watches.
//
// An instruction of n cycles is charged before it runs, so `clock.cycles` is its end. It reads its operand at the end
// of its first cycle and writes at the end of its last.
import { CALL, type CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { offsetOf, spaceOf } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { ACC, SP, TRH, TRL } from '../sfr';
import { ROM } from '../spaces';
import type { Bus } from './bus';
import type { Control } from './control';
import { addressAt, createCore, Decoded, Exit, indexOf, Operation, type Core } from './core';
import { Access, PROXY_CELL, PROXY_VIEW, withWorkRam } from './memory-map';
import type { Program } from './program';
import { BypassedTrap } from './bypassed-trap';

export class Cpu {
  private readonly core: Core;
  private readonly bypassed: BypassedTrap;
  /** The flags that the core has. Any others trap every instruction. */
  private readonly coreTraps: Probe['traps'];

  constructor(
    private readonly program: Program,
    private readonly bus: Bus,
    private readonly control: Control,
    private readonly clock: Clock,
    private readonly calls: CallStack,
    private readonly probe: Probe,
    unsetWorkRam: Uint8Array,
  ) {
    probe.defersAccesses = true;
    this.bypassed = new BypassedTrap(bus.cells);
    this.coreTraps = probe.traps;
    this.core = createCore(
      withWorkRam(bus.cells),
      unsetWorkRam,
      new Uint8Array(probe.traps[ROM].buffer),
      bus.views,
      program.code,
      program.state,
      clock,
      calls,
      this.bypassed,
      probe.journal,
    );
  }

  /** Executes at least one instruction, and goes on until the budget is spent or the next one is trapped. */
  run(): void {
    const { program, bus, clock, probe, bypassed } = this;
    const { state, code } = program;
    // A change of space ends the burst, so these hold throughout.
    const { bank } = program;
    const { origin } = state;
    const traps = probe.traps[spaceOf(origin)];
    const first = offsetOf(origin);
    const trapsAll = probe.traps !== this.coreTraps;
    for (;;) {
      if (!this.core(bank, bus.view, trapsAll)) {
        const at = indexOf(bank, state.pc);
        if (code[at] === 0) {
          program.decode(state.pc);
          continue;
        }
        this.step(code[at], addressAt(code[at | Exit.Next]), addressAt(code[at | Exit.Target]));
        if (clock.budget > 0 && !probe.isContent()) break;
      }
      if (clock.budget <= 0) break;
      if (traps[first + state.pc] === 0) continue;
      bypassed.end();
      if (!probe.passes(origin + state.pc)) break;
      if (!trapsAll) bypassed.begin(indexOf(bank, state.pc), probe.bypass());
    }
    bypassed.end();
  }

  /** Takes the two cycles that call a vector, in the space now executing. */
  enterInterrupt(source: number): void {
    const { state } = this.program;
    this.clock.budget -= 2;
    state.instruction = state.origin + state.pc;
    this.call(source, state.pc, 8 * source + 3);
  }

  private step(word: number, next: number, target: number): void {
    const { program, bus, control } = this;
    const { state } = program;
    const { cells } = bus;
    const cycles = (word >> Decoded.CyclesShift) & 7;
    const operation: Operation = word >> Decoded.OperationShift;
    state.instruction = state.origin + state.pc;
    this.clock.budget -= cycles;

    const isIndirect = (word & Access.Indirect) === Access.Indirect;
    const address = isIndirect ? bus.indirect(word & 3) : word & (Access.Write - 1);
    // XCH swaps whole bytes, so it is no read-modify-write: it reads a port's pins, not its latch.
    const modifies = (word & Access.Write) !== 0 && operation !== Operation.XCH;
    const value = word & Decoded.Reads ? bus.read(address, cycles, modifies) : 0;
    switch (operation) {
      case Operation.LD:
        cells[ACC] = value;
        break;
      case Operation.ST:
        bus.write(address, cells[ACC]);
        break;
      case Operation.PUSH:
        bus.push(value);
        this.calls.push(state.instruction, cells[SP], value);
        break;
      case Operation.POP:
        bus.write(address, bus.pop());
        break;
      case Operation.LDC:
        cells[ACC] = program.lookUp((this.tableAddress() + cells[ACC]) & 0xffff);
        break;
      case Operation.LDF:
        cells[ACC] = control.loadFlash(this.tableAddress());
        break;
      case Operation.STF:
        control.storeFlash(this.tableAddress(), cells[ACC]);
        break;
      case Operation.JMPF:
        state.pc = target;
        return control.jumpFar(target);
      case Operation.CALL:
        return this.call(CALL, next, target);
      case Operation.RETI:
        control.returnFromInterrupt();
        return this.return();
      case Operation.RET:
        control.returnFromCall();
        return this.return();
      default: {
        const result = this.operateOn(value);
        // A BPC that does not branch writes nothing.
        if (!(word & Access.Write) || (operation === Operation.BPC && result === value)) return;
        return bus.write(address, result);
      }
    }
    state.pc = next;
  }

  /** Has the core execute the instruction on a stand-in for its operand, and returns what that becomes. */
  private operateOn(value: number): number {
    const { program, clock } = this;
    const { cells } = this.bus;
    cells[PROXY_CELL] = value;
    // The instruction has been charged already, and a budget of 0 stops the core after it.
    const { budget } = clock;
    clock.budget = 0;
    this.core(program.bank, PROXY_VIEW, false);
    clock.budget = budget;
    const result = cells[PROXY_CELL];
    // It is among the cells, which must not show how an instruction was executed.
    cells[PROXY_CELL] = 0;
    return result;
  }

  /** As if the next instruction were a call to `target`, that returns to itself. */
  interpose(target: number): void {
    const { state } = this.program;
    state.instruction = state.origin + state.pc;
    this.call(CALL, state.pc, target);
  }

  private call(cause: number, returnAddress: number, target: number): void {
    const { bus } = this;
    const { state } = this.program;
    bus.push(returnAddress & 0xff);
    bus.push(returnAddress >> 8);
    state.pc = target;
    this.calls.enter(cause, state.instruction, state.origin + target, bus.cells[SP]);
  }

  private return(): void {
    const { bus } = this;
    this.program.state.pc = (bus.pop() << 8) | bus.pop();
    this.calls.unwind(bus.cells[SP]);
  }

  private tableAddress(): number {
    const { cells } = this.bus;
    return (cells[TRH] << 8) | cells[TRL];
  }
}
