// What `build` can write.
import type { Build } from '../../../asm/assemble';
import type { OutputFormat } from '../../definition';
import type { CalendarTime } from '../../../machine/calendar';
import { InputError } from '../../../machine/errors';
import { FLASH } from '../spaces';
import { Card, type Layout } from './card';
import { placeFile } from './card-edit';
import { pack, type Container } from './containers';
import { nameFromPath, nameFromText, newFile, type VmsFile } from './entry';

/** Without a `name`, `path` gives it its name on a card. */
export function builtGame(build: Build, path: string, time: CalendarTime, name?: string): VmsFile {
  const image = build.images.find(({ space }) => space === FLASH);
  if (!image) throw new InputError(`${build.sources.main.path} holds no code or data`);
  return newFile('game', name === undefined ? nameFromPath(path) : nameFromText(name), time, image.bytes);
}

function single(name: Container, title: string, extensions: string[]): OutputFormat {
  return {
    name,
    title,
    extensions,
    holdsName: name !== 'vms',
    write: (build, path, time, onCard) => pack(builtGame(build, path, time, onCard), path, name),
  };
}

function cardWith(game: VmsFile, time: CalendarTime, layout: Layout): Uint8Array {
  const fresh = Card.formatted(time, layout);
  placeFile(fresh, game);
  return fresh.image;
}

function card(name: string, title: string, extensions: string[], layout: Layout): OutputFormat {
  return {
    name,
    title,
    extensions,
    holdsName: true,
    write: (build, path, time, onCard) =>
      new Map([[path, cardWith(builtGame(build, path, time, onCard), time, layout)]]),
    // A name such as vmu_save_A1.bin is the emulator's, and says nothing of the game.
    overCard: (build, old, time, onCard) =>
      cardWith(builtGame(build, build.sources.mainPath, time, onCard), time, Card.tryOpen(old)?.layout ?? layout),
  };
}

export const OUTPUTS: readonly OutputFormat[] = [
  single('vms', 'the bare game', ['.vms']),
  single('vmi', 'a .vmi and the .vms beside it', ['.vmi']),
  single('dci', 'a Nexus file', ['.dci']),
  card('card', 'a card image that holds the game', ['.vmu', '.vmd'], 'plain'),
  card('dcm', 'the same in Nexus byte order', ['.dcm'], 'nexus'),
];
