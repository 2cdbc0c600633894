// The script of an exported page. It alone joins the pages to the engine.
import { decodeGame, GAME_ELEMENT } from '../../../adapter/page/game';
import { Session } from '../../../adapter/page/session';
import { SaveStore, type Store } from '../../../adapter/page/save-store';
import { filesOf } from '../../../adapter/page/start';
import type { MachineDefinition } from '../../../core/chips/definition';
import { localTime } from '../../../core/machine/calendar';
import type { Offer } from './files-menu';
import { PlayerView } from './view';

/** The bundle of the game's chip, which comes before this one. */
declare const chip: { machines: readonly MachineDefinition[] };

const game = decodeGame(document.getElementById(GAME_ELEMENT)?.textContent ?? '');
const [definition] = chip.machines.filter(({ description }) => description.id === game.machine);
const { cards, outputs } = definition;

let session: Session | undefined;
let isListening = false;

const view = new PlayerView({
  press: (name, down) => session?.press(name, down),
  listen: (on) => session?.listen((isListening = on)),
  restart: () => powerOn(),
  offers,
  loadSaves: cards && loadSaves,
});

// Where storage is turned off, even naming it throws.
const store: Store = {
  getItem: (key) => localStorage.getItem(key),
  setItem: (key, value) => localStorage.setItem(key, value),
};
const saveStore = new SaveStore(store, game.identity, (text) => view.notice(text));

function powerOn(card?: Uint8Array): void {
  session?.saveNow();
  if (card) {
    if (saveStore.card) saveStore.setAside('The saves are loaded.');
    saveStore.keep(card);
  }
  session = new Session(game, definition, saveStore, view);
  session.listen(isListening);
  view.show({ name: game.title, description: session.description });
}

function loadSaves(bytes: Uint8Array): void {
  if (cards?.isCard(bytes)) powerOn(bytes);
  else view.notice('That file is not a memory card. Choose one that this page has given you.');
}

function offers(): Offer[] {
  const files = Array.from(filesOf(game, definition, localTime(new Date())), ([name, bytes]) => ({
    label: 'The game',
    name,
    bytes,
  }));
  const extension = outputs.find((format) => 'overCard' in format)?.extensions[0] ?? '.bin';
  const saves = (label: string, suffix: string, bytes: Uint8Array): Offer => ({
    label,
    name: `${game.downloadName}-${suffix}${extension}`,
    bytes,
  });
  return [
    ...files,
    ...(saveStore.card ? [saves('Your saves', 'saves', saveStore.card)] : []),
    ...saveStore.earlier.map((card, index) => saves('Earlier saves', `earlier-${index + 1}`, card)),
  ];
}

/** A browser gives a hidden page no frames, and so the game stands still. */
function turn(): void {
  if (!document.hidden) session?.turn();
  requestAnimationFrame(turn);
}

document.addEventListener('visibilitychange', () => (document.hidden ? session?.saveNow() : session?.resume()));
window.addEventListener('pagehide', () => session?.saveNow());
if (cards) saveStore.notePlace(location.pathname);
powerOn();
turn();
