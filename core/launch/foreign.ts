// `.s` is every assembler's extension, so some of the sources that we are shown are for a CPU that is not ours.
import type { Build } from '../asm/assemble';
import type { Diagnostic } from '../asm/diagnostics';

const SAMPLED_STATEMENTS = 500;
const MAX_LINE_LENGTH = 200;
/** At least this share of the statements, and this many, must be typical of the other CPU. */
const MARKED_SHARE = 0.2;
const MIN_MARKED = 2;

/** Statements that are common on each CPU, and mean nothing on any of ours. */
const MARKS: Readonly<Record<string, RegExp>> = {
  x86: /\b[er]([abcd]x|[sd]i|[sb]p)\b|^(mov[bwlq]|lea[lq]?|syscall|int|jn?e)\b|^\w+ [abcd][xlh] ?,/,
  ARM: /^(ldr[bh]?|str[bh]?|ld[mp]|st[mp]|blx?|bx|adrp|svc|swi|b\.\w+)\b|^(push|pop) \{|^\w+ [rxw]\d+ ?, ?(#|[rxw]\d)/,
  'the 6502':
    /^(ld[xy]|st[xy]|jsr|rts|beq|bcc|bcs|bpl|bmi|in[xy]|de[xy]|ta[xy]|t[xy]a|p[hl]a|cp[xy])\b|^(lda|sta) #?\$/,
  'the Z80': /^ld (\(?(hl|de|bc|ix|iy|sp)\b|\(.*\) ?,|[abcdehl] ?,)|^(djnz|ldir|cp)\b|^(push|pop) (af|hl|de|bc)$/,
  'the 68000': /^(move[aqm]?|add[aiq]?|sub[aiq]?|clr|tst|cmp[ai]?)\.[bwl]\b|^(moveq|dbra)\b/,
  'MIPS or RISC-V': /^(addiu?|l[wia]|sw|lui|jalr?|ecall|bnez|beqz)\b/,
};

/** One diagnostic to stand for all those of a build that failed, if its source is plainly for another CPU. */
export function foreignCpuError({ sources: { main } }: Build): Diagnostic | undefined {
  const statements: string[] = [];
  for (const line of main.lines) {
    const statement = statementIn(line);
    if (statement !== '' && statements.push(statement) >= SAMPLED_STATEMENTS) break;
  }
  const [[cpu, marked]] = Object.entries(MARKS)
    .map(([name, mark]) => [name, statements.filter((statement) => mark.test(statement)).length] as const)
    .sort((a, b) => b[1] - a[1]);
  if (marked < Math.max(MIN_MARKED, statements.length * MARKED_SHARE)) return undefined;
  const message = `this looks like assembly for ${cpu}, which Pocket Debug does not build; if it is not, name its machine in a comment such as '; pocket: machine=vms'`;
  return {
    severity: 'error',
    file: main.path,
    line: 1,
    column: 1,
    length: 0,
    message,
    sourceText: main.lines[0],
    notes: [],
  };
}

/** In lower case, with single blanks, and with no label or comment. Empty unless it may be an instruction. */
function statementIn(line: string): string {
  const code = line.slice(0, MAX_LINE_LENGTH).replace(/;.*|\/[/*].*|\s[#@]\s.*/, '');
  const text = code
    .replace(/^\s*[\w.$@]+:/, '')
    .trim()
    .replace(/\s+/g, ' ')
    .toLowerCase();
  return /^[a-z]/.test(text) && !/["=]|\bequ\b/.test(text) ? text : '';
}
