// The RAM that a program has numbered by hand, as far as its source and its code show.
import type { Assembly } from '../assembly';
import { referencesIn, type Expression } from '../expression';
import type { Image } from '../output';
import { declaredLength } from '../pragmas';
import type { Claim } from '../ram';
import type { SourceLine } from '../source';
import type { Entry } from '../symbol-table';
import { isAllocated, type BuiltIn, type Definition } from '../symbols';

/** Once the program is encoded. */
export function claimsOf(assembly: Assembly, images: readonly Image[]): Claim[] {
  const { symbols, library, report, job } = assembly;
  const { ram } = job.language;
  const derived = derivedFromVariables(symbols.definitions);
  const isByHand = (expression: Expression): boolean =>
    !referencesIn(expression).some(({ target }) => target && derived.has(target));
  const claim = (first: number, length: number, holder: string): Claim => ({ first, last: first + length - 1, holder });
  const names = symbols.definitions.filter(
    (each) =>
      (each.kind === 'constant' || each.kind === 'variable') &&
      !derived.has(each) &&
      (each.space ?? ram.space) === ram.space,
  );
  const named = [
    ...library.claims,
    ...names.flatMap((each) => {
      const length = declaredLength(each, ram.cellBits) ?? each.length ?? (each.kind === 'variable' ? 1 : 0);
      const part = library.partOf(each.token);
      return length > 0
        ? claim(each.value ?? 0, length, `'${each.name}'${part === undefined ? '' : ` of ${part}`}`)
        : [];
    }),
  ];
  const claims = [
    ...named,
    ...assembly.uses.reserved.map(({ at, address, length }) => claim(address, length, `line ${at.line.number}`)),
    // The library names what it keeps. Its bare numbers are the firmware's variables, in another bank.
    ...assembly.uses.ram
      .filter(({ expression }) => isByHand(expression) && !library.partOf(expression))
      .map(({ expression, length }) =>
        claim(report.attempt(() => assembly.value(expression)) ?? 0, length, `line ${expression.line.number}`),
      ),
  ];
  const buffers = pointedAt(
    assembly,
    images,
    names.filter((each) => each.kind === 'constant' && declaredLength(each, ram.cellBits) === undefined),
  );
  // With no size, a buffer is taken to reach to the next name in RAM.
  const starts = [...ram.kept, ...named].map(({ first }) => first);
  for (const { name, value = 0 } of buffers) {
    const end = starts.reduce((nearest, start) => (start > value ? Math.min(nearest, start) : nearest), ram.size);
    const isKept = ram.kept.some(({ first, last }) => value >= first && value <= last);
    if (!isKept)
      claims.push(claim(value, end - value, `'${name}', whose size a comment such as '; pocket: u8[8]' would give`));
  }
  return [...claims, ...(ram.implied?.(claims) ?? [])];
}

/** The variables of `.var`, and each constant whose value depends on one, such as `score_high = score+1`. */
function derivedFromVariables(definitions: readonly Entry[]): Set<Definition | BuiltIn> {
  const users = new Map<Definition | BuiltIn | undefined, Definition[]>();
  for (const definition of definitions) {
    for (const { target } of definition.expression ? referencesIn(definition.expression) : []) {
      const known = users.get(target);
      if (known) known.push(definition);
      else users.set(target, [definition]);
    }
  }
  const derived = new Set<Definition | BuiltIn>(definitions.filter(isAllocated));
  for (const each of derived) for (const user of users.get(each) ?? []) derived.add(user);
  return derived;
}

/** Those of the names that the code loads into a pointer. */
function pointedAt(
  { symbols, output, job }: Assembly,
  images: readonly Image[],
  names: readonly Definition[],
): Definition[] {
  const { ram } = job.language;
  const wanted = new Set<Definition | BuiltIn | undefined>(
    names.filter(({ value = -1 }) => value >= 0 && value < ram.size),
  );
  const uses = symbols.references.filter(({ target }) => wanted.has(target));
  const lines = new Set<SourceLine>(uses.map(({ token }) => token.line));
  const code = new Map(
    output.emissions
      .filter(({ at, kind }) => kind === 'code' && lines.has(at.line))
      .map((each) => [each.at.line, each]),
  );
  const loaded = uses.filter(({ token }) => {
    const emission = code.get(token.line);
    const bytes = images.find(({ space }) => space === emission?.section.kind.space)?.bytes;
    return emission && bytes && ram.pointsAt?.(token, (at) => bytes[at] ?? 0, emission.address);
  });
  const targets = new Set(loaded.map(({ target }) => target));
  return names.filter((each) => targets.has(each));
}
