import assert from 'node:assert/strict';
import type { TestMachine } from '../../../support/test-machine';
import { assertShows, assertWellBehaved, game, icons, pressEach } from './support';

const menu = (clock = '1999-09-09T12:00:00') => game('', { clock, settings: { boot: 'menu' } }).run(0.4);
const clockMode = (clock?: string) => pressEach(menu(clock), 'mode a');
const settingClock = (clock?: string) =>
  pressEach(clockMode(clock).hold('a').run(0.2), 'down').hold('a', false).run(0.1);

function timeOf(unit: TestMachine) {
  const [high, low, ...rest] = unit.memory('ram0', 0x17, 7);
  return [high * 256 + low, ...rest];
}

describe('BIOS: the mode menu', () => {
  it('steps through game, clock and file with MODE, and both ways with the arrows', () => {
    const unit = menu();
    const steps = { mode: ['CLOCK', 'FILE', 'GAME'], left: ['FILE', 'CLOCK', 'GAME'], right: ['CLOCK'] };
    for (const [button, names] of Object.entries(steps)) {
      for (const name of names) assertShows(pressEach(unit, button), name);
    }
    assertWellBehaved(unit);
  });

  it("flashes the choice's icon, and lights it steadily in that mode", () => {
    const twoTicks = (unit: TestMachine) => [icons(unit.run(0.5)).join(), icons(unit.run(0.5)).join()].sort();
    const unit = pressEach(menu().run(0.3), 'mode');
    assert.deepEqual(twoTicks(unit), ['', 'clock']);
    assert.deepEqual(twoTicks(pressEach(unit, 'a')), ['clock', 'clock']);
  });
});

describe('BIOS: clock mode', () => {
  it('shows the date and the seconds, follows midnight, and leaves on MODE', () => {
    const unit = clockMode('1999-12-31T23:59:57');
    assertShows(unit, '1999-12-31', 'FRI', '58');
    assertShows(unit.run(3), '2000-01-01', 'SAT', '01');
    assertShows(pressEach(unit, 'mode'), 'CLOCK');
    assertWellBehaved(unit);
  });

  for (const date of ['1900-02-28', '1900-03-01', '2000-02-29', '2024-07-04', '2100-01-31', '2299-11-15']) {
    it(`knows the weekday of ${date}`, () => {
      const weekday = new Date(`${date}T00:00Z`).toUTCString().slice(0, 3).toUpperCase();
      assertShows(clockMode(`${date}T08:00:00`), date, weekday);
    });
  }

  it('sets each field, wrapping at its ends', () => {
    const unit = settingClock('1999-12-01T23:00:20');
    pressEach(unit, 'up right up right down right up right down right a');
    assert.deepEqual(timeOf(unit).slice(0, 5), [2000, 1, 31, 0, 59]);
    assert(timeOf(unit)[5] <= 1);
    assert.equal(unit.variable('is_leap_year'), 1);
    assertWellBehaved(unit);
  });

  it('keeps the day within the month', () => {
    assertShows(pressEach(settingClock('2000-01-31T12:00:00'), 'right up'), '2000-02-29');
    assertShows(pressEach(settingClock('2000-02-29T12:00:00'), 'down'), '1999-02-28');
  });

  it('repeats a held arrow', () => {
    const unit = settingClock().hold('up').run(3).hold('up', false).run(0.3);
    assert(timeOf(pressEach(unit, 'a'))[0] > 2009);
  });

  it('asks for the date after new batteries, once', () => {
    const unit = game('', { settings: { boot: 'clock' } }).run(0.5);
    assertShows(unit, '1999-09-09', 'A:SET');
    assertShows(pressEach(unit, 'up a'), 'GAME');
    assert.deepEqual([timeOf(unit)[0], unit.variable('is_date_set')], [2000, 0xff]);
    unit.launched.rig.schedule(0, { kind: 'reset' });
    assertShows(unit.run(0.5), 'GAME');
    assertWellBehaved(unit);
  });

  it('asks for it when a game leaves with 31h at 0', () => {
    assertShows(pressEach(game('clr1 psw,1\n mov #0,$31').run(0.1), 'mode'), 'A:SET');
  });

  it('changes nothing when B cancels', () => {
    assert.deepEqual(timeOf(pressEach(settingClock(), 'up right up b')).slice(0, 5), [1999, 9, 9, 12, 0]);
  });
});
