import fc from 'fast-check';
import assert from 'node:assert/strict';
import type { Input } from '../../../core/machine/input';
import { locate } from '../../../core/machine/location';
import { codeFlags } from '../../../core/machine/probe';
import { Rig } from '../../../core/machine/rig';
import { bytesOf, leavesOf, Snapshotter } from '../../../core/machine/snapshot';
import { Speaker } from '../../../core/machine/speaker';
import { DESCRIPTION } from '../../../core/chips/vms/description';
import { link, VmsMachine } from '../../../core/chips/vms/machine';
import * as sfr from '../../../core/chips/vms/sfr';
import { SFR } from '../../../core/chips/vms/spaces';
import { fuzz } from '../../support/fuzz';

const TICKS = DESCRIPTION.ticksPerSecond / 50;

const byte = fc.integer({ min: 0, max: 255 });
const mov = (address: number, value: number) => [0x23, address & 0xff, value];
const DEVICE_REGISTERS = Object.values(sfr).filter((address) => address > sfr.PCON && address < sfr.XRAM_START);
const register = fc.constantFrom(...DEVICE_REGISTERS.filter((address) => address !== sfr.EXT));

/** Random bytes rarely start a device, so most instructions are aimed at one. Values near FFh make short periods. */
const instruction = fc.oneof(
  fc.tuple(register, byte).map(([address, value]) => mov(address, value)),
  fc
    .tuple(fc.constantFrom(sfr.T0CNT, sfr.T1CNT, sfr.BTCR, sfr.SCON0, sfr.SCON1), byte)
    .map(([at, value]) => mov(at, value)),
  // LD, ADD, PUSH, INC, XCH, CLR1 and SET1, each followed by a sum that remembers what was read.
  fc
    .tuple(fc.constantFrom(0x03, 0x83, 0x61, 0x63, 0xc3, 0xd9, 0xdb, 0xfb, 0xfe), register)
    .map(([opcode, address]) => [opcode, address & 0xff, 0x82, 0x40, 0x12, 0x40]),
  fc.tuple(fc.constantFrom(0x59, 0x79, 0x9b), register).map(([opcode, address]) => [opcode, address & 0xff, 1, 0xe0]),
  fc.constantFrom([0xf8, 0x07], [0xff, 0x08], mov(sfr.SCON0, 8), mov(sfr.SCON1, 0x11)),
  // Loops that poll a register up to 40 times and add up what they read, and a DBNZ that branches to itself.
  fc
    .tuple(fc.constantFrom(sfr.P3, sfr.P7, sfr.T0CNT, sfr.T0L, sfr.T0H, sfr.T1CNT, sfr.BTCR, sfr.PSW), fc.nat(40))
    .map(([address, turns]) => [0x22, 0x46, turns + 1, 0x83, address & 0xff, 0x52, 0x46, 0xfb, 0xf2, 0x40, 0x12, 0x40]),
  byte.map((turns) => [0x22, 0x46, turns, 0x52, 0x46, 0xfd]),
  // Stretches in which only a device's event can end a burst: MUL, NOP, DBNZ, and reads of T1L and T0CNT.
  {
    weight: 4,
    arbitrary: fc
      .array(fc.constantFrom([0x30], [0x00], [0x52, 0x43, 0x00], [0x03, 0x1b], [0x03, 0x10]), {
        minLength: 5,
        maxLength: 12,
      })
      .map((instructions) => instructions.flat()),
  },
);

const SETUP = [
  ...[mov(sfr.T0PRR, 0xfd), mov(sfr.T0HR, 0xd1), mov(sfr.T0LR, 0xbb), mov(sfr.T0CNT, 0xc5), mov(sfr.SBR, 0xfd)],
  ...[mov(sfr.T1H, 0x35), mov(sfr.T1L, 0x9b), mov(sfr.T1LC, 0xf8), mov(sfr.T1CNT, 0xd5)],
  ...[mov(sfr.P1FCR, 0x8d), mov(sfr.P1DDR, 0x8d), mov(sfr.P3, 0xff), mov(sfr.IE, 0x80)],
].flat();
/** Adds its return address to a sum, so that an interrupt a step late shows for good, and clears the timers' flags. */
const HANDLER = [
  [0x70, 0x44, 0x70, 0x45, 0x60, 0x45, 0x60, 0x44, 0x02, 0x42, 0xe0, 0x82, 0x45, 0x12, 0x42],
  [0xd9, 0x10, 0xdb, 0x10, 0xd9, 0x18, 0xdb, 0x18],
].flat();

/** The setup at 0100h leads to a loop at 0200h. All vectors share a handler at 0080h. */
const deviceProgram = fc
  .tuple(fc.array(instruction, { minLength: 4, maxLength: 30 }), fc.array(instruction, { maxLength: 2 }))
  .map(([main, handler]) => {
    const image = new Uint8Array(0x800);
    image.set([0x29, 0x00]);
    for (let vector = 3; vector < 0x50; vector += 8) image.set([0x28, 0x80], vector);
    image.set([...HANDLER, ...handler.flat(), 0xb0], 0x80);
    image.set([...SETUP, 0x2a, 0x00], 0x100);
    image.set([...main.flat(), 0x2a, 0x00], 0x200);
    return image;
  });
const program = fc.oneof(
  { weight: 3, arbitrary: deviceProgram },
  { weight: 1, arbitrary: fc.uint8Array({ minLength: 600, maxLength: 600 }) },
);

const input = fc.oneof<fc.Arbitrary<Input>[]>(
  fc.record({ kind: fc.constant('button'), name: fc.constantFrom('a', 'mode'), down: fc.boolean() }),
  fc.record({
    kind: fc.constant('switch'),
    name: fc.constantFrom(...DESCRIPTION.switches.map(({ name }) => name)),
    on: fc.boolean(),
  }),
  fc.record({ kind: fc.constant('memory'), location: byte.map((at) => locate(SFR, at >> 1)), values: fc.tuple(byte) }),
  fc.constant({ kind: 'reset' }),
);
const timedInputs = fc.array(fc.record({ input, unit: fc.nat(1), at: fc.nat(TICKS) }), { maxLength: 5 });

const LOOKS = ['none', 'catchUp', 'peek', 'watch', 'watchSome', 'trap', 'listen', 'ignore', 'rewind', 'tick'] as const;
const slices = fc.array(
  fc.tuple(fc.oneof(fc.constant(1), fc.nat(TICKS / 200), fc.nat(TICKS / 20)), fc.constantFrom(...LOOKS)),
  {
    minLength: 20,
    maxLength: 60,
  },
);

function runTo(rig: Rig, moment: number) {
  for (let index = rig.run(moment); index !== undefined; index = rig.run(moment)) {
    const { probe } = rig.units[index];
    for (const event of probe.events.splice(0)) if (event.kind === 'caution') probe.mute(event.rule, event.at);
  }
}

function look(rig: Rig, how: (typeof LOOKS)[number]) {
  // As an emulator would that had no lazy devices.
  for (let step = 0; how === 'tick' && step < 200; step++) {
    runTo(rig, rig.moment + 1);
    rig.catchUp();
  }
  if (how === 'rewind') {
    const snapshots = new Snapshotter(rig);
    const snapshot = snapshots.take();
    runTo(rig, rig.moment + TICKS / 20);
    snapshots.restore(snapshot);
  }
  for (const unit of rig.units) {
    const { probe } = unit;
    if (how === 'catchUp' || how === 'listen') unit.catchUp();
    if (how === 'peek') for (let at = 0; at < 0x80; at++) unit.peek(locate(SFR, at));
    if (how === 'watch') probe.watches = DESCRIPTION.spaces.map(({ size }) => new Uint8Array(size).fill(3));
    if (how === 'watchSome') {
      probe.watches = DESCRIPTION.spaces.map(({ size }) => new Uint8Array(size));
      probe.watches[SFR].fill(1);
    }
    if (how === 'trap') probe.traps = codeFlags(DESCRIPTION).map((flags) => flags.fill(1));
    if (how === 'listen') probe.speaker = new Speaker(DESCRIPTION.ticksPerSecond, unit.clock.time);
    if (how === 'ignore')
      Object.assign(probe, { watches: undefined, speaker: undefined, traps: codeFlags(DESCRIPTION) });
  }
}

function stateOf(rig: Rig) {
  rig.catchUp();
  return Object.fromEntries(leavesOf(rig.state).map((leaf) => [leaf.path, bytesOf(leaf) ?? leaf.owner[leaf.key]]));
}

describe('VMS determinism', () => {
  for (const count of [1, 2]) {
    it(`gives ${count === 1 ? 'one unit' : 'two linked units'} the same state however the run is sliced and observed`, () => {
      const programs = fc.array(program, { minLength: count, maxLength: count });
      const property = fc.property(programs, timedInputs, slices, (images, inputs, cuts) => {
        const start = () => {
          const units = images.map((image) => new VmsMachine({ rom: image, flash: image, romEntries: new Set() }));
          if (count === 2) link(units[0], units[1]);
          const rig = new Rig(units);
          for (const each of inputs) rig.schedule(each.unit % count, each.input, each.at * count);
          return rig;
        };
        const [sliced, whole] = [start(), start()];
        for (const [length, how] of cuts) {
          runTo(sliced, sliced.moment + length * count);
          look(sliced, how);
        }
        runTo(sliced, TICKS * count);
        runTo(whole, sliced.moment);
        assert.deepEqual(stateOf(sliced), stateOf(whole));
      });
      fc.assert(property, fuzz(40));
    });
  }

  it('gives the same state and cautions in long bursts as in single steps', () => {
    const property = fc.property(deviceProgram, timedInputs, (image, inputs) => {
      const [stepped, whole] = [1, Infinity].map((length) => {
        const machine = new VmsMachine({ rom: image, flash: image, romEntries: new Set() });
        const rig = new Rig([machine]);
        for (const each of inputs) rig.schedule(0, each.input, each.at);
        const events = [];
        while (rig.moment < 4 * TICKS) {
          rig.run(Math.min(4 * TICKS, rig.moment + length));
          for (const event of machine.probe.events.splice(0)) events.push([rig.moment, event]);
        }
        return [events, stateOf(rig)];
      });
      assert.deepEqual(whole, stepped);
    });
    fc.assert(property, fuzz(80));
  });

  it('makes the same sound however the run is sliced', () => {
    const property = fc.property(deviceProgram, slices, (image, cuts) => {
      const record = (lengths: number[]) => {
        const machine = new VmsMachine({ rom: image, flash: image });
        const speaker = (machine.probe.speaker = new Speaker(DESCRIPTION.ticksPerSecond, 0));
        const rig = new Rig([machine]);
        for (const length of lengths) {
          runTo(rig, Math.min(TICKS, rig.moment + length));
          rig.catchUp();
        }
        return speaker.drain(machine.clock.time);
      };
      const [sliced, whole] = [record([...cuts.map(([length]) => length), TICKS]), record([TICKS])];
      assert.equal(sliced.length, whole.length);
      // Sums of floating-point areas may round apart.
      assert.ok(sliced.every((sample, at) => Math.abs(sample - whole[at]) <= 1));
    });
    fc.assert(property, fuzz(40));
  });
});
