// The program on a running machine's card, and putting a new build in its place.
import { isSame } from '../../../machine/bytes';
import { InputError } from '../../../machine/errors';
import type { Host } from '../../../machine/host';
import { Card } from './card';
import { addFile, removeFile } from './card-edit';
import type { VmsFile } from './entry';
import { hasSameCode, mergeSaves, recordOf, type Pristine } from './saves';

/** A build, and the card as it was when that was put on it. */
export interface Installed {
  readonly game: Pristine | undefined;
  readonly card: Card;
}

/** The game with its saves. The BIOS's file mode may have deleted it since, and taken in another. */
export function stillInstalled(card: Card, installed: Installed): VmsFile | undefined {
  const [now, then] = [card.game, installed.card.game];
  if (!now || !then || !installed.game) return undefined;
  const played = card.read(now);
  // A loaded state brings its own entry, with the date of an earlier launch and perhaps another name.
  return isSame(now.bytes, then.bytes) || hasSameCode(installed.game, played.data) ? played : undefined;
}

/** A copy of the card in `flash`. It throws rather than lose a save. */
export function withNewBuild(flash: Uint8Array, installed: Installed, game: Pristine | undefined, host: Host): Card {
  const card = Card.tryOpen(flash);
  if (card && !game) return card;
  const played = card && stillInstalled(card, installed);
  if (!card?.game || !played || !game || !installed.game) throw new InputError('the game is no longer on the card');
  const { data, isLoss } = mergeSaves(game, played.data, recordOf(installed.game, played.data));
  if (isLoss) throw new InputError('the pages that the game has saved in have changed, and its saves could be lost');
  removeFile(card, card.game);
  addFile(card, { ...played, data }, host);
  return card;
}
