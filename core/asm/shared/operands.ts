// Operands that start with a name: the name alone, `defined()`, `sizeof()`, or a member such as `enemies[1].y`.
import { didYouMean } from '../../machine/format';
import { cellsOfShape, shapeText, type Shape } from '../../machine/value-types';
import type { Assembly } from '../assembly';
import { parseExpression, referencesIn, type Expression, type Link } from '../expression';
import { fail, textOf, type Scanner } from '../scanner';
import type { Token } from '../source';
import type { Definition, Reference } from '../symbols';
import type { Types } from './types';

const FIELD = /\.[a-z_][\w$]*/iy;

/** What a member turned out to be. Its value is an ordinary sum. */
interface Member {
  readonly value: Expression;
  readonly shape: Shape | undefined;
}

interface Context {
  readonly assembly: Assembly;
  readonly types: Types;
}

type Step = Token | Expression;

export function namedOperand(context: Context, name: Token, scanner: Scanner, depth: number): Expression {
  const { assembly } = context;
  const next = scanner.text[name.end];
  if (next === '[' || next === '.' || name.text.includes('.', 1)) return member(context, name, scanner, depth).value;
  const call = scanner.peek() === '(' ? CALLS.get(name.text.toLowerCase()) : undefined;
  scanner.at = name.end;
  if (!call) return symbol(name, assembly.refer(name));
  scanner.expect('(');
  const result = call(context, scanner.match(assembly.syntax.name) ?? scanner.expected('a name'), scanner, depth);
  scanner.expect(')');
  const { line, start } = name;
  return typeof result === 'number' ? { kind: 'number', line, start, end: scanner.at, value: result } : result;
}

const CALLS = new Map<string, (context: Context, name: Token, scanner: Scanner, depth: number) => number | Expression>([
  [
    'defined',
    ({ assembly }, name) => {
      assembly.refer(name);
      return Number(assembly.isDefined(name.text) || assembly.reader.isDefined?.(name.text) === true);
    },
  ],
  [
    'sizeof',
    (context, name, scanner, depth) => {
      const builtIn = context.types.builtIn(name);
      const { shape, value } = builtIn
        ? { shape: builtIn, value: undefined }
        : member(context, name, scanner, depth, true);
      return shape ? cellsOfShape(shape) : (value ?? 0);
    },
  ],
]);

function symbol({ line, start, end }: Token, reference: Reference): Expression {
  return { kind: 'symbol', line, start, end, reference };
}

/** An operand whose error comes only when its value is needed, since a later pass may know the type. */
function faulty(at: Token, fault: string): Member {
  return { value: symbol(at, { token: at, keys: [], target: undefined, fault }), shape: undefined };
}

function member(context: Context, name: Token, scanner: Scanner, depth: number, isForSize = false): Member {
  const { assembly } = context;
  const dot = name.text.indexOf('.', name.text.lastIndexOf('!') + 2);
  const root = dot < 0 ? name : { ...name, end: name.start + dot, text: name.text.slice(0, dot) };
  const steps = readSteps(assembly, root, scanner, depth);
  // A dot may also be part of a name, as in `main.loop`.
  const mayBePlain = scanner.at <= name.end && !isForSize;
  scanner.at = Math.max(scanner.at, name.end);
  const whole = scanner.since(name.start);
  const definition = context.types.find(root);
  if (
    mayBePlain &&
    !(definition?.members?.has(fieldKey(steps.at(0))) && !assembly.symbols.findEither(assembly.keysOf(name.text)))
  ) {
    const reference = assembly.refer(name);
    if (definition && steps.length > 0) reference.fault = noField(root.text, definition, fieldKey(steps[0]));
    return { value: symbol(name, reference), shape: undefined };
  }
  if (!definition) {
    assembly.refer(root);
    const advice = assembly.isDefined(root.text)
      ? `has no type; declare it with '.var'`
      : "is not declared by '.var', '.struct' or '.enum'";
    return faulty(whole, `'${root.text}' ${advice}`);
  }
  return follow(assembly, whole, root, definition, steps);
}

function readSteps(assembly: Assembly, root: Token, scanner: Scanner, depth: number): Step[] {
  const steps: Step[] = [];
  for (scanner.at = root.end; ;) {
    const next = scanner.text[scanner.at];
    const field = next === '.' ? scanner.match(FIELD) : undefined;
    if (field) steps.push({ ...field, start: field.start + 1, text: field.text.slice(1) });
    else if (next !== '[') return steps;
    else {
      scanner.at++;
      steps.push(parseExpression(scanner, assembly, 0, depth + 1));
      scanner.expect(']');
    }
  }
}

function fieldKey(step: Step | undefined): string {
  return step && !('kind' in step) ? step.text.toLowerCase() : '';
}

function noField(owner: string, { members, shape }: Pick<Definition, 'members' | 'shape'>, field: string): string {
  if (!members) return `'${owner}' is ${shape ? `of the type ${shapeText(shape)}` : 'a constant'}, which has no fields`;
  const names = Array.from(members.values(), ({ token }) => token.text);
  return `${shape?.type.name} has no '${field}'${didYouMean(field, names) || `; it has ${names.slice(0, 12).join(', ')}`}`;
}

function follow(assembly: Assembly, whole: Token, root: Token, definition: Definition, steps: readonly Step[]): Member {
  const use = (token: Token, target: Definition): Reference => {
    const reference = { token, keys: [], target };
    assembly.symbols.references.push(reference);
    return reference;
  };
  const terms: Expression[] = [];
  if (definition.kind === 'type') use(root, definition);
  else terms.push(symbol(root, assembly.refer(root)));
  let { shape, members } = definition;
  let { end } = root;
  for (const step of steps) {
    const owner = textOf({ ...whole, end });
    if ('kind' in step) {
      if (!shape) return faulty(whole, `'${owner}' is a constant, and not an array`);
      const element = elementOf(shape);
      if (!element) return faulty(whole, `'${owner}' is of the type ${shapeText(shape)}, and not an array`);
      // A variable's name is its address, and not what it holds.
      if (
        referencesIn(step).some(
          ({ token }) => assembly.symbols.findEither(assembly.keysOf(token.text))?.kind === 'variable',
        )
      )
        return faulty(
          whole,
          `an index must be a constant, and '${textOf(step)}' is a variable; reach the element through a pointer`,
        );
      terms.push(scaled(step, owner, element.count, element.cells));
      shape = element.shape;
      end = whole.line.text.indexOf(']', step.end) + 1;
    } else {
      const field = members?.get(fieldKey(step));
      if (!field) return faulty(whole, noField(owner, { members, shape }, step.text));
      if (shape?.count !== undefined)
        return faulty(whole, `'${owner}' is an array; give an index, as in ${owner}[0].${step.text}`);
      terms.push(symbol(step, use(step, field)));
      ({ shape, members } = field);
      ({ end } = step);
    }
  }
  const [first = { ...root, kind: 'number', value: 0 }, ...rest] = terms;
  const links = rest.map((operand): Link => ({ symbol: '+', apply: (a, b) => a + b, operand }));
  const { line, start } = whole;
  return { value: { kind: 'chain', line, start, end: whole.end, first, links }, shape };
}

/** Digits and texts are indexed by the cell. */
function elementOf({ type, count }: Shape): { shape: Shape; count: number; cells: number } | undefined {
  if (count !== undefined) return { shape: { type }, count, cells: type.cells };
  if (type.kind !== 'bcd' && type.kind !== 'text') return undefined;
  return {
    shape: { type: { ...type, name: `u${type.cellBits}`, kind: 'unsigned', cells: 1 } },
    count: type.cells,
    cells: 1,
  };
}

function scaled(index: Expression, array: string, count: number, cells: number): Expression {
  const apply = (value: number): number => {
    if (value >= 0 && value < count) return value * cells;
    const written = index.kind === 'number' ? `the index ${value}` : `the index '${textOf(index)}' is ${value}, which`;
    fail(index, `${written} is out of range: '${array}' has the elements 0 to ${count - 1}`);
  };
  const { line, start, end } = index;
  return { kind: 'unary', line, start, end, apply, operand: index };
}
