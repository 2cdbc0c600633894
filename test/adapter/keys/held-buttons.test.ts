import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { HeldButtons } from '../../../adapter/keys/held-buttons';

describe('held buttons', () => {
  let changes: string[];
  let held: HeldButtons;

  beforeEach(() => {
    const log: string[] = (changes = []);
    held = new HeldButtons((name, down) => log.push(`${name} ${down ? 'down' : 'up'}`));
  });

  it('makes a quick tap long enough for a program to see', async () => {
    held.set('a', 'KeyA', true);
    held.set('a', 'KeyA', false);
    assert.deepEqual(changes, ['a down']);
    await delay(70);
    assert.deepEqual(changes, ['a down', 'a up']);
  });

  it('keeps a button down through key repeats, and until its last holder lets go', async () => {
    for (const holder of ['KeyA', 'KeyA', 'pointer']) held.set('a', holder, true);
    await delay(70);
    held.set('a', 'KeyA', false);
    held.set('a', 'gamepad', false);
    assert.deepEqual(changes, ['a down']);
    held.set('a', 'pointer', false);
    assert.deepEqual(changes, ['a down', 'a up']);
  });

  it('lets go of all but the latched buttons', async () => {
    held.set('a', 'KeyA', true);
    held.toggle('b', 'latch');
    await delay(70);
    held.releaseAll('latch');
    assert.deepEqual(changes, ['a down', 'b down', 'a up']);
    held.toggle('b', 'latch');
    assert.equal(changes.at(-1), 'b up');
  });
});
