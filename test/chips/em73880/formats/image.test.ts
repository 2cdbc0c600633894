import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import { INSTRUCTION_SET } from '../../../../core/chips/em73880/cpu/disassembler';
import { NO_NAMES } from '../../../../core/machine/instruction-set';
import { folderWith } from '../../../support/files';
import { fuzz } from '../../../support/fuzz';
import { TestMachine } from '../../../support/test-machine';
import { EM73880, hexOf, imageOf, loadImage } from '../support';

const sourceOf = (bytes: Uint8Array) => EM73880.disassemble({ path: 'rom.bin', bytes }, new FileHost(NODE));

describe('EM73880 ROM images', () => {
  it('hold the speech ROM after the program, and run', () => {
    const image = imageOf('LDIA #9 / STA 40H / SECTION speech / ORG 64 / DB 1,2');
    assert.equal(image.length, 0x2000 + 66);
    const unit = TestMachine.fromFile(join(folderWith({ 'toy.bin': image }), 'toy.bin'), { machine: 'em73880' }).step(
      2,
    );
    assert.deepEqual([unit.memory('ram', 0x40), unit.memory('speech', 63, 4)], [[9], [0, 1, 2, 0]]);
  });

  it('are refused when empty or too large', () => {
    assert.throws(() => loadImage(new Uint8Array(0)), /rom.bin puts nothing in the program ROM/);
    assert.throws(
      () => loadImage(new Uint8Array(172033)),
      /172033 bytes, but an EM73880 holds only 8192 bytes of program/,
    );
  });

  it('disassemble to code where control reaches, and leave out the gaps', () => {
    const image = imageOf(`LBR main / ${'RTI / NOP / '.repeat(6)} main: LDIA #1 / SBR main / ORG 1000H / DATA 56H`);
    const statements = sourceOf(image)
      .split('\n')
      .map((line) => line.replace(/;.*/, '').trim().replace(/ +/, ' '));
    assert.deepEqual(statements.filter(Boolean).slice(-7), [
      'sub_000E:',
      'LDIA #1H',
      'SBR sub_000E',
      'ORG 1000H',
      'data_1000:',
      '.anchor 1000H',
      'DATA 56H',
    ]);
  });

  it('disassemble to source that builds back to the same bytes', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 300, size: 'max' }),
      fc.nat(3000).map((length) => new Uint8Array(length)),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        const image = Buffer.concat(pieces);
        assert.equal(hexOf(imageOf(sourceOf(image))), hexOf(image));
      }),
      fuzz(40),
    );
  });

  it('disassemble any instruction, at the ends of pages and halves too, to text that builds back', () => {
    const address = fc.oneof(fc.nat(0x1fff), fc.constantFrom(0x3f, 0xffd, 0xffe, 0xfff, 0x1ffd, 0x1ffe, 0x1fff));
    const bytes = fc.oneof(
      fc.uint8Array({ minLength: 3, maxLength: 3 }),
      fc.constantFrom([0x55, 0xc1, 2], [0x57, 0xcf, 0]),
    );
    fc.assert(
      fc.property(address, bytes, (at, code) => {
        const { mnemonic, operands, length } = INSTRUCTION_SET.disassemble(
          (offset) => code[offset - at] ?? 0,
          at,
          NO_NAMES,
        );
        assert.deepEqual([...imageOf(`ORG ${at} / ${mnemonic} ${operands}`).subarray(at)], [...code].slice(0, length));
      }),
      fuzz(1000),
    );
  });
});
