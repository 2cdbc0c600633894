// Frames go straight through the chip, with no bridge. The replies are those that Sega's ROM gives.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { standIn } from '../../../../core/chips/vms/maple/stand-in';
import type { VmsMachine } from '../../../../core/chips/vms/machine';
import { FLASH } from '../../../../core/chips/vms/spaces';
import { Glass } from '../../../../core/machine/glass';
import { fuzz } from '../../../support/fuzz';
import { spelledOut } from '../../../support/maple-client';
import { pitchOf, type TestMachine } from '../../../support/test-machine';
import { assertWellBehaved, game, icons, isBlank, poke } from './support';

const ACK = '07 00 01 00';
const bytesOf = (frame: string) => [...Buffer.from(spelledOut(frame).replaceAll(' ', ''), 'hex')];
const textOf = (bytes?: Uint8Array) =>
  bytes && Buffer.from(bytes).toString('hex').toUpperCase().match(/../g)!.join(' ');
const phase = (number: number, block = 'C7') => `0C 01 00 22 00 00 00 02 00 0${number} 00 ${block} A${number}*128`;
const END = '0D 01 00 02 00 00 00 02 00 04 00 C7';

function ask(unit: TestMachine, frame: string) {
  unit.launched.rig.schedule(0, { kind: 'message', bytes: bytesOf(frame) });
  return textOf((unit.run(0.012).machine as VmsMachine).maple.reply);
}

function docked(greeting = '01 01 00 00') {
  const unit = game().setSwitch('docked', true).run(0.7);
  ask(unit, greeting);
  return unit;
}

describe('BIOS: the Maple bus', () => {
  it('ignores all until it is asked who it is, and then all but that address', () => {
    const unit = docked('01 02 00 00');
    const buttons = (target: string) => ask(unit, `09 ${target} 40 01 00 00 00 08`);
    assert.equal(buttons('41'), undefined);
    assert.match(ask(unit, '01 41 40 00')!, /^05 40 41 1C 00 00 00 0E 7E 7E 3F 40 .* 7C 00 82 00$/);
    unit.hold('a').hold('mode');
    assert.deepEqual([buttons('01'), buttons('41')], [undefined, '08 40 41 02 00 00 00 08 EF 00 00 00']);
    assert.equal(ask(unit, '02 41 40 00')!.length, 3 * (4 + 4 * 0x30) - 1);
  });

  it('takes its slot from P72', () => {
    assert.match(ask(docked().setSwitch('id0', true).run(0.6), '01 02 00 00')!, /^05 00 02/);
  });

  it('writes a block in four phases, with the icon lit, and reads it back', () => {
    const unit = docked();
    assert.deepEqual(
      [0, 1, 2, 3].map((number) => ask(unit, phase(number))),
      Array(4).fill(ACK),
    );
    assert.deepEqual([icons(unit), ask(unit, END), icons(unit)], [['flash'], ACK, []]);
    assert.equal(ask(unit, END), 'FB 00 01 01 00 00 00 02');
    const block = spelledOut('08 00 01 82 00 00 00 02 00 00 00 C7 A0*128 A1*128 A2*128 A3*128');
    assert.deepEqual([ask(unit, '0B 01 00 02 00 00 00 02 00 00 00 C7'), ask(unit, 'FC 01 00 00')], [block, block]);
    assertWellBehaved(unit);
  });

  it('acknowledges and loses a second block with no end of write before it', () => {
    const unit = docked();
    for (const block of ['C7', 'C6'])
      for (const number of [0, 1, 2, 3]) assert.equal(ask(unit, phase(number, block)), ACK);
    assert.deepEqual([ask(unit, END), unit.memory('flash', 0xc6 * 512)], ['FB 00 01 01 00 00 00 02', [0]]);
  });

  it('shows a picture as it comes, which a player sees turned', () => {
    const unit = docked();
    assert.equal(ask(unit, '0C 01 00 32 00 00 00 04 00 00 00 00 80 00*11 C0 00*178 07'), ACK);
    assert.deepEqual(
      [0, 0x10, 0xfb].flatMap((at) => unit.memory('xram', at)),
      [0x80, 0xc0, 0x07],
    );
    assert.deepEqual([...new Glass(unit.machine).driven.subarray(48 * 32 - 2, 48 * 32)], [0, 1]);
    assert.deepEqual([ask(unit, '03 01 00 00'), isBlank(unit), ask(unit, END)], [ACK, true, undefined]);
  });

  it('sounds the buzzer until told to stop', () => {
    const unit = docked();
    assert.equal(ask(unit, '0E 01 00 02 00 00 00 08 F0 65 00 00'), ACK);
    assert(Math.abs(pitchOf(unit.listen(0.1)) - 4149) < 10);
    ask(unit, '0E 01 00 02 00 00 00 08 00 00 00 00');
    assert.equal(pitchOf(unit.listen(0.1)), 0);
  });

  it('sets the time, which then runs on', () => {
    const unit = docked();
    assert.equal(ask(unit, '0C 01 00 04 00 00 00 08 00 00 00 00 D0 07 02 1C 17 3B 3B 01'), ACK);
    assert.equal(
      ask(unit.run(1), '0B 01 00 02 00 00 00 08 00 00 00 00'),
      '08 00 01 03 00 00 00 08 D0 07 02 1D 00 00 00 00',
    );
  });

  it('is deaf after a shut-down, until it is docked again', () => {
    const unit = docked();
    assert.equal(ask(unit, '04 01 00 00'), ACK);
    assert(!(unit.run(1).machine as VmsMachine).maple.isReady);
    assert.match(
      ask(unit.setSwitch('docked', false).run(0.1).setSwitch('docked', true).run(0.7), '01 01 00 00')!,
      /^05/,
    );
  });

  const errors = {
    '42 01 00 00': 'FD 00 01 00',
    '01 01 00 01 00 00 00 00': 'FC 00 01 00',
    '0B 01 00 01 00 00 00 02': 'FC 00 01 00',
    '0B 01 00 02 00 00 00 08 00 00 00 01': 'FC 00 01 00',
    '0B 01 00 02 00 00 00 04 00 00 00 00': 'FE 00 01 00',
    '0B 01 00 02 01 00 00 02 00 00 00 00': 'FE 00 01 00',
    '0B 01 00 02 00 00 00 02 01 01 01 00': 'FB 00 01 01 00 00 00 07',
    '0C 01 00 02 00 00 00 04 00 00 00 01': 'FA 00 01 01 00 00 00 14',
  };
  it('names what is wrong with a request', () => {
    const unit = docked();
    assert.deepEqual(
      Object.keys(errors).map((frame) => ask(unit, frame)),
      Object.values(errors),
    );
  });

  it('gives the replies that the bridge gives in its place', () => {
    const unit = docked();
    const frames = [
      '01 01 00 00',
      '0A 01 00 02 00 00 00 02 00*4',
      '0B 01 00 02 00 00 00 02 00 00 00 FF',
      '0B 01 00 02 00 00 00 02 01*4',
    ];
    for (const mark of [0x55, 0]) {
      poke(unit, FLASH, 0x1fe00, [mark]);
      poke(unit, FLASH, 0x1fe50, [240]);
      const { flash } = unit.machine as VmsMachine;
      for (const frame of frames)
        assert.equal(ask(unit, frame), textOf(standIn(Uint8Array.from(bytesOf(frame)), flash)));
    }
  });

  it('answers any request, and writes no flash for one that is not a whole phase', () => {
    const unit = docked();
    const before = (unit.machine as VmsMachine).flash.slice();
    const small = fc.constantFrom(0, 0, 0, 1, 2, 4, 8, 0xff);
    const words = fc.array(fc.tuple(small, small, small, small), { maxLength: 5 });
    fc.assert(
      fc.property(fc.integer({ min: 5, max: 16 }), fc.constantFrom(2, 4, 8), words, (command, kind, rest) => {
        const frame = Uint8Array.from([command, 1, 0, rest.length + 1, 0, 0, 0, kind, ...rest.flat()]);
        assert.match(ask(unit, textOf(frame)!)!, /^.. 00 01/);
      }),
      fuzz(200),
    );
    assert(Buffer.from(before).equals((unit.machine as VmsMachine).flash));
    assertWellBehaved(unit);
  });
});
