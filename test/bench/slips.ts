// Drops or swaps one token at a time in the examples' lines, and lists what still builds, in silence, to other bytes.
// Run it as `npx tsx test/bench/slips.ts`; add `--all` to see each such line, and dialects' names to try only those.
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { buildSource } from '../../core/launch/launch';
import { ROOT } from '../support/files';

const SUBJECTS = [
  ['waterbear', 'vms-link'],
  ['aslc86k', 'vms-starter'],
  ['sega', 'vms-starter'],
  ['xasm', 'pc-e500-snake'],
  ['e500asm', 'pc-e500-starter'],
  ['em73880', 'em73880-clock'],
  ['sm5m2', 'sm5m2-starfall'],
];
/** A radix mark is a token of its own, since it is as easily forgotten. */
const TOKEN = /"[^"]*"|'[^']*'|\.?[a-z_][\w.]*|\d[\da-f]*?(?=[bh]\b)|\w+|\S/gi;

/** Each with what was done to it. Dropping a statement's only token is deleting a line, which is no slip. */
function* slipsOf(line: string): Generator<[kind: string, line: string]> {
  const [code] = line.split(';');
  const tokens = [...code.matchAll(TOKEN)].map(({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));
  for (const { text, start, end } of tokens.length > 1 ? tokens : []) {
    const what =
      /^[bh]$/i.test(text) && /\w/.test(code[start - 1]) ? 'a radix' : /^[\w.'"]/.test(text) ? 'a word' : `'${text}'`;
    yield [`drop ${what}`, code.slice(0, start) + code.slice(end)];
  }
  for (const [at, first] of tokens.entries()) {
    const second = tokens[at + 1]?.text === ',' ? tokens[at + 2] : tokens[at + 1];
    if (!second) continue;
    const between = code.slice(first.end, second.start);
    yield [
      between.includes(',') ? 'swap operands' : 'swap neighbours',
      code.slice(0, first.start) + second.text + between + first.text + code.slice(second.end),
    ];
  }
}

const named = process.argv.slice(2).filter((each) => each !== '--all');
for (const [dialect, example] of SUBJECTS.filter(([name]) => named.length === 0 || named.includes(name))) {
  const program = join(ROOT, 'examples', example, 'main.s');
  const saved = new FileHost(NODE).readText(program).text;
  const lines = (dialect === 'e500asm' ? saved.replace('pre_on', '').replaceAll("'", '"') : saved).split('\n');
  let text = '';
  const host = new (class extends FileHost {
    override readText(path: string) {
      return path === program ? { text, encoding: 'utf-8' as const } : super.readText(path);
    }
  })(NODE);
  const build = (source: string[]) => {
    text = source.join('\n');
    const { images, diagnostics } = buildSource({ program, dialect }, host).build;
    return {
      isSilent: diagnostics.length === 0,
      bytes: images.map(({ bytes, start }) => `${start} ${Buffer.from(bytes.subarray(start)).toString('hex')}`).join(),
    };
  };
  const right = build(lines);
  if (!right.isSilent) throw new Error(`${example} does not build cleanly as ${dialect}`);
  let tried = 0;
  const silent: string[] = [];
  for (const [at, line] of lines.entries()) {
    for (const [kind, slip] of slipsOf(line)) {
      tried++;
      const { isSilent, bytes } = build(lines.with(at, slip));
      if (isSilent && bytes !== right.bytes)
        silent.push(`  ${kind}: ${line.split(';')[0].trim()}  ->  ${slip.trim()}`.replace(/(?<=\S) {3,}/g, ' '));
    }
  }
  console.log(`${dialect}, ${example}: ${silent.length} of ${tried} slips build in silence to other bytes`);
  if (process.argv.includes('--all')) console.log([...new Set(silent)].sort().join('\n'));
}
