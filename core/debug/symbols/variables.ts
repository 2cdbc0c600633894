// What a source says of its variables beyond their addresses: their types, their extents, and where they are used.
import type { Build } from '../../asm/assemble';
import { declarationOn, declaredType } from '../../asm/pragmas';
import type { SourceLine, Token } from '../../asm/source';
import { isValue, type Definition } from '../../asm/symbols';
import type { DebugInfo, LineEntry, ProgramSymbol } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';

export type Variable = ProgramSymbol & {
  readonly kind: 'variable';
  /** The instructions that name it. */
  readonly uses?: readonly Location[];
};

interface Use {
  readonly token: Token;
  readonly location: Location;
}

/** The program, with all that its build tells about its variables. */
export function withVariables(program: DebugInfo, build: Build, machine: Machine): DebugInfo {
  const uses = usesByName(build);
  const definitions = new Map(build.index.definitions.filter(isValue).map((each) => [each.name, each]));
  const buffers = new Set<string>();
  const found = program.symbols.map((symbol): ProgramSymbol | Variable => {
    const definition = definitions.get(symbol.name);
    const own = uses.get(symbol.name) ?? [];
    const isPointedAt = symbol.kind !== 'label' && own.some((use) => loadsPointer(build, machine, use));
    if (isPointedAt || (symbol.kind === 'variable' && definition?.kind === 'label')) buffers.add(symbol.name);
    const declared = definition && declaration(definition, symbol, machine);
    if (symbol.kind !== 'variable' && !isPointedAt && !declared)
      return symbol.kind === 'constant' && own.length > 0 && own.every(isAdded)
        ? { ...symbol, isOffset: true }
        : symbol;
    return { length: 1, ...symbol, ...declared, kind: 'variable', uses: own.map(({ location }) => location) };
  });
  const extend = (symbol: ProgramSymbol | Variable): ProgramSymbol => {
    const isReserved = definitions.get(symbol.name)?.kind === 'variable';
    if (symbol.kind !== 'variable' || 'type' in symbol || isReserved || !buffers.has(symbol.name)) return symbol;
    return { ...symbol, length: Math.max(symbol.length, roomAfter(symbol, found, program.lines)) };
  };
  return { ...program, symbols: found.map(extend) };
}

function usesByName({ lines, statements, index }: Build): Map<string, Use[]> {
  const code = new Map<SourceLine, Location>();
  lines.forEach(({ kind, location }, at) => kind === 'code' && code.set(statements[at], location));
  const uses = new Map<string, Use[]>();
  for (const { token, target } of index.references) {
    const location = code.get(token.line);
    if (location === undefined || !target || !('kind' in target) || !isValue(target)) continue;
    const known = uses.get(target.name);
    if (known) known.push({ token, location });
    else uses.set(target.name, [{ token, location }]);
  }
  return uses;
}

function isAdded({ token: { line, start } }: Use): boolean {
  return line.text.slice(0, start).trimEnd().endsWith('+');
}

/** Whether the name is the address in an operand such as `#buffer` or `#buffer+7`, and that is then read through. */
function loadsPointer({ language }: Build, machine: Machine, { token, location }: Use): boolean {
  const { line, start, end } = token;
  if (!/#[\s(<]*$/.test(line.text.slice(0, start)) || !/^\s*[,+)]/.test(line.text.slice(end))) return false;
  const origin = location - offsetOf(location);
  return language.instructionSet.loadsPointer?.((at) => machine.peek(origin + at), offsetOf(location)) === true;
}

/** From a comment such as `; pocket: u8[8]`. The build has warned of one that is wrong. */
function declaration(
  definition: Definition,
  symbol: ProgramSymbol,
  machine: Machine,
): Pick<Variable, 'type' | 'length'> | undefined {
  const { file, number } = definition.token.line;
  const written = declarationOn(file.lines[number - 1]);
  if (!written || definition.shape) return undefined;
  const location =
    ('location' in symbol ? symbol.location : undefined) ?? machine.dataLocation(symbol.value, machine.pc);
  if (location === undefined) return undefined;
  try {
    return declaredType(written, definition, machine.description.spaces[spaceOf(location)].cellBits);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The cells up to the next name in the same memory, or up to the end of the data that it labels. */
function roomAfter(
  { value, location }: Variable,
  symbols: readonly ProgramSymbol[],
  lines: readonly LineEntry[],
): number {
  const start = location ?? value;
  let end = Infinity;
  const consider = (other: number | undefined): void => {
    if (other !== undefined && other > start && spaceOf(other) === spaceOf(start)) end = Math.min(end, other);
  };
  for (const other of symbols) {
    if (other.kind !== 'constant') consider(location === undefined && !other.location ? other.value : other.location);
  }
  if (location !== undefined) {
    for (const line of lines) if (line.kind === 'code') consider(line.location);
    const last = lines.findLast((line) => spaceOf(line.location) === spaceOf(location));
    if (last) consider(last.location + last.length);
  }
  return end === Infinity ? 1 : end - start;
}
