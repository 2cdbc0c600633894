import type { Call } from '../machine/call-stack';
import { addressText } from '../machine/description';
import { locate, spaceOf } from '../machine/location';
import type { Subject } from './target';

/** The label of what a call entered, looking through the one jump that a vector or a stub holds. */
export function entryLabel(subject: Subject, { entry }: Call): string | undefined {
  const { map } = subject;
  const label = map.labelAt(entry);
  if (label) return label.name;
  const { successors, target } = subject.instructionAt(entry);
  return successors.length === 0 && target !== undefined
    ? map.labelAt(locate(spaceOf(entry), target))?.name
    : undefined;
}

export function routineName(subject: Subject, call: Call): string {
  const { description } = subject.machine;
  const unnamed = (): string => `${subject.codeLabelOf(call.entry)} ${addressText(description, call.entry)}`;
  return (
    entryLabel(subject, call) ?? (call.cause >= 0 ? `${description.interrupts[call.cause].title} handler` : unnamed())
  );
}
