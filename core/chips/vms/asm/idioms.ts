// How VMS programs use addresses. The CPU has no 16-bit register and no indirect jump, so an address travels as two bytes:
// into TRL and TRH for LDC, or onto the stack for RET.
import {
  devicesByRegister,
  WHOLE,
  type Content,
  type Findings,
  type Idioms,
  type Read,
  type Tracker,
} from '../../../asm/disassembly/idioms';
import { NO_NAMES } from '../../../machine/instruction-set';
import { changesSpace, INSTRUCTION_SET } from '../cpu/disassembler';
import { dataAddress, FORM_OF_OPCODE } from '../cpu/table';
import { REGISTER_GROUPS } from '../registers';
import { ACC, B, C, SFR_START, TRH, TRL, XRAM_START } from '../sfr';
import { registerName } from './built-ins';
import { SERVICES } from './entries';

/** What is known of a byte. */
type Value =
  /** `at` is the instruction that holds it; a call's return address has none. With `isIndexed`, something has been added. */
  | { readonly kind: 'constant'; readonly value: number; readonly at?: number; readonly isIndexed?: boolean }
  /** Whatever that cell held when the run of instructions began. */
  | { readonly kind: 'cell'; readonly address: number }
  /** What an LDC read. `order` counts the LDCs. */
  | { readonly kind: 'entry'; readonly low: Value; readonly high: Value; readonly order: number }
  | undefined;

interface State {
  readonly cells: Map<number, Value>;
  readonly stack: Value[];
}

interface Store {
  readonly at: number;
  readonly value: Value;
  /** Counts the runs of instructions. */
  readonly run: number;
}

/** Two cells that hold an address. */
interface Pair {
  readonly low: number;
  readonly high: number;
  readonly content: Content;
  /** How many of the stores to `low` have been looked at. */
  seen: number;
}

/** How many instructions are followed beyond a jump or a call, to see what becomes of an address. */
const LOOK_AHEAD = 48;
/** The two halves of an address are stored within so many bytes of each other. */
const PAIR_REACH = 16;
const MAX_TABLE_DEPTH = 2;
/** Before the icons there are only vectors, stubs and the header. */
const ICONS = 0x280;
/** The BIOS takes the address of a page of flash here. */
const FLASH_ADDRESS = { high: 0x7e, low: 0x7f };
const ONLY_WRITES = /^(MOV|ST|POP)$/;
const CHANGES = /^(INC|DEC|DBNZ|XCH|BPC|CLR1|SET1|NOT1)$/;

const DEVICES = devicesByRegister(REGISTER_GROUPS);
const REGISTER_NAMES = Array.from({ length: XRAM_START }, (_, address) => registerName(address, false));

const emptyState = (): State => ({ cells: new Map(), stack: [] });
const indexed = (value: Value): Value => (value?.kind === 'constant' ? { ...value, isIndexed: true } : value);
const depthOf = (content: Content): number => (typeof content === 'object' ? 1 + depthOf(content.of) : 0);

class AddressTracker implements Tracker {
  private state = emptyState();
  private run = 0;
  private lookups = 0;
  private readonly stores = new Map<number, Store[]>();
  private readonly pairs = new Map<string, Pair>();

  constructor(
    private readonly read: Read,
    private readonly findings: Findings,
  ) {
    this.addPair(TRL, TRH, 'data');
    this.addPair(FLASH_ADDRESS.low, FLASH_ADDRESS.high, 'data');
  }

  step(offset: number): boolean {
    const { read, state, findings } = this;
    const { mnemonic, length, operands } = FORM_OF_OPCODE[read(offset)];
    const address = dataAddress(read(offset), read(offset + 1));
    this.execute(state, offset);
    if (address !== undefined) this.noteAccess(offset, mnemonic, address);
    if (!operands.some((operand) => /^[ar]\d/.test(operand))) return true;

    const { target, successors } = INSTRUCTION_SET.disassemble(read, offset, NO_NAMES);
    const change = target === undefined ? offset : target + 2;
    const service =
      changesSpace(read, change) &&
      SERVICES.find(({ entry }) => entry === ((read(change + 1) << 8) | read(change + 2)));
    if (service) findings.devices.push({ at: offset, title: `BIOS ${service.name}` });
    if (target === undefined) return true;
    if (!mnemonic.startsWith('CALL')) {
      if (successors.length === 0) this.noteReturnAddress(state);
      this.lookAhead(target);
      return true;
    }
    const next = offset + length;
    const found = findings.pointers.length;
    this.lookAhead(target, [
      { kind: 'constant', value: next & 0xff },
      { kind: 'constant', value: (next >> 8) & 0xff },
    ]);
    state.cells.clear();
    this.run++;
    return !findings.pointers.slice(found).some(({ target, parts }) => target === next && parts.length === 0);
  }

  end(next?: number): void {
    if (next !== undefined) this.lookAhead(next);
    this.state = emptyState();
    this.run++;
  }

  combine(): void {
    for (const pair of this.pairs.values()) {
      const [lows, highs] = [pair.low, pair.high].map((cell) => this.stores.get(cell) ?? []);
      for (const { at, run, value } of lows.slice(pair.seen)) {
        const near = highs.filter((high) => high.run === run && Math.abs(high.at - at) <= PAIR_REACH);
        const [nearest] = near.sort((a, b) => Math.abs(a.at - at) - Math.abs(b.at - at));
        if (near.length > 0) this.resolve(value, nearest.value, pair.content);
      }
      pair.seen = lows.length;
    }
  }

  private noteAccess(at: number, mnemonic: string, address: number): void {
    const { findings, read } = this;
    const reads = !ONLY_WRITES.test(mnemonic);
    findings.accesses.push({
      at,
      address,
      reads,
      writes: !reads || CHANGES.test(mnemonic),
      isRegister: address >= SFR_START,
    });
    const title = address >= XRAM_START ? 'LCD' : DEVICES.get(REGISTER_NAMES[address] ?? '');
    if (title !== undefined) findings.devices.push({ at, title });
    if (reads) return;
    const stores = this.stores.get(address) ?? [];
    this.stores.set(address, stores);
    stores.push({ at, value: this.state.cells.get(address), run: this.run });
    if (INSTRUCTION_SET.loadsPointer?.(read, at))
      findings.pointers.push({ target: read(at + 2), content: 'ram', parts: [{ at, ...WHOLE }] });
  }

  /** Follows the plainest path from `start` with a copy of the state. A call passes its return address. */
  private lookAhead(start: number, returnAddress: readonly Value[] = []): void {
    const { cells, stack } = this.state;
    const holdsAddress = stack.length > 0 || [TRL, TRH].some((cell) => cells.get(cell) !== undefined);
    if (!holdsAddress && returnAddress.length === 0) return;
    const state = { cells: new Map(cells), stack: [...stack, ...returnAddress] };
    for (let count = 0, offset = start; count < LOOK_AHEAD; count++) {
      const { mnemonic, length } = FORM_OF_OPCODE[this.read(offset)];
      this.execute(state, offset);
      if (/^(RET|CALL)/.test(mnemonic)) return;
      const isJump = /^(JMP|BR)/.test(mnemonic);
      const next = isJump ? INSTRUCTION_SET.disassemble(this.read, offset, NO_NAMES).target : offset + length;
      if (next === undefined) return;
      offset = next;
    }
  }

  private execute(state: State, at: number): void {
    const { read } = this;
    const { cells, stack } = state;
    const { mnemonic, operands } = FORM_OF_OPCODE[read(at)];
    const address = dataAddress(read(at), read(at + 1));
    const get = (cell: number | undefined): Value =>
      cell === undefined ? undefined : cells.has(cell) ? cells.get(cell) : { kind: 'cell', address: cell };
    const set = (cell: number | undefined, value: Value): void => void (cell !== undefined && cells.set(cell, value));
    const constant: Value =
      operands[0] === '#i8' ? { kind: 'constant', value: read(at + operands.length), at } : undefined;
    const acc = get(ACC);
    switch (mnemonic) {
      case 'MOV':
        return set(address, constant);
      case 'LD':
        return set(ACC, get(address));
      case 'ST':
        return set(address, acc);
      case 'XCH':
        set(ACC, get(address));
        return set(address, acc);
      case 'PUSH':
        return void stack.push(get(address));
      case 'POP':
        return set(address, stack.pop());
      case 'ADD':
      case 'ADDC': {
        // The table's address is the constant, unless this moves TRL or TRH on, or only adds the carry.
        const other = constant ?? get(address);
        const keeps = acc !== undefined && (acc === cells.get(TRL) || acc === cells.get(TRH));
        const isBase = other?.kind === 'constant' && (other.value !== 0 || mnemonic === 'ADD');
        const takesOther = isBase && !keeps && (constant !== undefined || acc?.kind !== 'constant');
        return set(ACC, address === ACC ? undefined : indexed(takesOther ? other : acc));
      }
      case 'INC':
        return set(address, indexed(get(address)));
      case 'LDC':
        this.resolve(get(TRL), get(TRH), 'data');
        return set(ACC, { kind: 'entry', low: get(TRL), high: get(TRH), order: this.lookups++ });
      case 'MUL':
      case 'DIV':
        return [ACC, B, C].forEach((cell) => set(cell, undefined));
      case 'RET': {
        const [high, low] = [stack.pop(), stack.pop()];
        // An ordinary return from the call that is being looked into.
        if (low?.kind === 'constant' && low.at === undefined && !low.isIndexed) return;
        this.resolve(low, high, 'routine');
        return this.noteReturnAddress(state);
      }
    }
    if (CHANGES.test(mnemonic)) set(address, undefined);
    else if (/^(SUBC?|X?OR|AND|RO[LR]C?|LDF)$/.test(mnemonic)) set(ACC, undefined);
  }

  /** Two constants that are on the stack at a jump are where that code is to return, unless they are a saved TRL and TRH. */
  private noteReturnAddress({ stack }: State): void {
    const [low, high] = stack.slice(-2);
    if (low?.kind !== 'constant' || high?.kind !== 'constant' || low.at === undefined || low.isIndexed) return;
    if (dataAddress(this.read(low.at), this.read(low.at + 1)) !== TRL) this.resolve(low, high, 'return');
  }

  /** Two bytes have been used as the address of `content`. */
  private resolve(low: Value, high: Value, content: Content): void {
    if (low?.kind === 'constant' && high?.kind === 'constant') {
      const target = (high.value << 8) | low.value;
      const parts = [low, high].flatMap(({ at }, index) => (at === undefined ? [] : { at, shift: 8 * index, bits: 8 }));
      const isTable = content === 'routine' && low.isIndexed;
      if (parts.length !== 1) this.findings.pointers.push({ target, content: isTable ? 'jumps' : content, parts });
    } else if (low?.kind === 'cell' && high?.kind === 'cell') {
      // Registers hold something else from one moment to the next.
      if (low.address < SFR_START && high.address < SFR_START) this.addPair(low.address, high.address, content);
    } else if (low?.kind === 'entry' && high?.kind === 'entry' && Math.abs(low.order - high.order) === 1) {
      const [first, second] = low.order < high.order ? [low, high] : [high, low];
      const isSameTable =
        first.low?.kind !== 'constant' || (second.low?.kind === 'constant' && first.low.at === second.low.at);
      if (isSameTable && depthOf(content) < MAX_TABLE_DEPTH)
        this.resolve(first.low, first.high, { of: content, size: 2, isBigEndian: first === high });
    }
  }

  private addPair(low: number, high: number, content: Content): void {
    const key = JSON.stringify([low, high, content]);
    if (low !== high && !this.pairs.has(key)) this.pairs.set(key, { low, high, content, seen: 0 });
  }
}

export const IDIOMS: Idioms = {
  track: (read, findings) => new AddressTracker(read, findings),
  isUnlikely(read, offset) {
    const address = dataAddress(read(offset), read(offset + 1)) ?? 0;
    const isNoRegister = address >= SFR_START && address < XRAM_START && REGISTER_NAMES[address] === undefined;
    return isNoRegister || FORM_OF_OPCODE[read(offset)].mnemonic === 'STF';
  },
  lowestData: ICONS,
  quote: '"',
  addressDirectives: { 2: '.word' },
  binary: (digits) => `%${digits}`,
  define: (name, value) => `${name.padEnd(7)} = ${value}`,
  part: (address, { shift }) => `${shift === 0 ? '<' : '>'}${address}`,
};
