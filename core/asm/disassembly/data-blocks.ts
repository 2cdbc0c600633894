// Divides the bytes between instructions into tables, pictures, texts and plain data.
import type { CodeDataLog, TableEntry } from './code-finder';
import type { Read } from './idioms';

/** Lines that a chip writes itself, such as a header's field or a gap. */
export interface Layout {
  readonly lines: readonly string[];
  readonly length: number;
}

/** One line's worth. */
export type DataBlock = { readonly offset: number; readonly length: number } & (
  | { readonly kind: 'data' | 'text' | 'picture' }
  | { readonly kind: 'table'; readonly entry: TableEntry }
  | ({ readonly kind: 'layout' } & Layout)
);

export interface DataKnowledge {
  readonly read: Read;
  readonly quote: string;
  readonly tableEntries: ReadonlyMap<number, TableEntry>;
  readonly drawn: CodeDataLog['drawn'];
  /** For the data at an offset. It may stand for at most `room` bytes. */
  readonly layout: ((offset: number, room: number) => Layout | undefined) | undefined;
}

const BYTES_PER_LINE = 8;
const CHARACTERS_PER_LINE = 64;
const DOTS_PER_BYTE = 8;
const PRINTABLE = /[A-Za-z\d ][ -~]{3,}/g;
/** Pictures are full of printable bytes too, but seldom of three different letters in one case with a vowel among them. */
const WORD =
  /(?=[A-Z]{0,2}[AEIOU])([A-Z])(?!\1)([A-Z])(?!\1|\2)[A-Z]|(?=[a-z]{0,2}[aeiou])([a-z])(?!\3)([a-z])(?!\3|\4)[a-z]/;
const LEAST_SHARE_OF_LETTERS = 0.8;

/** No label lies inside the range. */
export function dataBlocks(known: DataKnowledge, from: number, to: number): DataBlock[] {
  const texts = textsIn(known, from, to);
  const specialAt = (offset: number): DataBlock | undefined => {
    const entry = known.tableEntries.get(offset);
    if (entry && offset + entry.table.size <= to) return { kind: 'table', offset, length: entry.table.size, entry };
    const layout = known.drawn?.has(offset) ? undefined : known.layout?.(offset, to - offset);
    if (layout) return { kind: 'layout', offset, ...layout };
    const length = texts.get(offset);
    return length ? { kind: 'text', offset, length } : pictureRowAt(known, offset, to);
  };
  const blocks: DataBlock[] = [];
  for (let offset = from; offset < to; offset += blocks[blocks.length - 1].length) {
    const special = specialAt(offset);
    let length = 1;
    while (!special && length < BYTES_PER_LINE && offset + length < to && !specialAt(offset + length)) length++;
    blocks.push(special ?? { kind: 'data', offset, length });
  }
  return blocks;
}

function pictureRowAt({ drawn }: DataKnowledge, offset: number, to: number): DataBlock | undefined {
  const first = drawn?.get(offset);
  if (first === undefined) return undefined;
  let length = 1;
  while (offset + length < to && drawn?.get(offset + length) === first + length * DOTS_PER_BYTE) length++;
  return { kind: 'picture', offset, length };
}

/** The length of each line of text, by offset. A 0 that follows a text belongs to its last line. */
function textsIn({ read, quote, drawn, tableEntries }: DataKnowledge, from: number, to: number): Map<number, number> {
  let characters = '';
  for (let at = from; at < to; at++) {
    const character = String.fromCharCode(read(at));
    const isOther = character === quote || character === '\\' || drawn?.has(at) === true || tableEntries.has(at);
    characters += isOther ? '\n' : character;
  }
  const texts = new Map<number, number>();
  for (const { 0: text, index } of characters.matchAll(PRINTABLE)) {
    const letters = text.replace(/[^A-Za-z\d .,!?:'-]/g, '').length;
    if (letters < text.length * LEAST_SHARE_OF_LETTERS || !WORD.test(text)) continue;
    const end = text.length + (characters[index + text.length] === '\0' ? 1 : 0);
    for (let at = 0; at < text.length; at += CHARACTERS_PER_LINE)
      texts.set(from + index + at, text.length - at > CHARACTERS_PER_LINE ? CHARACTERS_PER_LINE : end - at);
  }
  return texts;
}
