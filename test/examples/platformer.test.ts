import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../adapter/cli/command';
import { assertShows, assertWellBehaved, cardOf, pressEach } from '../chips/vms/bios/support';
import { word } from '../chips/vms/library/support';
import { folderWith, ROOT } from '../support/files';
import { TestMachine } from '../support/test-machine';

const FOLDER = join(ROOT, 'examples/vms-platformer');
const MAIN = join(FOLDER, 'main.s');

describe('Hilltop', () => {
  it('has at most 300 lines of code', () => {
    const lines = readFileSync(MAIN, 'utf8').split('\n');
    assert(lines.filter((line) => /^\s*[^\s;]/.test(line)).length <= 300);
  });

  it('passes its own tests, with no caution', () => {
    const report = shell().ok('test', join(FOLDER, 'main.ptest'));
    assert.match(report, /6 tests: 6 passed/);
    assert.doesNotMatch(report, /warning/);
  });

  it('scores a squashed beetle, and keeps the score on the card', () => {
    const unit = TestMachine.fromFile(MAIN).run(0.3);
    assertShows(unit, 'HILLTOP', 'PRESS A');
    unit.press('a').hold('right');
    while (word(unit.runTo('run_level'), 'hero') < 54);
    unit.press('a').run(0.6).hold('right', false);
    assertShows(unit, '00250');
    assertShows(unit.hold('right').run(1.5).press('a').run(3), 'OUCH', 'BEST', '00250');
    assertShows(pressEach(unit, 'a'), 'HILLTOP');
    assertWellBehaved(unit);
    const card = join(folderWith({ 'card.bin': cardOf(unit).image }), 'card.bin');
    const again = TestMachine.fromFile(card).run(0.3);
    assert.deepEqual(again.memory('ram1', unit.symbol('table').value, 6), [250, 0, 0, 0, 0, 0]);
  });
});
