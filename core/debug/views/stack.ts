import type { Call } from '../../machine/call';
import { FAR_CALL, TRANSITION } from '../../machine/call-stack';
import type { SourcePosition } from '../../machine/debug-info';
import { addressText } from '../../machine/description';
import type { Location } from '../../machine/location';
import { callsInProgress } from '../stepping/return-analysis';
import { expansionsOf } from '../symbols/program-map';
import { entryLabel, routineName } from '../symbols/routines';
import type { Debuggee } from '../target';
import { argumentsOf, type MacroArgument } from './macro-arguments';

export interface Frame {
  readonly name: string;
  readonly location: Location;
  /** Undefined where there is no source. */
  readonly position: SourcePosition | undefined;
  /** How many calls are in progress there. */
  readonly callDepth: number;
  readonly isUserCode: boolean;
  /** For a macro. */
  readonly macroArguments: readonly MacroArgument[];
}

/** Innermost first. Each macro that a frame is inside of is a frame too; `macroDepth` limits that for the top one. */
export function stackOf(debuggee: Debuggee, macroDepth: number): Frame[] {
  const { calls, pc } = debuggee.machine;
  const frames: Frame[] = [];
  const indexes = callsInProgress(debuggee);
  for (let level = indexes.length; level >= 0; level--) {
    const isTop = level === indexes.length;
    const location = isTop ? pc : calls.at(indexes[level]).site;
    const call = level > 0 ? calls.at(indexes[level - 1]) : undefined;
    const entry = debuggee.map.lineAt(location);
    const chain = expansionsOf(entry);
    const shown = isTop ? Math.min(macroDepth, chain.length) : chain.length;
    const notes = [debuggee.codeLabelOf(location), ...remarks(debuggee, call, isTop)];
    for (let depth = shown; depth >= 0; depth--) {
      const macroArguments = depth > 0 ? argumentsOf(debuggee, chain[depth - 1]) : [];
      const written = macroArguments.map(({ text }) => text).join(', ');
      const name =
        depth > 0 ? `macro ${chain[depth - 1].macro} ${written}`.trimEnd() : routineOf(debuggee, location, call);
      const position = chain[depth]?.call ?? entry;
      frames.push({
        name: `${name} [${notes.join(', ')}]`,
        location,
        position,
        callDepth: level > 0 ? indexes[level - 1] + 1 : 0,
        isUserCode: debuggee.isUserCode(location, position),
        macroArguments,
      });
    }
  }
  return frames;
}

/** How many of the innermost frames are the library's or the firmware's. It is 0 if no frame is the user's. */
export function foreignFrames(frames: readonly Frame[]): number {
  return Math.max(
    0,
    frames.findIndex(({ isUserCode }) => isUserCode),
  );
}

/** The statement that is about to run, and the user's own line that has called it: `sprite.s:150, from main.s:64`. */
export function callerText(debuggee: Debuggee): string {
  const here = debuggee.statementText(debuggee.machine.pc);
  const frames = stackOf(debuggee, 0);
  const { position } = frames[foreignFrames(frames)];
  const caller = position && debuggee.positionText(position);
  return caller === undefined || caller === here ? here : `${here}, from ${caller}`;
}

/** The label above the location. If the call entered at another label, that one is named first. */
function routineOf(debuggee: Debuggee, location: Location, call: Call | undefined): string {
  const here = debuggee.map.routineAt(location)?.name;
  if (here === undefined)
    return call ? routineName(debuggee, call) : addressText(debuggee.machine.description, location);
  const called = call && call.cause !== TRANSITION ? entryLabel(debuggee, call) : undefined;
  if (called === undefined || called === here) return here;
  return called.startsWith(`${here}.`) || location === call?.entry ? called : `${called} › ${here}`;
}

function remarks({ machine }: Debuggee, call: Call | undefined, isTop: boolean): string[] {
  const cause = call?.cause ?? -1;
  return [
    ...(cause >= 0 ? [`${machine.description.interrupts[cause].title} interrupt`] : []),
    ...(cause === FAR_CALL ? ['far call'] : []),
    ...(isTop && machine.activity === 'halted' ? ['halted'] : []),
    ...(isTop && machine.activity === 'skipping' ? ['skipped'] : []),
  ];
}
