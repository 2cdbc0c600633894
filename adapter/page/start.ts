// From a page's game to a unit at reset. The machine loads it as it does any program, from a host that has two files.
import type { MachineDefinition } from '../../core/chips/definition';
import { latin1 } from '../../core/machine/bytes';
import type { CalendarTime } from '../../core/machine/calendar';
import { InputError } from '../../core/machine/errors';
import type { Host } from '../../core/machine/host';
import type { Unit } from '../../core/machine/unit';
import { programOf, type Game } from './game';

/** These two settings name the files. Messages name the card too. */
const FILES = { card: "this browser's card", layout: 'layout.svg' };

/** `card` is the storage as it was last kept. */
export function startGame(game: Game, definition: MachineDefinition, clock: CalendarTime, card?: Uint8Array): Unit {
  const settings = { ...game.settings, card: FILES.card, layout: game.artwork && FILES.layout };
  return definition.load({
    program: programOf(game),
    settings,
    clock,
    host: hostOf(game, card),
    unit: 0,
    menuStartsOnGame: true,
  });
}

/** In the machine's usual format, by name. */
export function filesOf(
  game: Game,
  { outputs: [format] }: MachineDefinition,
  time: CalendarTime,
): Map<string, Uint8Array> {
  return format.write(programOf(game).build, game.downloadName + format.extensions[0], time);
}

function hostOf({ artwork = '', firmware }: Game, card: Uint8Array | undefined): Host {
  const same = (path: string): string => path;
  const lacking = (): never => {
    throw new InputError('this machine needs something that a web page cannot carry');
  };
  return {
    exists: (path) => path === FILES.card && card !== undefined,
    readBytes: (path) => (path === FILES.card && card ? card : lacking()),
    readText: (path) => (path === FILES.layout ? { text: artwork, encoding: 'utf-8' } : lacking()),
    decode: (bytes, encoding) => (encoding === 'latin-1' ? latin1(bytes) : new TextDecoder(encoding).decode(bytes)),
    packedFirmware: () => firmware,
    find: () => undefined,
    isSameFile: (first, second) => first === second,
    folderOf: () => '',
    workingFolder: '',
    resolve: same,
    keyOf: same,
    nameOf: same,
    shippedFile: same,
    filesIn: lacking,
    isText: lacking,
    encode: lacking,
    sha256: lacking,
  };
}
