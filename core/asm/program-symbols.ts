// A build's names and lines, as the debugger has them.
import type { LineEntry, ProgramSymbol } from '../machine/debug-info';
import { locate } from '../machine/location';
import type { Assembly } from './assembly';
import type { SourceLine, Sources } from './source';
import { isValue, type Definition } from './symbols';

/** The program's own come before the library's. A private name that another module has too is qualified by its own. */
export function programSymbols({ symbols, library, job }: Assembly): ProgramSymbol[] {
  const definitions = symbols.definitions.filter(isValue);
  const moduleOf = moduleNames(job.sources);
  const owners = new Map<string, string>();
  const shared = new Set<string>();
  for (const { name, token } of moduleOf ? definitions : []) {
    const [key, module = ''] = [name.toLowerCase(), moduleOf?.(token.line)];
    if ((owners.get(key) ?? module) !== module) shared.add(key);
    owners.set(key, module);
  }
  const given = job.defines.filter(
    ({ name }) => !definitions.some((each) => each.name.toLowerCase() === name.toLowerCase()),
  );
  const own = given.map(({ name, value }): ProgramSymbol => ({ kind: 'constant', name, value, isLocal: false }));
  const shipped: ProgramSymbol[] = [];
  for (const definition of definitions) {
    const { name, token, isExported } = definition;
    const isAmbiguous = moduleOf && !isExported && shared.has(name.toLowerCase());
    const symbol = programSymbol(definition, isAmbiguous ? `${moduleOf(token.line)}.${name}` : name);
    if (library.partOf(token)) shipped.push({ ...symbol, isLibrary: true });
    else own.push(symbol);
  }
  return own.concat(shipped);
}

export function programLines({ output, job }: Assembly): { lines: LineEntry[]; statements: SourceLine[] } {
  const { lines, statements } = output.lineTable();
  const moduleOf = moduleNames(job.sources);
  return {
    statements,
    lines: moduleOf ? lines.map((line, at) => ({ ...line, module: moduleOf(statements[at]) })) : lines,
  };
}

/** Names the module through which a line is read, after its file. Undefined unless there are several. */
function moduleNames({ host, modulePaths }: Sources): ((line: SourceLine) => string) | undefined {
  if (modulePaths.length === 1) return undefined;
  const stems = modulePaths.map((path) =>
    host
      .nameOf(path)
      .toLowerCase()
      .replace(/\.[^.]*$/, '')
      .replace(/\W|^(?=\d)/g, '_'),
  );
  const names = stems.map((stem, index) => (stems.indexOf(stem) === index ? stem : `${stem}_${index + 1}`));
  return (line) => {
    let outermost = line;
    while (outermost.origin) outermost = outermost.origin.call.line;
    return names[modulePaths.indexOf(outermost.file.path)];
  };
}

function programSymbol(definition: Definition, name: string): ProgramSymbol {
  const { kind, token, value = 0, space, length, room, shape } = definition;
  const isLocal = definition.name !== token.text;
  const location = space === undefined ? undefined : locate(space, value);
  if (kind === 'label' && location !== undefined && length === undefined)
    return room ? { kind, name, value, isLocal, location, room } : { kind, name, value, isLocal, location };
  if (kind === 'constant' && length === undefined) return { kind, name, value, isLocal };
  const declared = shape && { ...shape, isAllocated: true };
  return { kind: 'variable', name, value, isLocal, length: Math.max(length ?? 1, room ?? 1), location, ...declared };
}
