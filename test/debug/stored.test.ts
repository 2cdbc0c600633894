// The files in stored/ are what users have on their disks. They are never regenerated.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestClient } from '../support/test-client';
import { shell } from '../adapter/cli/command';

const BUTTONS = { vms: 'a', 'pc-e500': 'a', em73880: 'p0.0', sm5m2: 'p1.0' };

function filesOf(version: string) {
  const folder = join(__dirname, 'stored', version);
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

for (const version of readdirSync(join(__dirname, 'stored'))) {
  describe(`files stored in format ${version}`, () => {
    const copy = () => shell(filesOf(version));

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

describe('files of version 1 that rest on its BIOS', () => {
  const files = filesOf('v1');
  /** What version 1 itself printed at the end of busy.inputs.json. */
  const recorded = JSON.parse(files['busy.result.json'].toString());

  it('replays a recording to the cycle, and so does a recording of that replay', () => {
    const { json } = shell(files);
    for (const flags of ['--replay busy.inputs.json --record again.json', '--replay again.json']) {
      const { cycles, registers, screen, memory } = json(`run busy.s ${flags} --dump ram0 --dump ram1`);
      assert.deepEqual({ cycles, registers, screen, memory }, recorded);
    }
  });

  const presses = { tick: '', write: '', menu: '--press left@0.1 --press a@0.6', docked: '' };
  for (const [place, flags] of Object.entries(presses)) {
    it(`goes on from a state saved in the ${place}, and changes to today's BIOS`, () => {
      const { json } = shell(files);
      const { memory } = json(`run busy.s --load-state busy-${place}.state.json -s 3 ${flags} --dump rom --dump ram1`);
      assert.equal(memory.rom, json('run busy.s -s 0 --dump rom').memory.rom);
      const [rounds, errors] = [memory.ram1.slice(0x20, 0x24), memory.ram1.slice(0x24, 0x26)];
      assert.deepEqual([rounds !== '0000', errors], [place !== 'docked', '00']);
    });
  }

  it("shows the earlier BIOS as a listing, and today's as source", async () => {
    const client = await TestClient.stoppedAtEntry(files['busy.s'].toString(), { files });
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'verify_page' }] });
    await client.until(() => client.console('load busy-write.state.json'));
    assert.deepEqual([await client.where(), await client.trail('continue')], ['rom-0000.s', 'flash.s']);
  });
});

describe("files of version 1 that rest on the PC-E500's ROM", () => {
  const files = filesOf('v1');

  it('replays a recording to the cycle, and so does a recording of that replay', () => {
    const { json } = shell(files);
    for (const flags of ['--replay hooked.inputs.json --record again.json', '--replay again.json']) {
      const { cycles, registers, screen, memory } = json(`run hooked.s ${flags} --dump internal`);
      assert.deepEqual({ cycles, registers, screen, memory }, JSON.parse(files['hooked.result.json'].toString()));
    }
  });

  for (const place of ['print', 'wait', 'key', 'ended']) {
    it(`goes on from the state '${place}', with today's key codes and variables`, () => {
      const { json } = shell(files);
      json(`run hooked.s --load-state hooked-${place}.state.json -s 1 --press basic@0.8 --save-state later.json`);
      const { memory, cautions } = json(
        'run hooked.s --load-state later.json -s 2 --press on@0.1 --press menu@1.5 --dump internal',
      );
      assert.deepEqual([memory.internal.slice(0, 10).toLowerCase(), cautions], ['020006453a', []]);
    });
  }
});
