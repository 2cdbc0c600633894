// From a mnemonic and its operands to bytes.
import type { Assembly } from '../../../asm/assembly';
import type { Replacement } from '../../../asm/diagnostics';
import { baseOf, type Expression } from '../../../asm/expression';
import { fail, textOf, type Scanner } from '../../../asm/scanner';
import { checkFits } from '../../../asm/slips/cut-values';
import type { Extent, Token } from '../../../asm/source';
import { isAllocated } from '../../../asm/symbols';
import { hex } from '../../../machine/format';
import * as op from '../cpu/operands';
import { FORBIDDEN_FORMS, FORMS, lengthOf, operandSize, type Form } from '../cpu/table';
import { addressHex, littleEndian } from '../notation';
import { IMR, PX, PY } from '../io';
import { ADDRESS_MASK, inPageOf, INTERNAL, INTERNAL_SIZE, MEMORY } from '../spaces';
import { readOperand, type Internal, type Written } from './operands';
import { unsigned } from './syntax';

/** How an instruction gets its PRE byte, and whose rules its operands follow. */
export interface Prefixing {
  /** PRE_ON */
  readonly isAutomatic: boolean;
  /** The byte of a PRE directive just before it. */
  readonly written: number | undefined;
  /** A value must fit, `JR +5` gives the distance itself, and `MVL` takes `[X]`. */
  readonly isE500Asm?: boolean;
}

const FORMS_BY_MNEMONIC = new Map<string, Form[]>();
for (const form of FORMS) FORMS_BY_MNEMONIC.set(form.mnemonic, [...(FORMS_BY_MNEMONIC.get(form.mnemonic) ?? []), form]);

/** XASM 1.40 misspells TCL. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([['TCP', 'TCL']]);

/** The chip has PUSHS and POPS for F only. XASM makes the others from moves through `[--S]` and `[S++]`. */
const SYSTEM_STACK: ReadonlyMap<string, { register: number; internal: number; post: number }> = new Map([
  ['PUSHS', { register: 0xb0, internal: 0xe8, post: op.DECREMENT | op.S }],
  ['POPS', { register: 0x90, internal: 0xe0, post: op.INCREMENT | op.S }],
]);

export function isMnemonic(word: string): boolean {
  return FORMS_BY_MNEMONIC.has(mnemonicOf(word));
}

export function encodeInstruction(assembly: Assembly, operation: Token, scanner: Scanner, prefixing: Prefixing): void {
  const mnemonic = mnemonicOf(operation.text);
  const operands = scanner.list(() => {
    const operand = readOperand(scanner, assembly);
    const isPlain = operand.kind === 'pointed' && operand.mode === op.PLAIN;
    if (!prefixing.isE500Asm || mnemonic !== 'MVL' || !isPlain) return operand;
    return { ...operand, mode: op.PLUS, displacement: { ...operation, kind: 'number', value: 0 } as const };
  });
  const at = { ...operation, end: Math.max(operation.end, scanner.text.slice(0, scanner.at).trimEnd().length) };
  const alias = systemStackBytes(mnemonic, operands);
  if (alias) return assembly.emit(at, 'code', alias.length, () => alias);

  const forms = FORMS_BY_MNEMONIC.get(mnemonic) ?? [];
  const form = forms.find(
    (candidate) =>
      candidate.operands.length === operands.length &&
      candidate.operands.every((kind, index) => fits(kind, operands[index])),
  );
  if (!form) fail(at, `${mnemonic} cannot take these operands${choicesText(forms, operands)}`);
  if (FORBIDDEN_FORMS.includes(form)) {
    assembly.report.warn(at, `the chip does not define ${mnemonic} between registers for A or IL`);
  }
  emitForm(assembly, at, form, operands, prefixing);
}

/** For use while encoding: a value that fits in so many bytes, with or without a sign. */
export function fitted(assembly: Assembly, expression: Expression, size: number): number {
  const limit = 2 ** (8 * size);
  return assembly.ranged(expression, -limit / 2, limit - 1, size === 1 ? 'a byte' : `a value of ${size} bytes`);
}

/** For use while encoding. XASM keeps the low bytes of any value. Two bytes may stand for an address in the page of `here`. */
export function cutValue(assembly: Assembly, expression: Expression, size: number, here = 0): number {
  const value = assembly.value(expression);
  if (size !== 2 || value !== inPageOf(here, value)) checkFits(assembly, expression, size);
  return value;
}

/** Warns of a name in external memory that stands in round brackets. */
function isExternal(assembly: Assembly, offset: Expression): boolean {
  const target = baseOf(offset);
  if (!target || assembly.value(offset) < INTERNAL_SIZE) return false;
  const name = textOf(offset);
  const message = `round brackets mean internal memory, so this is taken for (${hex(assembly.value(offset) & 0xff)}h); write [${name}] for external memory`;
  assembly.report.warn(offset, message, ...rebracketed(offset, '()', '[]'));
  return true;
}

function checkNotInternal(assembly: Assembly, address: Expression): void {
  const target = baseOf(address);
  if (!target || ('kind' in target && !isAllocated(target))) return;
  const name = textOf(address);
  const message = `square brackets mean external memory, and '${name}' is in internal memory; write (${name})`;
  assembly.report.warn(address, message, ...rebracketed(address, '[]', '()'));
}

function rebracketed(inside: Expression, from: string, [open, close]: string): Replacement[] {
  const at = { line: inside.line, start: inside.start - 1, end: inside.end + 1 };
  return textOf(at) === from[0] + textOf(inside) + from[1] ? [{ at, text: open + textOf(inside) + close }] : [];
}

function mnemonicOf(word: string): string {
  return SPELLINGS.get(word.toUpperCase()) ?? word.toUpperCase();
}

function systemStackBytes(mnemonic: string, operands: readonly Written[]): number[] | undefined {
  const move = SYSTEM_STACK.get(mnemonic);
  const [operand] = operands;
  if (!move || operands.length !== 1 || operand.kind !== 'register') return undefined;
  if (operand.name === 'IMR') return [op.prefixFor(op.DIRECT), move.internal, move.post, IMR];
  return operand.code >= 0 && operand.code < op.S ? [move.register + operand.code, move.post] : undefined;
}

function fits(kind: string, operand: Written): boolean {
  switch (operand.kind) {
    case 'register':
      return op.REGISTER_CLASSES.get(kind)?.includes(operand.code) ?? kind === operand.name;
    case 'value':
      return op.OPERAND_BYTES.has(kind) && !/^[[(]/.test(kind);
    case 'absolute':
      return kind === '[addr]';
    case 'internal':
      return kind === '(m)';
    case 'indirect':
      return kind === '[(m)]';
    case 'pointed':
      return kind !== '[(m)]' && op.EXTERNAL_MODES.get(kind)?.includes(operand.mode) === true;
  }
}

/** The forms that share the first operand, or all of them if they are few. */
function choicesText(forms: readonly Form[], [first]: readonly (Written | undefined)[]): string {
  const usable = forms.filter((form) => !FORBIDDEN_FORMS.includes(form));
  const near = usable.filter(({ operands }) => first && operands.length > 1 && fits(operands[0], first));
  const choices = (near.length > 0 ? near : usable).map(({ operands }) => operands.join(',') || 'none');
  return choices.length > 16 ? '' : `; it takes ${choices.join('  ')}`;
}

function emitForm(assembly: Assembly, at: Extent, form: Form, operands: Written[], prefixing: Prefixing): void {
  const internals = operands.flatMap((operand) => ('internal' in operand ? [operand.internal] : []));
  const prefix = prefixOf(assembly, internals, prefixing);
  const head = prefix === op.NO_PREFIX ? [form.opcode] : [prefix, form.opcode];
  const post = postByteOf(form, operands);
  if (form.hasPostByte) head.push(post);
  const sizes = form.operands.map((kind) => op.OPERAND_BYTES.get(kind) ?? 0);
  const displacement = operands.find((operand) => 'displacement' in operand)?.displacement;
  const length = lengthOf(form, post) + (prefix === op.NO_PREFIX ? 0 : 1);
  const { address } = assembly;
  const effective = prefix === op.NO_PREFIX ? (prefixing.written ?? prefix) : prefix;
  const { isE500Asm = false } = prefixing;
  const byteOf = (expression: Expression): number =>
    isE500Asm ? fitted(assembly, expression, 1) : cutValue(assembly, expression, 1);

  const valueOf = (operand: Written, kind: string, size: number): number => {
    if ('internal' in operand) {
      const { offset, isNegative, mode, pointer } = operand.internal;
      if (pointer !== undefined) assembly.uses.pointers.set(pointer === 'PX' ? PX : PY, pointer);
      if (!offset) return 0;
      if (!isE500Asm && mode === op.DIRECT && isExternal(assembly, offset)) return assembly.value(offset);
      const actual = operand.internal === internals[0] ? op.firstMode(effective) : op.secondMode(effective);
      if (mode === op.DIRECT && actual !== op.DIRECT) checkNotRegister(assembly, offset);
      // A variable with no space of its own is found from BP.
      if (!isNegative && (mode === op.DIRECT || mode === op.BASED)) {
        const used = operand.kind === 'indirect' ? 3 : operandSize(form);
        assembly.usedAsMemory(offset, used, actual === op.DIRECT ? INTERNAL : undefined);
      }
      return isNegative ? -byteOf(offset) : byteOf(offset);
    }
    if (!('value' in operand)) return 0;
    if (operand.kind === 'absolute') assembly.usedAsMemory(operand.value, operandSize(form), MEMORY);
    if (operand.kind === 'absolute') checkNotInternal(assembly, operand.value);
    if (kind === 'near' || kind === 'far') assembly.uses.code.push(operand.value);
    if (kind === 'near') checkPage(assembly, operand.value, address, form, isE500Asm);
    if (!isE500Asm)
      return unsigned(
        kind === 'near' ? assembly.value(operand.value) : cutValue(assembly, operand.value, size, address),
      );
    if (kind === 'n24' && operands[0].kind === 'register') checkPointer(assembly, operand.value, operands[0].name);
    const isAddress = operand.kind === 'absolute' || kind === 'near' || kind === 'far';
    return isAddress
      ? assembly.ranged(operand.value, 0, ADDRESS_MASK, 'an address')
      : fitted(assembly, operand.value, size);
  };

  assembly.emit(at, 'code', length, () => {
    const [target] = operands;
    if (form.operands[0] === '+d' && 'value' in target) {
      assembly.uses.code.push(target.value);
      const isDistance = isE500Asm && /^[-+]/.test(textOf(target.value));
      return relativeJump(assembly, form, target.value, isDistance ? 0 : address + length);
    }
    const fields = operands.flatMap((operand, index) =>
      littleEndian(valueOf(operand, form.operands[index], sizes[index]), sizes[index]),
    );
    return [...head, ...fields, ...(displacement ? [byteOf(displacement)] : [])];
  });
}

/** The instruction has room for 24 bits, and the register for 20. */
function checkPointer(assembly: Assembly, expression: Expression, register: string): void {
  const value = assembly.value(expression);
  if (value <= ADDRESS_MASK && value >= ~ADDRESS_MASK) return;
  assembly.report.warn(expression, `${register} has 20 bits, so this loads ${addressHex(value & ADDRESS_MASK)}`);
}

/** A register or a `.var` is at a fixed address, so one that is named but found from BP is nearly always a slip. */
function checkNotRegister(assembly: Assembly, offset: Expression): void {
  const target = baseOf(offset);
  if (!target || ('kind' in target ? !isAllocated(target) : offset.kind !== 'symbol')) return;
  const name = 'kind' in target ? textOf(offset) : target.name;
  assembly.report.warn(
    offset,
    `under PRE_OFF this runs as (BP+${name}), not the ${'kind' in target ? 'variable' : 'register'}; write (#${name}), or use PRE_ON`,
    { at: offset, text: `#${textOf(offset)}` },
  );
}

function prefixOf(assembly: Assembly, internals: readonly Internal[], { isAutomatic, written }: Prefixing): number {
  const [first = op.BASED, second] = internals.map(({ at, mode, pointer, isForced }, index) => {
    if (isAutomatic || isForced) {
      if (pointer === undefined || pointer === ['PX', 'PY'][index]) return mode;
      fail(at, 'PX goes with the first internal operand of an instruction, and PY with the second');
    }
    if (pointer !== undefined && written === undefined) {
      assembly.report.warn(at, `under PRE_OFF this gets no PRE byte, so it runs as (BP+n) and ignores ${pointer}`);
    }
    return op.BASED;
  });
  return op.prefixFor(first, second);
}

function postByteOf(form: Form, operands: readonly Written[]): number {
  let post = 0;
  operands.forEach((operand, index) => {
    if (operand.kind === 'pointed') post = operand.mode | operand.code;
    else if (operand.kind === 'indirect') post = operand.mode;
    else if (operand.kind === 'register' && op.REGISTER_CLASSES.has(form.operands[index]))
      post = (post << 4) | operand.code;
  });
  return post;
}

/** The backward opcode follows the forward one. */
function relativeJump(assembly: Assembly, form: Form, target: Expression, next: number): number[] {
  const distance = assembly.value(target) - next;
  if (Math.abs(distance) > 0xff) {
    const longer = form.mnemonic.replace('JR', 'JP');
    fail(target, `${form.mnemonic} reaches 255 bytes each way, and this is ${Math.abs(distance)} away; use ${longer}`);
  }
  return [form.opcode + (distance < 0 ? 1 : 0), Math.abs(distance)];
}

/** XASM keeps the low 16 bits without a word. */
function checkPage(
  assembly: Assembly,
  target: Expression,
  address: number,
  { mnemonic }: Form,
  isError: boolean,
): void {
  const value = assembly.value(target);
  const reached = inPageOf(address, value);
  if (value <= 0xffff || value === reached) return;
  const far = mnemonic === 'CALL' ? 'CALLF' : 'JPF';
  assembly.report.add(
    isError ? 'error' : 'warning',
    target,
    `${mnemonic} stays in its 64 KB page, so this goes to ${addressHex(reached)}; use ${far}`,
  );
}
