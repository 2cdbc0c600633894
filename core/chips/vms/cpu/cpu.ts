// Runs the LC8670. core.ts executes most instructions; this takes those that reach a device or the flash chip, an unusual
// call or return, or something that the debugger watches.
//
// An instruction of n cycles is charged before it runs, so `clock.cycles` is its end. It reads its operand at the end
// of its first cycle and writes at the end of its last.
import { CALL, type CallStack } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { offsetOf, spaceOf } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import type { Peripherals } from '../devices/peripherals';
import { ACC, SP, TRH, TRL } from '../sfr';
import { ROM } from '../spaces';
import type { Bus } from './bus';
import type { Control } from './control';
import { createCore, Decoded, Link, Operation, type Core } from './core';
import { Access, PROXY_CELL, PROXY_VIEW, withWorkRam } from './memory-map';
import type { Program } from './program';
import { BypassedTrap } from './bypassed-trap';

export class Cpu {
  private readonly core: Core;
  /** The cells, and all that follows them in their buffer. */
  private readonly operands: Uint8Array;
  private readonly bypassed: BypassedTrap;
  /** The first of the flags that the core reads. If the probe has others, every instruction is trapped. */
  private readonly coreTraps: Uint8Array;

  constructor(
    private readonly program: Program,
    private readonly bus: Bus,
    private readonly control: Control,
    private readonly clock: Clock,
    private readonly calls: CallStack,
    private readonly probe: Probe,
    { workRam, polled }: Peripherals,
  ) {
    probe.defersAccesses = true;
    this.coreTraps = probe.traps[ROM];
    this.operands = withWorkRam(bus.cells);
    this.bypassed = new BypassedTrap(this.operands);
    this.core = createCore({
      cells: this.operands,
      unsetWorkRam: workRam.unset.bits,
      expiries: polled.expiries,
      traps: new Uint8Array(probe.traps[ROM].buffer),
      views: bus.views,
      code: program.code,
      position: program.state,
      clock,
      calls,
      bypassed: this.bypassed,
      journal: probe.journal,
    });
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
    const trapsAll = probe.traps[ROM] !== this.coreTraps;
    for (;;) {
      if (this.core(bank, bus.view, trapsAll)) bus.selectView();
      else {
        const at = bank.start + state.pc;
        if (code[at] === 0) {
          program.decode(state.pc);
          continue;
        }
        const link = code[at + Link.Next];
        this.step(code[at], link >> Link.CyclesShift, link & 0xffff, code[at + Link.Target] & 0xffff);
        if (clock.budget > 0 && !probe.isContent()) break;
      }
      if (clock.budget <= 0) break;
      if (traps[first + state.pc] === 0) continue;
      bypassed.end();
      if (!probe.passes(origin + state.pc)) break;
      if (!trapsAll) bypassed.begin(bank.start + state.pc, probe.bypass());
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

  private step(word: number, cycles: number, next: number, target: number): void {
    const { program, bus, control } = this;
    const { state } = program;
    const { cells } = bus;
    const operation: Operation = word >> Decoded.OperationShift;
    state.instruction = state.origin + state.pc;
    this.clock.budget -= cycles;

    const isIndirect = (~word & Access.Indirect) === 0;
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
    const { program, clock, operands } = this;
    operands[PROXY_CELL] = value;
    // The instruction has been charged already, and a budget of 0 stops the core after it.
    const { budget } = clock;
    clock.budget = 0;
    this.core(program.bank, PROXY_VIEW, false);
    clock.budget = budget;
    return operands[PROXY_CELL];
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
