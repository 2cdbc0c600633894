import assert from 'node:assert/strict';
import { keyName } from '../../../../adapter/keys/key-names';
import { timeText } from '../../../../extension/pages/device/timeline';

describe("the panel's labels", () => {
  it('name keys as their caps do', () => {
    const codes = ['KeyZ', 'Digit7', 'ArrowLeft', 'ShiftLeft', 'ControlRight', 'BracketLeft', 'Numpad4', 'Enter'];
    assert.deepEqual(codes.map(keyName), ['Z', '7', '←', 'Shift', 'Ctrl', '[', 'Num 4', 'Enter']);
  });

  it('give times to the millisecond, and never round up to 60 seconds', () => {
    assert.deepEqual([0, 1.5, 59.9999, 61.25, 3723].map(timeText), [
      '0:00.000',
      '0:01.500',
      '0:59.999',
      '1:01.250',
      '1:02:03.000',
    ]);
  });
});
