import { StatementError } from './diagnostics';
import { isUnusualBlank } from './pasted';
import type { Extent, SourceLine, Token } from './source';

const SPACE = 0x20;
const SEMICOLON = 0x3b;
const LAST_ASCII = 0x7f;
const NEXT_WORD = /[\w$.]{1,40}|[^]/uy;

/** A cursor over one line. Each method skips blanks first, and a `;` ends the statement. */
export class Scanner {
  at = 0;
  readonly text: string;

  constructor(readonly line: SourceLine) {
    this.text = line.text;
  }

  /** The next character, or '' at the end of the statement. */
  peek(): string {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (!isBlank(code)) return code === SEMICOLON ? '' : text[this.at];
    }
    return '';
  }

  /** Where the next token begins. */
  get start(): number {
    this.peek();
    return this.at;
  }

  get isAtEnd(): boolean {
    return this.peek() === '';
  }

  accept(text: string): boolean {
    this.peek();
    if (!this.text.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`'${text}'`);
  }

  expectEnd(): void {
    if (!this.isAtEnd) this.expected('the end of the line');
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): Token | undefined {
    if (!this.sees(pattern)) return undefined;
    const start = this.at;
    this.at = pattern.lastIndex;
    return this.since(start);
  }

  sees(pattern: RegExp): boolean {
    this.peek();
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  /** What `match` would take. */
  lookAhead(pattern: RegExp): string | undefined {
    return this.sees(pattern) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  since(start: number): Token {
    return { line: this.line, start, end: this.at, text: this.text.slice(start, this.at) };
  }

  /** Items separated by commas, up to the end of the statement. There may be none. */
  list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.isAtEnd) return items;
    do items.push(item());
    while (this.accept(','));
    this.expectEnd();
    return items;
  }

  expected(what: string): never {
    const { start, line } = this;
    const found = this.isAtEnd ? undefined : this.match(NEXT_WORD);
    if (found) fail(found, `expected ${what}, but found '${found.text}'`);
    fail({ line, start, end: start }, `expected ${what}, but the line ends`);
  }
}

export function fail(at: Extent, message: string): never {
  throw new StatementError(at, message);
}

export function textOf({ line, start, end }: Extent): string {
  return line.text.slice(start, end);
}

export function isBlank(code: number): boolean {
  return code <= SPACE || (code > LAST_ASCII && isUnusualBlank(String.fromCharCode(code)));
}
