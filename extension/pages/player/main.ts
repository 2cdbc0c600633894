// The script of an exported page. It alone joins the pages to the engine.
import { decodeGame, GAME_ELEMENT } from '../../../adapter/page/game';
import { RunningGame } from '../../../adapter/page/running-game';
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

let running: RunningGame | undefined;
let isListening = false;

const view = new PlayerView({
  press: (name, down) => running?.press(name, down),
  listen: (on) => running?.listen((isListening = on)),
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
  running?.pause();
  if (card) {
    if (saveStore.card) saveStore.setAside('The saves are loaded.');
    saveStore.keep(card);
  }
  running = new RunningGame(game, definition, saveStore, view);
  view.show({ name: game.title, description: running.description });
  running.listen(isListening);
  if (!document.hidden) running.resume();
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

document.addEventListener('visibilitychange', () => (document.hidden ? running?.pause() : running?.resume()));
window.addEventListener('pagehide', () => running?.pause());
window.addEventListener('pageshow', () => document.hidden || running?.resume());
if (cards) saveStore.notePlace(location.pathname);
powerOn();
