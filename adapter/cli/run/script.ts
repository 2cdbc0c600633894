// The inputs that the command line asks for.
import type { Launched } from '../../../core/chips/definition';
import { didYouMean } from '../../../core/machine/format';
import type { Input } from '../../../core/machine/input';
import { asUsage, UsageError } from '../console';
import type { Flags } from './flags';

export interface Cue {
  /** From the start of the program. */
  readonly seconds: number;
  readonly unit: number;
  readonly input: Input;
}

const TAP_SECONDS = 0.1;
/** Every machine has it. It acts at once, however long it is held. */
const RESET = { name: 'reset' };

/** In order of time. */
export function cuesOf(flags: Flags, { definition, rig }: Launched): Cue[] {
  const { description } = rig.units[0];
  const lacks = (option: string, what: string): UsageError =>
    new UsageError(`${option} needs ${what}, which the machine '${description.id}' does not have`);
  const presses = [...(flags.press ?? [])];
  if (flags.type) {
    const text = flags.type.join('');
    const typed = asUsage(() => definition.type?.(text));
    if (!typed) throw lacks('--type', 'a keyboard');
    presses.push(
      ...typed.map(({ button, start, duration }) => ({ unit: 0, name: button, start: flags.typeAt + start, duration })),
    );
  }
  if (flags.send && !rig.units[0].receive) throw lacks('--send', 'a serial port for text');

  const cues: Cue[] = (flags.send ?? []).map((text) => ({
    seconds: flags.typeAt,
    unit: 0,
    input: { kind: 'text', text },
  }));
  for (const { unit, name: given, start, duration = TAP_SECONDS } of presses) {
    const { name } = named('button', given, [...description.buttons, RESET]);
    if (name === RESET.name) {
      cues.push({ seconds: start, unit, input: { kind: 'reset' } });
      continue;
    }
    cues.push({ seconds: start, unit, input: { kind: 'button', name, down: true } });
    cues.push({ seconds: start + duration, unit, input: { kind: 'button', name, down: false } });
  }
  for (const { unit, name: given, start, duration } of flags.switch ?? []) {
    const { name } = named('switch', given, description.switches);
    cues.push({ seconds: start, unit, input: { kind: 'switch', name, on: true } });
    if (duration !== undefined)
      cues.push({ seconds: start + duration, unit, input: { kind: 'switch', name, on: false } });
  }
  if (cues.some(({ unit }) => unit >= rig.units.length)) throw new UsageError('there is no unit 2 without --link');
  return withoutOverlaps(cues.sort((a, b) => a.seconds - b.seconds));
}

/** Finds one of the machine's buttons, switches or spaces, in any case. */
export function named<Item extends { name: string }>(kind: string, name: string, items: readonly Item[]): Item {
  const found = items.find((item) => item.name === name.toLowerCase());
  if (found) return found;
  const names = items.map((item) => item.name);
  const advice = didYouMean(name, names) || (names.length > 0 ? `; it has ${names.join(', ')}` : '');
  throw new UsageError(`this machine has no ${kind} '${name}'${advice}`);
}

/** Where two presses of a button overlap, it stays down until the last is over. */
function withoutOverlaps(cues: readonly Cue[]): Cue[] {
  const depths = new Map<string, number>();
  return cues.filter(({ unit, input }) => {
    if (input.kind !== 'button' && input.kind !== 'switch') return true;
    const key = `${unit} ${input.kind} ${input.name}`;
    const starts = input.kind === 'button' ? input.down : input.on;
    const depth = (depths.get(key) ?? 0) + (starts ? 1 : -1);
    depths.set(key, depth);
    return depth === (starts ? 1 : 0);
  });
}
