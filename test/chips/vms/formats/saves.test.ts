// The bytes are those of docs/file-formats.md, and the checksums come from zlib.
import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { Card } from '../../../../core/chips/vms/formats/card';
import { mergeCards } from '../../../../core/chips/vms/formats/card-merge';
import { eraseRecord, readRecord, writeRecord } from '../../../../core/chips/vms/formats/save-record';
import { blank, cardWith, extracted, game, hexOf, host, image, listOf, ROOT, save, without } from './samples';

const GAME = game(3);
const RECORD = {
  name: Uint8Array.from(Buffer.from('MAIN\0\0\0\0\0\0\0\0')),
  pages: [0, 9, 511],
  unsaved: 0x11223344,
  anchor: 0xaabbccdd,
  layout: 7,
};
const little = (value: number) => hexOf(new Uint8Array(Uint32Array.of(value).buffer));

function recorded(bytes = blank()) {
  const card = Card.open(image(bytes));
  writeRecord(card, GAME, RECORD);
  return card;
}

describe('the record of saved pages', () => {
  it('is laid out as documented, and reads back', () => {
    const card = recorded();
    const { flash } = card;
    const first = `504b545341564531${little(crc32(GAME))}44332211ddccbbaa4d41494e${'00'.repeat(8)}0102${'00'.repeat(61)}80`;
    assert.equal(hexOf(flash, ROOT + 0x1a0, 0x60), first);
    assert.equal(hexOf(flash, ROOT + 0x190, 16), `504b544e414d4531${little(crc32(Buffer.from(first, 'hex')))}07000000`);
    assert.deepEqual(readRecord(card, GAME), RECORD);
    eraseRecord(card);
    assert.deepEqual(card.image, blank());
  });

  it('is ignored once any byte of the game has changed, or without its signature', () => {
    for (const at of [0, 700, GAME.length - 1])
      assert.equal(readRecord(recorded(), GAME.with(at, GAME[at] ^ 1)), undefined);
    const card = recorded();
    card.flash[ROOT + 0x1a7]++;
    assert.equal(readRecord(card, GAME), undefined);
  });

  it('loses its second note when something has rewritten the first', () => {
    const card = recorded();
    card.flash[ROOT + 0x1b0]++;
    assert.equal(readRecord(card, GAME)?.layout, 0);
  });

  it("leaves another tool's bytes alone", () => {
    for (const [at, layout] of [
      [0x1ff, undefined],
      [0x190, 0],
    ] as const) {
      const theirs = blank().with(ROOT + at, 1);
      const card = recorded(theirs);
      assert.equal(readRecord(card, GAME)?.layout, layout);
      eraseRecord(card);
      assert.deepEqual(card.image, theirs);
    }
  });
});

describe('the card after a state is loaded', () => {
  const merged = (...cards: Uint8Array[]) => {
    const [kept, loaded, now] = cards.map((bytes) => Card.open(image(bytes)));
    return mergeCards(kept, loaded, now, host).image;
  };
  const names = (card: Uint8Array) =>
    listOf(card)
      .entries.map(({ name }) => name)
      .sort();
  const loaded = cardWith({ 'main.vms': GAME, 'same.vms': save(2), 'gone.vms': save(2), 'newer.vms': save(2, 1) });
  const kept = cardWith({
    'shop.vms': GAME.with(700, 0),
    'same.vms': save(2),
    'added.vms': save(3),
    'newer.vms': save(2, 2),
  });

  it("has the state's game under the card's name for it, and the card's other files", () => {
    const card = merged(kept, loaded, loaded);
    assert.deepEqual(names(card), ['ADDED', 'NEWER', 'SAME', 'SHOP']);
    assert.deepEqual([extracted(card, 'SHOP'), extracted(card, 'NEWER')], [GAME, save(2, 2)]);
    assert.deepEqual(merged(loaded, loaded, loaded), loaded);
  });

  it('takes what the machine has deleted, received or changed since', () => {
    const now = cardWith(
      { 'other.vms': game(4), 'got.vms': save(4), 'newer.vms': save(2, 3) },
      ['MAIN', 'SAME', 'NEWER'].reduce(without, loaded),
    );
    const card = merged(kept, loaded, now);
    assert.deepEqual([names(card), extracted(card, 'NEWER')], [['ADDED', 'GOT', 'NEWER', 'OTHER'], save(2, 3)]);
  });

  it("is the machine's own when the two do not fit together", () => {
    assert.deepEqual(merged(cardWith({ 'big.vms': save(199) }), loaded, loaded), loaded);
  });
});
