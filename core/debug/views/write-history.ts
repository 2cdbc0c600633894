import { InputError } from '../../machine/errors';
import { plural } from '../../machine/format';
import { spaceOf, type Location } from '../../machine/location';
import { watchedRange } from '../breakpoints/watched-range';
import type { Debugger } from '../debugger';
import { compile, held } from '../expression/compile';
import { briefText, numberText } from '../expression/display';
import { replayWrites } from '../history/replays';
import type { Operation } from '../stop';
import type { Debuggee } from '../target';

/** The last `most` writes to what an expression names, oldest first: the time, the value and the line of each. */
export function* writeHistory(
  debug: Debugger,
  debuggee: Debuggee,
  code: Location,
  expression: string,
  most: number,
): Operation<string[]> {
  const { rig } = debug.target;
  const { radix } = debug.stopEvaluator;
  const { description } = debuggee.machine;
  const range = watchedRange(debuggee, code, expression);
  const result = compile(expression, debuggee, code);
  const place = result.place?.();
  // An index or a pointer in the expression may have been different in the past.
  const fixed = place && { ...held(debuggee.machine, () => place), format: result.format };
  const isOneValue = place?.kind === 'register' || range.length <= (place?.type?.cells ?? 1);
  const wholeText = (): string | undefined => {
    try {
      return fixed && isOneValue ? briefText(debuggee, fixed, radix) : undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  const lines: string[] = [];
  let count = 0;
  // Read the value before any input is applied, so that a user's edit is not shown as the program's write.
  let unedited: { moment: number; text: string | undefined } | undefined;
  const replay = replayWrites(debug, debuggee, range, (writes) => {
    const whole = unedited?.moment === rig.moment ? unedited.text : wholeText();
    for (const { location, value, at } of whole === undefined ? writes : writes.slice(0, 1)) {
      const { cellBits } = description.spaces[spaceOf(location)];
      const text = whole ?? `[${location - range.location}] = ${numberText(value, radix, cellBits)}`;
      lines[count++ % most] =
        `${rig.seconds.toFixed(6).padStart(12)} s  ${text.padEnd(14)} ${debuggee.statementText(at)}`;
    }
  });
  rig.beforeInputs = () => (unedited = { moment: rig.moment, text: wholeText() });
  try {
    yield* replay;
  } finally {
    rig.beforeInputs = undefined;
  }
  if (count <= most) return lines;
  const oldest = count % most;
  return [`(${plural(count - most, 'earlier write')} left out)`, ...lines.slice(oldest), ...lines.slice(0, oldest)];
}
