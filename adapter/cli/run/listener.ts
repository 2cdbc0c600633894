import type { Caution } from '../../../core/debug/execution/monitor';
import type { Debuggee } from '../../../core/debug/target';
import { InputError } from '../../../core/machine/errors';
import type { Location } from '../../../core/machine/location';
import type { MachineEvent } from '../../../core/machine/probe';
import type { SessionListener } from '../../runtime/listener';
import type { Console } from '../console';

/** What a session reports, on the terminal. */
export class TerminalListener implements SessionListener {
  /** All that came from a serial port. */
  output = '';
  /** The one that has ended the run. */
  fault: { readonly message: string; readonly unit: number; readonly at: Location } | undefined;
  turned: (() => void) | undefined;
  caution: ((caution: Caution) => void) | undefined;
  onTransition: ((unit: number, from: Location, to: Location) => void) | undefined;
  private printed = 0;

  /** With `isJson`, standard output is kept for the result. */
  constructor(
    private readonly console: Console,
    private readonly isJson: boolean,
  ) {}

  say(text: string): void {
    this.console.print(text, 'stderr');
  }

  log(text: string): void {
    this.say(text.trimEnd());
  }

  alert(text: string, severity = 'warning'): void {
    if (severity === 'error') this.console.fail(new InputError(text));
    else this.console.warn(text);
  }

  event(event: MachineEvent, unit: number): void {
    if (event.kind === 'fault') this.fault ??= { message: event.message, unit, at: event.at };
    else if (event.kind === 'transition') this.onTransition?.(unit, event.from, event.to);
    else if (event.kind === 'output') {
      this.output += event.text;
      if (event.text.includes('\n')) this.printOutput(this.output.lastIndexOf('\n') + 1);
    }
  }

  /** Prints the serial output up to `end`. Whole lines only, while a live picture may be drawn under them. */
  printOutput(end = this.output.length): void {
    if (end <= this.printed || this.isJson) return;
    this.console.print(this.output.slice(this.printed, end).replaceAll('\r', '').replace(/\n$/, ''));
    this.printed = end;
  }

  /** As a compiler's messages begin. */
  placeOf(debuggee: Debuggee, at: Location): string {
    const position = debuggee.positionOf(at);
    return position ? `${this.console.shown(position.file)}:${position.line}:1` : debuggee.placeText(at);
  }
}
