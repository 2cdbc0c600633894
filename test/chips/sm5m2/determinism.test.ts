import fc from 'fast-check';
import assert from 'node:assert/strict';
import { allRegisters } from '../../../core/machine/description';
import { Snapshotter } from '../../../core/machine/snapshot';
import { Speaker } from '../../../core/machine/speaker';
import { CHIP, DESCRIPTION } from '../../../core/chips/sm5m2/description';
import { fuzz } from '../../support/fuzz';
import type { TestMachine } from '../../support/test-machine';
import { startImage } from './support';

const { ticksPerSecond } = DESCRIPTION;
const END = 1.2 * ticksPerSecond;
const REGISTERS = allRegisters(DESCRIPTION).map(({ name }) => name);

/** Random bytes alone seldom reach a device, so whole port writes and the standby and divider codes are mixed in. */
const phrase = fc.oneof(
  fc.nat(255).map((byte) => [byte]),
  fc.nat(0x7c).map((byte) => [byte]),
  fc.tuple(fc.constantFrom(1, 3, 12, 13, 13, 14, 15), fc.nat(15)).map(([port, a]) => [0x20 + port, 0x10 + a, 0x75]),
  fc.constantFrom([0x63], [0x69, 2], [0x69, 3], [0x69, 4], [0x77], [0x76], [0x7f], [0x6d, 0], [0x2d, 0x4d], [0xe0, 0]),
);
const moment = fc.integer({ min: 0, max: 1200 }).map((ms) => (ms * ticksPerSecond) / 1000);
const input = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({
      kind: fc.constant('button' as const),
      name: fc.constantFrom(...CHIP.pins.map(({ name }) => name)),
      down: fc.boolean(),
    }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('register' as const),
      name: fc.constantFrom(...REGISTERS),
      value: fc.nat(0xffff),
    }),
  },
  { weight: 1, arbitrary: fc.constant({ kind: 'reset' as const }) },
);
const scenario = fc.record({
  phrases: fc.array(phrase, { minLength: 150, maxLength: 200 }),
  cells: fc.uint8Array({ minLength: 600, maxLength: 600 }),
  settings: fc.record({
    oscillator: fc.constantFrom('crystal', 'rc'),
    dividerRate: fc.constantFrom(1, 2),
    resetOnP1: fc.boolean(),
  }),
  inputs: fc.array(fc.tuple(moment, input), { maxLength: 20, size: 'max' }),
  cuts: fc.array(fc.integer({ min: 1, max: END }), { maxLength: 30, size: 'max' }),
});

function runUntil({ launched: { rig }, machine: { probe } }: TestMachine, until: number) {
  while (rig.run(until) !== undefined) {
    for (const event of probe.events.splice(0)) if (event.kind === 'caution') probe.mute(event.rule, event.at);
  }
  rig.catchUp();
}

describe('an SM5M2 running random code', () => {
  it('reaches the same state however it is sliced, observed or rewound', () => {
    const property = fc.property(scenario, ({ phrases, cells, settings, inputs, cuts }) => {
      const image = new Uint8Array(0xc00 + cells.length);
      image.set(phrases.flat());
      image.set(
        cells.map((cell, at) => cell & (at < 256 ? 63 : 31)),
        0xc00,
      );
      const [plain, observed] = [0, 1].map(() => {
        const unit = startImage(image.slice(), settings);
        for (const [at, each] of inputs) unit.launched.rig.schedule(0, each, at);
        return unit;
      });
      runUntil(plain, END);

      const { machine, launched } = observed;
      const { probe } = machine;
      const snapshotter = new Snapshotter(launched.rig);
      probe.wantsInterrupts = true;
      for (const cut of cuts.toSorted((a, b) => a - b)) {
        probe.traps[0].fill(0).fill(1, cut % 200, (cut % 200) + 20);
        probe.watches = cut & 1 ? DESCRIPTION.spaces.map(({ size }) => new Uint8Array(size).fill(3)) : undefined;
        probe.speaker = cut & 2 ? new Speaker(ticksPerSecond, machine.clock.time) : undefined;
        runUntil(observed, cut);
        for (const name of REGISTERS) machine.readRegister(name);
        const snapshot = snapshotter.take();
        runUntil(observed, cut + ticksPerSecond / 50);
        snapshotter.restore(snapshot);
        probe.speaker = undefined;
      }
      runUntil(observed, END);
      assert.deepEqual(machine.state, plain.machine.state);
    });
    fc.assert(property, fuzz(60));
  });
});
