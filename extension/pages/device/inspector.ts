// A chosen dot or segment: the memory behind it, and the way back to the instruction that drew it.
import { html, pushButton, setText } from '../dom';
import type { Send } from './messages';
import type { UnitView } from './unit-view';

export class Inspector {
  readonly element: HTMLElement;
  private readonly across = this.coordinate();
  private readonly down = this.coordinate();
  private readonly text = html('output');
  private chosen: { view: UnitView; cell: number } | undefined;

  constructor(private readonly send: Send) {
    this.element = html(
      'div',
      { class: 'inspector', role: 'group', 'aria-label': 'Chosen dot', hidden: '' },
      this.across.label,
      this.down.label,
      pushButton('Go back to what drew it', 'Run backwards to your line that drew it, through any buffer', () => {
        if (!this.chosen) return;
        const { view, cell } = this.chosen;
        send({ type: 'request', command: 'pocket/lastDrawn', args: { unit: view.unit, cell } });
      }),
      pushButton('Close', 'Stop inspecting this dot', () => {
        this.chosen?.view.skin.element.focus();
        this.close();
      }),
      this.text,
    );
  }

  open(view: UnitView, cell: number): void {
    this.chosen?.view.mark(undefined);
    this.chosen = { view, cell };
    view.mark(cell);
    const { kind, width, height, indicators } = view.description.screen;
    // The indicators follow the last row, as they do in a frame.
    const rows = height + Math.ceil(indicators.length / width);
    this.across.show(kind === 'dots' ? 'x' : 'SEG', cell % width, width);
    this.down.show(kind === 'dots' ? 'y' : 'COM', Math.floor(cell / width), rows);
    this.element.hidden = false;
    this.refresh();
  }

  /** For those who cannot click a dot. */
  openByKeyboard(view: UnitView): void {
    this.open(view, this.chosen?.view === view ? this.chosen.cell : 0);
    this.across.input.focus();
  }

  close(): void {
    this.chosen?.view.mark(undefined);
    this.chosen = undefined;
    this.element.hidden = true;
  }

  /** Scrolling the screen puts other memory behind the same dot. */
  refresh(): void {
    if (this.chosen) this.send({ type: 'describe', unit: this.chosen.view.unit, cell: this.chosen.cell });
  }

  describe(text: string): void {
    setText(this.text, text);
  }

  private coordinate(): Coordinate {
    const input = html('input', { type: 'number', min: 0, required: '' });
    const name = html('span');
    input.addEventListener('input', () => this.move());
    return {
      input,
      label: html('label', {}, name, input),
      show(title, value, count) {
        setText(name, title);
        input.max = String(count - 1);
        if (input.valueAsNumber !== value) input.valueAsNumber = value;
      },
    };
  }

  private move(): void {
    if (!this.chosen || !this.across.input.validity.valid || !this.down.input.validity.valid) return;
    const { view } = this.chosen;
    const { width, height, indicators } = view.description.screen;
    const cell = this.down.input.valueAsNumber * width + this.across.input.valueAsNumber;
    this.open(view, Math.min(cell, width * height + indicators.length - 1));
  }
}

interface Coordinate {
  readonly input: HTMLInputElement;
  readonly label: HTMLLabelElement;
  show(title: string, value: number, count: number): void;
}
