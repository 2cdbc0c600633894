import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Debugger } from '../../core/debug/debugger';
import { isAtInstruction } from '../../core/machine/rig';
import { folderWith } from '../support/files';
import { fuzz } from '../support/fuzz';
import { RANDOM_SOURCES, vmsSource } from '../support/random-programs';
import { debuggerOn, digestOf, finish, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { vmsProgram } from '../support/vms-program';

const episode = fc.record({
  cycles: fc.oneof(fc.nat(40), fc.nat(5000), fc.nat(40_000)),
  button: fc.option(fc.nat(100)),
  down: fc.boolean(),
  edit: fc.option(fc.nat(15), { freq: 2 }),
});
const life = fc.array(episode, { minLength: 4, maxLength: 12 });

function runCycles(debug: Debugger, cycles: number) {
  const { rig } = debug.target;
  for (const end = rig.cycles + cycles; rig.cycles < end;) {
    finish(debug.run(undefined, rig.moment + rig.spanOf(Math.min(end - rig.cycles, 500))));
  }
}

/** Lives through the episodes, and then visits each point again: backwards, and in a shuffled order. */
function checkEveryPoint(
  debug: Debugger,
  episodes: { cycles: number; button: number | null; down: boolean; edit: number | null }[],
) {
  const { rig, debuggees } = debug.target;
  const points = new Map<number, string>();
  episodes.forEach(({ cycles, button, down, edit }, index) => {
    const debuggee = debuggees[index % debuggees.length];
    const { buttons } = debuggee.machine.description;
    runCycles(debug, cycles / debuggees.length ** 4);
    if (button !== null && buttons.length > 0)
      debug.input(debuggee.index, { kind: 'button', name: buttons[button % buttons.length].name, down });
    const location = debuggee.machine.dataLocation(0x10, debuggee.machine.pc);
    if (edit !== null && location) debug.input(debuggee.index, { kind: 'memory', location, values: [edit] });
    if (index % 3 === 1) debug.history.mark();
    points.set(rig.moment, digestOf(rig));
  });
  const moments = [...points.keys()];
  for (const moment of [...moments.toReversed(), ...moments.toSorted((a, b) => (a % 7) - (b % 7))]) {
    finish(debug.rewinder.seek(moment));
    assert.equal(rig.moment, moment);
    assert.equal(digestOf(rig), points.get(moment));
  }
}

describe('history', () => {
  it('finds the whole state again at every point of a random VMS program, alone or linked', () => {
    const property = fc.property(vmsSource, fc.option(vmsSource, { freq: 2 }), life, (source, other, episodes) => {
      const link = other === null ? undefined : join(folderWith({ 'other.s': other }), 'other.s');
      checkEveryPoint(debuggerOn(TestMachine.fromSource(source, { link })), episodes);
    });
    fc.assert(property, { ...fuzz(24), endOnFailure: true });
  });

  for (const [machine, sources] of [...RANDOM_SOURCES].slice(1)) {
    it(`does so for random bytes on the ${machine}`, () => {
      const property = fc.property(sources, life, (source, episodes) => {
        checkEveryPoint(debuggerOn(TestMachine.fromSource(source, { machine })), episodes);
      });
      fc.assert(property, { ...fuzz(12), endOnFailure: true });
    });
  }

  it('undoes instruction steps one by one', () => {
    const property = fc.property(vmsSource, fc.nat(5000), (source, cycles) => {
      const debug = debuggerOn(TestMachine.fromSource(source));
      const { rig, debuggees } = debug.target;
      runCycles(debug, cycles);
      const trail = [];
      for (let steps = 0; steps < 400 && trail.length < 40; steps++) {
        if (isAtInstruction(rig.units[0])) trail.push(digestOf(rig));
        finish(debug.run(undefined, rig.moment + 1));
      }
      for (const digest of trail.reverse()) {
        finish(debug.rewinder.stepBack(debuggees[0], 'instruction', 0, false));
        assert.equal(digestOf(rig), digest);
      }
    });
    fc.assert(property, { ...fuzz(12), endOnFailure: true });
  });

  it('thins out to stay within its budget, and still reaches the start', () => {
    const budget = { snapshots: 12, bytes: 1 << 20 };
    const debug = debuggerOn(TestMachine.fromSource(vmsProgram('loop: inc $10\n st vtrbf\n br loop')), { budget });
    const { rig } = debug.target;
    runFor(debug, 0.5);
    const [early, digest] = [rig.moment, digestOf(rig)];
    runFor(debug, 100);
    const { snapshots, bytes: used } = debug.history.size;
    assert(snapshots > 4 && snapshots <= budget.snapshots && used <= budget.bytes);
    finish(debug.rewinder.seek(early));
    assert.equal(digestOf(rig), digest);
  });
});
