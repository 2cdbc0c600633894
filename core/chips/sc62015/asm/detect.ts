// Whether a source was written for e500asm, by what it or a file that it includes has that XASM does not.
import type { Detection } from '../../../asm/language';
import { SHARED_LINES } from '../../../asm/shared/words';
import type { SourceFile, Sources } from '../../../asm/source';

const MAX_FILES = 256;
const MAX_LINES = 20_000;

const LEAD = String.raw`^\s*(?:[\w.]{1,256}:\s*)?`;
const CONSTANT = /^\s*[\w.]{1,256}(?:\s+\.?equ\s|:?\s*=)/i;
const OWN_DIRECTIVE = new RegExp(
  String.raw`${LEAD}(?:\.(?:org|equ|d[bwps]|include|end)|\.?(?:def[bws]|byte|word|space|incbin)|align|assert)(?![\w.:])`,
  'i',
);
/** A source with these is XASM's, whatever its macros are called, and a missing colon in it is a slip. */
const XASM_DIRECTIVE = new RegExp(
  String.raw`${LEAD}(?:macro|local|pre_on|pre_off|ifn?def)(?![\w.:]|\s*(?:=|equ\b))`,
  'i',
);
const XASM_CONSTANT = /^\s*\w{1,256}:\s*equ\s/i;
/** Every dialect has these, but e500asm had them first. */
const SHARED_DIRECTIVE = new RegExp(String.raw`${LEAD}\.(?:align|assert)(?![\w.:])`, 'i');
const INCLUDE = new RegExp(String.raw`${LEAD}\.?include\s+["']?([^"';,]+)`, 'i');

/** `true` is e500asm. */
export function detectE500Asm(sources: Sources): Detection<boolean> {
  const files = new Set<SourceFile>([sources.main]);
  const signs: { file: SourceFile; line: number }[] = [];
  let hint: (typeof signs)[number] | undefined;
  let colons = 0;
  let usesOthers = false;
  let room = MAX_LINES;
  for (const file of files) {
    for (const [index, line] of file.lines.entries()) {
      if (room-- <= 0) break;
      if (XASM_DIRECTIVE.test(line)) return {};
      if (CONSTANT.test(line) || OWN_DIRECTIVE.test(line)) signs.push({ file, line: index + 1 });
      else if (XASM_CONSTANT.test(line)) colons++;
      else if (SHARED_DIRECTIVE.test(line)) hint ??= { file, line: index + 1 };
      else usesOthers ||= line.search(SHARED_LINES) >= 0;
      const name = files.size < MAX_FILES ? INCLUDE.exec(line)?.[1] : undefined;
      const included = name === undefined ? undefined : sources.peek(name.trim(), file);
      if (included) files.add(included);
    }
  }
  // e500asm itself has none of the other shared directives.
  if (signs.length === 0) return { doubt: hint && !usesOthers ? { ...hint, other: true, isHint: true } : undefined };
  return { dialect: true, doubt: signs.length <= Math.max(colons, 1) ? { ...signs[0], other: false } : undefined };
}
