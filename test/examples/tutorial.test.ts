import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../adapter/cli/command';
import { assertShows, assertWellBehaved, cardOf, pressEach } from '../chips/vms/bios/support';
import { folderWith, ROOT } from '../support/files';
import { pitchOf, TestMachine } from '../support/test-machine';

const pageOf = (name: string) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const EDIT = /([^\n]+):\n\n```asm\n([^`]+)```/g;

/** main.s at the end of each step that changes it, as a reader who does what the page says would have it. */
function followed(page: string) {
  let source = '';
  return page.split(/^## /m).flatMap((step) => {
    const edits = [...step.matchAll(EDIT)];
    assert.equal(edits.length, step.split('```asm').length - 1);
    for (const [, instruction, code] of edits) {
      const anchor = /under the line `(.+)`$/.exec(instruction)?.[1];
      if (anchor === undefined) {
        assert.match(instruction, /at the end of the file$|with this in it$/);
        source += code;
      } else {
        const line = anchor.endsWith(':') ? `\n${anchor}\n` : ` ${anchor}\n`;
        const around = source.split(line);
        assert.equal(around.length, 2, `there must be one line '${anchor}'`);
        source = around.join(line + code);
      }
    }
    return edits.length > 0 ? [source] : [];
  });
}

/** Keeps the basket under the star, or away from it, until the score is `score`. */
function playTo(unit: TestMachine, score: number) {
  for (let frame = 0; unit.runTo('frame').variable('score') !== score; frame++) {
    assert(frame < 2000, `the score never became ${score}`);
    const star = unit.variable('star_x');
    const offset = (score > 0 ? star - 2 : star < 24 ? 40 : 0) - unit.variable('basket_x');
    unit.hold('left', offset < 0).hold('right', offset > 0);
  }
  return unit.hold('left', false).hold('right', false);
}

describe('the tutorial', () => {
  const steps = followed(pageOf('tutorial.md'));
  const start = (step: number) => TestMachine.fromSource(steps[step - 1]).run(0.2);

  it('builds and runs cleanly after each step', () => {
    assert.equal(steps.length, 4);
    for (const step of [1, 2, 3, 4]) {
      const unit = start(step);
      assertShows(unit, 'HI');
      assert.deepEqual(unit.launched.diagnostics, []);
      assertWellBehaved(unit.run(3));
    }
  });

  it('moves the basket from edge to edge', () => {
    const unit = start(2);
    assert.equal(unit.press('right', 2).screen[31], '.######.'.padStart(48, '.'));
    assert.equal(unit.press('left', 2).screen[31], '.######.'.padEnd(48, '.'));
  });

  it('scores a catch with a beep, and a miss with a tune', () => {
    const unit = playTo(start(3), 2);
    assert(Math.abs(pitchOf(unit.listen(0.04)) - 2093) < 20);
    assertShows(unit, '2');
    assert(Math.abs(pitchOf(playTo(unit, 0).listen(0.04)) - 784) < 8);
  });

  it('keeps the best score after a miss, after MODE, and on the card', () => {
    const unit = playTo(playTo(start(4), 3), 0).run(0.1);
    assertShows(unit, 'HI 03');
    assertShows(pressEach(playTo(unit, 4), 'mode left a'), 'HI 04');
    assertWellBehaved(unit);
    const card = join(folderWith({ 'card.bin': cardOf(unit).image }), 'card.bin');
    assert.equal(TestMachine.fromFile(card).run(0.2).memory('ram1', unit.symbol('best').value)[0], 4);
  });

  it('has no late frame, even with a score of two digits', () => {
    const test = 'program main.s\ntest quick\n wait 0.2\n best = 88\n score = 88\n wait 25 frames within 4864 cycles\n';
    assert.match(shell({ 'main.s': steps[3], 'main.ptest': test }).ok('test'), /1 passed/);
  });

  it('gives commands that work', () => {
    const { ok } = shell({ 'main.s': steps[3], 'main.ptest': /```ptest\n([^`]+)/.exec(pageOf('tutorial.md'))![1] });
    const commands = [...pageOf('tutorial.md').matchAll(/pocket-debug ([^`\n]+)/g)];
    assert.equal(commands.length, 4);
    assert.match(commands.map(([, command]) => ok(command))[0], /█/);
  });
});

describe('the tutorial on scrolling', () => {
  const page = pageOf('scrolling.md');
  const steps = followed(page);
  const names = [...(/and copy (.*) into it/.exec(page)?.[1] ?? '').matchAll(/`(.+?)`/g)].map(([, name]) => name);
  const art = Object.fromEntries(
    names.map((name) => [name, readFileSync(join(ROOT, 'examples/vms-platformer', name))]),
  );
  const start = (step: number) => TestMachine.fromSource(steps[step - 1], {}, art).run(0.2);

  it('builds and runs cleanly after each step', () => {
    assert.equal(steps.length, 4);
    for (const step of [1, 2, 3, 4]) {
      const unit = start(step);
      assert.deepEqual([unit.launched.diagnostics, unit.screen[24]], [[], '#'.repeat(48)]);
      assertWellBehaved(unit.press('right', 1).press('a').press('left', 1));
    }
  });

  it('walks up to the hill, and jumps onto it', () => {
    const placeOf = (unit: TestMachine) => unit.memory('ram1', unit.symbol('hero').value, 4);
    assert.deepEqual(placeOf(start(2).press('right', 4)), [91, 0, 42, 0]);
    assert.equal(placeOf(start(3).hold('right').run(4).press('a').run(0.7))[2], 34);
  });

  it('plays its music, and shows how far the hero has come', () => {
    const unit = start(4);
    assert(Math.abs(pitchOf(unit.run(0.05).listen(0.1)) - 988) < 8);
    assertShows(unit.press('right', 4).press('left', 0.5), '00091');
  });

  it('gives a command and a test that work', () => {
    const { ok } = shell({ ...art, 'main.s': steps[3], 'main.ptest': /```ptest\n([^`]+)/.exec(page)![1] });
    assert.match(ok(/^pocket-debug (.+)/m.exec(page)![1]), /30\.\d a second[^]*None is late/);
    assert.match(ok('test'), /1 passed/);
  });
});

describe('the library’s page', () => {
  it('opens with a program that runs', () => {
    const unit = TestMachine.fromSource(/```asm\n([^`]+)/.exec(pageOf('library.md'))![1]).run(0.2);
    assertShows(unit, 'HELLO');
    assertWellBehaved(unit);
  });
});
