// The assembler of Sega's SDK, as its Programming Manual and the SDK's samples show it.
import { ASLC86K } from './aslc86k';
import { SEGA_JUMPS } from './built-in-macros';
import type { Rules } from './rules';
import { SEGA_DIRECTIVES } from './sega-directives';
import { SEGA_MACRO_DIRECTIVES } from './sega-macros';
import { segaSyntax, unescape } from './sega-values';
import { WATERBEAR } from './waterbear';

const OWN_DIRECTIVES = [...SEGA_DIRECTIVES, ...SEGA_MACRO_DIRECTIVES, ...SEGA_JUMPS];

export const SEGA: Rules = {
  ...WATERBEAR,
  name: 'sega',
  syntax: segaSyntax(),
  unescape,
  predefined: [{ name: 'A', value: 0x100, summary: 'The accumulator, ACC' }],
  ownDirectives: OWN_DIRECTIVES,
  hasUtf8Strings: false,
  cnop: ASLC86K.cnop,
};

const CONDITIONALS = [
  ['if', "write '.if', with its dot, and close it with '.endif'"],
  ...['ifdef', '.ifdef'].map((name) => [name, "write '.if defined(name)', and close it with '.endif'"] as const),
  ...['ifndef', '.ifndef'].map((name) => [name, "write '.if !defined(name)', and close it with '.endif'"] as const),
] as const;
const REMEDY = "the comment '; pocket: dialect=sega'";

/** What the other dialects say to them. */
export const REFUSALS_OF_OTHERS: ReadonlyMap<string, string> = new Map([
  ...OWN_DIRECTIVES.map(({ name }) => [name, `it is Sega's, which ${REMEDY} chooses`] as const),
  ...CONDITIONALS,
  ['rept', "write '.rept', with its dot, and close it with '.endr'"],
  ['dw', `use '.word' for the low byte first, or ${REMEDY} for Sega's, which puts the high byte first`],
]);

export const REFUSALS_OF_SEGA: ReadonlyMap<string, string> = new Map(CONDITIONALS);
