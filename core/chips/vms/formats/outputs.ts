// What `build` can write.
import type { Build } from '../../../asm/assemble';
import type { OutputFormat } from '../../definition';
import type { CalendarTime } from '../../../machine/calendar';
import { InputError } from '../../../machine/errors';
import { FLASH } from '../spaces';
import { Card, type Layout } from './card';
import { placeFile } from './card-edit';
import { pack, type Container } from './containers';
import { nameFromPath, newFile, type VmsFile } from './entry';

/** `path` gives it its name on a card. */
export function builtGame(build: Build, path: string, time: CalendarTime): VmsFile {
  const image = build.images.find(({ space }) => space === FLASH);
  if (!image) throw new InputError(`${build.sources.main.path} holds no code or data`);
  return newFile('game', nameFromPath(path), time, image.bytes);
}

function single(name: Container, title: string, extensions: string[]): OutputFormat {
  return { name, title, extensions, write: (build, path, time) => pack(builtGame(build, path, time), path, name) };
}

function card(name: string, title: string, extension: string, layout: Layout): OutputFormat {
  const write: OutputFormat['write'] = (build, path, time) => {
    const fresh = Card.formatted(time, layout);
    placeFile(fresh, builtGame(build, path, time));
    return new Map([[path, fresh.image]]);
  };
  return { name, title, extensions: [extension], write };
}

export const OUTPUTS: readonly OutputFormat[] = [
  single('vms', 'the bare game', ['.vms']),
  single('vmi', 'a .vmi and the .vms beside it', ['.vmi']),
  single('dci', 'a Nexus file', ['.dci']),
  card('card', 'a card image that holds the game', '.vmu', 'plain'),
  card('dcm', 'the same in Nexus byte order', '.dcm', 'nexus'),
];
