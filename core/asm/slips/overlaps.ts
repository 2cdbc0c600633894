// Variables that are numbered by hand, and that share their cells with another or with a pointer.
import { hex, plural } from '../../machine/format';
import { cellName } from '../../machine/value-types';
import type { Assembly } from '../assembly';
import { note, type Replacement } from '../diagnostics';
import { baseOf, referencesIn } from '../expression';
import { declaredLength } from '../pragmas';
import type { Entry } from '../symbol-table';
import { isAllocated } from '../symbols';

/** Names that say that the variable is the pointer. */
const POINTER_NAME = /r\d|reg|ptr|point|ind|addr|^p[xy]$/i;

interface Placed {
  readonly definition: Entry;
  readonly first: number;
  /** Undefined unless `ds` or a comment gives it. */
  readonly length: number | undefined;
}

/** Once the program is encoded. */
export function checkOverlaps(assembly: Assembly): void {
  const { symbols, library, job } = assembly;
  const { space, cellBits } = job.language.ram;
  const bySpace = new Map<number, Placed[]>();
  for (const definition of symbols.definitions) {
    const { kind, value = 0, token } = definition;
    if (definition.length === undefined && !token.line.file.hasPragmas) continue;
    if ((kind !== 'constant' && kind !== 'variable') || definition.isRedefinable || isAllocated(definition)) continue;
    const length = declaredLength(definition, cellBits) ?? (kind === 'variable' ? definition.length : undefined);
    if ((length ?? definition.length) === undefined || library.partOf(token)) continue;
    const placed = bySpace.get(definition.space ?? space) ?? [];
    placed.push({ definition, first: value, length });
    bySpace.set(definition.space ?? space, placed);
  }
  for (const placed of bySpace.values())
    checkNeighbours(
      assembly,
      placed.toSorted((a, b) => a.first - b.first),
    );
  checkPointers(assembly, bySpace.get(space) ?? []);
}

function checkNeighbours({ report, job }: Assembly, sorted: readonly Placed[]): void {
  const { cellBits, isBanked } = job.language.ram;
  const endOf = ({ first, length = 0 }: Placed): number => first + length;
  let widest: Placed | undefined;
  for (const each of sorted) {
    const { definition, first } = each;
    // A name that is defined from another is a part of it on purpose. What `ds` reserves may be in different banks.
    const isPart =
      definition.expression !== undefined &&
      referencesIn(definition.expression).some(
        ({ target }) => target && 'kind' in target && (target.kind === 'variable' || target === widest?.definition),
      );
    const mayBeApart = isBanked && definition.kind === 'variable' && widest?.definition.kind === 'variable';
    if (widest && first > widest.first && first < endOf(widest) && !isPart && !mayBeApart) {
      const other = widest.definition;
      const extent = `${plural(widest.length ?? 0, cellName(cellBits))} from ${hex(widest.first)}h`;
      const advice = `declare it with '.var', or define it as ${other.name}+${first - widest.first} if that is meant`;
      const message = `'${definition.name}', at ${hex(first)}h, lies inside '${other.name}', which has ${extent}; ${advice}`;
      report.add(
        'warning',
        definition.token,
        message,
        [note(other.token, 'that is defined here')],
        asVariable(definition, each.length),
      );
    }
    if (!widest || endOf(each) > endOf(widest)) widest = each;
  }
}

/** A variable on a pointer that the program sets by another name, or by its number. */
function checkPointers(assembly: Assembly, variables: readonly Placed[]): void {
  const { uses, report } = assembly;
  const onPointers = variables.filter(({ first, length = 1 }) =>
    [...uses.pointers.keys()].some((cell) => cell >= first && cell < first + length),
  );
  if (onPointers.length === 0) return;
  const operands = uses.ram.map(({ expression }) => ({
    name: baseOf(expression),
    address: report.attempt(() => assembly.value(expression)),
  }));
  const named = new Set(operands.map(({ name }) => name));
  for (const [cell, pointer] of uses.pointers) {
    const users = new Set(operands.filter(({ address }) => address === cell).map(({ name }) => name));
    for (const { definition, first, length = 1 } of onPointers) {
      const isShared = users.size > Number(users.has(definition));
      if (
        cell < first ||
        cell >= first + length ||
        !isShared ||
        !named.has(definition) ||
        POINTER_NAME.test(definition.name)
      )
        continue;
      const message = `'${definition.name}' ${cell === first ? 'is at' : 'reaches'} ${hex(cell)}h, which holds the pointer ${pointer} that the program uses; declare it with '.var', which keeps clear of the pointers`;
      report.add('warning', definition.token, message, [], asVariable(definition, length));
    }
  }
}

/** Its line as a `.var`, where that needs no type. */
function asVariable({ token }: Entry, length = 1): Replacement[] {
  const { line } = token;
  const [code] = line.text.split(';', 1);
  if (/pocket:/i.test(line.text) || !/^\s*[\w.$]+:?\s*(?:=|\.?equ\s|ds\s)/i.test(code)) return [];
  return [
    {
      at: { line, start: 0, end: code.trimEnd().length },
      text: `        .var ${token.text}${length > 1 ? ` [${length}]` : ''}`,
    },
  ];
}
