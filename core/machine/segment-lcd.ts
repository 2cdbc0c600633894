// The outside of a machine whose LCD shows shapes rather than dots: a plain grid, or the toy that a user's SVG draws.
import { Parser } from 'htmlparser2';
import type { Box, Button, MachineDescription, Screen } from './description';
import { InputError } from './errors';
import type { Host } from './host';

export interface SegmentChip {
  readonly segments: number;
  readonly commons: number;
  readonly pins: readonly InputPin[];
}

/** A pin that a button can be wired to. Its label and keys hold unless the layout gives others. */
export type InputPin = Pick<Button, 'name' | 'label' | 'keys' | 'gamepad'>;

/** The part of a description that a layout decides. */
export type Exterior = Pick<MachineDescription, 'screen' | 'face' | 'buttons'>;

export interface Layout {
  readonly exterior: Exterior;
  readonly warnings: readonly string[];
}

export const LAYOUT_SETTING = {
  name: 'layout',
  type: 'path',
  summary: 'An SVG of the toy, with its LCD shapes and buttons. A layout.svg beside the program is used if absent.',
} as const;

const DEFAULT_FILE = 'layout.svg';
/** Anything may follow, so that one cell can light several elements. */
const CELL_ID = /^seg(\d+)[-_]com(\d+)/i;
const BUTTON_ID = /^button-(.*)$/;
const LENGTH = /^\s*([\d.]+)\s*(?:px|pt|pc|mm|cm|in)?\s*$/;
/** The panel finds a layout's buttons by their ids. */
const UNPLACED: Box = [0, 0, 0, 0];
const MAX_WARNINGS = 10;
/** The parser slows with depth, and no drawing comes near this. */
const MAX_DEPTH = 256;

// The plain face, in face units.
const CELL = 12;
const MARGIN = 14;
const LABEL_ROOM = 20;
const KEY = { width: 44, height: 24, gap: 8, perRow: 8 };

type Attributes = Readonly<Partial<Record<string, string>>>;

/** A grid of commons and segments, above a key for each pin. */
export function plainExterior(chip: SegmentChip): Exterior {
  const dots: Box = [MARGIN + LABEL_ROOM, MARGIN + LABEL_ROOM, chip.segments * CELL, chip.commons * CELL];
  const glass: Box = [MARGIN, MARGIN, dots[2] + 2 * LABEL_ROOM, dots[3] + 2 * LABEL_ROOM];
  const width = glass[2] + 2 * MARGIN;
  const keysTop = glass[3] + 2 * MARGIN;
  const rows = Math.ceil(chip.pins.length / KEY.perRow);
  const columns = Math.ceil(chip.pins.length / rows);
  const keysLeft = (width - columns * (KEY.width + KEY.gap) + KEY.gap) / 2;
  const buttons = chip.pins.map((pin, index): Button => {
    const x = keysLeft + (index % columns) * (KEY.width + KEY.gap);
    const y = keysTop + Math.floor(index / columns) * (KEY.height + KEY.gap);
    return { ...pin, shape: 'key', box: [x, y, KEY.width, KEY.height] };
  });
  const height = keysTop + rows * (KEY.height + KEY.gap) - KEY.gap + MARGIN;
  return { screen: screenOf(chip), face: { width, height, cornerRadius: 12, glass, dots }, buttons };
}

/** `setting` is the value of `layout`, and `program` the program's path. */
export function loadLayout(chip: SegmentChip, setting: unknown, program: string, host: Host): Layout {
  const path = typeof setting === 'string' ? setting : host.find(DEFAULT_FILE, [host.folderOf(program)]);
  if (path === undefined) return { exterior: plainExterior(chip), warnings: [] };
  return parseLayout(chip, host.readText(path).text, path);
}

export function parseLayout(chip: SegmentChip, artwork: string, path: string): Layout {
  const { root, named } = elementsOf(artwork, path);
  const [width, height] = sizeOf(root, path);
  const problems: string[] = [];
  const buttons: Button[] = [];
  let hasCells = false;
  for (const [id, attributes] of named) {
    const cell = CELL_ID.exec(id);
    const pinName = BUTTON_ID.exec(id.toLowerCase())?.[1];
    const pin = chip.pins.find(({ name }) => name === pinName);
    if (pin) {
      buttons.push(buttonOf(pin, attributes));
    } else if (pinName !== undefined) {
      problems.push(`'${id}' names no input pin; the pins are ${chip.pins.map(({ name }) => name).join(', ')}`);
    } else if (cell && Number(cell[1]) < chip.segments && Number(cell[2]) < chip.commons) {
      hasCells = true;
    } else if (cell) {
      problems.push(`'${id}' is outside the LCD, which ends at seg${chip.segments - 1}-com${chip.commons - 1}`);
    }
  }
  if (!hasCells) problems.unshift('no element has an id such as seg0-com0, so the LCD will show nothing');
  const whole: Box = [0, 0, width, height];
  return {
    exterior: {
      screen: screenOf(chip),
      face: { width, height, cornerRadius: 0, glass: whole, dots: whole, artwork },
      // A drawing of the glass alone leaves every pin on its usual key.
      buttons: buttons.length > 0 ? buttons : chip.pins.map((pin) => buttonOf(pin, {})),
    },
    warnings: problems.slice(0, MAX_WARNINGS).map((problem) => `${path}: ${problem}`),
  };
}

function screenOf({ segments, commons }: SegmentChip): Screen {
  return { kind: 'segments', width: segments, height: commons, indicators: [], responseTime: 0.03 };
}

function buttonOf(pin: InputPin, attributes: Attributes): Button {
  const keys = attributes['data-key']?.match(/[^\s,]+/g) ?? pin.keys;
  return { ...pin, label: attributes['data-label'] ?? pin.label, keys, shape: 'key', box: UNPLACED };
}

/** The attributes of the outermost element, and of each element that has an id. */
function elementsOf(text: string, path: string): { root: Attributes; named: Map<string, Attributes> } {
  const refusal = (reason: string): InputError => new InputError(`the layout ${path} is not an SVG file: ${reason}`);
  const named = new Map<string, Attributes>();
  let root: Attributes | undefined;
  let depth = 0;
  const parser = new Parser(
    {
      onopentag(name, attributes: Attributes) {
        if (!root && name !== 'svg') throw refusal('it does not start with an <svg> element');
        if (++depth > MAX_DEPTH) throw new InputError(`the layout ${path} may nest at most ${MAX_DEPTH} levels deep`);
        root ??= attributes;
        if (attributes.id !== undefined && !named.has(attributes.id)) named.set(attributes.id, attributes);
      },
      onclosetag: () => void depth--,
    },
    { xmlMode: true },
  );
  parser.write(text);
  if (!root) throw refusal('it has no <svg> element');
  if (depth > 0) throw refusal('it ends before its </svg>');
  return { root, named };
}

function sizeOf({ viewBox, width = '', height = '' }: Attributes, path: string): number[] {
  const written = viewBox?.match(/[^\s,]+/g)?.slice(2) ?? [width, height].map((length) => LENGTH.exec(length)?.[1]);
  const size = written.map(Number);
  if (size.length === 2 && size.every((side) => side > 0 && Number.isFinite(side))) return size;
  throw new InputError(`the layout ${path} has no size; give its <svg> element a viewBox, such as "0 0 400 300"`);
}
