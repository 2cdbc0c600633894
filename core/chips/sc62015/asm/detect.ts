// Whether a source was written for e500asm, by what it or a file that it includes has that XASM does not.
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
const INCLUDE = new RegExp(String.raw`${LEAD}\.?include\s+["']?([^"';,]+)`, 'i');

export function isE500Asm(sources: Sources): boolean {
  const files = new Set<SourceFile>([sources.main]);
  let hasSign = false;
  let room = MAX_LINES;
  for (const file of files) {
    for (const line of file.lines) {
      if (room-- === 0) return hasSign;
      if (XASM_DIRECTIVE.test(line)) return false;
      hasSign ||= CONSTANT.test(line) || OWN_DIRECTIVE.test(line);
      const name = files.size < MAX_FILES ? INCLUDE.exec(line)?.[1] : undefined;
      const included = name === undefined ? undefined : sources.peek(name.trim(), file);
      if (included) files.add(included);
    }
  }
  return hasSign;
}
