// Tiled's maps and tile sets, in XML or JSON, as one kind of object: that of its JSON format.
import { Parser } from 'htmlparser2';
import { InputError } from '../../machine/errors';

/** Numbers are strings where they came from XML. */
export type Item = Readonly<Partial<Record<string, unknown>>>;

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: Element[];
  text: string;
}

export const MAX_DEPTH = 64;
const LAYER_TYPES = new Map([
  ['layer', 'tilelayer'],
  ['objectgroup', 'objectgroup'],
  ['imagelayer', 'imagelayer'],
  ['group', 'group'],
]);

export function readDocument(text: string, kind: 'map' | 'tileset'): Item {
  const wrong = new InputError(`this is not a whole ${kind === 'map' ? 'map' : 'tile set'} from Tiled`);
  if (text.trimStart().startsWith('<')) {
    const root = rootOf(text);
    if (root?.name !== kind) throw wrong;
    return itemOf(root);
  }
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw wrong;
  }
  if (!isItem(parsed) || parsed.tilewidth === undefined) throw wrong;
  return parsed;
}

/** Undefined if it is cut short. */
function rootOf(xml: string): Element | undefined {
  const top: Element = { name: '', attributes: {}, children: [], text: '' };
  const open = [top];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const element = { name, attributes, children: [], text: '' };
        open[open.length - 1].children.push(element);
        if (open.push(element) > MAX_DEPTH) throw new InputError(`a map may nest at most ${MAX_DEPTH} levels deep`);
      },
      ontext: (text) => void (open[open.length - 1].text += text),
      onclosetag: () => void open.pop(),
    },
    { xmlMode: true },
  );
  parser.write(xml);
  return open.length === 1 ? top.children.at(0) : undefined;
}

function itemOf(element: Element): Item {
  const named = (name: string, parent = element): Element[] => parent.children.filter((child) => child.name === name);
  const [data, image, offset] = ['data', 'image', 'tileoffset'].map((name) => named(name).at(0));
  return {
    ...element.attributes,
    ...data?.attributes,
    type: LAYER_TYPES.get(element.name),
    image: image?.attributes.source,
    transparentcolor: image?.attributes.trans,
    tileoffset: offset?.attributes,
    animation: named('animation').at(0),
    data: data && (data.attributes.encoding ? data.text : named('tile', data).map((tile) => tile.attributes.gid ?? 0)),
    properties: named('properties').flatMap(({ children }) => children.map(({ attributes }) => attributes)),
    tilesets: named('tileset').map(itemOf),
    tiles: named('tile').map(itemOf),
    layers: element.children.filter(({ name }) => LAYER_TYPES.has(name)).map(itemOf),
  };
}

function isItem(value: unknown): value is Item {
  return typeof value === 'object' && value !== null;
}

export function itemsIn(value: unknown): Item[] {
  return Array.isArray(value) ? value.filter(isItem) : [];
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** NaN for what is no number. */
export function numberOf(value: unknown): number {
  return typeof value === 'object' ? NaN : Number(value);
}

/** A field that must be a whole number, and not negative. */
export function countOf(item: Item, field: string, absent?: number): number {
  const count = numberOf(item[field] ?? absent);
  if (!Number.isSafeInteger(count) || count < 0)
    throw new InputError(`'${field}' is missing, or is not a whole number`);
  return count;
}

export function isOn(value: unknown): boolean {
  return value === 'true' || numberOf(value) === 1;
}

export function isMarkedSolid(item: Item | undefined): boolean {
  return itemsIn(item?.properties).some(({ name, value }) => textOf(name).toLowerCase() === 'solid' && isOn(value));
}
