import type { DebugProtocol } from '@vscode/debugprotocol';
import { compile } from '../../../core/debug/expression/compile';
import { briefText, resultText, type Radix } from '../../../core/debug/expression/display';
import { childNamed, type Item } from '../../../core/debug/views/item';
import { itemText, placeItem, scopesOf, spaceItem } from '../../../core/debug/views/variables';
import { contains } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { plural, printable } from '../../../core/machine/format';
import { spaceOf } from '../../../core/machine/location';
import type { Args } from '../args';
import { assign, placeOf, runAssignment } from '../../runtime/console/assigning';
import { completions, runCommand } from '../../runtime/console/console';
import { referenceOf } from '../references';
import type { Handlers, Adapter } from '../adapter';
import type { Viewpoint } from '../../runtime/console/command';

/** The most rows in one answer. */
const MAX_CELLS = 4096;

export const variableRequests: Handlers = {
  scopes(adapter, args) {
    const viewpoint = adapter.viewpoint(args);
    const { debuggee, code, macroArguments } = viewpoint;
    const scopes = scopesOf(adapter.session.debugger, debuggee, code, macroArguments).map((item) => ({
      name: item.name,
      variablesReference: adapter.items.create({ ...viewpoint, item }),
      presentationHint: item.isRegisters ? 'registers' : undefined,
      expensive: false,
    }));
    return { scopes };
  },

  variables(adapter, args) {
    const reference = args.get('variablesReference', 'integer');
    // The request crossed with a step. An error would flash in the view, which is about to ask again.
    if (adapter.items.isStale(reference)) return { variables: [] };
    const { item, ...viewpoint } = adapter.items.get(reference);
    const { filter } = args.raw;
    const start = Math.max(0, args.optional('start', 'integer') ?? 0);
    const wanted = args.optional('count', 'integer') ?? 0;
    const count = wanted > 0 ? wanted : Infinity;
    const named = filter === 'indexed' ? [] : (item.children?.().slice(start, start + count) ?? []);
    const { cells } = item;
    const length = cells && filter !== 'named' ? Math.min(count, cells.count - start) : 0;
    const items = cells ? cellRows(cells, start, length) : named;
    const radix = radixOf(adapter, args);
    return { variables: items.map((child) => describe(adapter, viewpoint, child, radix)) };
  },

  setVariable(adapter, args) {
    const { item, ...viewpoint } = adapter.items.get(args.get('variablesReference', 'integer'));
    const child = childNamed(item, args.get('name', 'string'));
    if (!child.place) throw new InputError(`'${child.name}' cannot be changed`);
    assign({ session: adapter.session, ...viewpoint }, child.place, args.get('value', 'string'));
    return describe(adapter, viewpoint, child, radixOf(adapter, args));
  },

  setExpression(adapter, args) {
    const viewpoint = adapter.viewpoint(args);
    const expression = args.get('expression', 'string');
    assign({ session: adapter.session, ...viewpoint }, placeOf(viewpoint, expression), args.get('value', 'string'));
    return evaluated(adapter, viewpoint, expression, radixOf(adapter, args));
  },

  evaluate(adapter, args) {
    const viewpoint = adapter.viewpoint(args);
    let expression = args.get('expression', 'string').trim();
    const { context = 'repl' } = args.raw;
    const radix = radixOf(adapter, args);
    if (context === 'repl') {
      const typed = { session: adapter.session, ...viewpoint };
      const reply = runCommand(typed, expression);
      const answer = (text: string): object => ({ result: printable(text), variablesReference: 0 });
      if (reply !== undefined) return typeof reply === 'string' ? answer(reply) : reply.then(answer);
      expression = runAssignment(typed, expression) ?? expression;
    }
    const { value, ...rest } = evaluated(adapter, viewpoint, expression, radix);
    const bare = (): string =>
      briefText(viewpoint.debuggee, compile(expression, viewpoint.debuggee, viewpoint.code), radix);
    return { ...rest, result: context === 'clipboard' ? bare() : value };
  },

  completions(adapter, args) {
    const { client } = adapter;
    const lines = args.get('text', 'string').split('\n');
    const line = args.optional('line', 'integer');
    const index = line === undefined ? 0 : Math.max(0, client.lineIn(line) - 1);
    const text = (lines[index] ?? '').slice(0, args.get('column', 'integer') - client.firstColumn);
    const { length, words } = completions(adapter.viewpoint(args).debuggee, text);
    // VS Code counts this from 0, whatever it has said of its columns.
    const start = [...lines.slice(0, index), text].join('\n').length - length;
    return { targets: words.map((word) => ({ ...word, start, length })) };
  },
};

/** A client that does not page may ask for too many cells at once. It gets ranges that it can expand. */
function cellRows(cells: NonNullable<Item['cells']>, start: number, length: number): Item[] {
  if (length <= MAX_CELLS) return Array.from({ length }, (_, index) => cells.at(start + index));
  return Array.from({ length: Math.ceil(length / MAX_CELLS) }, (_, range) => {
    const count = Math.min(MAX_CELLS, length - range * MAX_CELLS);
    const at = (index: number): Item => cells.at(start + range * MAX_CELLS + index);
    const { name, memory } = at(0);
    return { name: `${name}..${at(count - 1).name}`, text: plural(count, 'cell'), memory, cells: { count, at } };
  });
}

function radixOf({ session }: Adapter, args: Args): Radix {
  const { hex } = args.object('format').raw;
  const { radix } = session.debugger.stopEvaluator;
  return hex === true ? 16 : hex === false && radix === 16 ? 10 : radix;
}

function describe(adapter: Adapter, viewpoint: Viewpoint, item: Item, radix: Radix): DebugProtocol.Variable {
  const { debuggee } = viewpoint;
  const { name, summary, expression, memory, children, cells, place } = item;
  return {
    name,
    value: itemText(debuggee, item, radix),
    type: summary,
    evaluateName: expression,
    variablesReference: (children ?? cells) ? adapter.items.create({ ...viewpoint, item }) : 0,
    indexedVariables: cells?.count,
    memoryReference: memory === undefined ? undefined : referenceOf(debuggee, memory),
    presentationHint: place ? undefined : { attributes: ['readOnly'] },
  };
}

function evaluated(
  adapter: Adapter,
  viewpoint: Viewpoint,
  expression: string,
  radix: Radix,
): Omit<DebugProtocol.Variable, 'name'> {
  const { debuggee, code } = viewpoint;
  const result = compile(expression, debuggee, code);
  const text = resultText(debuggee, result, radix);
  const target = result.target?.();
  const memory = target !== undefined && contains(debuggee.machine.description, target) ? target : undefined;
  const plain =
    result.isSpace && memory !== undefined ? spaceItem(debuggee, spaceOf(memory)) : { name: expression, memory };
  const item = result.place ? placeItem(debuggee, expression, result.place()) : plain;
  const { type, variablesReference, indexedVariables, memoryReference } = describe(adapter, viewpoint, item, radix);
  return { value: text, type, variablesReference, indexedVariables, memoryReference };
}
