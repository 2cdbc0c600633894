import fc from 'fast-check';
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { CALL, FAR_CALL } from '../../../core/machine/call-stack';
import { allRegisters } from '../../../core/machine/description';
import { locate } from '../../../core/machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../../core/machine/probe';
import { bytesOf, leavesOf, Snapshotter } from '../../../core/machine/snapshot';
import { Speaker } from '../../../core/machine/speaker';
import { INTERNAL, MEMORY } from '../../../core/chips/sc62015/spaces';
import { fuzz } from '../../support/fuzz';
import type { TestMachine } from '../../support/test-machine';
import { chip, CYCLES_PER_SECOND, fcs, pocket } from './support';

function digestOf({ machine }: TestMachine) {
  machine.catchUp();
  return leavesOf(machine.state).map((leaf) => {
    const bytes = bytesOf(leaf);
    return `${leaf.path} ${bytes ? createHash('md5').update(bytes).digest('hex') : leaf.owner[leaf.key]}`;
  });
}

function runUntil({ launched: { rig }, machine }: TestMachine, moment: number) {
  while (rig.run(moment) !== undefined) machine.probe.events.length = 0;
}

describe('SC62015 machine', () => {
  it('keeps near calls, far calls and interrupts on the call stack', () => {
    const after = 'near: callf far | ret | far: ir | retf | handler: mv x,[s+2] | inc x | mv [s+2],x | reti';
    const unit = chip('mv x,handler | mv [$ffffa],x | call near', after).runTo('handler');
    const { calls } = unit.machine;
    assert.deepEqual([calls.depth, ...[0, 1, 2].map((index) => calls.at(index).cause)], [3, CALL, FAR_CALL, 7]);
    assert.equal(unit.runTo('done').machine.calls.depth, 0);
  });

  it('drops a call that is left by a jump or by loading S', () => {
    for (const leave of ['pops x | jp x', 'mv s,$fff00 | jr done']) {
      assert.equal(chip('callf sub', `sub: ${leave}`).runTo('done').machine.calls.depth, 0);
    }
  });

  it('remarks on effective addresses', () => {
    const remark = (code: string) =>
      chip(`mv ($ec),$f0 | mvp (1),$234 | mv x,$10003 | ${code}`).step(3).machine.remark!();
    assert.equal(remark('mvw (bp+$11),[--x]'), '(BP+$11) is ($01) = $0234; [--X] is [$10001] = $ECCC');
    assert.equal(remark('mv a,[(1)-4]'), '[($01)-$04] is [$00230] = $00');
    assert.equal(remark('inc (bp+$b)'), '(BP+$0B) is ($FB) IMR = $00');
    assert.equal(remark('inc a'), undefined);
  });

  it('finds variables where the program does', () => {
    const code = 'fixed: equ 1 | based: equ 2 | mv ($ec),$40 | mv (fixed),7 | pre_off | mv (based),8 | or [flag],9';
    const unit = chip(code, 'flag: db 0').runTo('done');
    assert.deepEqual(
      ['fixed', 'based', 'flag'].map((name) => [unit.symbol(name).kind, unit.variable(name)]),
      [7, 8, 9].map((value) => ['variable', value]),
    );
  });

  it('reads and writes every register that it describes', () => {
    const { machine } = pocket('nop');
    for (const { name } of allRegisters(machine.description)) {
      machine.writeRegister(name, 1);
      assert.equal(machine.readRegister(name), 1, name);
    }
  });

  it('reports a watched byte that is reached through a mirror', () => {
    const unit = pocket('mv a,5 | mv [$87000],a | mv a,(3)').runTo('start');
    const watches = (unit.machine.probe.watches = unit.machine.description.spaces.map(
      ({ size }) => new Uint8Array(size),
    ));
    watches[MEMORY][0xbf000] = WATCH_WRITE;
    watches[INTERNAL][3] = WATCH_READ;
    assert.deepEqual(
      unit.runTo('done').events.map((event) => 'location' in event && [event.kind, event.location]),
      [
        ['write', locate(MEMORY, 0xbf000)],
        ['read', locate(INTERNAL, 3)],
      ],
    );
  });

  const END = 0.15 * CYCLES_PER_SECOND;
  const anyByte = fc.noBias(fc.nat(255));
  const moment = fc.noBias(fc.nat(END));
  /** Writes to the chip's registers, waits and standby, which random bytes would seldom make. */
  const deviceCode = fc.oneof(
    fc
      .tuple(fc.constantFrom('AMC', 'KOL', 'UCR', 'TXD', 'IMR', 'ISR', 'SCR', 'LCC'), anyByte)
      .map(([to, n]) => `mv (${to}),${n}`),
    anyByte.map((count) => `mv il,${count + 1} | wait`),
    fc.constantFrom('tcl', 'halt', 'add a,(RXD)', 'add a,(ISR)', 'add a,(USR)', 'pushu imr | popu imr', fcs(0, 6)),
  );
  const programs = fc.oneof(
    fc.array(deviceCode, { minLength: 20, maxLength: 40 }).map((code) => `${code.join(' | ')} | jp start`),
    fc.array(anyByte, { minLength: 200, maxLength: 200 }).map((bytes) => `db ${bytes.join()}`),
  );
  const inputs = fc.array(
    fc.tuple(
      moment,
      fc.oneof(
        fc.record({ kind: fc.constant('button' as const), name: fc.constantFrom('on', 'q'), down: fc.boolean() }),
        fc.record({
          kind: fc.constant('switch' as const),
          name: fc.constantFrom('irq', 'ci', 'break'),
          on: fc.boolean(),
        }),
        fc.constant({ kind: 'text' as const, text: 'abc' }),
      ),
    ),
  );

  it('reaches the same state however any program is sliced, watched and rewound', () => {
    const property = fc.property(programs, inputs, fc.array(moment, { minLength: 3 }), (code, timed, cuts) => {
      const [plain, observed] = [pocket(code), pocket(code)];
      for (const unit of [plain, observed]) for (const [at, input] of timed) unit.launched.rig.schedule(0, input, at);
      runUntil(plain, END);

      const { machine } = observed;
      const snapshots = new Snapshotter(observed.launched.rig);
      cuts
        .sort((a, b) => a - b)
        .forEach((cut, index) => {
          const snapshot = snapshots.take();
          runUntil(observed, Math.min(cut + 2000, END));
          snapshots.restore(snapshot);
          machine.probe.speaker = new Speaker(CYCLES_PER_SECOND, machine.clock.time);
          machine.probe.traps[MEMORY].fill(index % 2);
          machine.probe.watches =
            index % 3 ? undefined : machine.description.spaces.map(({ size }) => new Uint8Array(size).fill(3));
          runUntil(observed, cut);
          machine.remark!();
          observed.memory('internal', 0, 256);
          observed.memory('memory', 0x2000, 16);
        });
      runUntil(observed, END);
      assert.deepEqual(digestOf(observed), digestOf(plain));
    });
    fc.assert(property, { ...fuzz(12), endOnFailure: true });
  });
});
