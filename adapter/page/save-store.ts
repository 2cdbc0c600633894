// One game's card in a browser's storage. No card is ever deleted: one that is to be overwritten is backed up first.
//
// The keys, which pages of every version must go on reading:
//   pocket-debug card IDENTITY          the card
//   pocket-debug card IDENTITY N        a backup, from 0 up
//   pocket-debug card IDENTITY N note   that backup's `BackupNote` as JSON. The first version wrote none
//   pocket-debug page PATH              the key of the card that the page at this address used last
import { squeeze, unsqueeze } from './game';

/** As `localStorage`. Any call may throw, where storage is turned off or full. */
export interface Store {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

export interface BackupNote {
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly reason: string;
}

export interface Backup extends Partial<BackupNote> {
  readonly card: Uint8Array;
}

const PREFIX = 'pocket-debug';

export class SaveStore {
  /** The card as it was last kept, even if the browser would not take it. */
  card: Uint8Array | undefined;
  /** Whether the stored card could not be read. */
  readonly isDamaged: boolean;
  private readonly key: string;
  /** What the store held when we last read or wrote it. Anything else there is backed up before it is overwritten. */
  private known: string | null = null;

  constructor(
    private readonly store: Store,
    identity: string,
  ) {
    this.key = `${PREFIX} card ${identity}`;
    const text = this.read(this.key);
    this.card = cardIn(text);
    this.isDamaged = text !== null && !this.card;
    if (this.card) this.known = text;
    else this.backUp('They were damaged');
  }

  /** Oldest first. */
  get backups(): Backup[] {
    const copies = this.backupTexts().map((text, index) => ({
      text,
      ...noteIn(this.read(`${this.key} ${index} note`)),
    }));
    // A card that there was no room to copy is still under the main key.
    const present = this.read(this.key);
    const uncopied = present === this.known ? [] : [{ text: present }];
    return [...copies, ...uncopied].flatMap(({ text, ...note }) => {
      const card = cardIn(text);
      return card ? [{ ...note, card }] : [];
    });
  }

  /** Takes over a card that another tab has stored, if there is one and `accepts` it. Returns whether it did. */
  refresh(accepts: (card: Uint8Array) => boolean): boolean {
    const text = this.read(this.key);
    const card = text === this.known ? undefined : cardIn(text);
    if (!card || !accepts(card)) return false;
    [this.card, this.known] = [card, text];
    return true;
  }

  /**
   * Records that the page at this address uses this card. If it used another before, and this game has no saves yet, that
   * card becomes a backup of this one. Returns whether it did.
   */
  claimAddress(address: string, reason: string): boolean {
    const pageKey = `${PREFIX} page ${address}`;
    const before = this.read(pageKey);
    if (before === this.key) return false;
    const theirs = before === null || this.card ? null : this.read(before);
    if (theirs !== null && !this.addBackup(theirs, reason)) return false;
    this.write(pageKey, this.key);
    return theirs !== null;
  }

  /** Copies the stored card, so that it may be overwritten. */
  backUp(reason: string): void {
    const text = this.read(this.key);
    this.known = text === null || this.addBackup(text, reason) ? text : null;
  }

  /** `replaced` means that the card took the place of another tab's, which is now a backup. */
  keep(card: Uint8Array): 'kept' | 'replaced' | 'refused' {
    this.card = card;
    const text = squeeze(card);
    const mayOverwrite = (): boolean => [null, this.known, text].includes(this.read(this.key));
    const isConflict = !mayOverwrite();
    if (isConflict) this.backUp('Saved in another tab');
    if (!mayOverwrite() || !this.write(this.key, text)) return 'refused';
    this.known = text;
    return isConflict ? 'replaced' : 'kept';
  }

  private backupTexts(): string[] {
    const texts: string[] = [];
    for (let text; (text = this.read(`${this.key} ${texts.length}`)) !== null;) texts.push(text);
    return texts;
  }

  /** A card that has a backup already only gets a new note. */
  private addBackup(text: string, reason: string): boolean {
    const texts = this.backupTexts();
    const key = `${this.key} ${texts.includes(text) ? texts.indexOf(text) : texts.length}`;
    if (!texts.includes(text) && !this.write(key, text)) return false;
    this.write(`${key} note`, JSON.stringify({ time: Date.now(), reason } satisfies BackupNote));
    return true;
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

function noteIn(text: string | null): Partial<BackupNote> {
  try {
    return JSON.parse(text ?? '{}') as Partial<BackupNote>;
  } catch {
    return {};
  }
}
