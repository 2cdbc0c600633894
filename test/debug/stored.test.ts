// The files in stored/ are what users have on their disks. They are never regenerated.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../adapter/cli/command';

const BUTTONS = { vms: 'a', 'pc-e500': 'a', em73880: 'p0.0', sm5m2: 'p1.0' };

for (const version of readdirSync(join(__dirname, 'stored'))) {
  describe(`files stored in format ${version}`, () => {
    const folder = join(__dirname, 'stored', version);
    const copy = () =>
      shell(Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))])));

    for (const [machine, button] of Object.entries(BUTTONS)) {
      it(`${machine}: replays three presses, and goes on from the state after them`, () => {
        const { json } = copy();
        const replayed = json(`run ${machine}.s --replay ${machine}.inputs.json --expect presses==3`);
        assert.equal(replayed.machine, machine);
        json(`run ${machine}.s --load-state ${machine}.state.json -s 1 --press ${button}@0.2+0.1 --expect presses==4`);
      });
    }

    it('finds two launches counted on a card', () => {
      const { memory } = copy().json('run saver.s -s 1 --card saver.vmu --dump ram1');
      assert.equal(memory.ram1.slice(0x20, 0x22), '03');
    });
  });
}
