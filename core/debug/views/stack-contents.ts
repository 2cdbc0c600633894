// The real stacks, entry by entry, with what put each there.
import type { Call } from '../../machine/call';
import { locationText } from '../../machine/description';
import { hex, plural } from '../../machine/format';
import type { Location } from '../../machine/location';
import { REMEMBERED_LEVELS, type StackUse } from '../../machine/stack-use';
import { callsInProgress } from '../stepping/return-analysis';
import { routineName } from '../symbols/routines';
import type { Debuggee } from '../target';
import type { Item } from './item';

/** The top comes first. */
export function stackItems(debuggee: Debuggee): Item[] {
  const { calls, dataStack } = debuggee.machine;
  const frames = callsInProgress(debuggee).map((index) => calls.at(index));
  const items = contentsOf(debuggee, calls.use, frames);
  if (!dataStack) return items;
  const inner = contentsOf(debuggee, dataStack.use, []);
  return [...items, { name: `${dataStack.pointer} stack`, text: inner[0].text, children: () => inner }];
}

function contentsOf(debuggee: Debuggee, use: StackUse, frames: readonly Call[]): Item[] {
  const { shape, notes } = use;
  const top = shape.level();
  const outermost = frames.length > 0 ? frames[0].level - debuggee.machine.calls.real.sizeOf(frames[0].cause) : top;
  // A stack that a program has moved may lie anywhere, and after a state is loaded only its frames are known.
  const isKnown = notes.bottom > 0 && notes.bottom <= top;
  const bottom = shape.bottom ?? (isKnown ? notes.bottom : Math.min(outermost, top));
  const depth = Math.max(0, top - bottom);
  const deepest = Math.min(
    Math.max(depth, notes.deepest - bottom),
    shape.unit === 'level' ? (shape.capacity ?? Infinity) : Infinity,
  );
  const room = shape.capacity === undefined ? '' : ` of ${shape.capacity}`;
  return [
    { name: 'In use', text: plural(depth, shape.unit) + room },
    { name: 'Deepest', text: plural(deepest, shape.unit) + room, summary: 'The most that has been in use' },
    ...Array.from({ length: Math.min(depth, REMEMBERED_LEVELS) }, (_, at) =>
      entryItem(debuggee, use, frames, top - at),
    ),
  ];
}

function entryItem(debuggee: Debuggee, use: StackUse, frames: readonly Call[], level: number): Item {
  const { shape } = use;
  const home = shape.homeOf(level);
  const name = typeof home === 'string' ? home : locationText(debuggee.machine.description, home);
  const value = `0x${hex(shape.valueAt(level), shape.entryBits / 4)}`;
  const origin = callText(debuggee, frames, level) ?? pushText(debuggee, use.pusherOf(level));
  const memory = typeof home === 'string' ? undefined : home;
  return { name, text: origin ? `${value}: ${origin}` : value, expression: name, memory };
}

function callText(debuggee: Debuggee, frames: readonly Call[], level: number): string | undefined {
  const { calls, description } = debuggee.machine;
  const call = frames.findLast((each) => level <= each.level && level > each.level - calls.real.sizeOf(each.cause));
  if (!call) return undefined;
  const place = debuggee.placeText(call.site);
  if (call.cause >= 0) return `saved by the ${description.interrupts[call.cause].title} interrupt at ${place}`;
  return `return address of ${routineName(debuggee, call)}, called at ${place}`;
}

function pushText(debuggee: Debuggee, pusher: Location | undefined): string | undefined {
  if (pusher === undefined) return undefined;
  const { mnemonic, operands } = debuggee.instructionAt(pusher);
  return `${mnemonic} ${operands} at ${debuggee.placeText(pusher)}`;
}
