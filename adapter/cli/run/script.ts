// The inputs that the command line asks for.
import { named } from '../../runtime/actions';
import { PRESS_SECONDS } from '../../runtime/buttons';
import { asUsage, UsageError } from '../console';
import type { Flags, Span } from './flags';
import type { TimedRun } from './timed-run';

/** Every machine has it. It acts at once, however long it is held. */
const RESET = { name: 'reset' };

/** Returns the time at which the last of them begins, in seconds. */
export function scheduleInputs(flags: Flags, run: TimedRun): number {
  const { rig } = run.target;
  const { description } = rig.units[0];
  const lacks = (option: string, what: string): UsageError =>
    new UsageError(`${option} needs ${what}, which the machine '${description.id}' does not have`);
  const presses = [...(flags.press ?? [])];
  if (flags.type) {
    const text = flags.type.join('');
    const typed = asUsage(() => run.target.launched.definition.type?.(text));
    if (!typed) throw lacks('--type', 'a keyboard');
    presses.push(
      ...typed.map(({ button, start, duration }) => ({ unit: 0, name: button, start: flags.typeAt + start, duration })),
    );
  }
  if (flags.send && !rig.units[0].receive) throw lacks('--send', 'a serial port for text');
  for (const text of flags.send ?? []) rig.schedule(0, { kind: 'text', text }, run.momentAt(flags.typeAt));

  const schedule = (
    kind: 'button' | 'switch',
    spans: Span[],
    known: readonly { name: string }[],
    usual: number,
  ): void => {
    for (const { unit, name: given, start, duration = usual } of spans.toSorted((a, b) => a.start - b.start)) {
      const { name } = asUsage(() => named(known, given, kind));
      if (unit >= rig.units.length) throw new UsageError('there is no unit 2 without --link');
      if (name === RESET.name) rig.schedule(unit, { kind: 'reset' }, run.momentAt(start));
      else run.session.buttons.schedule({ unit, kind, name }, run.momentAt(start), run.momentAt(start + duration));
    }
  };
  schedule('button', presses, [...description.buttons, RESET], PRESS_SECONDS);
  schedule('switch', flags.switch ?? [], description.switches, Infinity);
  const starts = [...presses, ...(flags.switch ?? [])].map(({ start }) => start);
  return starts.reduce((last, start) => Math.max(last, start), flags.send ? flags.typeAt : 0);
}
