// Operations that stand for several instructions. Each is one statement to the debugger.
import { fail } from '../../../asm/scanner';
import { change, chooseForm, codeAddress, encode, FORMS_OF_MNEMONIC } from './encoder';
import { isOptimized, jumpTo, type ShortJump } from './jumps';
import type { Directive } from './rules';

const BR = 0x01;
const BR_LENGTH = 2;

/** Each with its operands, and its opposite if it has one. */
const BRANCHES: readonly (readonly [short: string, usage: string, opposite?: string])[] = [
  ['bz', 'address', 'bnz'],
  ['bnz', 'address', 'bz'],
  ['be', 'operands, address', 'bne'],
  ['bne', 'operands, address', 'be'],
  ['bp', 'd9, b3, address'],
  ['bn', 'd9, b3, address'],
  ['bpc', 'd9, b3, address'],
  ['dbnz', 'operand, address'],
];

export const BUILT_IN_MACROS: readonly Directive[] = [
  {
    name: 'change',
    usage: 'address',
    summary: 'Jumps from flash into ROM, or back: NOT1 EXT,0 and then JMPF. 5 bytes, 3 cycles.',
    read({ assembly, expression }, scanner, word) {
      const target = expression(scanner);
      assembly.emit(word, 'code', 5, () => change(codeAddress(assembly, target)));
    },
  },
  ...BRANCHES.map((branch) => longBranch('jmp', ...branch)),
];

export const SEGA_JUMPS: readonly Directive[] = [
  sizedJump('jmp', 'in this 4 KB page and is not imported'),
  sizedJump('call', 'in this 4 KB page and is not imported'),
  sizedJump('br', 'within reach'),
  ...BRANCHES.map((branch) => longBranch('br', ...branch)),
];

function sizedJump(short: ShortJump, condition: string): Directive {
  const mnemonic = short.toUpperCase();
  return {
    name: `${short}o`,
    usage: 'address',
    summary: `${mnemonic} if the address is ${condition}, and else ${mnemonic}F.`,
    read({ assembly, expression, linker }, scanner, word) {
      const target = expression(scanner);
      const mayBeShort = (): boolean => short === 'br' || !linker.isImported(target);
      const jump = jumpTo(assembly, word, short, target, assembly.address, mayBeShort);
      assembly.emit(word, 'code', jump.length, jump.encode);
    },
  };
}

/** The `opposite` branch over a jump; without one, the branch itself to a jump that a BR otherwise skips. */
function longBranch(way: 'br' | 'jmp', short: string, usage: string, opposite?: string): Directive {
  const forms = FORMS_OF_MNEMONIC.get(opposite ?? short) ?? [];
  return {
    name: `${short}o`,
    usage,
    summary: `${short.toUpperCase()} to any address, by way of a ${way === 'br' ? 'BR or BRF' : 'JMPF'}.`,
    read(reader, scanner, word) {
      const { assembly } = reader;
      const { address } = assembly;
      const written = reader.arguments(scanner);
      const form = chooseForm(word, forms, written);
      const target = written.pop()?.value ?? fail(word, 'expected an address');
      const start = address + form.length + (opposite ? 0 : BR_LENGTH);
      const isSized = way === 'br' || isOptimized(assembly, word);
      const jump = jumpTo(assembly, word, way, target, start, isSized ? () => true : undefined);
      const end = start + jump.length;
      written.push({ prefix: '', value: { ...word, kind: 'number', value: (opposite ? end : start) & 0xffff } });
      assembly.emit(word, 'code', end - address, () => [
        ...encode(assembly, form, written, address),
        ...(opposite ? [] : [BR, jump.length]),
        ...jump.encode(),
      ]);
    },
  };
}
