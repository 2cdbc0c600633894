// `.include`, for source and for the other kinds of file that waterbear takes.
import type { Assembly } from '../../../asm/assembly';
import type { Rewrite } from '../../../asm/input';
import { quoted } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { didYouMean } from '../../../machine/format';
import { decodeImage } from '../../../asm/images/decode';
import type { Image } from '../../../asm/images/image';
import { cutIntoTiles, type TileSize } from '../../../asm/images/tile-map';
import { readMidi } from '../../../asm/midi';
import { readTiledMap } from '../../../asm/tiled/map';
import { InputError } from '../../../machine/errors';
import { packMap } from './map-packing';
import { headerTail, isLightOnTransparent, NO_EYECATCH, packEyecatch, packIcons, packSprite } from './packing';
import type { Directive, StatementReader } from './rules';
import { packSheet, type SheetOptions } from './sheet-packing';
import { packTune, type TuneOptions } from './tune-packing';

const DEFAULT_ICON_SPEED = 10;
const DEFAULT_FRAME_RATE = 30;
/** As pocket/sound.s has them. */
const [TUNE_END, TUNE_REPEAT] = [0, 2];
const KIND = /[a-z]+(?=\s*["'])/iy;

type Include = (reader: StatementReader, path: Token, scanner: Scanner) => void;

const KINDS = new Map<string, Include>([
  ['asm', ({ assembly }, path) => assembly.files.include(path)],
  ['cpp', ({ assembly }, path) => assembly.files.include(path, cConstants(assembly))],
  [
    'bytes',
    ({ assembly }, path) =>
      assembly.emitBytes(
        path,
        assembly.files.converted(path, 'bytes', (bytes) => bytes),
      ),
  ],
  ['icon', icon],
  ['sprite', sprite],
  ['sheet', sheet],
  ['map', map],
  ['tune', tune],
]);

export const INCLUDE: Directive = {
  name: '.include',
  usage: 'asm | bytes | cpp | icon | sprite | sheet | map | tune "file"',
  summary:
    "Reads in source (the default), a file's bytes, C constants, the header's icons, a sprite, a sprite sheet, a tile map or a MIDI tune.",
  read(reader, scanner, word) {
    const kind = scanner.match(KIND) ?? { ...word, text: 'asm' };
    const include = KINDS.get(kind.text.toLowerCase());
    if (!include) fail(kind, `'${kind.text}' is not a kind of include; use one of ${[...KINDS.keys()].join(', ')}`);
    include(reader, readPath(scanner), scanner);
  },
};

/** A backslash in it separates folders. */
export function readPath(scanner: Scanner): Token {
  return quoted(scanner, `"'`, 'none') ?? scanner.match(/[^\s;,]+/y) ?? scanner.expected('a file name in quotes');
}

function icon(reader: StatementReader, path: Token, scanner: Scanner): void {
  const { assembly } = reader;
  let speed = DEFAULT_ICON_SPEED;
  let eyecatch = NO_EYECATCH;
  readOptions(scanner, {
    speed: () => (speed = readNumber(reader, scanner, 'speed', 0, 0xffff)),
    eyecatch: () => (eyecatch = fromImage(assembly, readPath(scanner), 'eyecatch', packEyecatch)),
  });
  assembly.emitBytes(path, headerTail(fromImage(assembly, path, 'icon', packIcons), speed, eyecatch));
}

function sprite({ assembly }: StatementReader, path: Token, scanner: Scanner): void {
  let isMasked = false;
  let hasSize = true;
  readOptions(scanner, {
    type: () => (isMasked = readChoice(scanner, 'masked', 'simple')),
    header: () => (hasSize = readChoice(scanner, 'yes', 'no')),
  });
  const { bytes, isLost } = fromImage(assembly, path, `sprite ${isMasked} ${hasSize}`, (image) => ({
    bytes: packSprite(image, isMasked, hasSize),
    isLost: !isMasked && isLightOnTransparent(image),
  }));
  if (isLost)
    assembly.report.warn(path, 'every dot is light or transparent, so this sprite is blank; draw it in black');
  assembly.emitBytes(path, bytes);
}

function sheet(reader: StatementReader, path: Token, scanner: Scanner): void {
  const { assembly } = reader;
  const options: SheetOptions = { isMirrored: false };
  readOptions(scanner, {
    width: () => (options.width = readNumber(reader, scanner, 'width', 1, 48)),
    height: () => (options.height = readNumber(reader, scanner, 'height', 1, 32)),
    mirror: () => (options.isMirrored = readChoice(scanner, 'yes', 'no')),
  });
  const pack = (image: Image): number[] => packSheet(image, options);
  assembly.emitBytes(path, fromImage(assembly, path, `sheet ${JSON.stringify(options)}`, pack));
}

/** From Tiled if the file is text, and else from a picture. */
function map({ assembly }: StatementReader, path: Token, scanner: Scanner): void {
  const options: { size?: TileSize; isDarkSolid?: boolean } = {};
  readOptions(scanner, {
    tile: () => (options.size = readChoice(scanner, '4', '8') ? 4 : 8),
    solid: () => (options.isDarkSolid = readChoice(scanner, 'dark', 'none')),
  });
  const { bytes, warnings } = assembly.files.parsed(path, `map ${JSON.stringify(options)}`, (file, host) => {
    if (!host.isText(file)) {
      const { size = 4, isDarkSolid = false } = options;
      return { bytes: packMap(cutIntoTiles(decodeImage(host.readBytes(file)), size, isDarkSolid)), warnings: [] };
    }
    if (Object.keys(options).length > 0)
      throw new InputError('tile= and solid= are for pictures; a Tiled map has its own');
    const tiled = readTiledMap(file, host);
    return { bytes: packMap(tiled.map), warnings: tiled.warnings };
  });
  for (const warning of warnings) assembly.report.warn(path, warning);
  assembly.emitBytes(path, bytes);
}

function tune(reader: StatementReader, path: Token, scanner: Scanner): void {
  const { assembly } = reader;
  const options: TuneOptions = { transpose: 0, rate: DEFAULT_FRAME_RATE };
  let repeats = false as boolean;
  readOptions(scanner, {
    track: () => (options.track = readNumber(reader, scanner, 'track', 1, 0xffff)),
    transpose: () => (options.transpose = readNumber(reader, scanner, 'transposition', -127, 127)),
    rate: () => (options.rate = readNumber(reader, scanner, 'rate', 3, 572)),
    repeat: () => (repeats = readChoice(scanner, 'yes', 'no')),
  });
  const { bytes, warnings } = assembly.files.converted(path, `tune ${JSON.stringify(options)}`, (file) =>
    packTune(readMidi(file), options),
  );
  for (const warning of warnings) assembly.report.warn(path, warning);
  const start = assembly.address;
  assembly.emitBytes(path, bytes.concat(repeats ? [TUNE_REPEAT, start & 0xff, start >> 8] : [TUNE_END]));
}

function readNumber(reader: StatementReader, scanner: Scanner, what: string, least: number, most: number): number {
  const { start } = scanner;
  const value = reader.number(scanner);
  if (value < least || value > most) fail(scanner.since(start), `the ${what} goes from ${least} to ${most}`);
  return value;
}

function fromImage<Packed>(assembly: Assembly, path: Token, form: string, pack: (image: Image) => Packed): Packed {
  return assembly.files.converted(path, form, (bytes) => pack(decodeImage(bytes)));
}

/** `name=value, ...`, where each name's function reads its value. */
function readOptions(scanner: Scanner, options: Readonly<Record<string, () => unknown>>): void {
  const names = Object.keys(options);
  scanner.accept(',');
  scanner.list(() => {
    const name = scanner.match(/\w+/y) ?? scanner.expected(names.join(' or '));
    const key = name.text.toLowerCase();
    if (!names.includes(key)) {
      fail(name, `'${name.text}' is not an option here${didYouMean(key, names) || `; use ${names.join(' or ')}`}`);
    }
    scanner.expect('=');
    options[key]();
  });
}

function readChoice(scanner: Scanner, yes: string, no: string): boolean {
  const choices = `"${yes}" or "${no}"`;
  const word = quoted(scanner, `"'`, 'none') ?? scanner.match(/\w+/y) ?? scanner.expected(choices);
  if (![yes, no].includes(word.text.toLowerCase())) fail(word, `expected ${choices}`);
  return word.text.toLowerCase() === yes;
}

const C_COMMENT = /"(?:\\.|[^"\\])*"?|;.*|\/\/.*|\/\*.*?(?:\*\/|$)/g;
const C_DEFINE = /^(\s*#\s*define\s+)(\w+)\s(?=\s*\S)/;
const C_GUARD = /^\s*#\s*(?:ifndef|endif|pragma|define\s+\w+\s*$)/;

/** Turns `#define NAME value` into `NAME=value`. What goes is blanked, so that columns stay true. */
function cConstants(assembly: Assembly): Rewrite {
  const blank = (text: string): string => ' '.repeat(text.length);
  let isInComment = false;
  return (line) => {
    const opening = isInComment ? '/*' : '';
    isInComment = false;
    const code = (opening + line.text).replace(C_COMMENT, (match) => {
      if (match.startsWith('/*')) isInComment = match.length < 4 || !match.endsWith('*/');
      return match.startsWith('/') ? blank(match) : match;
    });
    const text = code
      .slice(opening.length)
      .replace(C_DEFINE, (_, lead: string, name: string) => `${blank(lead)}${name}=`);
    if (text.trimStart().startsWith('#') && !C_GUARD.test(text)) {
      assembly.report.warn(
        { line, start: 0, end: text.length },
        "this line is ignored: only '#define NAME value' is read",
      );
    }
    return { ...line, text: text.trimStart().startsWith('#') ? blank(text) : text };
  };
}
