import assert from 'node:assert/strict';
import { batteryEstimate } from '../../core/debug/profile/battery';
import type { Profile } from '../../core/debug/profile/profiler';
import { cpuProfileOf, lcovOf, lineCosts, profileSummary } from '../../core/debug/profile/reports';
import { replayProfile } from '../../core/debug/history/replays';
import { debuggerOn, digestOf, finish, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { vmsProgram } from '../support/vms-program';

const SOURCE = vmsProgram(`
        mov #10,b
again:  call work ; @call
        dbnz b,again
rest:   set1 pcon,0
        br rest
work:   mov #5,c
.loop:  inc $10 ; @inc
        dbnz c,.loop
        call leaf
        ret
leaf:   ret
unused: nop ; @unused`);

const lineOf = (mark: string) => SOURCE.split('\n').findIndex((line) => line.endsWith(`@${mark}`)) + 1;

describe('profiling', () => {
  let profile: Profile;
  before(() => {
    const debug = debuggerOn(TestMachine.fromSource(SOURCE));
    runFor(debug, 0.25);
    const digest = digestOf(debug.target.rig);
    [profile] = finish(replayProfile(debug)).profiles;
    assert.equal(digestOf(debug.target.rig), digest);
  });

  // Each call of work: MOV 2, five of INC 1 and DBNZ 2, CALL 2, RET 2. Its leaf: RET 2.
  it('counts cycles by function', () => {
    assert.match(profileSummary(profile), /\s210\s+[\d.]+%\s+230\s+[\d.]+%\s+work$/m);
    assert.match(profileSummary(profile), /^.*\n.*\(halted\)\n/);
  });

  it('charges a routine under each of its callers', () => {
    const source = vmsProgram(' call leaf\n call outer\nrest: br rest\nouter: call leaf\n call leaf\n ret\nleaf: ret');
    const debug = debuggerOn(TestMachine.fromSource(source));
    runFor(debug, 0.01);
    const { nodes } = JSON.parse(cpuProfileOf(finish(replayProfile(debug)).profiles[0], (path) => path));
    const leaves = nodes.filter(
      ({ callFrame }: { callFrame: { functionName: string } }) => callFrame.functionName === 'leaf',
    );
    assert.deepEqual(
      leaves.map(({ hitCount }: { hitCount: number }) => hitCount),
      [2, 4],
    );
  });

  it('counts cycles and runs by line', () => {
    const cost = (mark: string) => lineCosts(profile, false).find(({ line }) => line === lineOf(mark))!;
    assert.deepEqual([cost('inc').cycles, cost('inc').hits, cost('call').cycles, cost('call').hits], [50, 50, 20, 10]);
  });

  it('writes lcov for the program alone', () => {
    const lcov = lcovOf([profile]);
    assert.equal(lcov.match(/^SF:/gm)!.length, 1);
    assert(lcov.includes(`\nDA:${lineOf('inc')},50\n`) && lcov.includes(`\nDA:${lineOf('unused')},0\n`));
  });

  it('writes a CPU profile whose times add up to the run', () => {
    const { nodes, samples, timeDeltas, endTime } = JSON.parse(cpuProfileOf(profile, (path) => path));
    const node = (name: string) =>
      nodes.find(({ callFrame }: { callFrame: { functionName: string } }) => callFrame.functionName === name);
    assert.deepEqual([node('work').hitCount, node('work').children], [210, [node('leaf').id]]);
    assert.equal(samples.length, timeDeltas.length);
    assert(Math.abs(endTime - 250_000) < 50);
  });
});

// Chapter 20 of the hardware manual: 174 mAh, 0.610 mA on quartz, 2.600 mA on RC, 0.060 mA asleep, and 10% kept back.
describe('the battery estimate', () => {
  it("matches the manual's chart for 90% on quartz, 10% on RC, and two hours a day", () => {
    const test = TestMachine.fromSource(vmsProgram('spin: br spin')).runTo('spin');
    test.machine.writeRegister('OCR', 0x01);
    const since = test.machine.powerUsage!();
    test.run(1).machine.writeRegister('OCR', 0x23);
    const { milliamps, hours, days } = batteryEstimate(test.run(9).machine, 2, since);
    // 0.9 x 0.610 + 0.1 x 2.600 = 0.809 mA; 156.6 / 0.809 = 193.6 h; 156.6 / (2 x 0.809 + 22 x 0.060) = 53.3 days.
    assert.deepEqual([milliamps.toFixed(3), hours.toFixed(1), days.toFixed(1)], ['0.809', '193.6', '53.3']);
  });

  const milliampsOf = (ocr: string) => {
    const test = TestMachine.fromSource(vmsProgram(`mov #${ocr},ocr\nspin: br spin`)).runTo('spin');
    const since = test.machine.powerUsage!();
    return batteryEstimate(test.run(1).machine, 1, since).milliamps.toFixed(3);
  };

  for (const [ocr, milliamps] of Object.entries({ $81: 2.6 * 1.2, $21: 0.61 * 1.1, $a1: 0.61 * 1.1 * 1.2 })) {
    it(`has the factors of chapter 20 for OCR = ${ocr}`, () => {
      assert.equal(milliampsOf(ocr), milliamps.toFixed(3));
    });
  }

  it('counts 25 times the current while flash takes a page', () => {
    const writing = (test: TestMachine) => test.runTo('program_page.next');
    const test = writing(writing(TestMachine.fromSource(vmsProgram('call write_page'))));
    const since = test.machine.powerUsage!();
    assert.equal(batteryEstimate(writing(test).machine, 1, since).milliamps.toFixed(1), (2.6 * 1.2 * 25).toFixed(1));
  });
});
