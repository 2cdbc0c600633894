import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bytesIn, LineCutter, lineOf, LONGEST_LINE } from '../../../adapter/runtime/port/lines';
import { PORTS } from '../../../core/launch/options';
import { fuzz } from '../../support/fuzz';

describe("a port's lines", () => {
  it('come whole, wherever the stream is cut, and whatever lies between them', () => {
    const noise = fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.constant('00 '.repeat(LONGEST_LINE)));
    fc.assert(
      fc.property(noise, fc.uint8Array({ minLength: 1 }), fc.integer({ min: 1, max: 5000 }), (junk, bytes, size) => {
        const cutter = new LineCutter();
        const pieces = `${junk}\n${lineOf(bytes)}\r\n`.match(new RegExp(`[^]{1,${size}}`, 'g'))!;
        const lines = pieces.flatMap((piece) => cutter.take(piece));
        assert.deepEqual(bytesIn(lines.pop()!), bytes);
        assert(lines.every((line) => line.length <= LONGEST_LINE || bytesIn(line) === undefined));
      }),
      fuzz(100),
    );
  });

  it('are described, whatever message they hold', () => {
    const message = fc
      .tuple(fc.uint8Array({ minLength: 3, maxLength: 3, max: 16 }), fc.uint8Array({ maxLength: 16, max: 8 }))
      .map(([head, body]) => Uint8Array.from([...head, body.length >> 2, ...body]));
    fc.assert(
      fc.property(fc.constantFrom(...PORTS), message, (port, bytes) => {
        assert.doesNotMatch(port.problemWith(bytes) ?? port.describe(bytes), /undefined|NaN|-1/);
      }),
      fuzz(500),
    );
  });
});
