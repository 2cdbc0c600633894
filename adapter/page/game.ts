// A game as a web page carries it: its bytes and settings, with none of the author's sources, paths or symbol names.
import { inflateSync, deflateSync } from 'fflate';
import { fromBase64 } from '../../core/machine/bytes';
import type { Build } from '../../core/asm/assemble';
import type { Settings, SourceProgram } from '../../core/chips/definition';
import type { LineEntry, ProgramSymbol } from '../../core/machine/debug-info';
import { toBase64 } from '../host/text';

/** The id of the element that holds the encoded game. */
export const GAME_ELEMENT = 'game';

export interface Game {
  readonly title: string;
  readonly machine: string;
  readonly settings: Settings;
  /** What its saves are kept under. It is the same for every build of one game. */
  readonly identity: string;
  /** The source's name with no folder or extension, which names the game on a card. */
  readonly name: string;
  /** The name, with no extension, of the files that the page offers for download. */
  readonly downloadName: string;
  /** `bytes` is base 64, from `start` on. */
  readonly images: readonly { space: number; start: number; bytes: string }[];
  /** What is code and what is data. Each stretch begins `gap` after the end of the one before. */
  readonly stretches: readonly [gap: number, length: number, kind: LineEntry['kind']][];
  /** The symbols, by which saves are found again in a later build. A digest stands in for each name, to keep it private. */
  readonly names: readonly [digest: string, value: number, location?: number][];
  /** As `Host.packedFirmware` gives it. */
  readonly firmware?: string;
  /** The names of the only buttons to show, if the author has chosen some. */
  readonly buttons?: readonly string[];
  /** The layout's SVG. */
  readonly artwork?: string;
}

export function squeeze(bytes: Uint8Array): string {
  return toBase64(deflateSync(bytes));
}

/** Throws if it is damaged. */
export function unsqueeze(text: string): Uint8Array {
  const bytes = fromBase64(text);
  if (!bytes) throw new Error('it is not base 64');
  return inflateSync(bytes);
}

export function encodeGame(game: Game): string {
  return squeeze(new TextEncoder().encode(JSON.stringify(game)));
}

export function decodeGame(text: string): Game {
  return JSON.parse(new TextDecoder().decode(unsqueeze(text))) as Game;
}

/** The build has only the parts that loading needs. Exporting loads it once, to check that they are enough. */
export function programOf({ name, images, stretches, names }: Game): SourceProgram {
  let end = 0;
  const build: Pick<Build, 'images' | 'lines' | 'symbols'> = {
    images: images.map(({ space, start, bytes: text }) => {
      const filled = fromBase64(text) ?? [];
      const bytes = new Uint8Array(start + filled.length);
      bytes.set(filled, start);
      return { space, start, bytes };
    }),
    lines: stretches.map(([gap, length, kind]) => {
      end += gap + length;
      return { file: '', line: 1, location: end - length, length, kind, expansion: undefined };
    }),
    symbols: names.map(([digest, value, location]): ProgramSymbol => {
      const symbol = { name: digest, value, isLocal: false };
      return location === undefined ? { ...symbol, kind: 'constant' } : { ...symbol, kind: 'label', location };
    }),
  };
  return { path: `${name}.s`, build: build as Build };
}
