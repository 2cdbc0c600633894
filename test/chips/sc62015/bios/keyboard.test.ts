import assert from 'node:assert/strict';
import type { TestMachine } from '../../../support/test-machine';
import { annunciatorsOf, fcs, iocs, pocket, registers, type } from '../support';

/** Stores what is typed from $BF000 on. */
const recorder = (before = 'nop') => pocket(`${before} | mv x,$bf000 | mv y,200 | ${fcs(1, 3)}`).run(0.1);
const recorded = (unit: TestMachine) => String.fromCharCode(...unit.memory('memory', 0xbf000, 200)).replace(/\0+$/, '');

describe('PC-E500 ROM: keys', () => {
  it('gives back every character that can be typed', () => {
    const text = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index)).replace('`', 'aa');
    const unit = type(recorder(), `${text}\n`);
    assert.equal(recorded(unit).replaceAll('\0\x09', ''), `${text}\r`);
    assert.deepEqual(unit.cautions, []);
  });

  it('reads keys with interrupts off', () => assert.equal(recorded(type(recorder('mv (IMR),0'), 'AAB')), 'AAB'));

  it('has 2ndF, CTRL and extended codes', () => {
    const unit = recorder().press('2ndf');
    assert(annunciatorsOf(unit).includes('2ndF'));
    unit.press('q').press('q').hold('ctrl').press('c').hold('ctrl', false).press('pf1');
    assert.equal(recorded(unit), '!Q\x03\0\x13');
  });

  it('takes a key pressed before the last is released', () => {
    assert.equal(recorded(recorder().hold('a').run(0.05).press('b')), 'AB');
  });

  it('repeats a key that is held', () => {
    const unit = recorder().hold('a');
    assert.equal(recorded(unit.run(0.5)), 'A');
    assert.match(recorded(unit.run(0.5)), /^A{5,7}$/);
    assert.deepEqual(unit.memory('memory', 0xbfcb5), [0x31]);
  });

  it('buffers keys while the program is busy', () => {
    const busy = 'mv x,40000 | spin: dec x | mv i,10 | wait | jrnz spin';
    assert.equal(recorded(type(recorder(busy), 'XYZ').run(1)), 'XYZ');
  });

  it("gives Sharp's codes", () => {
    const codeOf = (keys: string) => {
      const unit = pocket(`mv a,$80 | ${iocs(1, 0x43)}`);
      for (const key of keys.split('+')) unit.run(0.05).hold(key);
      return unit.runTo('done').register('BA').toString(16);
    };
    const keys =
      'basic menu ans caps updown pf5 sin log reciprocal sto shift+pf1 ctrl+sin ctrl+off shift+up ctrl+bs del on';
    assert.equal(
      keys.split(' ').map(codeOf).join(' '),
      '500 600 700 900 e00 1700 8100 8800 8900 9100 3300 c100 f00 3e00 4800 7f 3',
    );
  });

  it('halts while FCS waits, and fails with $FF on ON', () => {
    const unit = pocket(fcs(1, 5)).run(0.3);
    assert.equal(unit.machine.activity, 'halted');
    unit.hold('on').runTo('done');
    assert.deepEqual([unit.register('F') & 1, unit.register('A')], [1, 0xff]);
  });

  it('pushes, peeks at, reads and clears the buffer', () => {
    const after = (code: string) =>
      pocket(`mv x,keys | mv a,3 | ${iocs(1, 0x44)} | ${code}`, "keys: db 'k',0,9").runTo('done');
    const read = `mv a,0 | ${iocs(1, 0x43)}`;
    const peek = `mv a,0 | ${fcs(1, 8)}`;
    assert.deepEqual(registers(after(read), 'BA I'), [0x006b, 1]);
    assert.deepEqual(registers(after(`${read} | ${read}`), 'BA I'), [0x0900, 1]);
    assert.deepEqual(registers(after(`${iocs(1, 0x45)} | ${read}`), 'BA I'), [0, 0]);
    assert.equal(after(`${peek} | ${peek}`).register('BA'), 0x016b);
    assert.equal(after(`${iocs(1, 0x45)} | ${peek}`).register('B'), 0);
  });
});
