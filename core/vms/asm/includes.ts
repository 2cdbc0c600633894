import { quoted } from '../../asm/literals';
import type { Scanner } from '../../asm/scanner';
import type { Token } from '../../asm/source';
import type { Directive } from './rules';

export const INCLUDE: Directive = {
  name: '.include',
  usage: '"file"',
  summary: 'Reads another source file here.',
  read: ({ assembly }, scanner) => assembly.include(readPath(scanner)),
};

export function readPath(scanner: Scanner): Token {
  return quoted(scanner, `"'`, 'none') ?? scanner.match(/[^\s;,]+/y) ?? scanner.expected('a file name in quotes');
}
