import type { Diagnostic } from '../../core/asm/diagnostics';
import type { Caution } from '../../core/debug/execution/monitor';
import type { Target } from '../../core/debug/target';
import type { Launched } from '../../core/launch/launch';
import type { Drawings } from '../media/painters';
import type { EngineListener } from './engine';

/** How a client hears from a session. All text is raw: a client that prints it must make it printable. */
export interface SessionListener extends EngineListener {
  /** A line for the console. */
  say(text: string): void;
  /** For what may have cost the user a save or a file, and must not be missed. */
  alert(text: string, severity?: 'warning' | 'error'): void;
  /** Whole lines, from logpoints and the port. */
  log(text: string): void;
  /** After each build, also one that has failed. */
  built?(diagnostics: readonly Diagnostic[]): void;
  /** New machines stand at reset, after a launch or a restart. */
  launched?(launched: Launched): void;
  /** The session has a new debugger: after a restart, a live edit or a loaded state. */
  replaced?(earlier: Target): void;
  /** The user's files that the last build read, or tried to. */
  sourcesChanged?(files: readonly string[]): void;
  /** `text` is the console's line for it. */
  caution?(caution: Caution, text: string): void;
  /** A caution rule has been silenced, or is reported again. */
  silenceChanged?(): void;
  /** Values have changed while the machines stood still. */
  edited?(): void;
  /** Asks the client to draw a unit's layout. */
  drawLayout?(unit: number): Promise<Drawings | undefined>;
}

/** For a client whose console is only text. */
export function textListener(print: (text: string) => void): SessionListener {
  const say = (text: string): void => print(`${text}\n`);
  return {
    say,
    log: print,
    alert: (text, severity = 'warning') => say(`${severity}: ${text}`),
    caution: (_, text) => say(text),
    event: (event) => event.kind === 'output' && print(event.text.replaceAll('\r', '')),
  };
}
