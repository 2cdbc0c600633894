import fc from 'fast-check';
import assert from 'node:assert/strict';
import { isIntelHex, readIntelHex } from '../../../../core/chips/vms/formats/intel-hex';
import { InputError } from '../../../../core/machine/errors';
import { fuzz } from '../../../support/fuzz';

const END = ':00000001FF';
const read = (...lines: string[]) => readIntelHex('a.H00', Buffer.from(lines.join('\r\n')));

describe('Intel HEX', () => {
  it('fills gaps with zeros, and ends at its last byte', () => {
    assert.deepEqual([...read('; a remark', ':020002001234B6', END, '\x1a')], [0, 0, 0x12, 0x34]);
  });

  it('ends a whole bank at the last block that is used', () => {
    assert.equal(read(':0102000001FC', ':01FFFF000001', END).length, 1024);
  });

  it('is not a source that starts with comments', () => {
    assert.equal(isIntelHex(Buffer.from('; :00000001FF\n nop')), false);
  });

  it('names the line that is damaged', () => {
    assert.throws(() => read(';', ':020002001234B7', END), /line 2 has a wrong checksum/);
    assert.throws(() => read(':030002001234B5', END), /line 1 is not as long as it says/);
    assert.throws(() => read(':020000040001F9', END), /line 1 goes past a game's last address/);
    assert.throws(() => read(':020002001234B6'), /no end record/);
    assert.throws(() => read(';'.repeat(3e6)), /over the 2 MB/);
  });

  it('reads or refuses any records', () => {
    const record = fc.uint8Array({ minLength: 3, maxLength: 9 }).map((body) => {
      const bytes = [body.length - 3, body[0], body[1], body[2] % 6, ...body.subarray(3)];
      return `:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)]).toString('hex')}`;
    });
    const property = fc.property(fc.array(fc.oneof(record, record, fc.string())), (lines) => {
      try {
        assert(read(...lines, END).length <= 0x10000);
      } catch (error) {
        assert(error instanceof InputError);
      }
    });
    fc.assert(property, fuzz(300));
  });
});
