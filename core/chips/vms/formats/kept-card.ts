// The file that `card` names: putting the program on it, and what it should hold after the program has run.
import { isSame } from '../../../machine/bytes';
import type { CalendarTime } from '../../../machine/calendar';
import { InputError } from '../../../machine/errors';
import { hex } from '../../../machine/format';
import type { Host } from '../../../machine/host';
import type { Input } from '../../../machine/input';
import { locate } from '../../../machine/location';
import type { Storage } from '../../../machine/unit';
import { FLASH } from '../spaces';
import { Card, CARD_BLOCKS, isBlank, layoutFor, type Slot } from './card';
import { gameProblem } from './card-check';
import { addFile, removeFile } from './card-edit';
import { mergeCards } from './card-merge';
import { BLOCK_BYTES, textOf } from './fields';
import { descriptionsOf } from './header';
import { stillInstalled, type Installed } from './installed';
import { eraseRecord, readRecord, writeRecord } from './save-record';
import { isSameGame, mergeSaves, recordOf, type Pristine } from './saves';

/** What to do with a game on the card that does not look like a build of the program. `replace` does it to any game. */
export type Stranger = 'refuse' | 'adopt' | 'replace';

export class KeptCard {
  readonly card: Card;
  readonly warnings: string[] = [];
  private readonly original: Uint8Array | undefined;
  private launchLoss: string | undefined = undefined;
  /** The file's card and the machine's, when a saved state was last loaded. */
  private atLoad: { kept: Card; loaded: Card } | undefined = undefined;

  /** A missing, empty or blank file starts as `seed`, or else as a blank card. */
  constructor(
    private readonly path: string,
    private readonly host: Host,
    time: CalendarTime,
    seed: Card | undefined,
  ) {
    const bytes = (this.original = host.exists(path) ? host.readBytes(path) : undefined);
    const isFormatted = bytes !== undefined && bytes.length > 0 && !isBlank(bytes);
    this.card = isFormatted ? Card.open({ path, bytes }) : (seed ?? Card.formatted(time)).as(layoutFor(path));
  }

  install(game: Pristine, stranger: Stranger): void {
    const { card, host } = this;
    const old = card.game;
    const isReplaced = stranger === 'replace' || (stranger === 'adopt' && old && faultOf(card, old) !== undefined);
    if (old && !isReplaced) return this.update(old, game, stranger === 'adopt');
    if (old) {
      this.tell(old, 'replaced, saves and all', !isSame(card.read(old).data, game.data));
      removeFile(card, old);
    }
    addFile(card, game, host);
  }

  /** `flash` gives the machine's own, as it is by then. */
  storage(flash: () => Uint8Array, installed: Installed): Storage {
    const { path, original, launchLoss } = this;
    const stateLoaded = (image: Uint8Array): void => {
      const [kept, loaded] = [image, flash()].map((bytes) => Card.tryOpen(bytes));
      this.atLoad = kept && loaded && { kept, loaded };
    };
    const image = (): Uint8Array => this.imageOf(flash(), installed);
    return { path, original, launchLoss, image, stateLoaded, catchUp: () => this.catchUp() };
  }

  private catchUp(): Input[] {
    if (!this.atLoad) return [];
    const { kept, loaded } = this.atLoad;
    const merged = mergeCards(kept, loaded, loaded, this.host);
    this.atLoad = undefined;
    return Array.from({ length: CARD_BLOCKS }, (_, block) => block)
      .filter((block) => !isSame(merged.block(block), loaded.block(block)))
      .map((block) => ({
        kind: 'memory',
        location: locate(FLASH, block * BLOCK_BYTES),
        values: [...merged.block(block)],
        isLasting: true,
      }));
  }

  private update(old: Slot, game: Pristine, isAdopted: boolean): void {
    const { card, host, path } = this;
    const played = card.read(old);
    const fault = faultOf(card, old);
    const record = readRecord(card, played.data);
    if (fault !== undefined || !(isAdopted || isSameGame(game, played, record))) {
      const title = textOf(descriptionsOf(played).short, host);
      const name = textOf(old.name, host) + (title && ` ("${title}")`);
      throw new InputError(
        `${path} already holds ${fault === undefined ? `a different game, ${name}` : `a damaged game, ${name}: ${fault}`}; ` +
          "to replace it and lose its saves, set 'replaceGame' (--replace-game), or else name another card",
      );
    }
    const { data, outcome, isLoss } = mergeSaves(game, played.data, record);
    if (outcome !== undefined) this.tell(old, outcome, isLoss);
    const overwritten = game.codeAddresses().find((address) => data[address] !== game.data[address]);
    if (overwritten !== undefined) {
      const advice = "set 'replaceGame' (--replace-game) to drop its saves";
      this.tell(
        old,
        `saved over its own code at ${hex(overwritten, 4)}h, which no longer matches the program; ${advice}`,
      );
    }
    if (isSame(data, played.data)) return;
    removeFile(card, old);
    addFile(card, { ...played, stamp: game.stamp, data }, host);
  }

  private tell(old: Slot, outcome: string, isLoss = false): void {
    const subject = `${textOf(old.name, this.host)} on ${this.path}`;
    this.warnings.push(`${subject} was ${outcome}`);
    if (isLoss) this.launchLoss = `${subject} may have lost saves at this launch`;
  }

  private imageOf(flash: Uint8Array, installed: Installed): Uint8Array {
    const { original, path, atLoad } = this;
    const own = Card.tryOpen(flash)?.as(this.card.layout);
    if (!own)
      throw new InputError(`the card's root block has been overwritten during the run, so ${path} is left as it was`);
    const card = atLoad ? mergeCards(atLoad.kept, atLoad.loaded, own, this.host) : own;
    // A run that changes nothing leaves the file alone.
    if (original && isSame(card.image, original)) return original;
    const { game } = installed;
    const played = stillInstalled(card, installed);
    if (game && played) {
      writeRecord(card, played.data, recordOf(game, played.data));
    } else eraseRecord(card);
    return card.image;
  }
}

function faultOf(card: Card, game: Slot): string | undefined {
  return card.chain(game).fault ?? gameProblem(card, game);
}
