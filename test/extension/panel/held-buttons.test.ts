import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { HeldButtons } from '../../../extension/panel/held-buttons';

describe('held buttons', () => {
  let changes: string[];
  let held: HeldButtons;

  beforeEach(() => {
    mock.timers.enable({ apis: ['setTimeout'] });
    changes = [];
    held = new HeldButtons((name, down) => changes.push(`${name} ${down ? 'down' : 'up'}`));
  });
  afterEach(() => mock.timers.reset());

  it('makes a quick tap long enough for a program to see', () => {
    held.set('a', 'KeyA', true);
    held.set('a', 'KeyA', false);
    assert.deepEqual(changes, ['a down']);
    mock.timers.tick(100);
    assert.deepEqual(changes, ['a down', 'a up']);
  });

  it('keeps a button down through key repeats, and until its last holder lets go', () => {
    for (const holder of ['KeyA', 'KeyA', 'pointer']) held.set('a', holder, true);
    mock.timers.tick(100);
    held.set('a', 'KeyA', false);
    held.set('a', 'gamepad', false);
    assert.deepEqual(changes, ['a down']);
    held.set('a', 'pointer', false);
    assert.deepEqual(changes, ['a down', 'a up']);
  });

  it('lets go of all but the latched buttons', () => {
    held.set('a', 'KeyA', true);
    held.toggle('b', 'latch');
    mock.timers.tick(100);
    held.releaseAll('latch');
    assert.deepEqual(changes, ['a down', 'b down', 'a up']);
    held.toggle('b', 'latch');
    assert.equal(changes.at(-1), 'b up');
  });
});
