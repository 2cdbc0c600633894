// The terminal's keys as the units' buttons.
import type { Button } from '../../../core/machine/description';
import { printable } from '../../../core/machine/format';
import type { Rig } from '../../../core/machine/rig';
import { HeldButtons } from '../../keys/held-buttons';
import { buttonFor, legendOf, strike, type Stroke } from '../../keys/strokes';
import type { Buttons } from '../../runtime/buttons';
import type { KeyEvent } from './key-reader';

/** A tap holds a button for longer than a key takes to repeat, so a key that repeats keeps its button down. */
const TAP_MILLISECONDS = 120;

export class Controls {
  private readonly held: readonly HeldButtons[];
  private readonly taps = new Map<string, ReturnType<typeof setTimeout>>();
  /** The unit that the keys go to. */
  private chosen = 0;

  constructor(
    private readonly rig: Rig,
    buttons: Buttons,
  ) {
    this.held = rig.units.map(
      (_, unit) => new HeldButtons((name, down) => (down ? buttons.hold(unit, name) : buttons.release(unit, name))),
    );
  }

  hear(event: KeyEvent): void {
    if (!('stroke' in event)) return this.releaseAll();
    const { kind, stroke } = event;
    if (kind === 'release') this.release(stroke.code);
    else if (kind === 'repeat') return;
    else if (stroke.code === 'Tab') this.chosen = (this.chosen + 1) % this.held.length;
    else {
      strike(this.buttons, stroke, this.held[this.chosen]);
      if (kind === 'tap') this.endTap(stroke);
    }
  }

  /** Which key does what, in lines that fit so many columns. */
  legend(columns: number): string[] {
    const { isKeyboard, entries } = legendOf(this.buttons);
    const items = [
      ...(isKeyboard ? ['Type as usual.'] : []),
      ...entries.map(({ keys, label }) =>
        printable(`[${keys.join('')}] ${label}`)
          .replace(/\s+/g, ' ')
          .trim(),
      ),
      ...(this.held.length > 1 ? [`[Tab] Unit ${this.chosen + 1} of ${this.held.length}`] : []),
      '[Ctrl-C] Quit',
    ];
    const lines: string[] = [];
    for (const item of items) {
      const longer = `${lines.at(-1)}  ${item}`;
      if (lines.length > 0 && longer.length < columns) lines[lines.length - 1] = longer;
      else lines.push(` ${item}`);
    }
    return lines;
  }

  private get buttons(): readonly Button[] {
    return this.rig.units[this.chosen].description.buttons;
  }

  private endTap(stroke: Stroke): void {
    const { code } = stroke;
    // On a keyboard, a key must be up before the next is typed.
    if (buttonFor(this.buttons, stroke)?.symbols) return this.release(code);
    clearTimeout(this.taps.get(code));
    this.taps.set(code, setTimeout(() => this.release(code), TAP_MILLISECONDS).unref());
  }

  private release(code: string): void {
    for (const held of this.held) held.release(code);
  }

  private releaseAll(): void {
    for (const held of this.held) held.releaseAll();
  }
}
