import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Resampler } from '../../../../extension/pages/device/resampler';

describe('the resampler', () => {
  it('turns a ramp into a ramp, however it is cut into chunks', () => {
    const steps = fc.constantFrom(0.25, 0.5, 1, 48000 / 44100, 2);
    const property = fc.property(steps, fc.array(fc.nat(50), { minLength: 1, maxLength: 20 }), (step, lengths) => {
      const resampler = new Resampler();
      let count = 0;
      const levels = lengths.flatMap((length) => [
        ...resampler.convert(
          Int16Array.from({ length }, () => 8 * ++count),
          step,
        ),
      ]);
      assert.ok(Math.abs(levels.length - count / step) <= 1);
      levels.forEach((level, index) => assert.ok(Math.abs(level * 0x8000 - 8 * index * step) < 0.01));
    });
    fc.assert(property, { seed: 1 });
  });
});
