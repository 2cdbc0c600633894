import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../../support/files';
import { LATE_GAME, PONDER_CYCLES } from '../../support/late-frames';
import { shell } from './command';

describe('where the time goes, on the command line', () => {
  it('counts frames, in the whole run or a range', () => {
    const { json, exits } = shell({ 'main.s': LATE_GAME });
    const { count, perSecond, late, worst } = json('run main.s -s 2 --frames').frames;
    assert.deepEqual([count, Math.round(perSecond), late], [59, 30, 3]);
    assert.ok(worst.cycles > PONDER_CYCLES && worst.cycles < PONDER_CYCLES + 300);
    assert.equal(json('run main.s -s 2 --frames --profile-range 0.4..0.8').frames.late, 1);
    assert.match(exits(2, 'run main.s -s 2 --frames --frame-at lop').stderr, /'frameAt' must name a label/);
  });

  it('profiles a range, while coverage stays whole', () => {
    const { ok, text } = shell({ 'main.s': LATE_GAME });
    const printed = ok('run main.s -s 2 --profile p.cpuprofile --profile-range 0.4..0.8 --coverage c.lcov');
    assert.match(printed, new RegExp(`\\s1( +${PONDER_CYCLES}){4} .* ponder\\n`));
    const line = LATE_GAME.split('\n').findIndex((each) => each.startsWith('ponder:')) + 1;
    assert.match(text('c.lcov'), new RegExp(`^DA:${line},3$`, 'm'));
  });

  it('maps a build: routines, variables, and what is free', () => {
    const { ok, bytes } = shell({ 'main.s': LATE_GAME });
    const map = ok('build main.s --map -o a.vms');
    const { length } = bytes('a.vms');
    assert.match(
      map,
      new RegExp(
        `${length} bytes \\(${Math.ceil(length / 512)} blocks\\).*\\nFree after the end: ${0x10000 - length} `,
      ),
    );
    // By the manual: two MOVs and two DBNZs of 3 bytes, and a RET.
    assert.match(map, /h +13 {2}ponder\n/);
    assert.match(map, /h +128 {2}saved, data\n/);
    assert.match(map, /0010h +1 {2}'count'\n +0011h +79 {2}\(free\)\n/);
  });

  for (const name of ['em73880-clock', 'pc-e500-snake', 'sm5m2-starfall']) {
    it(`finds frames and writes a timeline for ${name}`, () => {
      const { json, text } = shell();
      const { frames } = json(`run -s 2.5 --frames --timeline t.json ${join(ROOT, 'examples', name, 'main.s')}`);
      const lanes = JSON.parse(text('t.json')).traceEvents.flatMap((event) => event.args.name ?? []);
      assert.ok(frames.count > 0);
      assert.deepEqual(
        ['Frames', 'Calls', 'LCD'].filter((lane) => !lanes.includes(lane)),
        [],
      );
    });
  }

  it('waits by frames in tests, and holds frames and calls to budgets', () => {
    const tests = {
      'counts frames': 'wait 10 frames\nexpect count == 10\nwait 1 frame\nexpect count == 11',
      'keeps a budget': `wait 15 frames within 400 cycles\ncall ponder within ${PONDER_CYCLES} cycles`,
      'looks at frame ends': 'wait frames until count == 16\nexpect C == 0 && frame_count == 15',
      'breaks a frame budget': 'wait 20 frames within 4864 cycles',
      'breaks a call budget': `wait 1 frame\ncall ponder within ${PONDER_CYCLES - 1} cycles`,
    };
    const suite = Object.entries(tests).map(([name, lines]) => `test ${name}\n${lines.replace(/^/gm, '  ')}\n`);
    const { stdout, stderr } = shell({ 'main.s': LATE_GAME, 'a.ptest': `program main.s\n${suite.join('')}` }).exits(
      1,
      'test',
    );
    assert.match(stdout + stderr, /Frame 16 of 20 took \d+ cycles, and may take 4864/);
    assert.match(stdout + stderr, new RegExp(`ponder took ${PONDER_CYCLES} cycles, and may take ${PONDER_CYCLES - 1}`));
    assert.match(stdout + stderr, /3 passed, 2 failed/);
  });
});
