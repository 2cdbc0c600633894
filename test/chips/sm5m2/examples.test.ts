import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../../support/files';
import { pitchOf, TestMachine } from '../../support/test-machine';
import { assertNear } from './support';

const [LEFT, RIGHT, START] = ['p1.0', 'p1.1', 'p1.2'];
const DIGITS = ['abcdef', 'bc', 'abdeg', 'abcdg', 'bcfg', 'acdfg', 'acdefg', 'abc', 'abcdefg', 'abcdfg'];
const LANES = [0, 1, 2, 3, 4];

const open = (name: string) => TestMachine.fromFile(join(ROOT, 'examples', name, 'main.s'));

/** What a player sees. */
function view({ screen }: TestMachine) {
  const isLit = (segment: number, common: number) => screen[common][segment] === '#';
  const digit = (segment: number) =>
    DIGITS.indexOf([...'abcdefg'].filter((_, bar) => isLit(segment + (bar >> 2), bar & 3)).join(''));
  return {
    number: 100 * digit(20) + 10 * digit(18) + digit(16),
    boats: LANES.filter((lane) => isLit(2 * lane + 1, 0)),
    lowestStar: [3, 2, 1, 0].flatMap((row) => LANES.filter((lane) => isLit(2 * lane, row))).at(0),
    lamps: [0, 1, 2].filter((lamp) => isLit(32, lamp)).length,
    isWaiting: isLit(33, 0),
    showsBest: isLit(33, 3),
  };
}

function playUntil(game: TestMachine, score: number) {
  for (let turn = 0; view(game).number !== score; turn++) {
    const { boats, lowestStar = boats[0] } = view(game);
    assert(turn < 10000, 'the score is never reached');
    if (lowestStar === boats[0]) game.run(0.02);
    else game.press(lowestStar < boats[0] ? LEFT : RIGHT, 0.02);
  }
}

describe('the SM5M2 examples', () => {
  it('Starfall builds cleanly, waits for Start, and plays its overture', () => {
    const game = open('sm5m2-starfall').run(0.5).press(LEFT);
    assert.deepEqual([game.launched.diagnostics, game.launched.units[0].warnings], [[], []]);
    assert(view(game).isWaiting);
    game.press(START, 0.05);
    assertNear(pitchOf(game.listen(0.08).slice(500)), 780.2, 3);
    const { number, boats, lamps, isWaiting } = view(game);
    assert.deepEqual([number, boats, lamps, isWaiting], [0, [2], 3, false]);
  });

  it('Starfall keeps the boat between the shores', () => {
    const game = open('sm5m2-starfall').press(START).run(1.1);
    const lanes = [LEFT, LEFT, LEFT, RIGHT, RIGHT, RIGHT, RIGHT, RIGHT].map((key) => view(game.press(key)).boats);
    assert.deepEqual(lanes.flat(), [1, 0, 0, 1, 2, 3, 4, 4]);
  });

  it('Starfall can be played past 100, ends after three misses, and keeps the best score', () => {
    const game = open('sm5m2-starfall').press(START).run(1.1);
    const finish = () => {
      for (let second = 0; second < 60 && !view(game).isWaiting; second++) game.run(1);
      const shown = [0, 1].map(() => view(game.run(1)));
      assert.equal(shown[0].lamps, 0);
      return shown.sort((a, b) => Number(a.showsBest) - Number(b.showsBest)).map(({ number }) => number);
    };
    playUntil(game, 101);
    assert.deepEqual([view(game).lamps, game.variable('pace')], [3, 1]);
    const [first, best] = finish();
    assert(first >= 101 && best === first);
    playUntil(game.press(START).run(1.1), 9);
    const [second, stillBest] = finish();
    assert(second >= 9 && second < 20 && stillBest === best);
    assert.deepEqual(game.cautions, []);
  });

  it('the starter counts seconds, and beeps', () => {
    const unit = open('sm5m2-starter').run(4.5);
    assert.equal(unit.screen.map((row) => row[0]).join(''), '#.#.');
    assertNear(pitchOf(unit.hold('p1.0').listen(0.055).slice(500)), 1310.7, 5);
    assert.deepEqual(unit.run(1).cautions, []);
  });
});
