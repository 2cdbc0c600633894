import assert from 'node:assert/strict';
import { RAM0 } from '../../../../core/chips/vms/spaces';
import type { TestMachine } from '../../../support/test-machine';
import { assertWellBehaved, game, poke } from './support';

const isLeap = (year: number) => new Date(Date.UTC(year, 1, 29)).getUTCMonth() === 1;

/** RAM from 17h at a moment, by JavaScript's calendar. */
function clockBytes(time: number, half: number) {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  const rest = [date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours(), date.getUTCMinutes()];
  return [year >> 8, year & 0xff, ...rest, date.getUTCSeconds(), half, Number(isLeap(year))];
}

function assertCountsUpTo(unit: TestMachine, time: number) {
  poke(unit.runTo('into_tick'), RAM0, 0x17, clockBytes(time - 1000, 1));
  assert.deepEqual(unit.runTo('out_of_tick').memory('ram0', 0x17, 9), clockBytes(time, 0), new Date(time).toJSON());
}

describe('BIOS: the clock tick', () => {
  it('keeps time', () => {
    const unit = game().run(3725.7);
    assert.deepEqual(unit.memory('ram0', 0x17, 9), clockBytes(Date.UTC(1999, 8, 9, 13, 2, 5), 1));
    assertWellBehaved(unit);
  });

  it('turns every day of a common and a leap year', () => {
    const unit = game();
    for (let day = 1; day <= 732; day++) assertCountsUpTo(unit, Date.UTC(2003, 0, day));
  });

  it('follows the Gregorian rule from year to year', () => {
    const unit = game();
    for (let year = 1896; year <= 2404; year++) assertCountsUpTo(unit, Date.UTC(year, 0, 1));
  });

  for (const psw of [0xc6, 0x18]) {
    it(`keeps every register at New Year with PSW ${psw}, within 20 bytes of stack and 145 cycles`, () => {
      const unit = game('', { clock: '1999-12-31T23:59:59' }).runTo('out_of_tick').runTo('into_tick');
      const kept = { ACC: 0x11, B: 0x22, C: 0x33, TRL: 0x44, TRH: 0x55, PSW: psw, SP: unit.register('SP') };
      for (const [name, value] of Object.entries(kept)) unit.machine.writeRegister(name, value);
      poke(unit, RAM0, 0x83, Array(0x7d).fill(0xee));
      const start = unit.runTo('bios_tick').machine.clock.cycles;
      unit.runTo('out_of_tick');
      assert.deepEqual(unit.memory('ram0', 0x17, 9), clockBytes(Date.UTC(2000, 0, 1), 0));
      assert.deepEqual(Object.fromEntries(Object.keys(kept).map((name) => [name, unit.register(name)])), kept);
      assert.deepEqual(unit.memory('ram0', 0x80 + 20, 108), Array(108).fill(0xee));
      assert.deepEqual(unit.memory('ram1', 0, 256), Array(256).fill(0));
      assert(unit.machine.clock.cycles - start <= 145, `${unit.machine.clock.cycles - start} cycles`);
    });
  }

  it('takes the 48 cycles of the original to count a second', () => {
    const unit = game().runTo('out_of_tick').runTo('bios_tick');
    const start = unit.machine.clock.cycles;
    assert.equal(unit.runTo('out_of_tick').machine.clock.cycles - start, 48);
  });

  it("clears the base timer's other interrupt without counting it", () => {
    const unit = game('set1 btcr,5\n set1 btcr,4\n set1 btcr,2').run(10.2);
    assert.deepEqual(unit.memory('ram0', 0x1d, 2), [10, 0]);
    assertWellBehaved(unit);
  });
});
