import assert from 'node:assert/strict';
import { stampText } from '../../../../core/chips/vms/formats/time';
import { readVmi } from '../../../../core/chips/vms/formats/vmi';

describe("a .vmi's date", () => {
  it('may be binary or BCD', () => {
    for (const [field, date] of [
      ['d60701080d1638', '2006-01-08T13:22:56'],
      ['19991231235958', '1999-12-31T23:59:58'],
      ['20081019102030', '2008-10-19T10:20:30'],
      ['01201019102030', '2001-10-19T10:20:30'],
    ]) {
      const bytes = Buffer.alloc(108);
      bytes.write(field, 0x44, 'hex');
      bytes.write('GAME', 0x58);
      assert.equal(stampText(readVmi(bytes)!.attributes.stamp), date);
    }
  });
});
