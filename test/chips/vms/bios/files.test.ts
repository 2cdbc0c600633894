import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Card } from '../../../../core/chips/vms/formats/card';
import { removeFile } from '../../../../core/chips/vms/formats/card-edit';
import { RAM0 } from '../../../../core/chips/vms/spaces';
import { fuzz } from '../../../support/fuzz';
import type { TestMachine } from '../../../support/test-machine';
import {
  assertShows,
  assertSound,
  assertWellBehaved,
  atMenu,
  cardOf,
  cardWith,
  file,
  namesOn,
  poke,
  pressEach,
} from './support';

const fileMode = (unit: TestMachine) => pressEach(unit, 'left a');
const assertUnchanged = (unit: TestMachine, card: Card) => assert(Buffer.from(cardOf(unit).flash).equals(card.flash));

describe('BIOS: file mode', () => {
  it('says when there is nothing to list', () => {
    assertShows(pressEach(fileMode(atMenu(cardWith())), 'down a'), 'FREE 200', 'NO FILES');
    const unformatted = cardWith();
    unformatted.block(255).fill(0);
    assertShows(fileMode(atMenu(unformatted)), 'FORMATTED');
  });

  it('lists three files at a time, and tells of the chosen one', () => {
    const names = ['ONE', 'TWO', 'THREE', 'FOUR', 'FIVE.456_890'];
    const unit = fileMode(atMenu(cardWith(...names.map((name) => file(name, 3)), file('play', 120, 'game'))));
    assertShows(pressEach(unit, 'up'), 'FREE 65', ...names.slice(0, 3));
    assertShows(pressEach(unit, 'down down down down down down'), names[4], 'PLAY');
    assertShows(pressEach(unit, 'a'), 'PLAY', 'GAME 120 BLK');
    assertShows(pressEach(unit, 'b up up a'), 'FOUR', 'DATA 3 BLK');
    assertShows(pressEach(unit, 'mode'), 'FILE');
    assertWellBehaved(unit);
  });

  it('shows a description, with its katakana', () => {
    const described = file('SAVE', 2, 'game');
    // `A`, the katakana ro and to, a kanji whose second byte looks like a katakana, and `Z`.
    described.data.fill(0x20, 512, 528).set([0x41, 0xdb, 0xc4, 0x8a, 0xbf, 0x5a], 512);
    const unit = pressEach(fileMode(atMenu(cardWith(described))), 'right');
    const kana = ['.......#....', '#####..#....', '#...#..##...', '#...#..#.#..', '#...#..#..#.', '#####..#....'];
    assert.deepEqual(
      unit.screen.slice(11, 17).map((row) => row.slice(4, 16)),
      kana,
    );
    assertShows(unit, 'SAVE', '?Z');
    assertShows(pressEach(unit, 'b'), 'FREE 198');
    assertWellBehaved(unit);
  });

  it('deletes only after a yes', () => {
    const card = cardWith(file('KEEP', 2), file('LOSE', 150));
    const unit = fileMode(atMenu(card));
    assertUnchanged(pressEach(unit, 'down a down a a a down a down b'), card);
    assertShows(pressEach(unit, 'a down a down a').run(0.5), 'FREE 198');
    removeFile(card, card.slots[1]);
    assertUnchanged(unit, card);
    assertShows(pressEach(unit, 'a'), 'KEEP', 'DATA 2 BLK');
    assertWellBehaved(unit);
  });

  it('deletes from any place in the directory', () => {
    for (const place of [7, 29, 207]) {
      const card = cardWith(file('FAR', 1));
      card.places[place].set(card.places[0]);
      card.places[0].fill(0);
      const after = cardOf(pressEach(fileMode(atMenu(card)), 'a down a down a'));
      assert.deepEqual([namesOn(after), after.freeBlocks.length], [[], 200]);
    }
  });

  it('deletes a file whose chain runs into another, and leaves that one whole', () => {
    const card = cardWith(file('CROSSED', 2), file('WHOLE', 3));
    card.setNext(199, 197);
    const after = cardOf(pressEach(fileMode(atMenu(card)), 'a down a down a'));
    assert.deepEqual([namesOn(after), after.chain(after.slots[0]).blocks], [['WHOLE'], [197, 196, 195]]);
  });
});

describe('BIOS: copying a file to a linked unit', () => {
  /** Both in file mode, with the first unit sending its first file. */
  function copying(from: Card, to: Card) {
    const unit = atMenu(from, to);
    fileMode(unit.partner);
    return pressEach(fileMode(unit), 'a a');
  }

  function assertCopied(unit: TestMachine, from: Card, names: string[]) {
    assertShows(unit, 'DONE');
    assertShows(unit.partner, 'DONE');
    const to = cardOf(unit.partner);
    const original = from.read(from.slots[0]);
    const copy = to.read(to.slots[names.indexOf(namesOn(from)[0])]);
    assert.deepEqual(namesOn(to), names);
    for (const field of ['type', 'stamp', 'headerBlock', 'data'] as const)
      assert.deepEqual(copy[field], original[field]);
    assertSound(to);
    assertUnchanged(unit, from);
    assertWellBehaved(unit);
  }

  it('copies data into scattered free blocks, across pages of the FAT', () => {
    const from = cardWith(file('SAVE', 2));
    const to = cardWith(file('HOLE', 1), file('BIG', 71));
    removeFile(to, to.slots[0]);
    const unit = copying(from, to).run(2.9);
    assertCopied(unit, from, ['SAVE', 'BIG']);
    const after = cardOf(unit.partner);
    assert.deepEqual(after.chain(after.slots[0]).blocks, [199, 127]);
    assertShows(pressEach(unit.partner, 'a'), 'FREE 127', 'SAVE');
  });

  it('takes a second file with no press in between', () => {
    const unit = copying(cardWith(file('ONE', 1), file('TWO', 1)), cardWith()).run(2);
    assertShows(pressEach(unit, 'a down a a').run(2), 'DONE');
    assert.deepEqual(namesOn(cardOf(unit.partner)), ['ONE', 'TWO']);
  });

  it('copies a game to block 0', () => {
    const from = cardWith(file('PLAY', 2, 'game'));
    const unit = copying(from, cardWith(file('SAVE', 1))).run(2.9);
    assertCopied(unit, from, ['SAVE', 'PLAY']);
    assert.equal(cardOf(unit.partner).game?.firstBlock, 0);
  });

  it('waits for the other unit to open file mode, until B is pressed', () => {
    const from = cardWith(file('SAVE', 1));
    const unit = pressEach(fileMode(atMenu(from, cardWith())), 'a a').run(1);
    assertShows(unit, 'LINK A UNIT');
    assertShows(pressEach(unit, 'b'), 'FREE 199');
    fileMode(pressEach(unit, 'a a').partner);
    assertCopied(unit.run(2), from, ['SAVE']);
  });

  it('gets over packets that are damaged or cut', () => {
    const from = cardWith(file('SAVE', 1));
    const unit = copying(from, cardWith());
    poke(unit.partner.runTo('receive_sum'), RAM0, unit.symbol('sum_low').value, [0xee]);
    unit.run(0.8).setSwitch('unplugged', true).run(0.01).setSwitch('unplugged', false);
    unit.partner.runTo('count_page');
    unit.setSwitch('unplugged', true).run(0.03).setSwitch('unplugged', false);
    assertCopied(unit.run(3), from, ['SAVE']);
  });

  const blocked = cardWith(file('HIGH', 198), file('LOW', 1));
  removeFile(blocked, blocked.slots[0]);
  const refusals = [
    ['IS TAKEN', file('SAME', 1), cardWith(file('OTHER', 1), file('SAME    ', 1))],
    ['NO ROOM', file('SAVE', 3), cardWith(file('BIG', 198))],
    ['NO ROOM', file('PLAY', 2, 'game'), blocked],
    ['ONE GAME', file('PLAY', 2, 'game'), cardWith(file('MINE', 2, 'game'))],
  ] as const;
  for (const [message, sent, to] of refusals) {
    it(`tells both units '${message}' for a ${sent.type} file, and writes nothing`, () => {
      const unit = copying(cardWith(sent), to).run(1.5);
      assertShows(unit, message);
      assertShows(unit.partner, message);
      assertUnchanged(unit.partner, to);
      assertWellBehaved(unit);
    });
  }

  it('does not send a protected or a damaged file', () => {
    assertShows(copying(cardWith({ ...file('SAVE', 1), protection: 0xff }), cardWith()), 'PROTECTED');
    const looped = cardWith(file('SAVE', 3));
    looped.setNext(198, 199);
    assertShows(copying(looped, cardWith()), 'DAMAGED');
  });

  const breaks: Record<string, [(unit: TestMachine) => TestMachine, string, string]> = {
    'the link is pulled': [(unit) => unit.setSwitch('unplugged', true), 'WAS LOST', 'WAS LOST'],
    'the sender presses B': [(unit) => unit.press('b', 0.05), 'FREE 192', 'WAS LOST'],
    'the receiver presses MODE': [(unit) => unit.partner.press('mode', 0.05), 'WAS LOST', 'FILE'],
  };
  for (const [event, [interrupt, sender, receiver]] of Object.entries(breaks)) {
    it(`leaves the files as they were when ${event}`, () => {
      const unit = copying(cardWith(file('SAVE', 8)), cardWith(file('MINE', 1))).run(0.8);
      interrupt(unit).run(5.6);
      assertShows(unit, sender);
      assertShows(unit.partner, receiver);
      assert.deepEqual(namesOn(cardOf(unit.partner)), ['MINE']);
      assertSound(cardOf(unit.partner));
      assertWellBehaved(unit);
    });
  }
});

describe('BIOS: any buttons on a damaged card', () => {
  it('never hang it, and never touch the root or a file’s data', () => {
    const FAT_AND_DIRECTORY = 253 * 512;
    const offset = fc.oneof(fc.nat(95), fc.integer({ min: 512, max: 520 }), fc.integer({ min: 896, max: 912 }));
    const damage = fc.array(fc.tuple(offset, fc.nat(255)), { maxLength: 12, size: 'max' });
    const move = fc.constantFrom('a', 'b', 'up', 'down', 'a a b', 'a down a down a');
    const property = fc.property(damage, fc.array(move, { minLength: 3, maxLength: 8 }), (changes, moves) => {
      const card = cardWith(file('ONE', 3), file('TWO', 4), file('PLAY', 2, 'game'));
      for (const [at, value] of changes) card.flash[FAT_AND_DIRECTORY + at] = value;
      const unit = pressEach(fileMode(atMenu(card)), moves.join(' '));
      pressEach(unit, 'mode').runTo('mode_menu.blink');
      assert(
        Buffer.from(cardOf(unit).flash.fill(0, FAT_AND_DIRECTORY, 255 * 512)).equals(
          card.flash.fill(0, FAT_AND_DIRECTORY, 255 * 512),
        ),
      );
      assertWellBehaved(unit);
    });
    fc.assert(property, fuzz(5));
  });
});
