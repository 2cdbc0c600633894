import assert from 'node:assert/strict';
import { join } from 'node:path';
import { RAM0 } from '../../../../core/chips/vms/spaces';
import { folderWith } from '../../../support/files';
import type { TestMachine } from '../../../support/test-machine';
import { assertNear, assertWellBehaved, game, gameSource, poke } from './support';

/** The cycles of a tick that are spent accepting it, and in the game's header. */
const IN_HEADER = 14;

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
    it(`keeps every register at New Year with PSW ${psw}, within 20 bytes of stack and a tenth of Sega's 174 cycles`, () => {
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
      assertNear(unit.machine.clock.cycles - start + IN_HEADER, 174);
    });
  }

  const costs = {
    'half a second': [91, 0x1d, [0, 0]],
    'a second': [96, 0x1d, [0, 1]],
    'a minute': [102, 0x1d, [59, 1]],
    'half a second with the battery check off': [87, 0x6e, [0xff]],
  } as const;
  for (const [what, [cycles, address, values]] of Object.entries(costs)) {
    it(`takes about the ${cycles} cycles of Sega's to count ${what}`, () => {
      const unit = game().runTo('bios_tick');
      poke(unit, RAM0, address, values);
      const start = unit.machine.clock.cycles;
      assertNear(unit.runTo('out_of_tick').machine.clock.cycles - start + IN_HEADER, cycles);
    });
  }

  it('makes a receiver lose bytes that come every 85 cycles, as chapter 21 warns', () => {
    const setUp = 'mov #0,p3int\n mov #5,p1fcr\n mov #5,p1ddr\n mov #0,p1\n';
    const receiver = `${setUp} mov #$18,scon1\n.wait: bn scon1,1,.wait\n clr1 scon1,1\n bn scon1,6,.wait\noverrun: nop`;
    const sender = (gap: number) =>
      `${setUp} clr1 ie,7\n mov #$ff,sbr\n.next: mov #${gap},b\n.wait: dbnz b,.wait\n set1 scon0,3\n br .next`;
    const linked = (gap: number) =>
      game(receiver, { link: join(folderWith({ 'main.s': gameSource(sender(gap)) }), 'main.s') });
    linked(40).runTo('overrun');
    assert.throws(() => linked(60).runTo('overrun'), /not reached/);
  });

  it("clears the base timer's other interrupt without counting it", () => {
    const unit = game('set1 btcr,5\n set1 btcr,4\n set1 btcr,2').run(10.2);
    assert.deepEqual(unit.memory('ram0', 0x1d, 2), [10, 0]);
    assertWellBehaved(unit);
  });
});
