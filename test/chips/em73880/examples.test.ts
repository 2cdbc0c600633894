import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../../support/files';
import { pitchOf, TestMachine } from '../../support/test-machine';

const open = (name: string) => TestMachine.fromFile(join(ROOT, 'examples', name, 'main.s'));
const isSilent = (samples: Int16Array) => samples.every((sample) => sample === 0);

const [HOUR, MINUTE, ALARM, BELL, SNOOZE] = ['p0.0', 'p0.1', 'p0.2', 'p0.3', 'p8.0'];
const GLYPHS: Record<string, string> = {
  abcdef: '0',
  bc: '1',
  abdeg: '2',
  abcdg: '3',
  bcfg: '4',
  acdfg: '5',
  acdefg: '6',
  abc: '7',
  abcdefg: '8',
  abcdfg: '9',
  abcefg: 'A',
  def: 'L',
};

function digitsOf({ screen }: TestMachine) {
  const lit = (digit: number) => [...'abcdefg'].filter((_, at) => screen[at % 4][2 * digit + (at >> 2)] === '#');
  return [5, 4, 3, 2, 1, 0].map((digit) => GLYPHS[lit(digit).join('')]).join('');
}

function iconsOf({ screen }: TestMachine) {
  return ['bell', 'snooze', 'ringing'].filter((_, index) => screen[index + 1][12] === '#');
}

describe('the EM73880 alarm clock', () => {
  let clock: TestMachine;
  beforeEach(() => (clock = open('em73880-clock').run(0.1)));
  afterEach(() => assert.deepEqual(clock.cautions, []));

  it('builds cleanly, with a layout that has its five buttons', () => {
    assert.deepEqual([clock.launched.diagnostics, clock.launched.units[0].warnings], [[], []]);
    assert.deepEqual(clock.machine.description.buttons.map(({ name }) => name).sort(), [
      HOUR,
      MINUTE,
      ALARM,
      BELL,
      SNOOZE,
    ]);
    assert.deepEqual([digitsOf(clock), iconsOf(clock)], ['065950', ['bell']]);
  });

  it('rings a rising chord at seven, until a button stops it', () => {
    assert(isSilent(clock.listen(9.8)));
    clock.run(0.11);
    assert.deepEqual([digitsOf(clock), iconsOf(clock)], ['070000', ['bell', 'ringing']]);
    for (const hertz of [1047, 1319, 1568, 2093]) {
      assert(Math.abs(pitchOf(clock.listen(0.075)) / hertz - 1) < 0.015, `${hertz} Hz`);
      clock.run(0.05);
    }
    clock.press(HOUR);
    assert.deepEqual([digitsOf(clock), iconsOf(clock), isSilent(clock.listen(2))], ['070000', ['bell'], true]);
  });

  it('snoozes for five minutes', () => {
    assert.deepEqual(iconsOf(clock.run(10).press(SNOOZE).run(299)), ['bell', 'snooze']);
    assert.deepEqual([iconsOf(clock.run(1)), digitsOf(clock)], [['bell', 'ringing'], '070500']);
  });

  it('sets the alarm apart from the time', () => {
    assert.equal(digitsOf(clock.press(ALARM).press(MINUTE)), '0701AL');
    assert.equal(digitsOf(clock.press(ALARM)), '065950');
    assert.deepEqual([iconsOf(clock.run(60)), iconsOf(clock.run(10))], [['bell'], ['bell', 'ringing']]);
  });

  it('repeats a held button', () => {
    const minutes = Number(digitsOf(clock.hold(MINUTE).run(1.5)).slice(2, 4));
    assert(minutes >= 9 && minutes <= 12, `${minutes}`);
  });

  it('keeps time past midnight, asleep nearly all the while', () => {
    clock.press(BELL);
    for (let hour = 6; hour < 23; hour++) clock.press(HOUR, 0.05);
    assert.equal(digitsOf(clock.run(0.1)), '235952');
    assert.deepEqual([digitsOf(clock.run(3608)), iconsOf(clock)], ['010000', []]);
    const [normal, , idle] = clock.machine.powerUsage!();
    assert(idle > 100 * normal);
  });
});

describe('the EM73880 starter', () => {
  it('fills and empties the LCD, and sounds while its button is down', () => {
    const unit = open('em73880-starter').run(0.51);
    assert.equal(unit.screen[3], '#'.repeat(16) + '.'.repeat(16));
    assert.equal(unit.run(0.75).screen[0], '.'.repeat(8) + '#'.repeat(24));
    assert(isSilent(unit.listen(0.1)));
    assert(Math.abs(pitchOf(unit.hold('p0.0').listen(0.2)) - 1437.5) < 2);
    assert.deepEqual([unit.cautions, unit.launched.diagnostics], [[], []]);
  });
});
