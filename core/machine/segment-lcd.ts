// The outside of a machine whose LCD shows shapes rather than dots: a plain grid, or the toy that a user's SVG draws.
import type { Box, Button, MachineDescription, Screen } from './description';
import { InputError } from './errors';
import type { Host } from './host';
import { crossingOf, type MatrixPins } from './key-matrix';
import { cellNamed, elementsOf, PART, withAttributes, type Attributes, type LayoutElement } from './layout-elements';

export interface SegmentChip {
  readonly segments: number;
  readonly commons: number;
  readonly pins: readonly InputPin[];
  readonly matrix: MatrixPins;
  /** The RAM address of the nibble that drives a segment. Its bit n is common n. */
  segmentAddress(segment: number): number;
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

/** A pair of LR44 cells, which such toys mostly have. */
export const BUTTON_CELLS = { milliampHours: 110, margin: 0.5 };

const DEFAULT_FILE = 'layout.svg';
/** MAME's title: a group of 16 segments, the segment in it, and the common. */
const MAME_TITLE = /^\s*(\d+)\.(\d+)\.(\d+)\s*$/;
/** BrickEmuPy's id: a decimal RAM address, and a bit. */
const BRICK_ID = /^(\d+)_(\d+)$/;
/** Renaming an object in Inkscape sets this. A duplicate keeps the original's id, with a suffix. */
const LABEL = 'inkscape:label';
const BUTTON_ID = /^button-(.*)$/;
const LENGTH = /^\s*([\d.]+)\s*(?:px|pt|pc|mm|cm|in)?\s*$/;
/** The panel finds a layout's buttons by their ids. */
const UNPLACED: Box = [0, 0, 0, 0];
const MAX_WARNINGS = 10;

// The plain face, in face units.
const CELL = 12;
const MARGIN = 14;
const LABEL_ROOM = 20;
const KEY = { width: 44, height: 24, gap: 8, perRow: 8 };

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

export function parseLayout(chip: SegmentChip, text: string, path: string): Layout {
  const elements = elementsOf(text, path);
  const [width, height] = sizeOf(elements[0].attributes, path);
  const problems = new Set<string>();
  const drawn = new Map<string, Button>();
  const renamed: [LayoutElement, Attributes][] = [];
  let hasCells = false;
  for (const element of elements) {
    const { attributes } = element;
    const [written, part] = nameOf(chip, element) ?? [];
    if (part === undefined) continue;
    const cell = cellNamed(part);
    const pin = pinNamed(chip, BUTTON_ID.exec(part.toLowerCase())?.[1] ?? '');
    if (pin) drawn.set(pin.name, drawn.get(pin.name) ?? buttonOf(pin, attributes));
    else if (cell && cell[0] < chip.segments && cell[1] < chip.commons) hasCells = true;
    else {
      problems.add(`'${written}' ${cell ? outsideText(chip) : noPinText(chip, part)}`);
      continue;
    }
    const label = attributes[LABEL]?.trim() ?? '';
    if (cell && String(cellNamed(label) ?? cell) !== String(cell)) {
      problems.add(`'${written}' has the label '${label}'; the id counts, so change that, in Object Properties`);
    }
    if (part !== (attributes[PART] ?? attributes.id)) renamed.push([element, { [PART]: part }]);
  }
  const lack = hasCells ? [] : ['no element has an id such as seg0-com0, so the LCD will show nothing'];
  const [artwork, buttons] = [withAttributes(text, renamed), [...drawn.values()]];
  const whole: Box = [0, 0, width, height];
  return {
    exterior: {
      screen: screenOf(chip),
      face: { width, height, cornerRadius: 0, glass: whole, dots: whole, artwork },
      // A drawing of the glass alone leaves every pin on its usual key.
      buttons: buttons.length > 0 ? buttons : chip.pins.map((pin) => buttonOf(pin, {})),
    },
    warnings: [...lack, ...problems].slice(0, MAX_WARNINGS).map((problem) => `${path}: ${problem}`),
  };
}

/** The name that makes an element a cell or a button: as it is written, and as an id of ours would say it. */
function nameOf(chip: SegmentChip, { attributes, title }: LayoutElement): [written: string, part: string] | undefined {
  for (const name of [attributes[PART], attributes.id, attributes[LABEL]?.trim()]) {
    if (name === undefined) continue;
    if (cellNamed(name) || BUTTON_ID.test(name.toLowerCase())) return [name, name];
    const brick = BRICK_ID.exec(name);
    if (!brick) continue;
    let segment = 0;
    while (segment < chip.segments && chip.segmentAddress(segment) !== Number(brick[1])) segment++;
    return [name, `seg${segment}-com${brick[2]}`];
  }
  const mame = MAME_TITLE.exec(title);
  return mame ? [title.trim(), `seg${16 * Number(mame[1]) + Number(mame[2])}-com${mame[3]}`] : undefined;
}

/** A key of a matrix has no usual key on the host. */
function pinNamed({ pins, matrix }: SegmentChip, name: string): InputPin | undefined {
  return crossingOf(matrix, name)
    ? { name, label: name.toUpperCase(), keys: [] }
    : pins.find((pin) => pin.name === name);
}

function outsideText({ segments, commons }: SegmentChip): string {
  return `is outside the LCD, which ends at seg${segments - 1}-com${commons - 1}`;
}

function noPinText({ pins, matrix }: SegmentChip, part: string): string {
  if (part.split('-').length !== 3)
    return `names no input pin; the pins are ${pins.map(({ name }) => name).join(', ')}`;
  return `names no key of a matrix, which joins one of ${matrix.outputs.join(', ')} to another of ${matrix.inputs.join(', ')}`;
}

function screenOf({ segments, commons }: SegmentChip): Screen {
  return { kind: 'segments', width: segments, height: commons, indicators: [], responseTime: 0.03 };
}

function buttonOf(pin: InputPin, attributes: Attributes): Button {
  const keys = attributes['data-key']?.match(/[^\s,]+/g) ?? pin.keys;
  return { ...pin, label: attributes['data-label'] ?? pin.label, keys, shape: 'key', box: UNPLACED };
}

function sizeOf({ viewBox, width = '', height = '' }: Attributes, path: string): number[] {
  const written = viewBox?.match(/[^\s,]+/g)?.slice(2) ?? [width, height].map((length) => LENGTH.exec(length)?.[1]);
  const size = written.map(Number);
  if (size.length === 2 && size.every((side) => side > 0 && Number.isFinite(side))) return size;
  throw new InputError(`the layout ${path} has no size; give its <svg> element a viewBox, such as "0 0 400 300"`);
}
