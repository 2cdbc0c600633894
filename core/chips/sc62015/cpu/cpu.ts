import { CALL, CallStack, FAR_CALL } from '../../../machine/call-stack';
import type { Clock } from '../../../machine/clock';
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { StackUse } from '../../../machine/stack-use';
import { MISMATCHED_RETURN, STACK_OVERFLOW, UNDEFINED_OPCODE } from '../cautions';
import type { ExternalMemory } from '../devices/external-memory';
import type { InternalMemory } from '../devices/internal-memory';
import type { Peripherals } from '../devices/peripherals';
import { addressHex, dollarHex } from '../notation';
import { IMR, IRM } from '../io';
import { ADDRESS_MASK, inPageOf, INTERRUPT_VECTOR, MEMORY, MEMORY_SIZE, RESET_VECTOR } from '../spaces';
import { Datapath } from './datapath';
import { DECREMENT, isPrefix, NO_PREFIX, S, U } from './operands';
import { realStack, stackShape } from './stack';
import { COSTS, INTERRUPT_CYCLES, POST_BYTE_COSTS } from './timing';

export interface Wiring {
  readonly clock: Clock;
  readonly probe: Probe;
  readonly external: ExternalMemory;
  readonly internal: InternalMemory;
  readonly peripherals: Peripherals;
}

const NOP = 0x00;
const LARGEST_FRAME = 64;

type Return = 'RET' | 'RETF' | 'RETI';

const ENTERED_BY: Record<Return, string> = {
  RET: 'a near call, which pushed 2 bytes',
  RETF: 'a far call, which pushed 3 bytes',
  RETI: 'an interrupt, which pushed 5 bytes',
};

/** The flow of control. A PRE byte and the instruction after it are one step. */
export class Cpu extends Datapath {
  readonly clock: Clock;
  readonly probe: Probe;
  readonly peripherals: Peripherals;
  readonly calls: CallStack;
  readonly userStack: StackUse;

  constructor({ clock, probe, external, internal, peripherals }: Wiring) {
    super(external, internal);
    this.clock = clock;
    this.probe = probe;
    this.calls = new CallStack(probe, realStack(this.registers, external));
    this.userStack = new StackUse(stackShape(U, this.registers, external));
    this.peripherals = peripherals;
  }

  /** Fetches any PRE byte, the opcode and any post-byte, and spends the table's cycles. Returns the opcode. */
  beginInstruction(): number {
    const { state, code } = this;
    const start = (this.start = state.pc);
    let cursor = this.external.findCode(start);
    let opcode = code[cursor++];
    let prefix = NO_PREFIX;
    let prefixes = 0;
    if (isPrefix(opcode)) {
      prefix = opcode;
      prefixes = 1;
      opcode = code[cursor++];
    }
    const cost = COSTS[opcode] || POST_BYTE_COSTS[(opcode << 8) | (this.post = code[cursor++])];
    this.prefix = prefix;
    this.cursor = cursor;
    state.pc = inPageOf(start, start + prefixes + (cost >> 4));
    this.clock.budget -= prefixes + (cost & 0xf);
    if (cost !== 0) return opcode;
    this.undefinedPostByte(opcode);
    return NOP;
  }

  reset(): void {
    this.calls.truncate(0);
    this.state.pc = this.vector(RESET_VECTOR);
  }

  acceptInterrupt(source: number): void {
    this.start = this.state.pc;
    this.clock.budget -= INTERRUPT_CYCLES;
    this.interrupt(source, this.state.pc);
  }

  interrupt(source: number, resumeAt: number): void {
    const { cells } = this.internal;
    this.push(S, 3, resumeAt);
    this.push(S, 1, this.flags);
    this.push(S, 1, cells[IMR]);
    this.peripherals.interrupts.setMaskAtOnce(cells[IMR] & ~IRM);
    this.enter(source, this.vector(INTERRUPT_VECTOR));
    this.probe.interrupted(source);
  }

  /** Stays in the page. Taking a conditional jump costs a cycle more. */
  jumpIf(isTaken: boolean, offset: number): void {
    if (!isTaken) return;
    this.clock.budget--;
    this.jump(offset);
  }

  /** Notes where from, to have an instruction to blame if nothing is there. */
  jumpTo(address: number): void {
    this.state.jumpedFrom = this.start;
    this.state.pc = address;
  }

  jump(offset: number): void {
    this.jumpTo(inPageOf(this.start, offset));
  }

  /** The target of a relative jump: forwards in the even opcodes, backwards in the odd. */
  relative(opcode: number): number {
    const distance = this.fetch();
    return this.state.pc + (opcode & 1 ? -distance : distance);
  }

  /** Programs also return this way, having popped the address themselves. */
  jumpComputed(address: number): void {
    this.jumpTo(address & ADDRESS_MASK);
    this.calls.unwind(this.level);
  }

  /** `push` for what is no return address. */
  pushData(stack: number, size: number, value: number): void {
    this.push(stack, size, value);
    this.notePush(stack, size);
  }

  /** To `[r]` in any of its modes, of which `[--S]` and `[--U]` are pushes. */
  storePointed(size: number, value: number): void {
    this.external.store(this.pointed(size), size, value);
    this.storedPointed(size);
  }

  storedPointed(size: number): void {
    const { post } = this;
    if (post === (DECREMENT | S) || post === (DECREMENT | U)) this.notePush(post & 7, size);
  }

  callNear(offset: number): void {
    this.push(S, 2, this.state.pc);
    this.enter(CALL, inPageOf(this.start, offset));
  }

  callFar(address: number): void {
    this.push(S, 3, this.state.pc);
    this.enter(FAR_CALL, address);
  }

  /**
   * As if the next instruction were a call to `address`, that returns to itself. A near return cannot leave the
   * routine's page, so from another page it comes back to `address`.
   */
  interpose(address: number, isFar: boolean): void {
    const { pc } = this.state;
    this.start = pc;
    if (isFar) return this.callFar(address);
    this.push(S, 2, inPageOf(address, pc) === pc ? pc : address);
    this.enter(CALL, address);
  }

  returnNear(): void {
    this.checkReturn('RET');
    this.jumpComputed(inPageOf(this.start, this.pop(S, 2)));
  }

  returnFar(): void {
    this.checkReturn('RETF');
    this.jumpComputed(this.pop(S, 3));
  }

  returnFromInterrupt(): void {
    this.checkReturn('RETI');
    this.peripherals.interrupts.setMaskAtOnce(this.pop(S, 1));
    this.flags = this.pop(S, 1);
    this.jumpComputed(this.pop(S, 3));
  }

  /** `set` for a register that may be U or S, whose stack is then followed. */
  load(code: number, value: number): void {
    if (code < U) return this.set(code, value);
    const from = MEMORY_SIZE - this.registers[code];
    this.set(code, value);
    if (code === S) this.calls.repoint(from);
    else this.userStack.repoint(from);
  }

  /** Memory that is not there reads as this opcode. Restarting would hide how the program came to be there. */
  resetInstruction(): void {
    const message = this.external.vacancyAt(this.start);
    if (message === undefined) return this.reset();
    this.state.pc = this.start;
    this.probe.report({ kind: 'fault', message }, locate(MEMORY, this.state.jumpedFrom));
  }

  undefinedOpcode(opcode: number): void {
    if (!isPrefix(opcode)) return this.caution(`${dollarHex(opcode)} is not an SC62015 opcode; it is skipped here`);
    this.jump(this.start + 1);
    this.caution(`the PRE byte ${dollarHex(this.prefix)} is followed by another; only the later one counts here`);
  }

  caution(message: string): void {
    this.probe.caution(UNDEFINED_OPCODE, message);
  }

  private undefinedPostByte(opcode: number): void {
    this.clock.budget--;
    this.jump(this.state.pc + 2);
    this.caution(`opcode ${dollarHex(opcode)} has no post-byte ${dollarHex(this.post)}; both are skipped here`);
  }

  private get level(): number {
    return MEMORY_SIZE - this.registers[S];
  }

  private vector(address: number): number {
    return this.external.load(address, 3) & ADDRESS_MASK;
  }

  private enter(cause: number, address: number): void {
    this.checkRoom();
    this.jumpTo(address);
    this.calls.enter(cause, locate(MEMORY, this.start), locate(MEMORY, address), this.level);
  }

  private notePush(stack: number, size: number): void {
    const use = stack === S ? this.calls.use : this.userStack;
    const top = this.registers[stack];
    for (let address = top; address < top + size; address++)
      use.push(locate(MEMORY, this.start), MEMORY_SIZE - address, this.external.peek(address & ADDRESS_MASK));
  }

  /** Since the enclosing call, S must not have grown past U. A long way past, it is a new stack. */
  private checkRoom(): void {
    const { depth, levels } = this.calls.state;
    const { registers } = this;
    if (registers[S] >= registers[U] || depth === 0) return;
    const before = MEMORY_SIZE - levels[depth - 1];
    if (before < registers[U] || before - registers[S] > LARGEST_FRAME) return;
    this.probe.caution(
      STACK_OVERFLOW,
      `the system stack has grown past U, ${addressHex(registers[U])}, into the user stack`,
    );
  }

  private checkReturn(used: Return): void {
    const { depth, causes, levels } = this.calls.state;
    if (depth === 0 || levels[depth - 1] !== this.level) return;
    const cause = causes[depth - 1];
    const wanted = cause === CALL ? 'RET' : cause === FAR_CALL ? 'RETF' : 'RETI';
    if (used === wanted) return;
    this.probe.caution(MISMATCHED_RETURN, `${used} returns from ${ENTERED_BY[wanted]}; use ${wanted}`);
  }
}
