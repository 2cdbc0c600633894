// The assembler replaces a macro's parameters as text, and so has no symbols for them. An editor needs some.
import type { Build } from '../../core/asm/assemble';
import type { Macro } from '../../core/asm/macros';
import type { SourceFile, SourceLine, Token } from '../../core/asm/source';
import type { Definition } from '../../core/asm/symbols';
import { shapeOf } from './line-shape';

const WORD = /%?[\w.$]+/g;

/** Every mention of a parameter in a file, with the definition first. */
export function parametersIn({ index, dialect }: Build, file: SourceFile): [Token, Definition][] {
  const macros = index.definitions.filter(
    (each): each is Macro => each.kind === 'macro' && each.token.line.file === file && !each.token.line.pieces,
  );
  return macros.flatMap(({ name, token: heading, parameters = [], body }) => {
    const declared = tokensOf(heading.line, WORD).filter(
      ({ start, text }) => start > heading.start && parameters.some((each) => isSame(each, text)),
    );
    if (declared.length === 0) return [];
    const definitions = declared.map((token): Definition => ({
      kind: 'parameter',
      name: `${name}.${token.text}`,
      token,
      value: undefined,
    }));
    const longestFirst = parameters.toSorted((a, b) => b.length - a.length);
    const pattern = dialect.hasSubstringParameters ? new RegExp(longestFirst.join('|'), 'g') : WORD;
    return [...declared, ...body.flatMap((line) => tokensOf(line, pattern))].flatMap((token) => {
      const definition = definitions.find((each) => isSame(each.token.text, token.text));
      return definition ? [[token, definition] as [Token, Definition]] : [];
    });
  });
}

const isSame = (first: string, second: string): boolean => first.toLowerCase() === second.toLowerCase();

function tokensOf(line: SourceLine, pattern: RegExp): Token[] {
  const { code } = shapeOf(line.text, () => true);
  return Array.from(code.matchAll(pattern), ({ 0: text, index: start }) => ({
    line,
    start,
    end: start + text.length,
    text,
  }));
}
