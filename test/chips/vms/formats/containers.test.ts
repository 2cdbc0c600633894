import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '../../../../core/machine/errors';
import { CARDS } from '../../../../core/chips/vms/formats/card-system';
import { unpack } from '../../../../core/chips/vms/formats/containers';
import { openBinary } from '../../../../core/chips/vms/formats/content';
import { folderWith } from '../../../support/files';
import { fuzz } from '../../../support/fuzz';
import {
  adding,
  blank,
  cardWith,
  DIRECTORY,
  extracted,
  game,
  hexOf,
  host,
  image,
  listOf,
  reversedInFours,
  save,
  TIME,
} from './samples';

const ENTRY = 'ccff0000' + Buffer.from('TINY.GAME   ').toString('hex') + '20060108132256ff' + '0200010000000000';
const dci = (body = game(2)) => new Uint8Array(Buffer.concat([Buffer.from(ENTRY, 'hex'), reversedInFours(body)]));

function vmi(resource: string, size = 1024) {
  const bytes = Buffer.alloc(108);
  bytes.write('d60701080d163800' + '00000100', 0x44, 'hex');
  bytes.write(resource, 0x50);
  bytes.write('TINY.GAME', 0x58);
  bytes.writeUInt16LE(3, 0x64);
  bytes.writeUInt32LE(size, 0x68);
  return new Uint8Array(bytes);
}

const onlyEntry = (card: Uint8Array) => listOf(card).entries[0];

describe('VMS files', () => {
  it('a .dci goes on and off a card unchanged, whatever it is called', () => {
    const card = adding(blank(), { 'misnamed.vms': dci() });
    assert.equal(hexOf(card, DIRECTORY, 32), ENTRY);
    assert.deepEqual(extracted(card, 'TINY.GAME'), game(2));
    assert.deepEqual(extracted(card, 'TINY.GAME', 'OUT.DCI'), dci());
  });

  it('a .dci is as long as its entry says, give or take part of a block', () => {
    const withTail = Uint8Array.from([...game(2), ...Array(32).fill(0xee)]);
    assert.deepEqual(extracted(adding(blank(), { 'a.dci': dci(withTail) }), 'TINY.GAME'), game(2));
    assert.equal(onlyEntry(adding(blank(), { 'a.dci': dci().slice(0, -64) })).blocks, 2);
    assert.throws(() => adding(blank(), { 'a.dci': dci().slice(0, 300) }), /damaged .dci/);
  });

  it('refuses a short .vmi, even if its check byte is also a branch', () => {
    for (const first of 'G1-') {
      const bytes = new Uint8Array(100).fill(first.charCodeAt(0) & 'S'.charCodeAt(0), 0, 1);
      assert.throws(() => adding(blank(), { 'a.vmi': bytes }), /damaged .vmi/);
    }
  });

  it('tells a game by its first opcode', () => {
    const jumps = [
      0x21, 0x28, 0x29, 0x2a, 0x2b, 0x2c, 0x2d, 0x2e, 0x2f, 0x38, 0x39, 0x3a, 0x3b, 0x3c, 0x3d, 0x3e, 0x3f,
    ];
    const branches = [0x01, 0x11];
    const warningsOf = (path: string, bytes: Uint8Array) => unpack({ path, bytes }, host, TIME).warnings;
    for (let opcode = 0; opcode < 256; opcode++) {
      const bytes = new Uint8Array(20).fill(opcode, 0, 1);
      assert.equal(warningsOf('a.vms', bytes).length, [...jumps, ...branches].includes(opcode) ? 0 : 1);
      if (jumps.includes(opcode)) assert.deepEqual(warningsOf('a.vmi', bytes), []);
      else assert.throws(() => warningsOf('a.vmi', bytes), /damaged .vmi/);
    }
    assert.throws(() => warningsOf('a.vmi', new Uint8Array()), /damaged .vmi/);
  });

  it('a .vmi gives the entry, with the weekday counted from Monday', () => {
    const card = adding(blank(), { 'renamed.VMI': vmi('3D'), '3d.VMS': game(2) });
    assert.equal(hexOf(card, DIRECTORY, 4) + hexOf(card, DIRECTORY + 16, 8), 'ccff0000' + '2006010813225606');
    const files = CARDS.extract(image(card), 'TINY.GAME', '3D.VMI', host);
    assert.deepEqual(files.get('3D.VMS'), game(2));
    assert.equal(hexOf(files.get('3D.VMI')!, 0, 4), '13440000');
    assert.equal(hexOf(files.get('3D.VMI')!, 0x44), hexOf(vmi('3D'), 0x44));
  });

  it('a .vmi finds its .vms by its own name first, and warns of a wrong size', () => {
    const warnings: string[] = [];
    const files = { 'pair.vmi': vmi('OTHER'), 'PAIR.vms': game(3), 'other.vms': game(2) };
    assert.equal(onlyEntry(adding(blank(), files, { warn: (text: string) => warnings.push(text) })).blocks, 3);
    assert.match(warnings.join(), /size of 1024, but .* has 1536 bytes/);
  });

  it('a .vmi cannot reach out of its folder', () => {
    assert.throws(() => adding(blank(), { 'in/a.vmi': vmi('../b'), 'b.vms': game(2) }), /not beside it: a.vms$/);
  });

  it('a bare .vms is told to be a game or a save by its content', () => {
    const typeOf = (data: Uint8Array, options = {}) =>
      onlyEntry(adding(blank(), { 'Café au lait, 2.vms': data }, options));
    assert.deepEqual([typeOf(game(2)).type, typeOf(game(2)).name], ['game', 'CAFE_AU_LAIT']);
    assert.equal(typeOf(game(2).slice(0, 797)).blocks, 2);
    assert.equal(typeOf(save(2)).type, 'data');
    assert.equal(typeOf(save(2).fill(0, 0x46, 0x48)).type, 'data');
    assert.equal(typeOf(game(2), { type: 'data' }).type, 'data');
    const icon = Buffer.alloc(1024);
    icon.write('My card         \x20\0\0\0\xa0', 'latin1');
    assert.deepEqual([typeOf(icon).name, typeOf(icon).description], ['ICONDATA_VMS', 'My card']);
  });

  it('descriptions are read as Shift-JIS', () => {
    const data = game(2, '');
    data.set([0x83, 0x51, 0x81, 0x5b, 0x83, 0x80], 0x210);
    assert.equal(onlyEntry(cardWith({ 'a.vms': data })).description, 'ゲーム');
  });

  const folder = folderWith({ 'a.vms': game(2) });
  const samples = { vms: save(2), vmi: vmi('A'), dci: dci() };
  for (const [format, sample] of Object.entries(samples)) {
    it(`a damaged .${format} gives a result or a clear error`, () => {
      const edits = fc.array(fc.tuple(fc.nat(127), fc.nat(255)));
      const length = fc.oneof(fc.constant(sample.length), fc.nat(sample.length));
      const property = fc.property(edits, length, (changes, kept) => {
        const bytes = sample.slice(0, kept);
        for (const [at, byte] of changes) bytes[at] = byte;
        try {
          const content = openBinary({ path: join(folder, `damaged.${format}`), bytes }, host, TIME);
          assert(content.game ?? content.card);
        } catch (error) {
          assert(error instanceof InputError, error as Error);
        }
      });
      fc.assert(property, fuzz(100));
    });
  }
});
