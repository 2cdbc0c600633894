// Hovers that show a picture: of an image or a map that a line names, or of rows of binary numbers.
import type { MarkupKind, Position } from 'vscode-languageserver';
import { decodeImage } from '../../../core/asm/images/decode';
import type { Image } from '../../../core/asm/images/image';
import { imageOfMap } from '../../../core/asm/images/tile-map';
import { readTiledMap } from '../../../core/asm/tiled/map';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { toBase64 } from '../../host/text';
import { pngOf } from '../../media/png';
import type { View } from '../workspace';

export interface Pictured {
  /** In the kind of markup that was asked for. */
  readonly text: string;
  /** What it is a picture of, in the line. Undefined where that is the whole row. */
  readonly span?: { start: number; length: number };
}

const IMAGE_NAME = /"([^"]+\.(?:png|gif|bmp|tm[xj]))"|'([^']+\.(?:png|gif|bmp|tm[xj]))'/gi;
const BINARY = /^(?:%([01_]+)|0b([01_]+)|([01][01_]*)b)$/i;
/** What stands before the numbers: perhaps a label, and then the directive. */
const ROW = /^(?:[^\s:;]+:|[^\s:;]+(?=\s+\S+\s))?\s*\.?(?:byte|db|defb|word|dw|nibble)\s+([^;]+)/i;
const MAX_LINE = 1000;
const MAX_ROWS = 128;
/** In pixels. A small picture is enlarged towards this, and a large one reduced to it. */
const SHOWN_SIDE = 192;
/** A long, low picture, such as a level, may be this wide before it is reduced. */
const SHOWN_WIDTH = 480;
const MAX_SCALE = 12;
const MAX_FRAMES = 4;
const MAX_TEXT_SIDE = 64;
const GLASS = [0xb9, 0xcb, 0xa6];
const INK = [0x16, 0x20, 0x1a, 0xff];

export function pictureAt(view: View, position: Position, kind: MarkupKind): Pictured | undefined {
  const shown = (image: Image): string => (kind === 'markdown' ? asMarkdown(image) : asText(image));
  const line = view.file.lines[position.line] ?? '';
  const named = [...line.slice(0, MAX_LINE).matchAll(IMAGE_NAME)];
  const pointed = named.find(
    ({ index, 0: text }) => position.character >= index && position.character < index + text.length,
  );
  const match = pointed ?? (/^[^;"']*\binclude\b/i.test(line) ? named.at(0) : undefined);
  if (match) {
    const image = imageNamed(view, match.at(1) ?? match[2]);
    return image && { text: shown(image), span: pointed && { start: match.index, length: match[0].length } };
  }
  const image = rowsAround(view.file.lines, position.line);
  return image && { text: shown(image) };
}

/** The build reports what is wrong with one that cannot be read. */
function imageNamed({ analysis: { build }, file }: View, name: string): Image | undefined {
  const path = build.sources.find(name, file);
  const { host } = build.sources;
  if (path === undefined) return undefined;
  try {
    return host.isText(path) ? imageOfMap(readTiledMap(path, host).map) : decodeImage(host.readBytes(path));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function bitsOf(line = ''): string | undefined {
  const numbers = ROW.exec(line.slice(0, MAX_LINE))?.[1].split(',');
  const digits = numbers?.map((number) => BINARY.exec(number.trim())?.slice(1).join(''));
  return digits?.every(Boolean) ? digits.join('').replaceAll('_', '') : undefined;
}

/** The rows as wide as this one, from its label to the next. */
function rowsAround(lines: readonly string[], here: number): Image | undefined {
  const width = bitsOf(lines[here])?.length;
  if (width === undefined) return undefined;
  const startsAnew = (index: number): boolean => /^[^\s.;]|^\S+:/.test(lines[index]);
  const continues = (index: number): boolean =>
    [index - 1, index].every((each) => bitsOf(lines[each])?.length === width) && !startsAnew(index);
  let [first, last] = [here, here];
  while (here - first < MAX_ROWS / 2 && continues(first)) first--;
  while (last - first < MAX_ROWS - 1 && continues(last + 1)) last++;
  const bits = lines.slice(first, last + 1).flatMap((line) => [...(bitsOf(line) ?? '')]);
  if (first === last && width <= 8) return undefined;
  const pixels = Uint8Array.from(bits.flatMap((bit) => (bit === '1' ? INK : [0, 0, 0, 0])));
  return { width, height: last - first + 1, frames: [pixels] };
}

function caption({ width, height, frames }: Image): string {
  return `${width} × ${height}${frames.length > 1 ? `, ${plural(frames.length, 'frame')}` : ''}`;
}

/** A pixel's red, green and blue, on the LCD's glass. */
function colourAt({ width }: Image, frame: Uint8Array, x: number, y: number): number[] {
  const at = (y * width + x) * 4;
  const opacity = frame[at + 3] / 255;
  return GLASS.map((behind, channel) => Math.round(frame[at + channel] * opacity + behind * (1 - opacity)));
}

function asMarkdown(image: Image): string {
  const fit = SHOWN_SIDE / Math.max(image.width, image.height);
  const scale =
    fit >= 1 ? Math.min(Math.floor(fit), MAX_SCALE) : Math.min(1, SHOWN_WIDTH / image.width, SHOWN_SIDE / image.height);
  const [width, height] = [image.width, image.height].map((side) => Math.max(Math.floor(side * scale), 1));
  const pictures = image.frames.slice(0, MAX_FRAMES).map((frame) => {
    const data = new Uint8Array(width * height * 3);
    for (let at = 0; at < width * height; at++) {
      data.set(
        colourAt(image, frame, Math.floor((at % width) / scale), Math.floor(Math.floor(at / width) / scale)),
        at * 3,
      );
    }
    return `![picture](data:image/png;base64,${toBase64(pngOf(width, height, data))})`;
  });
  return `${pictures.join(' ')}\n\n${caption(image)}`;
}

/** Two rows of dots to a line. */
function asText(image: Image): string {
  const [width, height] = [image.width, image.height].map((side) => Math.min(side, MAX_TEXT_SIDE));
  const isDark = (x: number, y: number): boolean =>
    y < height && colourAt(image, image.frames[0], x, y).reduce((sum, level) => sum + level) < 3 * 128;
  const rows = Array.from({ length: Math.ceil(height / 2) }, (_, row) =>
    Array.from(
      { length: width },
      (_, x) => ' ▀▄█'[Number(isDark(x, 2 * row)) + 2 * Number(isDark(x, 2 * row + 1))],
    ).join(''),
  );
  return [...rows, caption(image)].join('\n');
}
