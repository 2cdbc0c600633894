// From a mnemonic and its operands to bytes.
import type { Assembly } from '../../../asm/assembly';
import { referencesIn, type Expression } from '../../../asm/expression';
import { fail, textOf, type Scanner } from '../../../asm/scanner';
import { checkFits } from '../../../asm/slips/cut-values';
import type { Extent, Token } from '../../../asm/source';
import { hex, plural } from '../../../machine/format';
import { FORMS, type Form, type Operand } from '../cpu/table';
import { POINTERS } from '../description';

/** An operand as written: `#value`, `@Rj` or a bare value. */
export interface Argument {
  readonly prefix: '#' | '@' | '';
  readonly value: Expression;
}

const JMPF = 0x21;
const NOT1_EXT_0 = [0xb8, 0x0d];
const INDIRECT = /r[0-3](?![\w$.])/iy;
/** These take a constant as well as an address. */
const READS = new Set(['ADD', 'ADDC', 'SUB', 'SUBC', 'AND', 'OR', 'XOR', 'BE', 'BNE']);
const FAR_FORMS: Partial<Record<string, string>> = { BR: 'BRF', JMP: 'JMPF', CALL: 'CALLF' };

export const FORMS_OF_MNEMONIC: ReadonlyMap<string, readonly Form[]> = new Map(
  FORMS.map(({ mnemonic }) => [mnemonic.toLowerCase(), FORMS.filter((form) => form.mnemonic === mnemonic)]),
);

/** For a mnemonic that has only one, in lower case. */
export function formOf(mnemonic: string): Form {
  const [form] = FORMS_OF_MNEMONIC.get(mnemonic) ?? [];
  return form;
}

/** `name` is the dialect's, in which one may start with `@`. */
export function readArgument(scanner: Scanner, name: RegExp, expression: (scanner: Scanner) => Expression): Argument {
  const isName = scanner.peek() === '@' && /^@(?!r\d$)./i.test(scanner.lookAhead(name) ?? '');
  if (isName || !scanner.accept('@')) return { prefix: scanner.accept('#') ? '#' : '', value: expression(scanner) };
  const { line, start, end, text } = scanner.match(INDIRECT) ?? scanner.expected('R0, R1, R2 or R3');
  return { prefix: '@', value: { kind: 'number', line, start, end, value: Number(text[1]) } };
}

export function chooseForm(mnemonic: Token, forms: readonly Form[], written: readonly Argument[]): Form {
  for (const form of forms) if (fits(form.operands, written)) return form;
  const usage = forms.map(({ operands }) => (operands.length > 0 ? `'${operands.join(',')}'` : 'no operands'));
  const hint = forms[0].mnemonic === 'LD' && written[0]?.prefix === '#' ? "; use 'mov #i8,acc' for a constant" : '';
  const at = { ...mnemonic, end: written.at(-1)?.value.end ?? mnemonic.end };
  fail(at, `'${mnemonic.text}' takes ${usage.join(' or ')}${hint}`);
}

/** `address` is the instruction's own. */
export function encode(assembly: Assembly, form: Form, written: readonly Argument[], address: number): number[] {
  const bytes = [form.opcode];
  const next = address + form.length;
  for (let index = 0; index < written.length; index++) {
    const { value } = written[index];
    switch (form.operands[index]) {
      case '#i8':
        bytes.push(assembly.job.dialect.cutsWideValues ? segaValue(assembly, value, 1) : byteValue(assembly, value));
        break;
      case 'd9': {
        const data = assembly.ranged(value, 0, 0x1ff, 'a data address');
        if (data < 0x100) assembly.usedAsMemory(value);
        if (form.mnemonic === 'MOV' && data < 0x100) assembly.uses.stores.set(value, written[0].value);
        if (READS.has(form.mnemonic)) assembly.uses.reads.add(value);
        bytes[0] |= (data >> 8) << (form.operands[1] === 'b3' ? 4 : 0);
        // Straight after the opcode, even in MOV, where the constant is written first.
        if (bytes.length > 1) bytes.push(bytes[1]);
        bytes[1] = data;
        break;
      }
      case '@Rj':
        bytes[0] |= assembly.value(value);
        assembly.uses.pointers.set(bytes[0] & 3, POINTERS[bytes[0] & 3]);
        break;
      case 'b3':
        bytes[0] |= assembly.ranged(value, 0, 7, 'a bit number');
        assembly.uses.numbers.push({ role: 'bit', expression: value, before: written[0].value });
        break;
      case 'r8':
        bytes.push(shortDistance(form, value, codeAddress(assembly, value) - next));
        break;
      case 'r16': {
        const distance = codeAddress(assembly, value) - (next - 1);
        bytes.push(distance, distance >> 8);
        break;
      }
      case 'a12': {
        const target = inPage(form, value, codeAddress(assembly, value), next & 0xf000);
        bytes[0] |= ((target >> 7) & 0x10) | ((target >> 8) & 7);
        bytes.push(target);
        break;
      }
      case 'a16': {
        const target = codeAddress(assembly, value);
        bytes.push(target >> 8, target);
      }
    }
  }
  return bytes;
}

export function farJump(target: number): number[] {
  return [JMPF, target >> 8, target];
}

export function change(target: number): number[] {
  return [...NOT1_EXT_0, ...farJump(target)];
}

/** Down to -256, so that the complement of any byte fits. */
export function byteValue(assembly: Assembly, value: Expression): number {
  return assembly.ranged(value, -0x100, 0xff, 'a byte');
}

/** Sega's sources rely on an address being cut, as in `mov #table,trl`. A value with no name in it gets a warning. */
export function segaValue(assembly: Assembly, value: Expression, size: number): number {
  if (referencesIn(value).length === 0) checkFits(assembly, value, size);
  return assembly.value(value);
}

export function codeAddress(assembly: Assembly, value: Expression): number {
  assembly.uses.code.push(value);
  return assembly.ranged(value, 0, 0xffff, 'a program address');
}

function fits(operands: readonly Operand[], written: readonly Argument[]): boolean {
  if (operands.length !== written.length) return false;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (written[index].prefix !== (operand === '#i8' ? '#' : operand === '@Rj' ? '@' : '')) return false;
  }
  return true;
}

function shortDistance({ mnemonic }: Form, target: Extent, difference: number): number {
  // The PC wraps at 16 bits.
  const distance = (difference << 16) >> 16;
  if (distance >= -128 && distance <= 127) return distance;
  const [way, reach] = distance < 0 ? ['back', 128] : ['ahead', 127];
  const far = FAR_FORMS[mnemonic] ?? `${mnemonic}O`;
  const excess = plural(Math.abs(distance) - reach, 'byte');
  fail(
    target,
    `'${textOf(target)}' is out of range by ${excess}: it is ${Math.abs(distance)} bytes ${way}, and ${mnemonic} reaches ${reach}; use ${far}`,
  );
}

function inPage({ mnemonic }: Form, at: Extent, target: number, page: number): number {
  if ((target & 0xf000) === page) return target;
  const reach = `${hex(page, 4)}h to ${hex(page + 0xfff, 4)}h`;
  fail(
    at,
    `'${textOf(at)}' is out of range: it is at ${hex(target, 4)}h, and ${mnemonic} reaches only ${reach} from here; use ${FAR_FORMS[mnemonic]}`,
  );
}
