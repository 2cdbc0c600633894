import assert from 'node:assert/strict';
import { locate } from '../../../../core/machine/location';
import { VmsMachine } from '../../../../core/chips/vms/machine';
import { FLASH } from '../../../../core/chips/vms/spaces';
import { build, testMachineOf } from '../bare';

const stf = (address: number, value: number) =>
  `mov #${address >> 8},trh | mov #${address & 0xff},trl | mov #${value},acc | stf`;
const UNLOCK = `mov #2,fpr | ${stf(0x5555, 0xaa)} | ${stf(0x2aaa, 0x55)} | ${stf(0x5555, 0xa0)}`;
/** Stores each address's own low byte, from 1280h up. */
const fill = (bank: number, count: number) =>
  `mov #${bank},fpr | mov #$12,trh | mov #$80,trl | mov #${count},b | again: ld trl | stf | inc trl | dbnz b,again`;

/** Runs code in ROM, over flash that is full of 0Fh. */
function inRom(code: string) {
  const rom = build(`${code} | done: br done`).images[0].bytes;
  const machine = new VmsMachine({ rom, flash: new Uint8Array(0x20000).fill(0x0f) });
  return testMachineOf({ machine, programs: [] }).run(0.1);
}

describe('VMS flash chip (manual 4.10)', () => {
  for (const bank of [0, 1]) {
    it(`programs a page of bank ${bank} after the unlock sequence, with no erase`, () => {
      const vms = inRom(`${UNLOCK} | ${fill(bank, 128)}`);
      const start = bank * 0x10000 + 0x1280;
      const page = Array.from({ length: 128 }, (_, index) => 0x80 + index);
      assert.deepEqual(vms.memory('flash', start - 1, 130), [0x0f, ...page, 0x0f]);
      assert.deepEqual(
        vms.events.map((event) => event.kind === 'storage' && [event.location, event.length]),
        [[locate(FLASH, start), 128]],
      );
    });
  }

  it('locks again after 128 bytes', () => {
    assert.deepEqual(inRom(`${UNLOCK} | ${fill(0, 128)} | ${stf(0x1280, 1)} | ldf`).memory('flash', 0x1280), [0x80]);
  });

  it('stores nothing while locked, or after a wrong step', () => {
    for (const unlock of ['nop', UNLOCK.replace('#85,acc', '#86,acc'), UNLOCK.replace('#2,fpr', '#0,fpr')]) {
      const vms = inRom(`${unlock} | ${fill(0, 128)} | ldf`);
      assert.deepEqual([vms.memory('flash', 0x1280), vms.events], [[0x0f], []]);
    }
  });

  it('opens only for the three bytes in turn, each at its own address', () => {
    const [first, second, third] = [stf(0x5555, 0xaa), stf(0x2aaa, 0x55), stf(0x5555, 0xa0)];
    const opens = (...steps: string[]) =>
      inRom(`mov #2,fpr | ${steps.join(' | ')} | ${fill(0, 128)}`).memory('flash', 0x1280)[0] === 0x80;
    const wrong = [
      [first, second],
      [second, third],
      [first, third],
      [second, first, third],
      [stf(0x5554, 0xaa), second, third],
      [first, stf(0x5555, 0x55), third],
      [first, second, stf(0x2aaa, 0xa0)],
      [first, second, stf(0x5555, 0xa1)],
      [first, second, third, third],
    ];
    assert.deepEqual(
      wrong.filter((steps) => opens(...steps)),
      [],
    );
    assert(opens(first, first, second, third) && opens(first, second, first, second, third));
  });

  it('never shows half a page, until LDF ends a short one', () => {
    assert.deepEqual(inRom(`${UNLOCK} | ${fill(0, 2)}`).memory('flash', 0x1280, 3), [0x0f, 0x0f, 0x0f]);
    assert.deepEqual(inRom(`${UNLOCK} | ${fill(0, 2)} | ldf`).memory('flash', 0x1280, 3), [0x80, 0x81, 0x0f]);
  });
});
