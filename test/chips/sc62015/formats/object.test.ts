import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { InputError } from '../../../../core/machine/errors';
import type { LaunchOptions } from '../../../../core/launch/options';
import { readObject } from '../../../../core/chips/sc62015/formats/object';
import { folderWith } from '../../../support/files';
import { fuzz } from '../../../support/fuzz';
import { TestMachine } from '../../../support/test-machine';
import { build, hexOf, host, lines, PC_E500, pocket } from '../support';

const TIME = { year: 1999, month: 9, day: 9, hour: 12, minute: 0, second: 0 };
const SOURCE = 'org $be000 | mv a,7 | here: jr here';

const written = (name: string, source = SOURCE) =>
  PC_E500.outputs
    .find((format) => format.name === name)!
    .write(build(source), 'out', TIME)
    .get('out')!;

const fileWith = (bytes: Uint8Array | string) => join(folderWith({ file: bytes }), 'file');
const load = (bytes: Uint8Array, options: Partial<LaunchOptions> = {}) =>
  TestMachine.fromFile(fileWith(bytes), options);

describe('SC62015 object files', () => {
  it("writes XASM's three formats", () => {
    assert.equal(hexOf(written('obj')), 'ff00060110' + '040000' + '00e00b' + 'ffffff' + '000f' + '08071302');
    assert.equal(hexOf(written('bin')), '040000' + '00e00b' + '08071302');
    assert.equal(Buffer.from(written('hex')).toString(), `${'04000000E00B08071302'.padEnd(64, '0')}\r\n`);
  });

  it('closes the gap that an ORG leaves, as XASM does', () => {
    assert.equal(hexOf(written('bin', 'org 1 | db 7 | org 9 | db *')), '020000' + '010000' + '0709');
  });

  for (const name of ['obj', 'bin', 'hex']) {
    it(`recognises and runs a .${name} file`, () => assert.equal(load(written(name)).run(0.1).register('PC'), 0xbe002));

    it(`says that a .${name} file is truncated`, () => {
      const whole = written(name, 'org $be000 | ds 100,1');
      assert.throws(() => load(whole.subarray(0, 90)), /is truncated: its header promises 100 bytes/);
    });
  }

  it('says that a header is truncated', () => {
    assert.throws(() => load(written('obj').subarray(0, 9)), /ends after 9 of the 16 bytes of its header/);
  });

  it("takes a length of 0 as the file's, and an entry address where there is one", () => {
    const file = Buffer.from('ff00060110' + '000000' + '00e00b' + '01e00b' + '000f' + '0007', 'hex');
    const { start, bytes, entry } = readObject({ path: 'file', bytes: file });
    assert.deepEqual([start, bytes.length, entry], [0xbe000, 2, 0xbe001]);
  });

  it("does not claim other machines' binaries", () => {
    for (const head of ['210480284b00', '000000000000', 'ffffffffffff']) {
      assert.equal(PC_E500.recognises(Buffer.from(head.padEnd(4096, '0'), 'hex')), false);
    }
  });

  it('disassembles to source that builds the same file', () => {
    const bytes = written(
      'obj',
      "org $be000 | pre_on | mv (IMR),0 | call sub | retf | db 'data' | sub: db $32,$80,1 | ret",
    );
    const source = PC_E500.disassemble({ path: 'file', bytes }, host);
    assert.match(source, /CALL +sub_BE00C/);
    assert.equal(hexOf(written('obj', source)), hexOf(bytes));
  });

  it('answers any file with source or a clear error', () => {
    const heads = fc.constantFrom('', 'ff00060110', '05000000e00b', '303030303030303030303030');
    const property = fc.property(heads, fc.uint8Array({ maxLength: 40 }), (head, rest) => {
      const bytes = Buffer.concat([Buffer.from(head, 'hex'), rest]);
      PC_E500.recognises(bytes);
      try {
        return PC_E500.disassemble({ path: 'file', bytes }, host).includes('END');
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, fuzz(500));
  });
});

describe('PC-E500 loading', () => {
  const at = (address: string, settings = {}) =>
    TestMachine.fromSource(lines(`org ${address} | start: ds 16 | retf`), { machine: 'pc-e500', settings });

  it('fits as much RAM as the program needs', () => {
    assert.equal(at('$b0000').runTo('start').register('S'), 0xafffd);
    assert.equal(at('$b0000', { ram: 64 }).runTo('start').register('S'), 0xbfbfd);
    assert.equal(at('$7e000', { ramCard: 8 }).runTo('start').register('PC'), 0x7e000);
  });

  it('refuses a load address outside RAM, and says what to change', () => {
    assert.throws(
      () => at('0'),
      /loads from \$00000 to \$00010, outside the RAM .*\$B8000 to \$BFBFF.*move it with ORG/,
    );
    assert.throws(() => at('$bfbf8'), /outside the RAM/);
    assert.throws(() => at('$b0000', { ram: 32 }), /set 'ram' higher/);
    assert.throws(() => at('$7e000'), /set 'ramCard'/);
  });

  it('refuses a source with no code', () => {
    assert.throws(() => TestMachine.fromSource(' org $be000', { machine: 'pc-e500' }), /holds no code/);
  });

  it("starts the user's ROM, as an image or as source", () => {
    const image = new Uint8Array(0x40000);
    image.set([0x08, 0x2a, 0x13, 0x02]);
    image.set([0x00, 0x00, 0x0c], 0x3fffd);
    const source = lines('org $ffff9 | go: mv a,42 | jr * | dp go');
    for (const rom of [image, source]) {
      const unit = pocket('nop', '', { bios: fileWith(rom) }).run(0.01);
      assert.equal(unit.register('A'), 42);
      assert.match(unit.launched.units[0].warnings![0], /CALL &BE000/);
    }
    assert.throws(() => pocket('nop', '', { bios: fileWith(image.subarray(1)) }), /it has 262143 bytes/);
    assert.throws(() => pocket('nop', '', { bios: fileWith(' nop') }), /end with the vectors/);
  });
});
