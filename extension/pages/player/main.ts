// The script of an exported page. It is the only page script that imports the engine.
import { downloadsOf } from '../../../adapter/page/downloads';
import { decodeGame, GAME_ELEMENT } from '../../../adapter/page/game';
import { RunningGame } from '../../../adapter/page/running-game';
import { SaveStore, type Store } from '../../../adapter/page/save-store';
import { Saves } from '../../../adapter/page/saves';
import type { MachineDefinition } from '../../../core/chips/definition';
import { PlayerView } from './view';

/** The bundle of the game's chip, which comes before this one. */
declare const chip: { machines: readonly MachineDefinition[] };

const game = decodeGame(document.getElementById(GAME_ELEMENT)?.textContent ?? '');
const [definition] = chip.machines.filter(({ description }) => description.id === game.machine);

let running: RunningGame | undefined;
let isListening = false;

const view = new PlayerView(
  {
    press: (name, down) => running?.press(name, down),
    listen: (on) => running?.listen((isListening = on)),
    pauseChanged: runUnlessPaused,
    restart: () => restartIf(() => true),
    downloads: () => downloadsOf(game, definition, saves),
    loadSaves: definition.cards && ((card) => restartIf(() => saves.load(card))),
  },
  game.buttons,
);

// Where storage is turned off, even reading `localStorage` throws.
const store: Store = {
  getItem: (key) => localStorage.getItem(key),
  setItem: (key, value) => localStorage.setItem(key, value),
};
const saves: Saves = new Saves(game, definition, new SaveStore(store, game.identity), location.pathname, (text) =>
  view.notice(text),
);

function start(): void {
  running?.discard();
  running = new RunningGame(game, definition, saves, view);
  view.show({ name: game.title, description: running.description });
  running.listen(isListening);
  runUnlessPaused();
}

function runUnlessPaused(): void {
  if (view.isPaused) running?.pause();
  else running?.resume();
}

/** Stores any pending save first, since `isNeeded` may replace the card. */
function restartIf(isNeeded: () => boolean): void {
  running?.autosave.flush();
  if (isNeeded()) start();
}

function followOtherTabs(): void {
  restartIf(() => saves.followOtherTabs());
}

document.addEventListener('visibilitychange', runUnlessPaused);
window.addEventListener('storage', followOtherTabs);
window.addEventListener('pagehide', () => running?.pause());
window.addEventListener('pageshow', () => {
  // A page that comes back from the browser's history has missed the storage events.
  followOtherTabs();
  runUnlessPaused();
});
start();
