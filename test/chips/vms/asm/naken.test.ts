import assert from 'node:assert/strict';
import { build, bytesOf, complaintOf } from './support';

describe("naken_asm's spellings", () => {
  for (const dialect of ['waterbear', 'aslc86k', 'sega']) {
    it(`build in ${dialect}, indented or not`, () => {
      for (const indent of ['', ' ']) {
        const lines = ['.86000', '.equ N,2', '.set M = N+1', '.fill N,M', '.fill 1', '.data_fill 7,N'];
        const source = lines.map((line) => indent + line);
        assert.equal(bytesOf(source, { dialect }), '03 03 00 07 07');
        assert.deepEqual(
          build(source, { dialect }).symbols.map(({ name }) => name),
          ['N', 'M'],
        );
      }
    });

    it(`leave labels named fill alone in ${dialect}`, () => {
      const source = ['fill nop', '.fill br .fill', 'other:', ' .fill', ' br .fill'];
      assert.equal(bytesOf(source, { dialect }), '00 01 FE 01 FE');
    });
  }

  it('refuse a count that cannot be', () => {
    assert.match(complaintOf(' .fill -1,0'), /cannot be negative/);
    assert.match(complaintOf(' .fill $7fffffff,0'), /is full/);
  });
});
