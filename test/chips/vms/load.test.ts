import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { StorageKeeper } from '../../../adapter/host/saving/keeper';
import { buildSource, launch } from '../../../core/launch/launch';
import { locate } from '../../../core/machine/location';
import { CARDS } from '../../../core/chips/vms/formats/card-system';
import { FLASH } from '../../../core/chips/vms/spaces';
import { folderWith, type Files } from '../../support/files';
import { TestMachine } from '../../support/test-machine';
import {
  cardWith,
  extracted,
  game,
  host,
  image,
  listOf,
  problemsOf,
  reversedInFours,
  ROOT,
  save,
  withLink,
} from './formats/samples';
import { saver, type SaverOptions } from '../../support/visits';

const binaryOf = (options?: SaverOptions) =>
  buildSource({ program: join(folderWith({ 'main.s': saver(options) }), 'main.s') }, host).build.images[0].bytes;

/** A folder with a card in it, on which programs are launched one after another. */
function project(files: Files = {}, cardName = 'card.vmu') {
  const folder = folderWith(files);
  const card = join(folder, cardName);
  const launch = (name: string, settings = {}) =>
    TestMachine.fromFile(join(folder, name), { settings: { card, ...settings } });
  const play = (content: string | Uint8Array = saver(), name = 'main.s', settings = {}) => {
    writeFileSync(join(folder, name), content);
    const vms = launch(name, settings).run(0.5);
    const [{ storage, warnings }] = vms.launched.units;
    new StorageKeeper(host, storage!).keep(storage!.image());
    const [count, code, data] = vms.memory('ram1', 0x10, 3);
    return { count, code, data, said: warnings!.join('\n').replace(`${card} `, '') };
  };
  return { folder, card, launch, play, bytes: () => new Uint8Array(readFileSync(card)) };
}

describe('loading a VMS program', () => {
  const card = cardWith({ 'one.vms': save(2), 'main.vms': binaryOf({ code: 7 }) });
  const vmi = Object.fromEntries(CARDS.extract(image(card), 'MAIN', 'program.vmi', host));
  const forms: Record<string, Files> = {
    '.vms': { program: binaryOf({ code: 7 }) },
    '.vmi': { program: vmi['program.vmi'], 'program.vms': vmi['program.vms'] },
    '.dci': { program: extracted(card, 'MAIN', 'a.dci') },
    'card image': { program: card },
    '.dcm': { program: reversedInFours(card) },
  };
  for (const [form, files] of Object.entries(forms)) {
    it(`runs the game in a ${form}, whatever its name`, () => {
      const vms = TestMachine.fromFile(join(folderWith(files), 'program')).run(0.5);
      assert.deepEqual(vms.memory('ram1', 0x10, 2), [1, 7]);
      assert.deepEqual([vms.launched.units[0].entry, vms.launched.units[0].storage], [locate(FLASH, 0), undefined]);
    });
  }

  it('doubts a binary that does not start with a jump', () => {
    const program = join(folderWith({ 'toy.bin': new Uint8Array(512).fill(0x80) }), 'toy.bin');
    assert.match(launch({ program }, new FileHost(NODE)).units[0].warnings!.join(), /taken for a VMS game, but/);
  });

  it("warns that a Maple client's saves need a card", () => {
    const warningsWith = (settings: { card?: string }) =>
      TestMachine.fromSource(saver(), { settings: { maple: 'A', ...settings } }).launched.units[0].warnings;
    assert.match(String(warningsWith({})), /Maple client saves will be lost.*'card'/);
    assert.deepEqual(warningsWith({ card: join(folderWith({}), 'my.vmu') }), []);
  });

  it('says why there is nothing to run', () => {
    const loading =
      (bytes: string | Uint8Array, settings = {}) =>
      () =>
        TestMachine.fromFile(join(folderWith({ program: bytes }), 'program'), { settings });
    assert.throws(loading(save(2)), /holds no game; set 'boot'/);
    assert.throws(loading(cardWith({ 'one.vms': save(2) })), /holds no game/);
    assert.throws(loading(withLink(card, 1, 0)), /damaged: .* loops/);
    assert.throws(loading(game(129)), /over a game's 64 KB/);
    assert.throws(loading('; nothing\n'), /no code or data/);
    assert.throws(loading(game(2), { rcFrequency: 0 }), /'rcFrequency' must be from/);
    assert.equal(loading(save(2), { boot: 'menu' })().launched.units[0].entry, undefined);
  });
});

describe("a VMS's card", () => {
  for (const [kind, name, content] of [
    ['source', 'main.s', saver],
    ['binary', 'main.vms', binaryOf],
  ] as const) {
    it(`keeps the saves of a ${kind} from run to run, and through new code and data`, () => {
      const { play, bytes } = project();
      assert.deepEqual(play(content({ initial: 5 }), name), { count: 6, code: 1, data: 1, said: '' });
      assert.deepEqual(play(content({ initial: 5 }), name), { count: 7, code: 1, data: 1, said: '' });
      const said = {
        source: 'MAIN on was updated to this build, keeping its 1 saved page',
        binary:
          'MAIN on was updated to this build, with its 1 saved page at 0380h: a guess, since no label shows that it still reads there',
      }[kind];
      assert.deepEqual(play(content({ initial: 5, code: 2 }), name), { count: 8, code: 2, data: 1, said });
      assert.deepEqual(play(content({ initial: 5, code: 2, data: 0 }), name), { count: 9, code: 2, data: 0, said });
      assert.deepEqual(problemsOf(bytes()), []);
    });
  }

  it('moves saves along with their label', () => {
    const { play } = project();
    play();
    const grown = play(saver({ filler: '.org $1000' }));
    assert.deepEqual([grown.count, play().count], [2, 3]);
    assert.match(grown.said, /moved along with 'count'/);
  });

  it('drops saves whose place the new build fills differently, and says so', () => {
    const { play } = project();
    play();
    const { count, said } = play(saver({ initial: 40 }));
    assert.equal(count, 41);
    assert.match(said, /other content in place of its 1 saved page/);
  });

  it('says so when a kept save lies over code', () => {
    const { play } = project();
    const careless = saver({ neighbour: 'ret' });
    assert.equal(play(careless).said, '');
    assert.match(play(careless).said, /saved over its own code at \w{4}h/);
  });

  it('keeps saves that were made elsewhere', () => {
    const played = binaryOf().fill(20, -128);
    const elsewhere = () => project({ 'card.vmu': cardWith({ 'main.vms': played }) });
    assert.equal(elsewhere().play(binaryOf(), 'renamed.vms').count, 21);
    const { count, code, said } = elsewhere().play(saver({ code: 2 }));
    assert.deepEqual([count, code], [21, 2]);
    assert.match(said, /keeping 1 page that the build leaves blank/);
  });

  it('knows a game under another name, and then its later builds', () => {
    const { play, bytes } = project({ 'card.vmu': cardWith({ 'shop.vms': binaryOf() }) });
    assert.deepEqual([play().count, play(saver({ code: 2 })).count], [1, 2]);
    assert.equal(listOf(bytes()).entries[0].name, 'SHOP');
  });

  it('replaces a different game only when asked, and keeps the other files', () => {
    const { play, bytes } = project({ 'card.vmu': cardWith({ 'one.vms': save(3) }) });
    play();
    const before = bytes();
    assert.throws(() => play(saver({ title: 'Other' })), /a different game, MAIN \("Saver"\); .*'replaceGame'/);
    assert.throws(() => play(saver({ data: 2 }), 'same-header.s'), /a different game/);
    assert.deepEqual(bytes(), before);
    assert.equal(play(saver({ title: 'Other' }), 'other.s', { replaceGame: true }).count, 1);
    assert.deepEqual(
      listOf(bytes()).entries.map(({ name }) => name),
      ['ONE', 'OTHER'],
    );
    assert.deepEqual(extracted(bytes(), 'ONE'), save(3));
  });

  it('is unchanged by a run that saves nothing', () => {
    const original = cardWith({ 'main.vms': binaryOf() });
    const { launch } = project({ 'card.vmu': original, 'main.s': saver() });
    assert.deepEqual(launch('main.s').launched.units[0].storage!.image(), original);
  });

  it("starts as a copy of the program's card, in the byte order of its own name", () => {
    const { play, bytes } = project({}, 'new.dcm');
    const program = cardWith({ 'one.vms': save(2), 'main.vms': binaryOf() });
    assert.deepEqual([play(program, 'all.vmu').count, play(program, 'all.vmu').count], [1, 2]);
    assert.deepEqual(bytes().slice(198 * 512, 200 * 512), reversedInFours(program.slice(198 * 512, 200 * 512)));
  });

  it('cannot be the program, or something other than a card', () => {
    const { folder, card, launch } = project({
      'card.vmu': cardWith({ 'main.vms': binaryOf() }),
      'main.s': saver(),
      'notes.txt': 'Mine',
    });
    assert.throws(() => launch('card.vmu'), /'card' and the program are both/);
    assert.throws(() => TestMachine.fromFile(join(folder, 'main.s'), { link: card, settings: { card } }), /are both/);
    assert.throws(() => launch('main.s', { card: join(folder, 'notes.txt') }), /notes.txt is not a card image/);
    if (process.platform === 'win32') return;
    symlinkSync(card, join(folder, 'alias.vmu'));
    assert.throws(() => launch('alias.vmu'), /are both/);
  });

  it('is not saved once the program has destroyed it', () => {
    const { machine, launched } = project({ 'main.s': saver() }).launch('main.s');
    machine.poke(locate(FLASH, ROOT), 0);
    assert.throws(
      () => launched.units[0].storage!.image(),
      /the card's root block has been overwritten during the run/,
    );
  });
});
