import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '../../../../core/machine/errors';
import { CARDS } from '../../../../core/chips/vms/formats/card-system';
import { fuzz } from '../../../support/fuzz';
import {
  adding,
  blank,
  cardWith,
  DIRECTORY,
  extracted,
  FAT,
  game,
  hexOf,
  image,
  listOf,
  problemsOf,
  reversedInFours,
  ROOT,
  save,
  TIME,
  withLink,
  without,
  withWord,
} from './samples';

const namesOn = (card: Uint8Array) => listOf(card).entries.map(({ name }) => name);

describe('VMS cards', () => {
  it('are formatted as a Dreamcast does it', () => {
    const card = blank();
    assert.equal(card.length, 131072);
    assert.equal(hexOf(card, ROOT, 16), '55'.repeat(16));
    assert.equal(hexOf(card, ROOT + 0x30, 8), '2023071922473002');
    assert.equal(hexOf(card, ROOT + 0x40, 24), 'ff000000ff00fe000100fd000d000000c8001f0000008000');
    const directory = ['f1', 'f2', 'f3', 'f4', 'f5', 'f6', 'f7', 'f8', 'f9', 'fa', 'fb', 'fc'].join('00');
    assert.equal(hexOf(card, FAT, 512), `${'fcff'.repeat(241)}faff${directory}00fafffaff`);
    assert.deepEqual(listOf(card), { entries: [], freeBlocks: 200 });
  });

  it('put saves at the top, and the game at block 0', () => {
    const card = cardWith({ 'one.vms': save(3), 'play.vms': game(2) });
    assert.equal(hexOf(card, DIRECTORY, 32), '3300c7004f4e45000000000000000000' + '20230719224730020300000000000000');
    assert.equal(
      hexOf(card, DIRECTORY + 32, 32),
      'cc000000504c41590000000000000000' + '20230719224730020200010000000000',
    );
    assert.equal(hexOf(card, FAT + 197 * 2, 6), 'faffc500c600');
    assert.equal(hexOf(card, FAT, 6), '0100fafffcff');
    assert.deepEqual(card.slice(0, 1024), game(2));
    assert.deepEqual(card.slice(198 * 512, 199 * 512), save(3).slice(512, 1024));
    const [first] = listOf(card).entries;
    assert.deepEqual([first.modified, first.description], ['2023-07-19T22:47:30', 'Saved by a test']);
  });

  it('move saves out of the way of a game', () => {
    const card = without(cardWith({ 'top.vms': save(100), 'low.vms': save(72, 2) }), 'TOP');
    const full = adding(card, { 'big.vms': game(128) });
    assert.deepEqual(full.slice(0, 65536), game(128));
    assert.deepEqual(extracted(full, 'LOW'), save(72, 2));
    assert.deepEqual([listOf(full).freeBlocks, problemsOf(full)], [0, []]);
  });

  it('say why a file cannot be added', () => {
    const card = cardWith({ 'one.vms': save(190), 'play.vms': game(2) });
    assert.throws(() => adding(card, { 'two.vms': save(9) }), /full: it needs 9 blocks, with 8 free/);
    assert.throws(() => adding(card, { 'one.vms': save(2) }), /name is taken/);
    assert.throws(() => adding(card, { 'other.vms': game(2) }), /one game, and this one already has PLAY/);
    assert.throws(() => adding(blank(), { 'huge.vms': game(129) }), /128 blocks/);
    assert.throws(() => adding(blank(), { 'empty.vms': new Uint8Array() }), /is empty/);
    assert.throws(() => adding(blank(), { 'card.vms': card }), /whole card/);
    assert.throws(() => adding(blank(), { 'x.vms': save(2) }, { name: 'THIRTEEN_LONG' }), /1 to 12/);
    assert.throws(() => adding(withLink(card, 198, 199), { 'two.vms': save(2) }), /damaged/);
    assert.throws(() => adding(withLink(blank(), 1, 0xffff), { 'play.vms': game(2) }), /needs block 1/);
    assert.throws(() => adding(withLink(blank(), 1, 0xfffa), { 'play.vms': game(2) }), /needs block 1/);
  });

  it('say why an image is not a card', () => {
    assert.throws(() => listOf(blank().slice(0, 130066)), /test.vmu is not a card image: it has 130066 bytes/);
    assert.throws(() => listOf(new Uint8Array(131072).fill(7)), /not formatted/);
    assert.throws(() => listOf(withWord(blank(), ROOT + 0x46, 0x300)), /root block is damaged/);
  });

  it('keep Nexus byte order where they find it', () => {
    const nexus = cardWith({ 'one.vms': save(3) }, CARDS.format('A.DCM', TIME));
    const plain = cardWith({ 'one.vms': save(3) });
    assert.deepEqual(nexus, reversedInFours(plain));
    assert.deepEqual(extracted(nexus, 'ONE'), save(3));
    assert.deepEqual(CARDS.convert(image(nexus), 'a.vmu'), plain);
  });

  it('follow the ways of other tools', () => {
    let card = cardWith({ 'one.vms': save(3) });
    card.copyWithin(241 * 512 + 64, DIRECTORY, DIRECTORY + 32).fill(0, DIRECTORY, DIRECTORY + 32);
    card = withWord(withWord(card, ROOT + 0x4a, 241), ROOT + 0x50, 241);
    assert.deepEqual([namesOn(card), listOf(card).freeBlocks], [['ONE'], 238]);
    assert.equal(hexOf(adding(card, { 'two.vms': save(2) }), DIRECTORY, 4), '3300f000');
  });

  it('find a name in any case, unless case tells two apart', () => {
    const card = adding(cardWith({ 'one.vms': save(2) }), { 'x.vms': save(3) }, { name: 'One' });
    assert.equal(extracted(card, 'One').length, 3 * 512);
    assert.deepEqual(namesOn(without(without(card, 'ONE'), 'one')), []);
    assert.throws(() => extracted(card, 'ONF'), /no file named 'ONF'; did you mean/);
  });

  describe('check', () => {
    const card = cardWith({ 'a.vms': save(3), 'b.vms': save(3, 2), 'play.vms': game(3) });
    const cases: [string, Uint8Array, RegExp][] = [
      ['a loop', withLink(card, 197, 199), /^A: .* loops from 197 back to 199/],
      ['a crossing', withLink(card, 195, 197), /^B: its chain crosses that of A at block 197/],
      ['a chain into free blocks', withLink(card, 198, 0xfffc), /^A: its block 198 is marked as free/],
      ['a chain into the directory', withLink(card, 198, 253), /^A: .* leads to 253/],
      ['a wrong size', withWord(card, DIRECTORY + 0x18, 4), /^A: its entry counts 4 blocks, but its chain has 3/],
      ['a bad CRC', withWord(card, 197 * 512 + 8, 0x1234), /^A: bad CRC/],
      ['lost blocks', withLink(card, 50, 0xfffa), /^1 block marked as used/],
      ['a name used twice', withWord(card, DIRECTORY + 32 + 4, 0x41), /^A: more than one/],
      ['a scattered game', withLink(withLink(withLink(card, 0, 2), 2, 1), 1, 0xfffa), /^PLAY: .* one piece/],
    ];
    it('passes a sound card', () => assert.deepEqual(problemsOf(card), []));
    for (const [name, damaged, message] of cases)
      it(`finds ${name}`, () => assert.match(problemsOf(damaged)[0], message));

    it('counts games, and entries of no known type', () => {
      assert.match(problemsOf(withWord(card, DIRECTORY, 0xcc)).join(), /there are 2 games/);
      assert.match(problemsOf(withWord(card, DIRECTORY + 5 * 32, 0x77)).join(), /1 place of unknown type/);
    });

    it('lets a crossed file be removed without harm to the other', () => {
      assert.deepEqual(extracted(without(withLink(card, 195, 197), 'B'), 'A'), save(3));
    });
  });

  it('hold what was added and not removed, through any series of changes', () => {
    const change = fc.record({
      name: fc.constantFrom('A', 'B', 'C', 'D', 'G'),
      blocks: fc.integer({ min: 2, max: 90 }),
    });
    const property = fc.property(fc.array(change, { minLength: 6, maxLength: 14 }), (changes) => {
      const model = new Map<string, Uint8Array>();
      const used = () => [...model.values()].reduce((sum, { length }) => sum + length / 512, 0);
      let card = blank();
      for (const { name, blocks } of changes) {
        const data = name === 'G' ? game(blocks) : save(blocks, blocks);
        if (model.delete(name)) card = without(card, name);
        else if (used() + blocks > 200) assert.throws(() => adding(card, { [name]: data }), /full/);
        else card = adding(card, { [name]: model.set(name, data).get(name)! });
      }
      for (const [name, data] of model) assert.deepEqual(extracted(card, name), data);
      assert.deepEqual([listOf(card).freeBlocks, problemsOf(card)], [200 - used(), []]);
    });
    fc.assert(property, fuzz(15));
  });

  it('give a result or a clear error however they are damaged, and harm no sound file', () => {
    const sound = cardWith({ 'a.vms': save(5), 'b.vms': save(4, 2), 'play.vms': game(3) });
    const within = (min: number, length: number) => fc.integer({ min, max: min + length - 1 });
    const place = fc.oneof(within(ROOT + 0x44, 16), within(FAT, 12), within(FAT + 380, 20), within(DIRECTORY, 128));
    const edits = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), within(188, 12))), { minLength: 1, maxLength: 5 });
    const attempt = <Result>(action: () => Result) => {
      try {
        return action();
      } catch (error) {
        assert(error instanceof InputError, error as Error);
        return undefined;
      }
    };
    const property = fc.property(edits, fc.boolean(), (changes, isNexus) => {
      const plain = sound.slice();
      for (const [at, byte] of changes) plain[at] = byte;
      const card = isNexus ? reversedInFours(plain) : plain;
      attempt(() => problemsOf(card));
      const added = attempt(() => adding(card, { 'new.vms': save(7) }));
      for (const name of attempt(() => namesOn(card)) ?? []) {
        const data = attempt(() => extracted(card, name));
        attempt(() => [extracted(card, name, 'x.vmi'), without(card, name)]);
        if (added) assert.deepEqual(extracted(added, name), data);
      }
    });
    fc.assert(property, fuzz(60));
  });
});
