// The real stack, entry by entry, with what put each there.
import type { Call } from '../../machine/call';
import { REMEMBERED_LEVELS } from '../../machine/call-stack';
import { locationText } from '../../machine/description';
import { hex, plural } from '../../machine/format';
import { callsInProgress } from '../departures';
import { routineName } from '../routines';
import type { Subject } from '../target';
import type { Item } from './item';

/** The top comes first. */
export function stackItems(subject: Subject): Item[] {
  const { calls } = subject.machine;
  const { real, notes } = calls;
  const frames = callsInProgress(subject).map((index) => calls.at(index));
  const top = real.level();
  const outermost = frames.length > 0 ? frames[0].level - real.sizeOf(frames[0].cause) : top;
  // A stack that a program has moved may lie anywhere, and after a state is loaded only its frames are known.
  const isKnown = notes.bottom > 0 && notes.bottom <= top;
  const bottom = real.bottom ?? (isKnown ? notes.bottom : Math.min(outermost, top));
  const depth = Math.max(0, top - bottom);
  const deepest = Math.min(
    Math.max(depth, notes.deepest - bottom),
    real.unit === 'level' ? (real.capacity ?? Infinity) : Infinity,
  );
  const room = real.capacity === undefined ? '' : ` of ${real.capacity}`;
  return [
    { name: 'In use', text: plural(depth, real.unit) + room },
    { name: 'Deepest', text: plural(deepest, real.unit) + room, summary: 'The most that has been in use' },
    ...Array.from({ length: Math.min(depth, REMEMBERED_LEVELS) }, (_, at) => entryItem(subject, frames, top - at)),
  ];
}

function entryItem(subject: Subject, frames: readonly Call[], level: number): Item {
  const { calls, description } = subject.machine;
  const { real } = calls;
  const home = real.homeOf(level);
  const name = typeof home === 'string' ? home : locationText(description, home);
  const value = `0x${hex(real.valueAt(level), real.entryBits / 4)}`;
  const origin = originOf(subject, frames, level);
  const memory = typeof home === 'string' ? undefined : home;
  return { name, text: origin ? `${value}: ${origin}` : value, expression: name, memory };
}

function originOf(subject: Subject, frames: readonly Call[], level: number): string | undefined {
  const { calls, description } = subject.machine;
  const call = frames.findLast((each) => level <= each.level && level > each.level - calls.real.sizeOf(each.cause));
  if (call) {
    const place = subject.placeText(call.site);
    if (call.cause >= 0) return `saved by the ${description.interrupts[call.cause].title} interrupt at ${place}`;
    return `return address of ${routineName(subject, call)}, called at ${place}`;
  }
  const pusher = calls.pusherOf(level);
  if (pusher === undefined) return undefined;
  const { mnemonic, operands } = subject.instructionAt(pusher);
  return `${mnemonic} ${operands} at ${subject.placeText(pusher)}`;
}
