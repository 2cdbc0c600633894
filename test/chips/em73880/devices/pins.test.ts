import assert from 'node:assert/strict';
import { program } from '../support';

describe('EM73880 pins', () => {
  it('read low where a button is down or the latch is 0', () => {
    const unit = program('OUT #1110B,P4 / INA P4 / STA 0 / INA P0 / STA 1').hold('p4.3').hold('p0.1');
    assert.deepEqual(unit.runTo('done').memory('ram', 0, 2), [0b0110, 0b1101]);
  });

  it('change a bit of the latch, and not of what the pins read', () => {
    const unit = program('CLP P8,0').hold('p8.3').runTo('done');
    assert.deepEqual([unit.register('P8'), unit.register('P8OUT')], [0b0110, 0b1110]);
  });
});
