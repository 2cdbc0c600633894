// The assembler of Sega's SDK, as far as the Hardware Manual and the SDK's header show it.
import { binaryOperators, C_PRECEDENCE } from '../../../asm/operators';
import type { Scanner } from '../../../asm/scanner';
import { FLASH, RAM1, ROM } from '../spaces';
import { ASLC86K } from './aslc86k';
import type { Directive, Rules, StatementReader } from './rules';
import { NAME, NOTATIONS, syntaxOf, UNARY } from './syntax';
import { WATERBEAR } from './waterbear';

export const SEGA: Rules = {
  ...WATERBEAR,
  name: 'sega',
  syntax: syntaxOf(NOTATIONS, UNARY, binaryOperators(C_PRECEDENCE), WATERBEAR.unescape),
  hasUtf8Strings: false,
  cnop: ASLC86K.cnop,
};

export const SEGA_DIRECTIVES: readonly Directive[] = [
  {
    name: 'chip',
    usage: 'LC868700',
    summary: 'Names the target chip.',
    read: (_, scanner) => void (scanner.match(/lc86\w*/iy) ?? scanner.expected('an LC86 chip, such as LC868700')),
  },
  {
    name: 'world',
    usage: 'external | internal',
    summary: 'Says whether the code that follows is for flash (external) or for ROM (internal).',
    read(reader, scanner) {
      const { text } = scanner.match(/(?:ex|in)ternal\b/iy) ?? scanner.expected("'external' or 'internal'");
      reader.world = text.toLowerCase() === 'internal' ? ROM : FLASH;
      reader.assembly.select(reader.world);
    },
  },
  { name: 'cseg', usage: '', summary: 'Goes on with code.', read: ({ assembly, world }) => assembly.select(world) },
  { name: 'dseg', usage: '', summary: 'Goes on with RAM variables.', read: ({ assembly }) => assembly.select(RAM1) },
  { name: 'public', usage: 'name, ...', summary: 'Exports names.', read: declare },
  { name: 'extern', usage: 'name, ...', summary: 'Imports names.', read: declare },
  { name: 'other_side_symbol', usage: 'name, ...', summary: 'Imports names from the other world.', read: declare },
];

/** A program is built whole, so every name is visible already. */
function declare({ assembly, declared }: StatementReader, scanner: Scanner): void {
  scanner.list(() => {
    const name = scanner.match(NAME) ?? scanner.expected('a name');
    assembly.refer(name);
    declared.set(name.text.toLowerCase(), name);
  });
}
