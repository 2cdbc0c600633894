// What History keeps, and what a new future does to it.
import assert from 'node:assert/strict';
import { HitCounter } from '../../core/debug/breakpoints/hit-counter';
import type { Debugger } from '../../core/debug/debugger';
import type { Budget } from '../../core/debug/history/history';
import { debuggerOn, finish } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { vmsProgram } from '../support/vms-program';

const BUSY = vmsProgram('loop: inc $10\n st vtrbf\n br loop');
const ROOMY = { snapshots: 1000, bytes: 2 ** 30 };

/** It has switched to its fast clock. */
function busy(budget: Budget = ROOMY) {
  const debug = debuggerOn(TestMachine.fromSource(BUSY), { budget });
  runCycles(debug, 50);
  return debug;
}

function runCycles(debug: Debugger, cycles: number) {
  const { rig } = debug.target;
  finish(debug.run(undefined, rig.moment + rig.spanOf(cycles)));
}

function markOften(debug: Debugger, times: number, each = () => undefined as unknown) {
  for (let done = 0; done < times; done++) {
    runCycles(debug, 100);
    debug.history.mark();
    each();
  }
}

/** Oldest first. */
function snapshotMoments({ history }: Debugger) {
  const moments = [history.snapshotBefore(Infinity)];
  while (moments[0] > history.start) moments.unshift(history.snapshotBefore(moments[0]));
  return moments;
}

describe("history's snapshots", () => {
  it('come every 250,000 cycles, within a slice, and never two at one moment', () => {
    const debug = busy();
    const before = debug.history.size.snapshots;
    runCycles(debug, 1_200_000);
    assert.equal(debug.history.size.snapshots - before, 4);
    for (let times = 0; times < 2; times++) debug.history.mark();
    assert.equal(debug.history.size.snapshots - before, 5);
  });

  it('fill their budget before they are thinned, and then free a quarter of it', () => {
    const debug = busy({ ...ROOMY, snapshots: 40 });
    const counts: number[] = [];
    markOften(debug, 200, () => counts.push(debug.history.size.snapshots));
    const thinned = counts.filter((count, index) => count < counts[index - 1]);
    assert.equal(Math.max(...counts), 40);
    assert(thinned.length > 5 && thinned.every((count) => count > 20 && count <= 30), String(thinned));
  });

  it('lie closest together where the user is, be that the past', () => {
    const debug = busy({ ...ROOMY, snapshots: 40 });
    const gapAt = (moment: number) => {
      const moments = snapshotMoments(debug);
      const index = moments.findLastIndex((each) => each < moment);
      return moments[index + 1] - moments[index];
    };
    const { rig } = debug.target;
    const start = rig.moment;
    markOften(debug, 400);
    const [early, end] = [start + (rig.moment - start) / 8, rig.moment];
    assert(gapAt(early) > 20 * gapAt(end), `${gapAt(early)}, ${gapAt(end)}`);
    const nearEnd = () => snapshotMoments(debug).filter((moment) => moment > end - (end - start) / 4).length;
    const before = nearEnd();
    finish(debug.rewinder.seek(early));
    markOften(debug, 60);
    assert(nearEnd() < before / 3, `${nearEnd()} of ${before}`);
    assert(gapAt(rig.moment) <= rig.spanOf(250));
  });

  it('count a page that has not changed once, and keep to a budget of bytes', () => {
    const debug = busy();
    const before = debug.history.size.bytes;
    markOften(debug, 10);
    const each = (debug.history.size.bytes - before) / 10;
    // Flash alone has 128 KB, and this program changes a little RAM.
    assert(before > 128 * 1024 && each > 512 && each < 16 * 1024, `${before}, ${each}`);

    const bytes = before + 60 * each;
    const tight = busy({ ...ROOMY, bytes });
    markOften(tight, 200, () => assert(tight.history.size.bytes <= bytes));
    assert(tight.history.size.snapshots > 3);
  });

  it('tell how far back so many cycles reach', () => {
    const debug = busy();
    markOften(debug, 10);
    const moments = snapshotMoments(debug);
    assert.deepEqual(
      [0, 250, Infinity].map((cycles) => debug.history.momentCyclesAgo(cycles)),
      [moments.at(-1), moments.at(-3), moments[0]],
    );
    finish(debug.rewinder.seek(moments.at(-5)! + 1));
    assert.equal(debug.history.momentCyclesAgo(0), moments.at(-5));
  });
});

describe("history's index", () => {
  // The fault's segment is joined with the one after it as the run goes on, and with the open one by the search.
  for (const later of [0, 40_000]) {
    it(`keeps a fault for a search that has nothing else to find, ${later} cycles on`, () => {
      const source = vmsProgram('dbnz $10,*\n change $0123\nloop: br loop');
      const debug = debuggerOn(TestMachine.fromSource(source), { segmentCycles: 20 });
      const fault = finish(debug.run());
      const { moment } = debug.rig;
      debug.input(0, { kind: 'reset' });
      debug.input(0, { kind: 'memory', location: debug.target.debuggees[0].home, values: [0x01, 0xfe] });
      for (let done = 0; done <= later; done += 40) runCycles(debug, 40);
      const found = finish(debug.rewinder.reverse({ reason: 'pause', unit: 0 }));
      assert.deepEqual([found.reason, found.text, debug.rig.moment], ['exception', fault.text, moment]);
    });
  }
});

describe('a new future', () => {
  it('drops the later snapshots and inputs, but lets go of the buttons that are held', () => {
    const debug = busy();
    const { rig } = debug.target;
    const button = (name: string, down: boolean) => {
      debug.input(0, { kind: 'button', name, down });
      markOften(debug, 1);
    };
    button('a', true);
    const [fork, kept] = [rig.moment - rig.spanOf(50), snapshotMoments(debug).slice(0, -1)];
    for (const [name, down] of [
      ['b', true],
      ['a', false],
      ['b', false],
      ['a', true],
      ['a', false],
    ] as const)
      button(name, down);
    finish(debug.rewinder.seek(fork));
    assert.deepEqual(
      ['a', 'b'].map((name) => rig.units[0].isButtonDown(name)),
      [true, false],
    );

    const end = debug.history.end;
    debug.input(0, { kind: 'button', name: 'b', down: false });
    assert.equal(debug.history.end, end, 'an input that changes nothing keeps the future');
    debug.input(0, { kind: 'button', name: 'up', down: true });
    assert.deepEqual([debug.history.end, snapshotMoments(debug)], [rig.moment, kept]);
    assert.deepEqual(
      rig.inputs.slice(rig.applied).map(({ input }) => input),
      [{ kind: 'button', name: 'a', down: false }],
    );
  });
});

describe('a hit count', () => {
  const hits = (condition: string) => {
    const counter = new HitCounter(condition);
    return [1, 2, 3, 4, 5, 6].filter((moment) => counter.fires(moment, true)).join('');
  };

  it('fires on the hits that its comparison names', () => {
    const conditions = ['3', '= 3', '==3', '> 3', '>= 3', '< 3', '<= 3', '% 3'];
    assert.deepEqual(conditions.map(hits), ['3', '3', '3', '456', '3456', '12', '123', '36']);
    for (const wrong of ['% 0', '', '3 4', 'x3']) assert.throws(() => hits(wrong), /not a hit count/);
  });

  it('gives a hit its number again when time passes over it, and counts on from a new future', () => {
    const counter = new HitCounter('2');
    const pass = (moments: number[], isForward: boolean) =>
      moments.filter((moment) => counter.fires(moment, isForward));
    assert.deepEqual(
      [pass([10, 20, 30], true), pass([5, 10, 20, 30, 40], false), pass([10, 20, 30], true)],
      [[20], [20], [20]],
    );
    counter.forgetAfter(30);
    assert.deepEqual(pass([20, 40], true), [20]);
    counter.forgetAfter(10);
    assert.deepEqual(pass([10, 15, 20], true), [15]);
  });
});
