import { generatedLabel } from '../../asm/disassembly/labels';
import type { Call } from '../../machine/call';
import { locate, offsetOf, spaceOf } from '../../machine/location';
import type { Label } from './program-map';
import type { Debuggee } from '../target';

/** The label of what a call entered, looking through the one jump that a vector or a stub holds. */
export function entryLabel(debuggee: Debuggee, { entry }: Pick<Call, 'entry'>): string | undefined {
  const { map } = debuggee;
  const jumpedTo = (): Label | undefined => {
    const { successors, target } = debuggee.instructionAt(entry);
    return successors.length === 0 && target !== undefined ? map.labelAt(locate(spaceOf(entry), target)) : undefined;
  };
  const label = map.labelAt(entry) ?? jumpedTo();
  if (!label?.isLocal) return label?.name;
  // The scope's own name may have been generated, so the routine's is used.
  return `${map.routineAt(label.location)?.name ?? ''}.${label.name.split('.').at(-1)}`;
}

/** One with no label gets the name that it has in a generated listing. */
export function routineName(debuggee: Debuggee, call: Call): string {
  const { description } = debuggee.machine;
  const unnamed = (): string => generatedLabel(offsetOf(call.entry));
  return (
    entryLabel(debuggee, call) ?? (call.cause >= 0 ? `${description.interrupts[call.cause].title} handler` : unnamed())
  );
}
