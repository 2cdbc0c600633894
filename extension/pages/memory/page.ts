// The memory view: it chooses the space to show, and polls for the cells that are in sight.
import type { MemoryRequests } from '../../../adapter/messages';
import { checkBox, html, setText } from '../dom';
import type { Ask } from '../relay-messages';
import { Grid, hex, type GridListener } from './grid';
import type { Questions, ToMemory } from './messages';
import { Picture } from './picture';

/** Stored outside the page, which VS Code destroys while it is hidden. */
export interface Place {
  unit: number;
  space: number;
  offset: number;
}

type Units = MemoryRequests['pocket/spaces'][1]['units'];

/** A stopped program is polled too, since no event reports an edit that another view makes. */
const LOOK_MS = { running: 100, stopped: 500 };

const HEX_ADDRESS = /^(?:0x|\$)?([\da-f]+)h?$/i;

export class MemoryPage implements GridListener {
  private readonly spaces = html('select', { 'aria-label': 'Memory space' });
  private readonly goTo = html('input', {
    type: 'text',
    'aria-label': 'Go to',
    placeholder: 'Go to a name or an address',
  });
  private readonly status = html('p', { class: 'status', role: 'status' });
  private readonly notice = html('p', { class: 'notice', role: 'alert' });
  private readonly grid = new Grid(this);
  private readonly picture = new Picture(() => this.moved());
  private units: Units = [];
  private isRunning = false;
  private shown: { names: readonly string[]; key: string } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isLooking = false;
  private isOutdated = false;

  constructor(
    private readonly ask: Ask<Questions>,
    private place: Place | undefined,
    private readonly remember: (place: Place) => void,
  ) {
    const asPicture = checkBox('Picture', (on) => {
      this.picture.element.hidden = !on;
      this.moved();
    });
    this.picture.element.hidden = true;
    this.spaces.addEventListener('change', () => {
      const [unit, space] = this.spaces.value.split(':').map(Number);
      this.open({ unit, space, offset: 0 });
    });
    this.goTo.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') this.attempt(this.find(this.place?.unit ?? 0, this.goTo.value));
    });
    document.body.append(
      html('div', { class: 'bar' }, this.spaces, this.goTo, asPicture.element),
      this.notice,
      html('main', {}, this.grid.element, this.picture.element),
      this.status,
    );
  }

  receive(message: ToMemory): void {
    if (message.type === 'session') return this.attempt(this.connect());
    if (message.type === 'goTo')
      return this.attempt(this.connect().then(() => this.find(message.unit, message.expression)));
    this.isRunning = message.isRunning;
    this.grid.setRunning(message.isRunning);
    this.moved();
  }

  moved(): void {
    clearTimeout(this.timer);
    this.isOutdated = this.isLooking;
    if (this.isLooking || this.units.length === 0) return;
    this.isLooking = true;
    const looking = this.look().finally(() => {
      this.isLooking = false;
      this.timer = setTimeout(
        () => this.moved(),
        this.isOutdated ? 0 : this.isRunning ? LOOK_MS.running : LOOK_MS.stopped,
      );
    });
    this.attempt(looking);
  }

  typed(offset: number, value: number): void {
    if (!this.place) return;
    const data = btoa(String.fromCharCode(value));
    setText(this.notice, '');
    // Typing can be quicker than the first look at a place, so the cell's reference is asked for.
    const cell = this.ask('pocket/cells', { ...this.place, offset, count: 1, named: false });
    this.attempt(cell.then(({ memoryReference }) => this.ask('writeMemory', { memoryReference, offset: 0, data })));
  }

  private async connect(): Promise<void> {
    this.units = [];
    document.body.classList.add('ended');
    const { units } = await this.ask('pocket/spaces', {});
    this.units = units;
    document.body.classList.remove('ended');
    this.spaces.replaceChildren(
      ...units.flatMap(({ name, spaces }, unit) =>
        spaces.map((each, space) =>
          html(
            'option',
            { value: `${unit}:${space}` },
            `${units.length > 1 ? `${name}: ` : ''}${each.name} (${each.title})`,
          ),
        ),
      ),
    );
    const { place } = this;
    const isStillThere = place && place.offset < (units.at(place.unit)?.spaces.at(place.space)?.size ?? 0);
    this.open(isStillThere ? place : { unit: 0, space: units[0].usual, offset: 0 });
  }

  private async find(unit: number, expression: string): Promise<void> {
    // A bare number is meant for the space that is shown, whose addresses are in hex.
    const space = this.units.at(unit)?.spaces[this.place?.space ?? 0].name;
    const text = expression.trim();
    const placeOf = (wanted: string): Promise<Omit<Place, 'unit'>> =>
      this.ask('pocket/place', { unit, expression: wanted });
    const atAddress = (): ReturnType<typeof placeOf> => placeOf(text.replace(HEX_ADDRESS, `${space}[0x$1]`));
    // `face` may be a name too, and then it is that.
    const mayBeName = HEX_ADDRESS.test(text) && /^[a-f]/i.test(text);
    this.open({ unit, ...(await (mayBeName ? placeOf(text).catch(atAddress) : atAddress())) });
    this.grid.element.focus();
  }

  private open(place: Place): void {
    const { size, cellBits } = this.units[place.unit].spaces[place.space];
    [this.place, this.shown] = [place, undefined];
    this.spaces.value = `${place.unit}:${place.space}`;
    setText(this.notice, '');
    this.grid.reset(size, cellBits);
    this.grid.jumpTo(place.offset);
  }

  private async look(): Promise<void> {
    const { place, grid, picture } = this;
    if (!place) return;
    const { offset, count } = grid.window;
    const key = [offset, count].join();
    // Names cost more than values, and change only when a run shows which bank a variable is in.
    const named = key !== this.shown?.key || !this.isRunning;
    const { values, names } = await this.ask('pocket/cells', { ...place, offset, count, named });
    if (place !== this.place) return;
    this.shown = { key, names: names ?? this.shown?.names ?? [] };
    grid.show(offset, values, names);
    this.remember(Object.assign(place, { offset: grid.cursor }));
    const name = this.shown.names[grid.cursor - offset] ?? '';
    setText(this.status, `${this.units[place.unit]?.spaces[place.space].name}[0x${hex(grid.cursor, 4)}] ${name}`);
    if (!picture.element.hidden) picture.show((await this.ask('pocket/picture', { ...place, ...picture.shape })).rows);
  }

  private attempt(work: Promise<unknown>): void {
    work.catch((error: Error) => setText(this.notice, error.message));
  }
}
