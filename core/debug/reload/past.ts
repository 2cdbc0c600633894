// A run's inputs, in a form that another build can take.
import type { TimedInput } from '../../machine/input';
import { compile } from '../expression/compile';
import { locationOfPlace } from '../expression/place';
import { InputError } from '../../machine/errors';
import { locate, offsetOf, spaceOf } from '../../machine/location';
import type { Target } from '../target';

export interface PastInput extends TimedInput {
  /** For an edit of memory: the variable that it began in, such as `score[1]`. */
  readonly variable?: string;
}

/** A port's writes are already in the storage. Replaying an old one would undo a later one. */
const isFromPort = ({ input }: TimedInput): boolean =>
  input.kind === 'message' || (input.kind === 'memory' && input.isLasting === true);

/** The user's inputs since the history began, and the coming releases of the buttons that are down. */
export function inputsSoFar({ rig, debuggees }: Target): PastInput[] {
  return [...rig.inputs.slice(0, rig.applied), ...rig.pendingReleases()]
    .filter((timed) => !isFromPort(timed))
    .map((timed) => {
      const { vocabulary, home } = debuggees[timed.unit];
      return timed.input.kind === 'memory'
        ? { ...timed, variable: vocabulary.nameAt(timed.input.location, home) }
        : timed;
    });
}

/** An edit of a variable is replayed by its name. Other edits, and calls, are dropped, since their addresses may have moved. */
export function inputsFor({ debuggees }: Target, past: readonly PastInput[]): TimedInput[] {
  const inputs = past.flatMap(({ variable, moment, unit, input }): TimedInput[] => {
    if (input.kind === 'register' || input.kind === 'call') return [];
    if (input.kind !== 'memory') return [{ moment, unit, input }];
    if (variable === undefined) return [];
    try {
      const place = compile(variable, debuggees[unit], debuggees[unit].home).place?.();
      const start = place && locationOfPlace(place);
      // The new run has not yet shown which bank the variable is in.
      const isBanked = debuggees[unit].machine.description.banks?.includes(spaceOf(input.location));
      const location = start && locate(spaceOf(isBanked ? input.location : start), offsetOf(start));
      return location ? [{ moment, unit, input: { ...input, location } }] : [];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  return inputs.sort((a, b) => a.moment - b.moment);
}
