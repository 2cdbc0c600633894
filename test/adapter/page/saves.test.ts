import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeGame, type Game } from '../../../adapter/page/game';
import { SaveStore } from '../../../adapter/page/save-store';
import { Saves } from '../../../adapter/page/saves';
import { startGame } from '../../../adapter/page/start';
import { MACHINES } from '../../../core/chips/registry';
import { parseCalendarTime } from '../../../core/machine/calendar';
import { screenRows } from '../../../core/machine/glass';
import { Rig } from '../../../core/machine/rig';
import { ROOT } from '../../support/files';
import { shell } from '../cli/command';

const TALLY = readFileSync(join(ROOT, 'test/e2e/fixtures/tally/main.s'), 'utf8');
const VMS = MACHINES.find(({ description }) => description.id === 'vms')!;
const CLOCK = parseCalendarTime('1999-09-09T12:00:00');

const games = new Map<string, Game>();

function gameOf(source: string) {
  if (!games.has(source)) {
    const sh = shell({ 'main.s': source });
    sh.ok('build main.s -o tally.html');
    games.set(source, decodeGame(/type="text\/plain">(.*?)</.exec(sh.text('tally.html'))![1]));
  }
  return games.get(source)!;
}

function browser(stored: Record<string, string> = {}) {
  const items = new Map(Object.entries(stored));
  const store = {
    takesNewKeys: true,
    getItem: (key: string) => items.get(key) ?? null,
    setItem(key: string, value: string) {
      if (!this.takesNewKeys && !items.has(key)) throw new Error('full');
      items.set(key, value);
    },
  };
  const open = (source = TALLY, address = '/games/tally.html') => {
    const game = gameOf(source);
    const told: string[] = [];
    const saves = new Saves(game, VMS, new SaveStore(store, game.identity), address, (text) => told.push(text));
    /** Starts the game, presses A this many times, and gives the count that it then shows. */
    const play = (presses = 0) => {
      const { machine, storage } = startGame(game, VMS, CLOCK, saves.card);
      const rig = new Rig([machine]);
      for (let step = 0; step <= 2 * presses; step++) {
        machine.setButton('a', step % 2 === 1);
        while (rig.run(((step + 1) * rig.momentsPerSecond) / 2) !== undefined) machine.probe.events.length = 0;
      }
      if (presses > 0) saves.keep(storage!.image());
      return parseInt(screenRows(machine)[0].slice(0, 8).replaceAll('#', '1').replaceAll('.', '0'), 2);
    };
    return { saves, told, play };
  };
  return { items, store, open };
}

describe("a page's saves", () => {
  const RETITLED = TALLY.replace('"Tally"', '"Tally II"');
  const RELABELLED = TALLY.replaceAll('kept', 'best');

  it('open as the first version stored them, with their backup', () => {
    const { open } = browser(JSON.parse(readFileSync(join(__dirname, 'stored/version-1.json'), 'utf8')));
    const { saves, told, play } = open();
    assert.deepEqual([play(), told, saves.backups.length, saves.backups[0].time], [1, [], 1, undefined]);
    assert.ok(saves.load(saves.backups[0].card));
    assert.equal(open().play(), 3);
  });

  it('are kept apart for each game', () => {
    const { open } = browser();
    open(TALLY, '/one').play(1);
    open(RETITLED, '/two').play(2);
    assert.deepEqual([open(TALLY, '/one').play(), open(RETITLED, '/two').play()], [1, 2]);
  });

  it("follow another tab's until this one saves, and from then on back up the other's before replacing them", () => {
    const { open } = browser();
    const [first, second] = [open(), open()];
    first.play(2);
    assert.deepEqual(
      [second.saves.followOtherTabs(), second.saves.followOtherTabs(), second.play(2)],
      [true, false, 4],
    );
    assert.deepEqual([first.saves.followOtherTabs(), first.play(1)], [false, 3]);
    assert.match(first.told.join(), /replaced one from another tab/);
    const [{ card, reason, time }] = first.saves.backups;
    assert.deepEqual(
      [reason, typeof time, first.saves.load(card), first.play()],
      ['Saved in another tab', 'number', true, 4],
    );
  });

  it('do not follow a tab whose build keeps them elsewhere', () => {
    const { open } = browser();
    const old = open();
    open(RELABELLED.replace('; room', '.string 700 "new"')).play(1);
    assert.equal(old.saves.followOtherTabs(), false);
  });

  it("refuse another game's card, a blank one and one that was never played, and change nothing", () => {
    const { open, items } = browser();
    const { saves, told, play } = open();
    play(1);
    const stranger = browser().open(RETITLED);
    stranger.play(2);
    const before = [...items];
    for (const [card, reason] of [
      [stranger.saves.card!, /another game/],
      [new Uint8Array(0x20000), /no saves/],
      [startGame(gameOf(TALLY), VMS, CLOCK).storage!.image(), /no saves/],
      [new Uint8Array(5), /not a memory card/],
    ] as const) {
      assert.equal(saves.load(card), false);
      assert.match(told.at(-1)!, reason);
    }
    assert.deepEqual([[...items], play()], [before, 1]);
  });

  it('can be restored after a new description, and are offered once', () => {
    const { open } = browser();
    open().play(2);
    const { saves, told } = open(RETITLED);
    assert.match(told.join(), /You can restore/);
    assert.deepEqual(open(RETITLED).told, []);
    assert.ok(saves.load(saves.backups[0].card));
    assert.deepEqual([open(RETITLED).play(), open(RETITLED).told], [2, []]);
  });

  it('stay in use after a new label, even one that has moved', () => {
    const { open } = browser();
    open().play(2);
    assert.equal(open(RELABELLED).play(), 2);
    assert.equal(open(TALLY.replace('; room', '.string 700 "new"')).play(), 2);
  });

  it('are offered only for download by a build that cannot use them, and are restored by one that can', () => {
    const { open } = browser();
    open().play(2);
    const { saves, told, play } = open(TALLY.replace('flash_page kept', '.cnop 0,128\nkept: .byte 6\n.string 127 ""'));
    assert.deepEqual([play(), saves.canRestore(saves.backups[0].card)], [6, false]);
    assert.match(told.join(), /^This version of the game cannot use your saves\. You can download them under Files\.$/);
    const again = open();
    assert.ok(again.saves.load(again.saves.backups[0].card));
    assert.equal(again.play(), 2);
  });

  it('are not overwritten where there is no room for their backup', () => {
    const { open, store } = browser();
    const [first, second] = [open(), open()];
    first.play(1);
    store.takesNewKeys = false;
    second.play(2);
    assert.deepEqual([second.play(), second.saves.backups.length, open().play()], [2, 1, 1]);
    assert.match(second.told.join(), /not keeping your saves/);
  });

  it('are backed up even when they are damaged', () => {
    const { open, items } = browser({ [`pocket-debug card ${gameOf(TALLY).identity}`]: '!!' });
    const { play, told } = open();
    play(1);
    assert.deepEqual([[...items.values()].includes('!!'), open().play()], [true, 1]);
    assert.match(told.join(), /damaged/);
  });
});
