// What a binary `program` holds, whichever format it is in.
import type { BinaryProgram } from '../../definition';
import type { CalendarTime } from '../../../machine/calendar';
import { InputError } from '../../../machine/errors';
import type { Host } from '../../../machine/host';
import { Card, isCard } from './card';
import { gameProblem } from './card-check';
import { addFile } from './card-edit';
import { unpack } from './containers';
import { MAX_GAME_BLOCKS, type VmsFile } from './entry';
import { BLOCK_BYTES } from './fields';

export interface Content {
  readonly game?: VmsFile;
  /** For a card image, and for a save, which is put on a blank card. */
  readonly card?: Card;
  readonly warnings: readonly string[];
}

export function openBinary(program: BinaryProgram, host: Host, time: CalendarTime): Content {
  const { path, bytes } = program;
  if (isCard(bytes)) {
    const card = Card.open(program);
    const { game } = card;
    const fault = game && (card.chain(game).fault ?? gameProblem(card, game));
    if (fault !== undefined) throw new InputError(`the game in ${path} is damaged: ${fault}`);
    return { game: game && card.read(game), card, warnings: [] };
  }
  const { file, warnings } = unpack(program, host, time);
  if (file.type === 'data') {
    const card = Card.formatted(time);
    addFile(card, file, host);
    return { card, warnings };
  }
  if (file.data.length > MAX_GAME_BLOCKS * BLOCK_BYTES) {
    throw new InputError(
      `${path} is no formatted card image, and its ${file.data.length} bytes are over a game's 64 KB`,
    );
  }
  return { game: file, warnings };
}
