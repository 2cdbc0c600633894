// From bytes to an instruction's form and operands, for everything that looks at code without running it.
import { readLittleEndian } from '../notation';
import { ADDRESS_MASK, inPageOf } from '../spaces';
import * as op from './operands';
import { FORMS, postBytesOf, type Form } from './table';

export interface InternalOperand {
  readonly mode: number;
  readonly isSecond: boolean;
  readonly byte: number;
}

export type Operand =
  | { readonly kind: 'register'; readonly name: string }
  | { readonly kind: 'number' | 'absolute'; readonly value: number; readonly size: number }
  /** `written` is the number that source gives for it. */
  | { readonly kind: 'target'; readonly address: number; readonly written: number; readonly digits: number }
  | ({ readonly kind: 'internal' } & InternalOperand)
  | { readonly kind: 'pointed'; readonly code: number; readonly mode: number; readonly displacement: number }
  | { readonly kind: 'indirect'; readonly via: InternalOperand; readonly mode: number; readonly displacement: number };

export interface Decoded {
  /** Undefined for bytes that are no instruction; `length` is then as many as the CPU skips. */
  readonly form: Form | undefined;
  readonly operands: readonly Operand[];
  readonly length: number;
  /** The fewest that it can take. */
  readonly cycles: number;
  /** Whether assembling its text gives these same bytes. */
  readonly isCanonical: boolean;
}

/** By opcode, and then by post-byte; a form without one is under 0. */
const ENCODINGS = new Map<number, Map<number, { form: Form; cycles: number }>>();
for (const form of FORMS) {
  const encodings = ENCODINGS.get(form.opcode) ?? new Map<number, { form: Form; cycles: number }>();
  ENCODINGS.set(form.opcode, encodings);
  for (const [post, cycles] of form.hasPostByte ? postBytesOf(form) : [[0, Math.min(...form.cycles)]]) {
    if (!encodings.has(post)) encodings.set(post, { form, cycles });
  }
}

export function decode(read: (offset: number) => number, start: number): Decoded {
  let length = 0;
  const take = (size: number): number =>
    readLittleEndian((offset) => read(offset & ADDRESS_MASK), start + (length += size) - size, size);
  const skipped = (bytes: number): Decoded => ({
    form: undefined,
    operands: [],
    length: bytes,
    cycles: 1,
    isCanonical: false,
  });

  const lead = take(1);
  const prefix = op.isPrefix(lead) ? lead : op.NO_PREFIX;
  const opcode = op.isPrefix(lead) ? take(1) : lead;
  if (op.isPrefix(opcode)) return skipped(1);
  const encodings = ENCODINGS.get(opcode);
  if (!encodings) return skipped(length);
  const [{ form: usual }] = encodings.values();
  const post = usual.hasPostByte ? take(1) : 0;
  const encoding = encodings.get(post);
  if (!encoding) return skipped(length);

  const { form } = encoding;
  const values = form.operands.map((kind) => take(op.OPERAND_BYTES.get(kind) ?? 0));
  const mode = post & 0xf0;
  const isDisplaced = op.hasDisplacement(mode) && form.operands.some((kind) => op.EXTERNAL_MODES.has(kind));
  const displacement = isDisplaced ? take(1) : 0;

  const internals: InternalOperand[] = [];
  const internal = (byte: number): InternalOperand => {
    const isSecond = internals.length > 0;
    internals.push({ mode: isSecond ? op.secondMode(prefix) : op.firstMode(prefix), isSecond, byte });
    return internals[internals.length - 1];
  };
  let isCanonical = true;
  const operands = form.operands.map((kind, index): Operand => {
    const value = values[index];
    switch (kind) {
      case 'n8':
      case 'n16':
      case 'n24':
      case '[addr]':
        return { kind: kind === '[addr]' ? 'absolute' : 'number', value, size: op.OPERAND_BYTES.get(kind) ?? 0 };
      case 'near':
        return { kind: 'target', address: inPageOf(start, value), written: value, digits: 4 };
      case 'far':
        isCanonical = value <= ADDRESS_MASK;
        return { kind: 'target', address: value & ADDRESS_MASK, written: value, digits: 5 };
      case '+d':
      case '-d': {
        const unwrapped = start + length + (kind === '+d' ? value : -value);
        const address = inPageOf(start, unwrapped);
        isCanonical = address === unwrapped && (kind === '+d' || value > 0);
        return { kind: 'target', address, written: address, digits: 5 };
      }
      case '(m)':
        return { kind: 'internal', ...internal(value) };
      case '[(m)]':
        return { kind: 'indirect', via: internal(value), mode, displacement };
    }
    if (op.EXTERNAL_MODES.has(kind)) return { kind: 'pointed', code: post & 7, mode, displacement };
    if (!op.REGISTER_CLASSES.has(kind)) return { kind: 'register', name: kind };
    return { kind: 'register', name: op.REGISTER_NAMES[index === 0 && values.length > 1 ? post >> 4 : post & 7] };
  });

  const hasUsualPrefix = prefix === op.prefixFor(internals.at(0)?.mode ?? op.BASED, internals.at(1)?.mode);
  const hasStrayByte = internals.some((operand) => operand.mode === op.BASED_POINTER && operand.byte !== 0);
  const cycles = encoding.cycles + form.cyclesPerCount + (prefix === op.NO_PREFIX ? 0 : 1);
  return { form, operands, length, cycles, isCanonical: isCanonical && hasUsualPrefix && !hasStrayByte };
}
