import type { CalendarTime } from './calendar';
import type { Host } from './host';

/** Plain JSON: this is what `card ls --json` prints. A machine may add fields. */
export interface CardEntry {
  readonly name: string;
  readonly type: string;
  readonly blocks: number;
  readonly modified?: string;
  readonly description?: string;
}

export interface Icon {
  /** It is square. */
  readonly side: number;
  /** 4 bytes a pixel: red, green, blue and alpha. */
  readonly frames: readonly Uint8Array[];
  readonly frameMilliseconds: number;
}

/** A number is a file's place in the list. */
export type BlockUse = number | 'free' | 'system' | 'lost' | 'damaged';

/** A card image and the file that it came from. */
export interface CardImage {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface AddOptions {
  /** For a file that carries no time of its own. */
  readonly time: CalendarTime;
  readonly name?: string;
  /** One of the system's `types`, in place of what the file shows itself to be. */
  readonly type?: string;
  /** Lets it take the place of a file of the same name, and hears of that. */
  readonly replacing?: (name: string) => void;
  readonly warn?: (message: string) => void;
}

/** A machine's memory cards. Nothing here changes its arguments; a failure is an `InputError` that says why. */
export interface CardSystem {
  /** The kinds of file that a card holds. */
  readonly types: readonly string[];
  readonly blockBytes: number;
  /** True also of a blank image that has not been formatted. */
  isCard(bytes: Uint8Array): boolean;
  /** Whether the bytes are one file of saved data, as it is kept on disk. */
  isSave(bytes: Uint8Array): boolean;
  /** Empty for what is no card. */
  filesOn(bytes: Uint8Array, host: Host): { name: string; data: Uint8Array }[];
  /** `path` is only a hint at the layout wanted. */
  format(path: string, time: CalendarTime): Uint8Array;
  list(card: CardImage, host: Host): { entries: CardEntry[]; freeBlocks: number };
  /** Each listed file's icon, and what each block holds. */
  survey(card: CardImage): { icons: (Icon | undefined)[]; blocks: BlockUse[] };
  add(card: CardImage, path: string, host: Host, options: AddOptions): Uint8Array;
  /** The files to write, by path; `out` decides their format. */
  extract(card: CardImage, name: string, out: string, host: Host): Map<string, Uint8Array>;
  remove(card: CardImage, name: string, host: Host): Uint8Array;
  /** The same card in the layout that `path` hints at. */
  convert(card: CardImage, path: string): Uint8Array;
  /** What is wrong with it; empty if nothing is. */
  check(card: CardImage, host: Host): string[];
}
