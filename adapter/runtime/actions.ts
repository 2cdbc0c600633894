// What both the panel and the console can do to a unit.
import { originOfDot } from '../../core/debug/history/origin';
import type { Debuggee } from '../../core/debug/target';
import { frameLength, locationText } from '../../core/machine/description';
import { InputError } from '../../core/machine/errors';
import { didYouMean } from '../../core/machine/format';
import type { Location } from '../../core/machine/location';
import type { Session } from './session';

/** Finds one of a machine's buttons, switches, spaces or rules, in any case. */
export function named<Item extends { name: string }>(items: readonly Item[], name: string, what: string): Item {
  const item = items.find((candidate) => candidate.name === name.toLowerCase());
  if (item) return item;
  const names = items.map((each) => each.name);
  const advice = didYouMean(name, names) || (names.length > 0 ? `; it has ${names.join(', ')}` : '');
  throw new InputError(`this machine has no ${what} '${name}'${advice}`);
}

export function buttonNamed({ machine }: Debuggee, name: string): string {
  return named(machine.description.buttons, name, 'button').name;
}

export function reset(session: Session, { index: unit }: Debuggee): void {
  session.input(unit, { kind: 'reset' });
  if (!session.scheduler.motion) session.standAt({ reason: 'goto', unit });
}

export function dotText(debuggee: Debuggee, cell: number): string {
  const { description } = debuggee.machine;
  const { kind, width, height, indicators } = description.screen;
  const { location, bit } = dotSource(debuggee, cell);
  const [x, y] = [cell % width, Math.floor(cell / width)];
  const dot = kind === 'dots' ? `Dot ${x}, ${y}` : `Segment ${x}, common ${y}`;
  const name = y < height ? dot : `${indicators[cell - width * height].label} indicator`;
  return `${name}: ${locationText(description, location)}, bit ${bit}`;
}

export function goToLastDrawn(session: Session, debuggee: Debuggee, cell: number): void {
  const { location, bit } = dotSource(debuggee, cell);
  session.move(originOfDot(session.debugger, debuggee, location, bit), 'travel');
}

function dotSource({ machine }: Debuggee, cell: number): { location: Location; bit: number } {
  const isOnScreen = Number.isInteger(cell) && cell >= 0 && cell < frameLength(machine.description.screen);
  const source = isOnScreen ? machine.dotSource(cell) : undefined;
  if (!source) throw new InputError(isOnScreen ? 'no memory drives that dot' : 'that dot is not on the screen');
  return source;
}
