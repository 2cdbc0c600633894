// One game's card in a browser's storage. No card is ever dropped: one that cannot be used, or is in the way, is set aside.
import { squeeze, unsqueeze } from './game';

/** As `localStorage`. Any call may throw, where storage is turned off or full. */
export interface Store {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

const PREFIX = 'pocket-debug';

export class SaveStore {
  /** The card as it was last kept, even if the browser would not take it. */
  card: Uint8Array | undefined;
  private readonly key: string;
  /** What the store held when we last read or wrote it. Anything else there is not ours to overwrite. */
  private known: string | null = null;
  private isRefused = false;

  constructor(
    private readonly store: Store,
    identity: string,
    private readonly tell: (text: string) => void,
  ) {
    this.key = `${PREFIX} card ${identity}`;
    const text = this.read(this.key);
    this.card = cardIn(text);
    if (this.card) this.known = text;
    else if (text !== null) this.setAside('The saves in this browser are damaged, so the game starts without them.');
  }

  /** The cards that were set aside, oldest first. */
  get earlier(): Uint8Array[] {
    // One for which there was no room to make a copy is still in its own place.
    const present = this.read(this.key);
    const stranded = present === this.known ? [] : [present];
    return [...this.earlierTexts(), ...stranded].map(cardIn).filter((card) => card !== undefined);
  }

  /** Where the page at this address was another game by its header, the saves of that game stay within reach. */
  notePlace(address: string): void {
    const place = `${PREFIX} page ${address}`;
    const before = this.read(place);
    if (before === this.key) return;
    const theirs = before === null || this.card ? null : this.read(before);
    if (theirs !== null) {
      if (!this.addEarlier(theirs)) return;
      this.tell('This page held another game, or this one under another title. Its saves are under Files.');
    }
    this.write(place, this.key);
  }

  /** Keeps a copy of what the store holds, so that it may be overwritten. */
  setAside(reason: string): void {
    const text = this.read(this.key);
    this.known = text === null || this.addEarlier(text) ? text : null;
    this.tell(`${reason} The earlier saves are under Files.`);
  }

  keep(card: Uint8Array): void {
    this.card = card;
    const text = squeeze(card);
    const isOurs = (): boolean => [null, this.known, text].includes(this.read(this.key));
    if (!isOurs()) this.setAside('This game has also been saved in another tab.');
    const isKept = isOurs() && this.write(this.key, text);
    if (isKept) this.known = text;
    else if (!this.isRefused)
      this.tell('This browser is not keeping your saves. To keep them, download them under Files.');
    this.isRefused = !isKept;
  }

  private earlierTexts(): string[] {
    const texts: string[] = [];
    for (let text; (text = this.read(`${this.key} ${texts.length}`)) !== null;) texts.push(text);
    return texts;
  }

  private addEarlier(text: string): boolean {
    const texts = this.earlierTexts();
    return texts.includes(text) || this.write(`${this.key} ${texts.length}`, text);
  }

  private read(key: string): string | null {
    try {
      return this.store.getItem(key);
    } catch {
      return null;
    }
  }

  private write(key: string, text: string): boolean {
    try {
      this.store.setItem(key, text);
      return true;
    } catch {
      return false;
    }
  }
}

function cardIn(text: string | null): Uint8Array | undefined {
  try {
    return text === null ? undefined : unsqueeze(text);
  } catch {
    return undefined;
  }
}
