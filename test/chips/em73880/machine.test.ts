import fc from 'fast-check';
import assert from 'node:assert/strict';
import { RAM, ROM, SPEECH } from '../../../core/chips/em73880/spaces';
import { allRegisters } from '../../../core/machine/description';
import { locate } from '../../../core/machine/location';
import type { Machine } from '../../../core/machine/machine';
import { WATCH_READ, WATCH_WRITE } from '../../../core/machine/probe';
import { Rig } from '../../../core/machine/rig';
import { Snapshotter } from '../../../core/machine/snapshot';
import { Speaker } from '../../../core/machine/speaker';
import { fuzz } from '../../support/fuzz';
import { EM73880, loadImage, out, program, SLOW } from './support';

const { ticksPerSecond, buttons } = EM73880.description;

const nibble = fc.nat(15);
const PORTS = [4, 5, 6, 8, 10, 11, 14, 16, 17, 19, 21, 22, 22, 23, 24, 25, 25, 28, 28, 29, 29, 30, 31, 31];
/** Mostly what stirs the devices: port writes, interrupt control, timer accesses, and delays. */
const fragment = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(nibble, fc.constantFrom(...PORTS)).map(([value, port]) => [0xd0 | value, 0x6f, port]),
  },
  fc.integer({ min: 0x40, max: 0xff }).map((latches) => [0x63, latches]),
  nibble.map((mask) => [0xd0 | mask, 0x75]),
  fc.constantFrom(0xf4, 0xf8).map((timer) => [0xdf, 0x69, timer + 2, 0x69, timer + 1]),
  fc
    .constantFrom([0x6a, 0xf4], [0x6a, 0xf8], [0x6f, 0x45], [0x6f, 0x4a], [0x6f, 0x4e])
    .map((read) => [...read, 0x71, 0x7f]),
  fc.array(fc.integer({ min: 0x50, max: 0xbf }), { maxLength: 20 }),
);
const ENTRIES = [0xc0, 0x0e, ...Array.from({ length: 6 }, () => [0x5f, 0x4d]).flat(), 0xdc, 0x69, 0xff];
const busyImage = fc.array(fragment, { minLength: 5, maxLength: 40, size: 'max' }).map((fragments) => {
  const image = new Uint8Array(0x2000 + 40).fill(200, 0x2000);
  image.set([...ENTRIES, ...fragments.flat(), 0x56, 0x56, 0xd0, 0xc0, 0x11]);
  return image;
});
const presses = fc.array(fc.tuple(fc.constantFrom(...buttons), fc.boolean(), fc.nat(999)), { maxLength: 12 });

function rigOf(image: Uint8Array) {
  return new Rig([loadImage(image, { watchdog: true })]);
}

function runTo(rig: Rig, moment: number) {
  const { probe } = rig.units[0];
  while (rig.run(moment) !== undefined) {
    for (const event of probe.events.splice(0)) if (event.kind === 'caution') probe.mute(event.rule, event.at);
  }
}

function watchEverything({ probe, description }: Machine) {
  probe.watches = description.spaces.map(({ size }) => new Uint8Array(size).fill(WATCH_READ | WATCH_WRITE));
}

describe('the EM73880 machine', () => {
  it('reaches the same state however a run is sliced, watched, heard or rewound', () => {
    const slices = fc.array(fc.tuple(fc.nat(999), fc.nat(31)), { maxLength: 12 });
    fc.assert(
      fc.property(busyImage, presses, slices, fc.constantFrom(0.002, 0.03), (image, inputs, cuts, seconds) => {
        const end = seconds * ticksPerSecond;
        const at = (thousandths: number) => Math.round((end * thousandths) / 1000);
        const [plain, observed] = [rigOf(image), rigOf(image)];
        for (const rig of [plain, observed]) {
          for (const [{ name }, down, time] of inputs) rig.schedule(0, { kind: 'button', name, down }, at(time));
        }
        runTo(plain, end);

        const [machine] = observed.units;
        const snapshots = new Snapshotter(observed);
        for (const [time, looks] of cuts.toSorted(([a], [b]) => a - b)) {
          const snapshot = snapshots.take();
          machine.probe.speaker = undefined;
          if (looks & 1) {
            runTo(observed, end);
            snapshots.restore(snapshot);
          }
          if (looks & 2) machine.probe.speaker = new Speaker(ticksPerSecond, machine.clock.time);
          if (looks & 4) watchEverything(machine);
          else machine.probe.watches = undefined;
          machine.probe.traps[ROM].fill(looks & 8);
          machine.probe.wantsInterrupts = (looks & 16) !== 0;
          runTo(observed, at(time));
          for (const { name } of allRegisters(machine.description)) machine.readRegister(name);
          for (let address = 0xf4; address < 0x100; address++) machine.peek(locate(RAM, address));
        }
        runTo(observed, end);
        for (const rig of [plain, observed]) rig.catchUp();
        assert.deepEqual(observed.state, plain.state);
      }),
      fuzz(60),
    );
  });

  it('runs random bytes, and keeps every register within its width', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 0x2100, size: 'max' }), (image) => {
        const rig = rigOf(image);
        runTo(rig, 0.02 * ticksPerSecond);
        for (const { name, bits } of allRegisters(EM73880.description)) {
          assert.equal(rig.units[0].readRegister(name) >>> bits, 0, name);
        }
      }),
      fuzz(60),
    );
  });

  it('resets the ports and leaves RAM', () => {
    const ports = [4, 8, 17, 23, 24, 25, 27, 28, 29, 30, 31];
    const unit = program(`${ports.map((port) => out(port, 5)).join(' / ')} / STA 7 / EXAE / EICIL 0 / ${SLOW}`).run(
      0.1,
    );
    unit.launched.rig.schedule(0, { kind: 'reset' });
    assert.deepEqual(
      ports.map((port) => unit.register(`P${port}`)),
      [15, 15, 15, 15, 15, 0, 0, 0, 0, 0, 0],
    );
    assert.deepEqual(
      ['PC', 'SF', 'EI', 'MASK', 'IL', 'P14', 'P5'].map((name) => unit.register(name)),
      [0, 1, 0, 0, 0, 0, 7],
    );
    assert.deepEqual(unit.memory('ram', 7), [5]);
  });

  it('lets the debugger write each register and read it back, with no caution', () => {
    const special: Record<string, number> = { P5: 7, P14: 4, SPA: 0x24680 };
    for (const { name } of allRegisters(EM73880.description)) {
      const machine = loadImage(new Uint8Array(1));
      machine.writeRegister(name, special[name] ?? 1);
      assert.deepEqual([machine.readRegister(name), machine.probe.events], [special[name] ?? 1, []], name);
    }
  });

  it('reports watched reads and writes, of the stack and tables too', () => {
    const unit = program('here: STD #3,5 / LDAX / LCALL done').runTo('here');
    watchEverything(unit.machine);
    const seen = unit.step(3).events.map((event) => ('location' in event ? [event.kind, event.location] : []));
    const stack = [0xf0, 0xf1, 0xf2, 0xf3].map((address) => ['write', locate(RAM, address)]);
    assert.deepEqual(seen, [['write', locate(RAM, 5)], ['read', locate(ROM, 0x1000)], ...stack]);
  });

  it('ends a phrase at a terminator that the debugger writes', () => {
    const unit = program(`SECTION speech / DB "${'x'.repeat(99)}" / SECTION rom / OUT #5,P5`).runTo('done');
    unit.machine.poke(locate(SPEECH, 5), 0);
    assert.deepEqual([unit.run(0.0009).register('P5'), unit.run(0.0002).register('P5')], [13, 5]);
  });

  it('remarks on branches and on what HL and DP point at', () => {
    const unit = program('LDH #4 / INCM / a: LDAM / b: LDAX / TT 0,0');
    const remarks = ['a', 'b', 'done'].map((label) => unit.runTo(label).machine.remark!());
    assert.deepEqual(remarks, ['ram[0x40] = 0x1', 'rom[0x1000] = 0x00', 'not taken: SF = 0']);
  });
});
