// Warns of a `pocket:` comment that means nothing, which would otherwise be ignored.
import type { Build } from '../asm/assemble';
import type { Diagnostic } from '../asm/diagnostics';
import { MAX_DIAGNOSTICS } from '../asm/limits';
import { declarationOn, declaredType, settingsOn, type Declaration } from '../asm/pragmas';
import type { SourceFile } from '../asm/source';
import { isValue, type Definition } from '../asm/symbols';
import type { MachineDescription } from '../machine/description';
import { InputError } from '../machine/errors';
import { didYouMean } from '../machine/format';
import { isTypeName } from '../machine/value-types';

const SETTING_NAMES = ['machine', 'dialect', 'buttons', 'source'];

interface Fault {
  readonly start: number;
  readonly end: number;
  readonly message: string;
}

export function pragmaWarnings({ sources, index }: Build, description: MachineDescription): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  for (const file of sources.files.values()) {
    if (!file.hasPragmas) continue;
    const definitionOn = definitionsIn(file, index.definitions);
    file.lines.forEach((text, at) => {
      if (!text.includes(':') || !/pocket:/i.test(text) || warnings.length >= MAX_DIAGNOSTICS) return;
      for (const { start, end, message } of faultsOn(text, definitionOn(at + 1), description)) {
        const span = { file: file.path, line: at + 1, column: start + 1, length: end - start };
        warnings.push({ ...span, severity: 'warning', message, sourceText: text, notes: [] });
      }
    });
  }
  return warnings;
}

/** By line number. Most files never ask. */
function definitionsIn(file: SourceFile, all: readonly Definition[]): (line: number) => Definition | undefined {
  let byLine: Map<number, Definition> | undefined;
  const isOwn = (each: Definition): boolean =>
    (isValue(each) || each.kind === 'field') && each.token.line.file === file;
  return (line) => (byLine ??= new Map(all.filter(isOwn).map((each) => [each.token.line.number, each]))).get(line);
}

function faultsOn(text: string, definition: Definition | undefined, description: MachineDescription): Fault[] {
  const settings = settingsOn(text);
  const declaration = declarationOn(text);
  if (declaration && !settings.some(({ start }) => start === declaration.start)) {
    const message = declarationFault(text, declaration, definition, description);
    return message === undefined ? [] : [{ ...declaration, message: `${message}; the comment is ignored` }];
  }
  return settings
    .filter(({ name }) => !SETTING_NAMES.includes(name))
    .map(({ name, start }) => {
      const advice = didYouMean(name, SETTING_NAMES) || `; there are ${SETTING_NAMES.join(' and ')}`;
      return { start, end: start + name.length, message: `'${name}' is not a setting${advice}` };
    });
}

function declarationFault(
  text: string,
  declaration: Declaration,
  definition: Definition | undefined,
  { spaces }: MachineDescription,
): string | undefined {
  const { type, start } = declaration;
  // Words that only happen to end in "pocket:" are no declaration.
  if (!isTypeName(type) && !(definition && /;\s*pocket:\s*$/i.test(text.slice(0, start)))) return undefined;
  // A line with more than a comment may be in a part that is not assembled.
  if (!definition) return /^\s*;\s*pocket:/i.test(text) ? "a type goes on the line of its variable's name" : undefined;
  if (definition.shape) return `'.var' takes its type after the name, as in '.var ${definition.token.text} ${type}'`;
  const { cellBits } = spaces[definition.space ?? spaces.findIndex((space) => space.holdsVariables)];
  try {
    declaredType(declaration, definition, cellBits);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
