import assert from 'node:assert/strict';
import { framesBetween, framesText } from '../../core/debug/frames/report';
import { replayProfile } from '../../core/debug/history/replays';
import { Profiler } from '../../core/debug/profile/profiler';
import { executedCycles, profileSummary } from '../../core/debug/profile/reports';
import type { Debugger } from '../../core/debug/debugger';
import { replayTimeline } from '../../core/debug/timeline/timeline';
import { LATE_GAME, PONDER_CYCLES } from '../support/late-frames';
import { debuggerOn, digestOf, finish, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { startTimer, vmsProgram } from '../support/vms-program';

/** Each pass takes 1,037 cycles by the manual, and every eighth 1,028 more. It never halts. */
const POLLING = vmsProgram(`
pass:   inc $10
        mov #1,$180
        mov #2,$181
        call delay
        ld $10
        and #7
        bnz pass
        call delay
        br pass
delay:  mov #0,b
.first: dbnz b,.first
.again: dbnz b,.again
        ret`);

const start = (source: string, frameAt?: string) => debuggerOn(TestMachine.fromSource(source), { frameAt });
const framesOf = (debug: Debugger) => finish(framesBetween(debug, debug.target.debuggees[0], 0, debug.history.end));
const count = (debug: Debugger) =>
  debug.target.debuggees[0].machine.peek(
    debug.target.debuggees[0].machine.dataLocation(0x10, debug.target.debuggees[0].home)!,
  );

describe('frames', () => {
  it("end at the library's wait, and are late when they overrun its frame time", () => {
    const debug = start(LATE_GAME);
    runFor(debug, 2);
    const digest = digestOf(debug.rig);
    const frames = framesOf(debug);
    // The frame that begins at the first wait does the second update.
    assert.deepEqual(
      frames.flatMap(({ isLate }, index) => (isLate ? index + 2 : [])),
      [16, 32, 48],
    );
    assert.ok(frames.every(({ isLate, cycles }) => (isLate ? cycles > PONDER_CYCLES : cycles < 300)));
    const text = finish(framesText(debug, debug.target.debuggees[0], 0, debug.rig.moment));
    assert.match(text, /^59 frames, 30\.\d a second.*\n3 late, at .*\nThe worst: .*\n.*\n.* ponder\n/);
    assert.equal(digestOf(debug.rig), digest);
  });

  for (const frameAt of ['pass', undefined]) {
    it(`end at ${frameAt ? 'a label' : 'each burst of LCD writes'}, and are late by the median`, () => {
      const debug = start(POLLING, frameAt);
      runFor(debug, 0.25);
      // INC 1, two MOVs of 2, LD 1, AND 1, BNZ 2. The delay: CALL 2, MOV 2, 512 DBNZs of 2, RET 2. BR 2.
      const [usual, slow] = [9 + 1030, 9 + 1030 + 1030 + 2];
      assert.deepEqual(
        framesOf(debug)
          .slice(0, 16)
          .map(({ cycles, isLate }) => [cycles, isLate]),
        Array.from({ length: 16 }, (_, index) => (index % 8 === 7 ? [slow, true] : [usual, false])),
      );
    });

    it(`are the same followed, or replayed in pieces, ${frameAt ? 'at a label' : 'by the LCD'}`, () => {
      const [followed, replayed] = [start(POLLING, frameAt), start(POLLING, frameAt)];
      followed.frames.isWanted = () => true;
      for (const debug of [followed, replayed]) runFor(debug, 0.4);
      const { moment, momentsPerSecond } = replayed.rig;
      const log = replayed.frames.of(replayed.target.debuggees[0]);
      assert.ok(followed.frames.of(followed.target.debuggees[0]).isKnown(followed.rewinder.earliest, moment));
      while (!log.isKnown(replayed.rewinder.earliest, moment)) finish(log.fill(0, moment, momentsPerSecond / 77));
      assert.deepEqual(framesOf(replayed), framesOf(followed));
      assert.equal(digestOf(replayed.rig), digestOf(followed.rig));
    });
  }

  it('forget a future that an input has replaced', () => {
    const debug = start(LATE_GAME);
    runFor(debug, 1.2);
    assert.equal(framesOf(debug).filter(({ isLate }) => isLate).length, 2);
    finish(debug.seek(debug.rig.seconds - 0.5));
    debug.input(0, { kind: 'button', name: 'up', down: true });
    assert.equal(framesOf(debug).filter(({ isLate }) => isLate).length, 1);
  });

  it('stop the program when late, forwards and backwards', () => {
    const debug = start(LATE_GAME);
    debug.filters.enable('late-frames', '', debug.rig.units[0].description);
    const moves = [() => runFor(debug, 5), () => finish(debug.reverse())];
    const stops = [0, 0, 0, 1, 1, 1].map((move) => {
      debug.stopped(moves[move]());
      return `${debug.stop.title} ${count(debug)}`;
    });
    assert.deepEqual(stops, [16, 32, 48, 32, 16].map((at) => `Late frame ${at}`).concat('Start of history 0'));
  });

  it('leave out a sleep', () => {
    const debug = start(LATE_GAME);
    for (const down of [true, false, true, false]) {
      runFor(debug, 0.15);
      debug.input(0, { kind: 'button', name: 'sleep', down });
    }
    runFor(debug, 0.15);
    const frames = framesOf(debug);
    assert.ok(frames.at(-1)!.end > debug.rig.moment - debug.rig.momentsPerSecond / 25, 'it has woken');
    assert.deepEqual(
      frames.filter(({ isLate, start, end }) => isLate || end - start > debug.rig.momentsPerSecond / 25),
      [],
    );
  });

  it('name a bad frameAt', () => {
    assert.match(start(POLLING, 'nowhere').frames.problem!, /'frameAt' must name a label.*nowhere/);
  });
});

describe('a profile', () => {
  it('gives a routine that is jumped to its own cycles, and leaves interrupts out of a call', () => {
    const debug = start(LATE_GAME);
    runFor(debug, 2);
    const summary = profileSummary(finish(replayProfile(debug)).profiles[0]);
    assert.match(summary, new RegExp(`\\(halted\\)\\n +3( +${PONDER_CYCLES}){3} +${3 * PONDER_CYCLES} .* ponder\\n`));
    // INC 1, LD 1, ST 1, AND 1, BZ 2, and then RET 2 or ponder.
    assert.match(summary, new RegExp(`\\s8 +\\d+ +${6 + PONDER_CYCLES} .* update\\n`));
  });

  it('is the same however the run is sliced, and agrees with the clock on halted time', () => {
    const source = vmsProgram(`${startTimer(50)}\nrest: set1 pcon,0\n br rest`);
    const profiles = [1, 97].map((slices) => {
      const debug = start(source);
      const { rig, target } = debug;
      const profiler = new Profiler(target);
      debug.observers = [profiler];
      const [from, { clock }] = [rig.moment, rig.units[0]];
      const worked = clock.cycles - clock.notes.idleCycles;
      for (let slice = 1; slice <= slices; slice++)
        finish(debug.run(undefined, from + Math.round(((rig.momentsPerSecond / 20) * slice) / slices)));
      assert.equal(executedCycles(profiler.profiles[0]), clock.cycles - clock.notes.idleCycles - worked);
      return profileSummary(profiler.profiles[0]);
    });
    assert.equal(profiles[0], profiles[1]);
  });
});

describe('a timeline', () => {
  const played = () => {
    const debug = start(LATE_GAME);
    for (const name of ['b', 'a']) {
      runFor(debug, 0.2);
      for (const down of [true, false]) {
        debug.input(0, { kind: 'button', name, down });
        runFor(debug, 0.1);
      }
    }
    runFor(debug, 0.4);
    return debug;
  };

  it('has a lane for each thing that happened, and changes nothing', () => {
    const debug = played();
    const digest = digestOf(debug.rig);
    const { lanes } = finish(replayTimeline(debug, 0, debug.rig.moment));
    const spans = (lane: string) => lanes.find(({ name }) => name === lane)!.rows.flat();
    const names = (lane: string) => new Set(spans(lane).map(({ name }) => name));
    assert.deepEqual([...names('Buttons')], ['b', 'a']);
    assert.ok(
      [...names('Code')].some((name) => /^ROM: \w*write\w* \(CHANGE\)$/.test(name)),
      [...names('Code')].join(),
    );
    assert.ok(names('Interrupts').has('INT2 or timer 0 low') && names('HALT').has('halted'));
    assert.ok(names('Clock').has('146539 cycles a second'));
    // The beep lasts three frames.
    assert.deepEqual(
      spans('Sound').map(({ start, end }) => Math.round((end - start) * 30)),
      [3],
    );
    for (const update of spans('Calls').filter(({ name }) => name === 'update'))
      assert.ok(spans('LCD').some(({ start, end }) => start < update.end && end > update.start));
    const ponder = spans('Calls').find(({ name }) => name === 'ponder')!;
    assert.equal(ponder.cycles, PONDER_CYCLES);
    assert.equal(digestOf(debug.rig), digest);

    finish(debug.seek(ponder.start));
    const [{ machine, map }] = debug.target.debuggees;
    assert.equal(map.labelAt(machine.pc)?.name, 'ponder');
    assert.deepEqual(finish(replayTimeline(debug, 0, debug.history.end)).lanes, lanes, 'from the past');
  });

  it('merges what is too short to see, and stops at its budget', () => {
    const debug = played();
    const { lanes } = finish(replayTimeline(debug, 0, debug.rig.moment, { resolution: 0.1 }));
    assert.ok(lanes.every(({ rows }) => rows.every((row) => row.length <= 12)));
    assert.ok(finish(replayTimeline(debug, 0, debug.rig.moment, { cycles: 1000 })).end < debug.rig.moment);
  });

  it('shows a caution each time that it is raised', () => {
    const debug = start(
      vmsProgram(' mov #3,b\nagain: mov #$a1,ocr\n ld $180\n mov #$81,ocr\n dbnz b,again\nend: br end'),
    );
    runFor(debug, 0.05);
    const { lanes } = finish(replayTimeline(debug, 0, debug.rig.moment));
    assert.equal(lanes.find(({ name }) => name === 'Cautions')?.rows[0].length, 3);
  });
});
