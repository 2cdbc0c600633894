// The elements of a layout's SVG, and where in its text they stand.
import { Parser } from 'htmlparser2';
import { InputError } from './errors';

export type Attributes = Readonly<Partial<Record<string, string>>>;

export interface LayoutElement {
  readonly tag: string;
  readonly attributes: Attributes;
  /** Just past its opening tag. */
  readonly end: number;
  /** The text of its `title` child. */
  title: string;
}

/** Anything may follow, so that one cell can light several elements. */
const CELL_NAME = /^seg(\d+)[-_]com(\d+)/i;
/** Stands in for `id` on an element that the user named in some other way. */
export const PART = 'data-part';
/** The parser slows with depth, and no drawing comes near this. */
const MAX_DEPTH = 256;

export function cellNamed(name = ''): [segment: number, common: number] | undefined {
  const match = CELL_NAME.exec(name);
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

/** In order, so the first is the `svg`. */
export function elementsOf(text: string, path: string): LayoutElement[] {
  const refusal = (reason: string): InputError => new InputError(`the layout ${path} is not an SVG file: ${reason}`);
  const elements: LayoutElement[] = [];
  const open: LayoutElement[] = [];
  const parser: Parser = new Parser(
    {
      onopentag(tag, attributes: Attributes) {
        if (elements.length === 0 && tag !== 'svg') throw refusal('it does not start with an <svg> element');
        const element = { tag, attributes, end: parser.endIndex + 1, title: '' };
        elements.push(element);
        if (open.push(element) > MAX_DEPTH) {
          throw new InputError(`the layout ${path} may nest at most ${MAX_DEPTH} levels deep`);
        }
      },
      ontext(content) {
        if (open.length > 2 && open[open.length - 1].tag === 'title') open[open.length - 2].title += content;
      },
      onclosetag: () => void open.pop(),
    },
    { xmlMode: true },
  );
  parser.write(text);
  if (elements.length === 0) throw refusal('it has no <svg> element');
  if (open.length > 0) throw refusal('it ends before its </svg>');
  return elements;
}

/** The text with these attributes set. The elements must be in order. */
export function withAttributes(text: string, changes: readonly (readonly [LayoutElement, Attributes])[]): string {
  let changed = '';
  let done = 0;
  for (const [{ tag, attributes, end }, added] of changes) {
    // The parser leaves a file's own entities as they are, and Illustrator uses some.
    const written = Object.entries({ ...attributes, ...added }).map(
      ([name, value = '']) =>
        ` ${name}="${value.replace(/[<"]|&(?![a-z_]\w*;)/gi, (sign) => `&#${sign.charCodeAt(0)};`)}"`,
    );
    // No attribute of well-formed XML holds a `<`.
    const start = Math.max(done, text.lastIndexOf('<', end - 1));
    changed += `${text.slice(done, start)}<${tag}${written.join('')}${text[end - 2] === '/' ? '/>' : '>'}`;
    done = end;
  }
  return changed + text.slice(done);
}
