// Operations that stand for several instructions. Each is one statement to the debugger.
import { fail } from '../../../asm/scanner';
import { change, chooseForm, codeAddress, encode, farJump, FORMS_OF_MNEMONIC } from './encoder';
import type { Directive } from './rules';

const BR = 0x01;
const JMPF_LENGTH = 3;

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
  longBranch('bz', 'address', 'bnz'),
  longBranch('bnz', 'address', 'bz'),
  longBranch('be', 'operands, address', 'bne'),
  longBranch('bne', 'operands, address', 'be'),
  longBranch('bp', 'd9, b3, address'),
  longBranch('bn', 'd9, b3, address'),
  longBranch('bpc', 'd9, b3, address'),
  longBranch('dbnz', 'operand, address'),
];

/** The `opposite` branch over a JMPF; without one, the branch itself to a JMPF that a BR otherwise skips. */
function longBranch(short: string, usage: string, opposite?: string): Directive {
  const forms = FORMS_OF_MNEMONIC.get(opposite ?? short) ?? [];
  const skip = opposite ? [] : [BR, JMPF_LENGTH];
  return {
    name: `${short}o`,
    usage,
    summary: `${short.toUpperCase()} to any address, by way of a JMPF.`,
    read(reader, scanner, word) {
      const { assembly } = reader;
      const { address } = assembly;
      const written = reader.arguments(scanner);
      const form = chooseForm(word, forms, written);
      const target = written.pop()?.value ?? fail(word, 'expected an address');
      const landing = address + form.length + (opposite ? JMPF_LENGTH : skip.length);
      written.push({ prefix: '', value: { ...word, kind: 'number', value: landing & 0xffff } });
      assembly.emit(word, 'code', form.length + skip.length + JMPF_LENGTH, () => [
        ...encode(assembly, form, written, address),
        ...skip,
        ...farJump(codeAddress(assembly, target)),
      ]);
    },
  };
}
