import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../../support/files';
import { TestMachine } from '../../support/test-machine';
import { textOf, type } from './support';

const example = (name: string) => TestMachine.fromFile(join(ROOT, `examples/pc-e500-${name}/main.s`));

describe('PC-E500 examples', () => {
  it('starter greets and echoes', () => {
    const unit = type(example('starter'), 'Hi!');
    assert.deepEqual(textOf(unit), ['Hello, PC-E500! Type something.', 'Hi!', '', '']);
    assert.deepEqual([unit.cautions, unit.launched.diagnostics], [[], []]);
  });

  it('snake eats, scores, crashes and ends', () => {
    const unit = example('snake').run(0.3);
    assert.equal(textOf(unit)[2].trim(), 'ENTER to play');
    unit.hold('enter').runTo('play').hold('enter', false);
    const place = (name: string) => unit.memory('internal', unit.symbol(name).value, 2);
    for (let moves = 0; moves < 300 && unit.variable('score') < 2; moves++) {
      const [[x, y], [foodX, foodY], [stepX, stepY]] = ['head', 'food', 'heading'].map(place);
      const vertical = foodY < y || (foodY === y && y > 0) ? 'up' : 'down';
      const horizontal = foodX < x ? 'left' : 'right';
      const isAhead = (step: number, from: number, to: number) => (step === 1 ? to > from : to < from);
      const turn = stepX ? !isAhead(stepX, x, foodX) && vertical : !isAhead(stepY, y, foodY) && horizontal;
      if (turn) unit.press(turn, 0.02);
      unit.runTo('move').runTo('play');
    }
    assert.match(textOf(unit)[1], /Score 02$/);
    assert.match(textOf(unit.run(8))[1], /GAME OVER/);
    assert.deepEqual([textOf(unit.press('on')), unit.cautions], [['', '', '', ''], []]);
  });
});
