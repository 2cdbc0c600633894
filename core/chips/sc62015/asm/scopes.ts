import type { Token } from '../../../asm/source';
import { FatalError } from '../../../asm/diagnostics';
import { MAX_NESTING } from '../../../asm/limits';
import { fail } from '../../../asm/scanner';

interface Block {
  readonly opening: Token;
  /** What goes before the names in it, such as `draw.row.`. */
  readonly prefix: string;
}

/** The open LOCAL blocks, and XASM's rules for finding a name among them. */
export class Scopes {
  /** SCOPE_ON: a bare name may be one of an enclosing block. */
  seesOutwards = false;
  private readonly blocks: Block[] = [];
  private unnamed = 0;

  /** `builtIns` are lower case, and can be seen from any block. */
  constructor(private readonly builtIns: ReadonlySet<string>) {}

  open(opening: Token, name: string | undefined): void {
    if (this.blocks.length === MAX_NESTING) {
      throw new FatalError(opening, `LOCAL blocks may nest at most ${MAX_NESTING} levels deep`);
    }
    this.blocks.push({ opening, prefix: `${this.qualify(name ?? `local#${++this.unnamed}`)}.` });
  }

  /** Returns the token that opened the block. */
  close(closing: Token): Token {
    return this.blocks.pop()?.opening ?? fail(closing, `'${closing.text}' has no LOCAL block to close`);
  }

  expectAllClosed(): void {
    const opening = this.blocks.at(-1)?.opening;
    if (opening) fail(opening, `'${opening.text}' has no 'ENDL'`);
  }

  qualify(name: string): string {
    return this.prefixAt(this.blocks.length) + name;
  }

  lookup(written: string): string[] {
    const depth = this.blocks.length;
    const [first, ...rest] = written.split('!');
    if (first === '') return [rest.join('.')];
    if (first.startsWith('.')) {
      const level = depth - (first.length - 1);
      return level < 0 ? [] : [this.prefixAt(level) + rest.join('.')];
    }
    const path = [first, ...rest].join('.');
    const names = [this.qualify(path)];
    for (let level = depth - 1; this.seesOutwards && level >= 0; level--) names.push(this.prefixAt(level) + path);
    return this.builtIns.has(path.toLowerCase()) ? [...names, path] : names;
  }

  private prefixAt(level: number): string {
    return level === 0 ? '' : this.blocks[level - 1].prefix;
  }
}
