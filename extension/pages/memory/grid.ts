// The cells as rows of hex. Only the rows in sight exist, and one cell is the cursor.
import { html, setText } from '../dom';

export const ROW_CELLS = 16;
/** In CSS pixels, as in the style sheet. */
const ROW_HEIGHT = 20;
/** While the program runs, a cell that has changed stays lit for this long. After a stop, it stays lit until the next run. */
const LIT_MS = 700;

export interface GridListener {
  /** Other rows are in sight, or the cursor has moved. */
  moved(): void;
  typed(offset: number, value: number): void;
}

export const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

export class Grid {
  private readonly sheet = html('div', { class: 'rows' });
  private readonly extent = html('div', {}, this.sheet);
  readonly element = html(
    'div',
    { class: 'grid', role: 'grid', tabindex: 0, 'aria-label': 'Memory. Type hex digits to change a cell.' },
    this.extent,
  );
  cursor = 0;
  private size = 0;
  private digits = 2;
  private cells: HTMLElement[] = [];
  private shownFrom = -1;
  /** The digits typed so far into the cursor's cell. */
  private typing = '';
  /** By offset: the value last seen, and when it changed. */
  private readonly seen = new Map<number, { value: number; changedAt: number }>();
  private litSince = 0;
  private isRunning = false;

  constructor(private readonly listener: GridListener) {
    this.element.addEventListener('scroll', () => listener.moved());
    this.element.addEventListener('keydown', (event) => this.key(event));
    this.element.addEventListener('blur', () => (this.typing = ''));
    this.sheet.addEventListener('pointerdown', ({ target }) => {
      const index = this.cells.indexOf(target as HTMLElement);
      if (index >= 0) this.moveTo(this.shownFrom + index);
    });
    new ResizeObserver(() => listener.moved()).observe(this.element);
  }

  /** The cells that are in sight. */
  get window(): { offset: number; count: number } {
    const last = Math.max(Math.ceil(this.size / ROW_CELLS) - 1, 0);
    const row = Math.min(Math.floor(this.element.scrollTop / ROW_HEIGHT), last);
    return { offset: row * ROW_CELLS, count: (Math.min(this.rowsInSight, 200) + 2) * ROW_CELLS };
  }

  reset(size: number, cellBits: number): void {
    [this.size, this.digits, this.shownFrom] = [size, Math.ceil(cellBits / 4), -1];
    this.seen.clear();
    this.extent.style.height = `${Math.ceil(size / ROW_CELLS) * ROW_HEIGHT}px`;
    this.element.setAttribute('aria-rowcount', String(Math.ceil(size / ROW_CELLS)));
  }

  setRunning(isRunning: boolean): void {
    if (isRunning) this.litSince = performance.now();
    else this.litSince = Math.max(this.litSince, performance.now() - LIT_MS);
    this.isRunning = isRunning;
  }

  /** Moves the cursor, and scrolls so that what follows it is in sight. */
  jumpTo(offset: number): void {
    this.element.scrollTop = Math.floor(offset / ROW_CELLS) * ROW_HEIGHT;
    this.moveTo(offset);
  }

  private moveTo(offset: number): void {
    this.cursor = Math.min(Math.max(offset, 0), this.size - 1);
    this.typing = '';
    const { element } = this;
    const top = Math.floor(this.cursor / ROW_CELLS) * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight));
    this.listener.moved();
  }

  show(offset: number, values: readonly number[], names: readonly string[] | undefined): void {
    if (offset !== this.shownFrom || values.length !== this.cells.length) this.build(offset, values.length);
    const now = performance.now();
    const since = this.isRunning ? Math.max(this.litSince, now - LIT_MS) : this.litSince;
    // What scrolled out of sight may have changed at any time.
    for (const known of this.seen.keys())
      if (known < offset || known >= offset + values.length) this.seen.delete(known);
    values.forEach((value, index) => {
      const [cell, at] = [this.cells[index], offset + index];
      const before = this.seen.get(at) ?? { value, changedAt: -1 };
      const changedAt = before.value === value ? before.changedAt : now;
      this.seen.set(at, { value, changedAt });
      const isCursor = at === this.cursor;
      setText(cell, isCursor && this.typing ? this.typing.padEnd(this.digits, '_') : hex(value, this.digits));
      cell.classList.toggle('lit', changedAt >= since);
      cell.classList.toggle('zero', value === 0);
      cell.setAttribute('aria-selected', String(isCursor));
      if (isCursor) this.element.setAttribute('aria-activedescendant', cell.id);
      if (!names) return;
      cell.title = `${hex(at, 4)} ${names[index]}`.trimEnd();
      cell.classList.toggle('named', names[index] !== '' && !names[index].includes('+'));
    });
    this.sheet.querySelectorAll('.text').forEach((text, row) => {
      const characters = String.fromCharCode(...values.slice(row * ROW_CELLS, (row + 1) * ROW_CELLS));
      setText(text, this.digits > 1 ? characters.replace(/[^ -~]/g, '·') : '');
    });
  }

  private get rowsInSight(): number {
    return Math.floor(this.element.clientHeight / ROW_HEIGHT);
  }

  private build(offset: number, count: number): void {
    this.shownFrom = offset;
    this.cells = Array.from({ length: count }, (_, index) =>
      html('span', { role: 'gridcell', id: `cell-${offset + index}` }),
    );
    const rows = Array.from({ length: Math.ceil(count / ROW_CELLS) }, (_, row) => {
      const start = offset + row * ROW_CELLS;
      const address = html('span', { role: 'rowheader' }, hex(start, Math.max(hex(this.size - 1, 0).length, 4)));
      const cells = this.cells.slice(row * ROW_CELLS, (row + 1) * ROW_CELLS);
      const text = html('span', { class: 'text', 'aria-hidden': 'true' });
      return html('div', { role: 'row', 'aria-rowindex': start / ROW_CELLS + 1 }, address, ...cells, text);
    });
    this.sheet.style.top = `${(offset / ROW_CELLS) * ROW_HEIGHT}px`;
    this.sheet.replaceChildren(...rows);
  }

  private key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const page = Math.max(this.rowsInSight - 1, 1) * ROW_CELLS;
    const steps: Partial<Record<string, number>> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -ROW_CELLS,
      ArrowDown: ROW_CELLS,
      PageUp: -page,
      PageDown: page,
      Home: -this.size,
      End: this.size,
      Escape: 0,
      Backspace: 0,
    };
    const step = steps[event.key];
    if (step === undefined && !/^[\da-f]$/i.test(event.key)) return;
    event.preventDefault();
    if (step !== undefined) return this.moveTo(this.cursor + step);
    this.typing += event.key.toUpperCase();
    if (this.typing.length < this.digits) return this.listener.moved();
    this.listener.typed(this.cursor, parseInt(this.typing, 16));
    this.moveTo(this.cursor + 1);
  }
}
