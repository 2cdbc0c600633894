import { rawArguments } from '../../asm/literals';
import type { Macro } from '../../asm/macros';
import { Scanner } from '../../asm/scanner';
import type { Origin } from '../../asm/source';
import type { Expansion } from '../../machine/debug-info';
import type { Debuggee } from '../target';

export interface MacroArgument {
  /** The parameter's name, or its number. */
  readonly name: string;
  /** As the call wrote it, with an outer macro's arguments put in. */
  readonly text: string;
}

/** None for the firmware's macros, whose calls are not kept. */
export function argumentsOf({ build }: Debuggee, expansion: Expansion): MacroArgument[] {
  const isOwn = (origin: Origin): boolean => origin.kind === 'macro' && origin.expansion === expansion;
  for (const statement of build?.statements ?? []) {
    let { origin } = statement;
    while (origin && !isOwn(origin)) origin = origin.call.line.origin;
    if (!origin) continue;
    const scanner = new Scanner(origin.call.line);
    scanner.at = origin.call.end;
    const written = rawArguments(scanner);
    const macro = build?.index.definitions.find(
      (each): each is Macro =>
        each.kind === 'macro' &&
        each.name.toLowerCase() === expansion.macro.toLowerCase() &&
        (each as Macro).parameters?.length === written.length,
    );
    return written.map(({ text }, index) => ({ name: macro?.parameters?.[index] ?? `\\${index + 1}`, text }));
  }
  return [];
}
