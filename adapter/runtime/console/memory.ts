// Searching memory, filling it, and drawing it.
import { watchedRange } from '../../../core/debug/breakpoints/watched-range';
import { compile } from '../../../core/debug/expression/compile';
import { placeText } from '../../../core/debug/expression/display';
import { COMPARISONS, findCells, NarrowingSearch } from '../../../core/debug/views/memory-search';
import type { Debuggee } from '../../../core/debug/target';
import { bitPicture, cellName, MAX_PICTURE_DOTS } from '../../../core/debug/views/memory';
import { locationText, type Space } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { spaceOf } from '../../../core/machine/location';
import { encodeText, fitted } from '../../../core/machine/value-types';
import { named } from '../actions';
import { clause, count, operands, required, type Command, type Context } from './command';

const MAX_LISTED = 32;
const MAX_PATTERN_CELLS = 256;

/** Each unit's search lasts as long as its run. */
const searches = new WeakMap<Debuggee, NarrowingSearch>();

/** The one that is named, or else those that `suits` accepts. */
function spacesFor({ machine }: Debuggee, name: string | undefined, suits: (space: Space) => boolean): number[] {
  const { spaces } = machine.description;
  const chosen = name === undefined ? spaces.filter(suits) : [named(spaces, name, 'memory space')];
  return chosen.map((space) => spaces.indexOf(space));
}

/** A number is one cell, and a text a byte for each character. */
function cellsOf({ debuggee, code }: Context, operand: string, cellBits: number): number[] {
  const { text, value } = compile(operand, debuggee, code);
  if (!text) return [fitted(value(), cellBits)];
  if (text() === '') throw new InputError('the text is empty');
  return encodeText(text(), cellBits);
}

/** Undefined matches any cell. A number that is too wide for the cells matches none. */
function patternOf(context: Context, wanted: string, cellBits: number): (number | undefined)[] {
  return operands(wanted).flatMap((operand = '') => {
    if (operand === '?') return [undefined];
    const isText = compile(operand, context.debuggee, context.code).text !== undefined;
    return cellsOf(context, operand, isText && cellBits === 4 ? 4 : 8);
  });
}

function find(context: Context, rest: string): string {
  const { machine } = context.debuggee;
  const [wanted, space] = clause(required(rest, 'some bytes or a "text"'), 'in');
  if (patternOf(context, wanted, 8).length > MAX_PATTERN_CELLS)
    throw new InputError(`a pattern may have at most ${MAX_PATTERN_CELLS} cells`);
  const lines: string[] = [];
  // The list is cut short, so the user's memory is searched before the firmware.
  const remoteness = (index: number): number =>
    machine.description.spaces[index].holdsVariables ? 0 : index === spaceOf(context.debuggee.home) ? 1 : 2;
  const spaces = spacesFor(context.debuggee, space, () => true).sort((a, b) => remoteness(a) - remoteness(b));
  for (const index of spaces) {
    const pattern = patternOf(context, wanted, machine.description.spaces[index].cellBits);
    for (const location of findCells(machine, index, pattern)) {
      if (lines.length === MAX_LISTED) return [...lines, "(and more; narrow it with 'in SPACE')"].join('\n');
      lines.push(
        `${locationText(machine.description, location)}  ${cellName(context.debuggee, location, context.code)}`.trimEnd(),
      );
    }
  }
  return lines.join('\n') || 'It is nowhere in memory.';
}

function fill(context: Context, rest: string): string {
  const { session, debuggee, code } = context;
  const { description } = debuggee.machine;
  const [place, wanted, ...given] = operands(rest);
  const length = count(context, required(wanted, 'a place, a count and a value'), 1, 0x100000);
  const { location } = watchedRange(debuggee, code, required(place, 'a place'), length);
  const { cellBits } = description.spaces[spaceOf(location)];
  required(given[0], 'a value');
  const pattern = given.flatMap((operand = '') => cellsOf(context, operand, cellBits));
  const values = Array.from({ length }, (_, at) => pattern[at % pattern.length]);
  session.input(debuggee.index, { kind: 'memory', location, values });
  session.listener.edited?.();
  return `Filled ${plural(length, 'cell')} from ${locationText(description, location)}.`;
}

function search(context: Context, rest: string): string {
  const { debuggee, session } = context;
  const [word, space] = rest.split(/\s+/) as (string | undefined)[];
  const comparison = Object.entries(COMPARISONS).find(([name]) => name === rest)?.[1];
  const earlier = word === 'new' ? undefined : searches.get(debuggee);
  if (comparison && !earlier) throw new InputError("there is nothing to compare with yet; begin with 'search new'");
  const spaces = (): number[] =>
    spacesFor(debuggee, word === 'new' ? space : undefined, (each) => each.holdsVariables === true);
  const value = rest === '' || word === 'new' || comparison ? undefined : cellsOf(context, rest, 8)[0];
  const current = earlier ?? new NarrowingSearch(debuggee.machine, spaces());
  searches.set(debuggee, current);
  const test = comparison ?? (value === undefined ? undefined : (_: number, now: number): boolean => now === value);
  const isNarrowed = !test || current.narrow(test);
  const { candidates } = current;
  const listed = Array.from(candidates.length <= MAX_LISTED ? candidates : [], (location) => {
    const text = placeText(debuggee, { kind: 'memory', location, length: 1 }, session.debugger.stopEvaluator.radix);
    return `${text}  ${cellName(context.debuggee, location, context.code)}`.trimEnd();
  });
  const advice =
    listed.length === 0 ? "; run on, and then say 'search changed', 'same', 'up', 'down' or a value." : ':';
  return [
    `${isNarrowed ? '' : 'None passes, so all are kept. '}${plural(candidates.length, 'candidate')}${advice}`,
    ...listed,
  ].join('\n');
}

function picture(context: Context, rest: string): string {
  const isUpright = /[\s,]upright$/.test(rest);
  const [place, ...sides] = operands(rest.replace(/[\s,]+upright$/, ''));
  const { location } = watchedRange(context.debuggee, context.code, required(place, 'a place'));
  const [width, height] = [0, 1].map((side) => count(context, sides[side], 8, MAX_PICTURE_DOTS));
  return bitPicture(context.debuggee, location, { width, height, isUpright }).join('\n');
}

export const MEMORY_COMMANDS: readonly Command[] = [
  {
    usage: 'picture PLACE [WIDTH] [HEIGHT] [upright]',
    summary: 'Draw memory as dots. With upright, each cell is a column.',
    run: picture,
  },
  {
    usage: 'find BYTES|"TEXT" [in SPACE]',
    summary: 'List where they lie in memory. ? stands for any byte.',
    run: find,
  },
  { usage: 'fill PLACE COUNT VALUE', summary: 'Fill memory with a value, or with several in turn.', run: fill },
  {
    usage: 'search new|changed|same|up|down|VALUE',
    summary: 'Find a variable, by keeping the cells that have done so since the last search.',
    choices: () => ['new', ...Object.keys(COMPARISONS)],
    run: search,
  },
];
