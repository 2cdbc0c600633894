// From a page's game to a unit at reset. The machine loads it as it does any program, from a host that has two files.
import type { LoadRequest, MachineDefinition } from '../../core/chips/definition';
import { isSame, latin1 } from '../../core/machine/bytes';
import { localTime, type CalendarTime } from '../../core/machine/calendar';
import { InputError } from '../../core/machine/errors';
import type { Host } from '../../core/machine/host';
import type { Unit } from '../../core/machine/unit';
import { programOf, type Game } from './game';

/** The paths of the host's two files. The card's appears in messages. */
const FILES = { card: "this browser's card", layout: 'layout.svg' };

/** `card` is the storage as it was last kept. */
export function startGame(game: Game, definition: MachineDefinition, clock: CalendarTime, card?: Uint8Array): Unit {
  return definition.load(requestFor(game, clock, card));
}

export interface Installation {
  /** With this build on it. */
  readonly card: Uint8Array;
  /** Whether any saves were carried into this build. */
  readonly hasSaves: boolean;
  /** False if saves were dropped, or the game may not find them. */
  readonly isSure: boolean;
}

/** Puts the game on a card as starting it would. Throws if the card holds another game, unless `header` is `any`. */
export function installOn(
  card: Uint8Array | undefined,
  game: Game,
  definition: MachineDefinition,
  header: 'same' | 'any',
): Installation {
  const request = requestFor(game, localTime(new Date()), card);
  // An `ownCard` takes any build, whatever its header says.
  const { storage } = definition.load(
    header === 'any'
      ? { ...request, settings: { ...request.settings, card: undefined }, ownCard: FILES.card }
      : request,
  );
  const blank = startGame(game, definition, request.clock).storage;
  if (!storage || !blank) throw new InputError('this machine keeps no saves');
  const [[unplayed], files] = [blank, storage].map(
    (each) => definition.cards?.filesOn(each.image(), request.host) ?? [],
  );
  const hasSaves = !files.some(({ data }) => isSame(data, unplayed.data));
  return { card: storage.image(), hasSaves, isSure: storage.launchLoss === undefined };
}

/** The game's files in the machine's usual format, by name. */
export function filesOf(
  game: Game,
  { outputs: [format] }: MachineDefinition,
  time: CalendarTime,
): Map<string, Uint8Array> {
  return format.write(programOf(game).build, game.downloadName + format.extensions[0], time);
}

function requestFor(game: Game, clock: CalendarTime, card: Uint8Array | undefined): LoadRequest {
  const settings = { ...game.settings, card: FILES.card, layout: game.artwork && FILES.layout };
  return { program: programOf(game), settings, clock, host: hostOf(game, card), unit: 0, menuStartsOnGame: true };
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
