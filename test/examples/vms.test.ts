import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RAM1 } from '../../core/chips/vms/spaces';
import { ROOT, folderWith } from '../support/files';
import { pitchOf, TestMachine } from '../support/test-machine';
import { word } from '../chips/vms/library/support';
import { assertShows, assertWellBehaved, cardOf, isBlank, isInGame, poke, pressEach } from '../chips/vms/bios/support';

const pathOf = (name: string) => join(ROOT, 'examples', name, 'main.s');
const start = (name: string, options = {}) => TestMachine.fromFile(pathOf(name), options).run(0.3);

for (const name of ['vms-game', 'vms-link', 'vms-music', 'vms-platformer', 'vms-starter']) {
  describe(`examples/${name}`, () => {
    it('builds cleanly, with a header and an icon', () => {
      const unit = start(name);
      assert.deepEqual(unit.launched.diagnostics, []);
      assert.match(String.fromCharCode(...unit.memory('flash', 0x200, 48)), /^\w[ -~]+$/);
      assert.deepEqual(unit.memory('flash', 0x240, 2), [1, 0]);
    });

    it('sleeps, wakes, keeps time, leaves on MODE, and starts again', () => {
      const unit = start(name);
      assert(isBlank(pressEach(unit, 'a sleep')));
      assert.equal(pitchOf(unit.listen(2)), 0);
      assert(!isBlank(pressEach(unit, 'sleep')) && isInGame(unit));
      assertShows(pressEach(unit, 'mode'), 'CLOCK');
      assert(isInGame(pressEach(unit, 'left a')));
      assert.equal(unit.variable('second'), 5);
      assertWellBehaved(unit);
    });

    it('leaves when docked', () => {
      const unit = start(name).setSwitch('docked', true).run(0.5);
      assertShows(unit, 'DOCKED');
      assertWellBehaved(unit);
    });
  });
}

describe('Pearl Diver', () => {
  /** Holds A whenever the submarine is heading below the next pearl, or the middle of the cave. */
  function steer(unit: TestMachine, frames: number) {
    for (let frame = 0; frame < frames; frame++) {
      const rate = (unit.runTo('steer', 0.7).variable('sink_rate') << 24) >> 24;
      const isPearlAhead = unit.variable('pearl_x') > 6 && unit.variable('pearl_x') < 40;
      const target = isPearlAhead ? Math.min(unit.variable('pearl_y'), 21) : 16;
      unit.hold('a', unit.variable('depth') + rate * (Math.abs(rate) / 2 + 2) > Math.max(target, 11) * 8 + 4);
    }
    return unit.hold('a', false);
  }

  it('goes from the title to the cave on A, with a sound', () => {
    const unit = start('vms-game');
    assertShows(unit, 'PRESS A');
    assert.notEqual(pitchOf(unit.hold('a').listen(0.8)), 0);
    assert.equal(unit.screen[0], '#'.repeat(48));
  });

  it('scores distance and pearls, and keeps the best score for the next run', () => {
    const unit = steer(start('vms-game').hold('a').runTo('dive'), 64);
    assert.equal(word(unit, 'score'), 7 + 10);
    const score = word(unit.runTo('crash'), 'score');
    assertShows(unit.run(1.5), 'SCORE', `0${score}`);
    assertWellBehaved(unit);

    const again = TestMachine.fromFile(join(folderWith({ 'card.bin': cardOf(unit).image }), 'card.bin')).run(2.5);
    assertShows(again, 'BEST', `0${score}`);
  });

  it('does not replace the best score with a worse one', () => {
    const unit = steer(start('vms-game').hold('a').runTo('dive'), 64).runTo('crash').run(1.5);
    const best = word(unit, 'best');
    unit.press('a').runTo('crash').run(1.5);
    assert(word(unit, 'score') < best);
    assert.deepEqual(unit.memory('flash', unit.symbol('save_page').value, 2), [best, 0]);
  });

  it('keeps the score of a dive that MODE cuts short', () => {
    const unit = pressEach(steer(start('vms-game').hold('a').runTo('dive'), 64), 'mode');
    assert(!isInGame(unit) && unit.memory('flash', unit.symbol('save_page').value)[0] >= 17);
  });
});

describe('Rally', () => {
  const [SERVING, HERE, AWAY] = [0, 1, 2];
  const states = (unit: TestMachine) => [unit.variable('state'), unit.partner.variable('state')];

  it('passes the ball over the link, and the point back after a miss', () => {
    const unit = start('vms-link', { link: pathOf('vms-link') }).press('a');
    const [row, direction] = [unit.runTo('cross').variable('ball_y'), unit.variable('ball_dy')];
    unit.partner.runTo('take_message.place').runTo('move_bat');
    assert.deepEqual(states(unit), [AWAY, HERE]);
    assert.deepEqual([unit.partner.variable('ball_y'), unit.partner.variable('ball_dy')], [row, direction]);
    unit.partner.hold('up').runTo('miss').run(0.2);
    assert.deepEqual([states(unit), unit.variable('points')], [[AWAY, SERVING], 1]);
    assertWellBehaved(unit);
  });

  it('plays against a wall when alone, and returns a ball that meets the bat', () => {
    const unit = start('vms-link').press('a');
    for (let frame = 0; frame < 200; frame++) {
      const offset = unit.runTo('move_bat').variable('ball_y') - unit.variable('bat_y') - 3;
      assert.equal(
        unit
          .hold('up', offset < 0)
          .hold('down', offset > 0)
          .variable('state'),
        HERE,
      );
    }
    assertWellBehaved(unit);
  });
});

describe('Music Box', () => {
  it('plays Greensleeves in tune', () => {
    const unit = TestMachine.fromFile(pathOf('vms-music'));
    for (const hertz of [880, 1046.5, 1174.7, 1318.5, 1396.9, 1318.5, 1174.7, 987.8, 784]) {
      const heard = pitchOf(unit.runTo('play_tune').run(0.01).listen(0.04));
      assert(Math.abs(heard / hertz - 1) < 0.01, `${heard} Hz for ${hertz}`);
    }
    unit.run(30);
    assertWellBehaved(unit);
  });

  it('pauses on A', () => {
    const unit = pressEach(start('vms-music'), 'a');
    const { screen } = unit;
    assert.deepEqual([pitchOf(unit.listen(1)), unit.screen], [0, screen]);
  });
});

describe('the starter', () => {
  it('has at most 80 lines', () => {
    assert(readFileSync(pathOf('vms-starter'), 'utf8').trimEnd().split('\n').length <= 80);
  });

  it('moves its face a cell at a time, as far as the corner', () => {
    const unit = pressEach(start('vms-starter'), 'right');
    assert.equal(unit.variable('face_x'), 3);
    pressEach(unit, 'right right right down down down');
    const face = unit.screen.slice(24).map((row) => row.slice(40));
    assert.deepEqual([face[0], face[2], face[7]], ['.######.', '##.##.##', '.######.']);
    assert(!unit.screen.slice(8, 24).join('').includes('#'));
  });

  it('scores past 255 on A, with a beep', () => {
    const unit = start('vms-starter');
    poke(unit, RAM1, unit.symbol('score').value, [255, 0]);
    assert.notEqual(pitchOf(unit.hold('a').listen(0.2)), 0);
    assert.equal(word(unit, 'score'), 256);
    assertShows(unit, '256');
  });
});
