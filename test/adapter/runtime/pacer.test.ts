import assert from 'node:assert/strict';
import { Pacer } from '../../../adapter/runtime/pacer';
import type { Rig } from '../../../core/machine/rig';

describe('the pacer', () => {
  function paced(speed: number) {
    const world = { now: 100, moment: 0, momentsPerSecond: 1000 };
    const pacer = new Pacer(world as unknown as Rig, speed, () => world.now);
    pacer.restart();
    return { world, pacer };
  }

  it('does not drift, however unevenly it is asked', () => {
    const { world, pacer } = paced(2);
    for (let turn = 1; turn <= 3840; turn++) {
      world.now = 100 + turn / 64;
      if (turn % 7 < 5) world.moment = pacer.due + (turn % 3);
    }
    assert.equal(pacer.due, 120_000);
  });

  it('does not race after a long hold-up', () => {
    const { world, pacer } = paced(1);
    world.now += 3600;
    assert(pacer.due <= 1);
    world.now += 0.5;
    assert.equal(pacer.due, 500);
  });

  it('does not stand still after a client has run the machine ahead', () => {
    const { world, pacer } = paced(1);
    world.moment = 5000;
    assert(pacer.due > 5000);
    world.now += 0.5;
    assert.equal(pacer.due, 5500);
  });

  it('gives a step its head start at once', () => {
    const { pacer } = paced(0.1);
    pacer.restart(1);
    assert.equal(pacer.due, 1000);
  });
});
