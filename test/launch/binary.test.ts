import fc from 'fast-check';
import { gzipSync, zipSync, type Zippable } from 'fflate';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { Card } from '../../core/chips/vms/formats/card';
import { addFile } from '../../core/chips/vms/formats/card-edit';
import { writeDci } from '../../core/chips/vms/formats/dci';
import { nameFromText, newFile } from '../../core/chips/vms/formats/entry';
import { writeVmi } from '../../core/chips/vms/formats/vmi';
import { FLASH } from '../../core/chips/vms/spaces';
import { readBinary } from '../../core/launch/binary';
import { launch } from '../../core/launch/launch';
import { InputError } from '../../core/machine/errors';
import { locate } from '../../core/machine/location';
import { folderWith } from '../support/files';
import { fuzz } from '../support/fuzz';

const TIME = { year: 1999, month: 9, day: 9, hour: 12, minute: 0, second: 0 };
const CODE = Uint8Array.of(0x21, 0x00, 0x03, 0x01, 0xfe);
const GAME = newFile('game', nameFromText('GAME'), TIME, CODE);
const SAVE = newFile('data', nameFromText('SAVE'), TIME, new Uint8Array(512));
const README = Buffer.from('Have fun.\n');

const host = new FileHost(NODE);
const pathOf = (bytes: Uint8Array) => join(folderWith({ 'game.zip': bytes }), 'game.zip');
const launchZip = (files: Zippable, machine?: string) => launch({ program: pathOf(zipSync(files)), machine }, host);

describe('a program in a zip', () => {
  const card = Card.formatted(TIME);
  addFile(card, GAME, host);
  const vmi = writeVmi(GAME, 'GAME');

  for (const [what, files, chosen] of [
    ['a game among other things', { 'a/g.VMS': CODE, '__MACOSX/a/._g.VMS': README, 'read.me': README }, 'g.VMS'],
    ['a game that is not compressed', { '../g.vms': [CODE, { level: 0 }] }, 'g.vms'],
    ['a .vmi with its .vms', { 'a/game.vms': CODE, 'a/other.vmi': vmi }, 'other.vmi'],
    [
      'one game in two formats, and a save',
      { 'g.vms': CODE, 'g.dci': writeDci(GAME), 's.dci': writeDci(SAVE) },
      'g.dci',
    ],
    ['a card', { 'card.bin': card.image }, 'card.bin'],
  ] as [string, Zippable, string][]) {
    it(`runs ${what}`, () => {
      const { programs, units } = launchZip(files);
      assert.equal(host.nameOf(programs[0].path), chosen);
      assert.deepEqual(
        CODE.map((_, at) => units[0].machine.peek(locate(FLASH, at))),
        CODE,
      );
    });
  }

  it('runs those of other machines', () => {
    const object = Uint8Array.of(1, 0, 0, 0x00, 0xe0, 0x0b, 0x07);
    assert.equal(launchZip({ 'GAME.PRG': object, 'read.me': README }).definition.description.id, 'pc-e500');
    assert.equal(launchZip({ 'a.bin': CODE }, 'em73880').definition.description.id, 'em73880');
  });

  it('says what it found, when that is not one program', () => {
    assert.throws(
      () => launchZip({ 'a.vms': CODE, 'b.vms': CODE.with(2, 9) }),
      /holds 2 programs \(a.vms, b.vms\); unpack/,
    );
    assert.throws(() => launchZip({ 'main.s': README }), /no built program, only main.s; unpack it/);
    assert.throws(() => launchZip({}), /no built program$/);
    assert.throws(() => launchZip({ 'g.vmi': vmi }), /describes a file that is not beside it/);
    assert.throws(() => readBinary(pathOf(gzipSync(CODE)), host), /not a zip; unpack it/);
  });

  it('keeps to its limits, whatever sizes the zip claims', () => {
    const large = new Uint8Array(4 * 1024 * 1024);
    assert.throws(() => launchZip({ a: large, b: large, c: large, d: large, 'g.vms': CODE }), /or 16 MB; unpack/);
    const liar = Buffer.from(zipSync({ 'g.vms': large }));
    liar.writeUInt32LE(5, liar.lastIndexOf('PK\x01\x02') + 24);
    assert.throws(() => readBinary(pathOf(liar), host), /damaged/);
  });

  it('gives the right bytes of a damaged zip, or a clear error', () => {
    const original = zipSync({ 'g.vms': CODE, 'read.me': README }, { mtime: '1999-09-09' });
    const edits = fc.array(fc.tuple(fc.integer({ min: 4, max: original.length - 1 }), fc.nat(255)), { maxLength: 3 });
    const property = fc.property(edits, (changes) => {
      const bytes = changes.reduce((zip, [at, byte]) => zip.with(at, byte), original);
      const fake = Object.assign(new FileHost(NODE), { readBytes: () => bytes });
      try {
        assert.deepEqual(readBinary(host.resolve('g.zip'), fake).program.bytes, CODE);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, fuzz(1000));
  });
});
