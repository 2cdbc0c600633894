// How SC62015 programs use addresses: in X and Y, or pushed on the system stack for a return.
import {
  devicesByRegister,
  WHOLE,
  type Content,
  type Findings,
  type Idioms,
  type Read,
  type Tracker,
} from '../../../asm/disassembly/idioms';
import { decode, type Operand } from '../cpu/decoder';
import { DECREMENT, DIRECT, REGISTER_NAMES } from '../cpu/operands';
import { REGISTER_GROUPS, sourceNameOf } from '../registers';
import { inPageOf } from '../spaces';

/** What is known of a register or a cell. With `isIndexed`, something has been added; `size` is in bytes. */
type Value =
  | {
      readonly kind: 'constant';
      readonly value: number;
      readonly at: number;
      readonly size: number;
      readonly isIndexed?: boolean;
    }
  /** It was read through a pointer. */
  | { readonly kind: 'entry'; readonly table: Value; readonly size: number }
  | undefined;

const DEVICES = devicesByRegister(REGISTER_GROUPS);
const SERVICES = new Map([
  [0xfffe4, 'ROM FCS'],
  [0xfffe8, 'ROM IOCS'],
]);
const SIZES: Readonly<Partial<Record<string, number>>> = { BA: 2, I: 2, X: 3, Y: 3, U: 3, S: 3, MVW: 2, MVP: 3 };
const ONLY_READS = /^(CMP|TEST|JP|PUSH)/;
/** The key of the top of the system stack. */
const PUSHED = 'pushed';

class AddressTracker implements Tracker {
  private readonly values = new Map<string, Value>();

  constructor(
    private readonly read: Read,
    private readonly findings: Findings,
  ) {}

  step(at: number): boolean {
    const { form, operands } = decode(this.read, at);
    if (!form) return true;
    const { mnemonic } = form;
    const { values } = this;
    operands.forEach((operand, index) => this.noteOperand(at, mnemonic, operand, index));
    const [first, second] = [operands.at(0), operands.at(1)];
    const key = keyOf(first);
    if (/^MV[WP]?$/.test(mnemonic) && second) {
      const size = SIZES[mnemonic] ?? SIZES[key ?? ''] ?? 1;
      const value = this.valueOf(at, second, size);
      if (second.kind === 'number' && size === 3) this.resolve(at, value, 'data');
      if (key !== undefined) values.set(key, value);
    } else if (/^RETF?$/.test(mnemonic)) this.resolve(at, values.get(PUSHED), 'routine');
    else if (/^JPF?$/.test(mnemonic)) {
      this.resolve(at, values.get(key ?? ''), 'routine');
      this.resolve(at, values.get(PUSHED), 'return');
    } else if (/^(CALL|POPS)/.test(mnemonic)) values.clear();
    else if (key !== undefined && !ONLY_READS.test(mnemonic)) {
      const base = /^(ADD|INC)/.test(mnemonic) ? [key, keyOf(second)].map((each) => values.get(each ?? '')) : [];
      const constant = base.find((value) => value?.kind === 'constant');
      values.set(key, constant && { ...constant, isIndexed: true });
    }
    return true;
  }

  end(): void {
    this.values.clear();
  }

  private valueOf(at: number, operand: Operand, size: number): Value {
    if (operand.kind === 'number') return size > 1 ? { kind: 'constant', value: operand.value, at, size } : undefined;
    if (operand.kind !== 'pointed') return this.values.get(keyOf(operand) ?? '');
    return size > 1 ? { kind: 'entry', table: this.values.get(REGISTER_NAMES[operand.code]), size } : undefined;
  }

  private noteOperand(at: number, mnemonic: string, operand: Operand, index: number): void {
    const { findings } = this;
    const service = operand.kind === 'target' ? SERVICES.get(operand.address) : undefined;
    if (service) findings.devices.push({ at, title: service });
    const cell = operand.kind === 'indirect' ? operand.via : operand.kind === 'internal' ? operand : undefined;
    const address = operand.kind === 'absolute' ? operand.value : cell?.mode === DIRECT ? cell.byte : undefined;
    if (address === undefined) return;
    const writes =
      operand.kind !== 'indirect' && (mnemonic.startsWith('EX') || (index === 0 && !ONLY_READS.test(mnemonic)));
    const register = cell && sourceNameOf(address);
    findings.accesses.push({
      at,
      address,
      reads: !writes || !mnemonic.startsWith('MV'),
      writes,
      isRegister: register !== undefined,
    });
    const title = DEVICES.get(register ?? '');
    if (title) findings.devices.push({ at, title });
    if (!cell) findings.pointers.push({ target: address, content: 'data', parts: [] });
  }

  /** The instruction at `at` uses the value as the address of `content`. */
  private resolve(at: number, value: Value, content: Content): void {
    if (value?.kind === 'entry') this.resolve(at, value.table, { of: content, size: value.size, isBigEndian: false });
    else if (value) {
      const isNear = value.size === 2;
      this.findings.pointers.push({
        target: isNear ? inPageOf(at, value.value) : value.value,
        content: content === 'routine' && value.isIndexed ? 'jumps' : content,
        parts: [{ at: value.at, ...(isNear ? { shift: 0, bits: 16 } : WHOLE) }],
      });
    }
  }
}

/** Of a register, a cell of internal memory, or a push on S, which is a move to [--S]. */
function keyOf(operand: Operand | undefined): string | undefined {
  if (operand?.kind === 'register') return operand.name;
  if (operand?.kind === 'internal') return `${operand.mode} ${operand.byte}`;
  return operand?.kind === 'pointed' && operand.mode === DECREMENT && REGISTER_NAMES[operand.code] === 'S'
    ? PUSHED
    : undefined;
}

export const IDIOMS: Idioms = {
  track: (read, findings) => new AddressTracker(read, findings),
  quote: "'",
  addressDirectives: { 2: 'DW', 3: 'DP' },
  binary: (digits) => `${digits}B`,
  define: (name, value) => `${`${name}:`.padEnd(7)} EQU     ${value}`,
  part: (address) => `${address}&$FFFF`,
};
