import assert from 'node:assert/strict';
import { MACHINES } from '../../../core/chips/registry';
import { example, type } from '../../support/starter';
import { TestClient } from '../../support/test-client';
import { TestMachine } from '../../support/test-machine';
import { vmsProgram } from '../../support/vms-program';
import { shell } from '../cli/command';

/** The bits of P3, which read 0 while their buttons are down. */
const BUTTONS = ['up', 'down', 'left', 'right', 'a', 'b', 'mode', 'sleep'];
const downIn = (p3: number) => BUTTONS.filter((_, bit) => !(p3 & (1 << bit))).join(' ');

describe('the buttons', () => {
  for (const [lines, down] of [
    ['press a, hold a, wait 1', 'a'],
    ['hold a, press a, wait 1', 'a'],
    ['press a 0.5, wait 0.2, press a 2, wait 1', 'a'],
    ['press a 0.5, wait 0.2, press a 2, wait 2.1', ''],
    ['press a 2, press a 0.1, wait 1', 'a'],
    ['press a 2, release a, hold a, wait 3', 'a'],
    ['press a 2, press b, wait 1', 'a'],
    ['hold right, wait 10, release right, wait 1, seek 2, press left, wait 2', ''],
    ['hold right, wait 3, release right, seek 1, hold right, wait 4', 'right'],
    ['hold right, wait 3, release right, seek 1, press right, wait 1', ''],
    ['hold right, wait 3, seek 1, press left, wait 1', 'right'],
    ['hold right, wait 3, release right, seek 1, score = 1, wait 1', 'right'],
    ['hold right, wait 3, release right, seek 1, score = 1, wait 3', ''],
    ['wait 2, hold b, wait 1, seek 1, release b, seek 2.5', 'b'],
    ['wait 2, hold b, wait 1, seek 1, release b, wait 3', ''],
    ['press a, wait 0.05, save state s.json, load s.json, wait 5', ''],
    ['save state s.json, hold b, load s.json, wait 1', 'b'],
    ['wait 1, hold b, press a 3, wait 1, replay, wait 1', 'a b'],
    ['wait 1, hold b, press a 3, wait 1, replay, release b, wait 3', ''],
  ]) {
    it(`${lines}: ${down || 'none'} down`, async () => {
      const vms = await example().launch();
      await type(vms, lines);
      assert.equal(downIn(vms.value('p3')), down);
    });
  }

  it('stay as they are through a live edit, with their releases', async () => {
    const starter = example();
    const vms = await starter.launch();
    await type(vms, 'wait 0.5, hold b, press a 1');
    starter.edit('be #5,.up', 'be #4,.up');
    await type(vms, 'reload, wait 0.5');
    assert.equal(downIn(vms.value('p3')), 'a b');
    await type(vms, 'wait 1');
    assert.equal(downIn(vms.value('p3')), 'b');
  });

  it('stay in the hands of the user through a restart, and a press does not', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram('br *'));
    for (const line of ['hold b', 'press a 5']) await client.console(line);
    await client.go('restart');
    assert.equal(downIn(await client.value('p3')), 'b');
  });

  it('overlap on the command line as in the console, and are up in a loaded state', () => {
    const { json } = shell({ 'main.s': vmsProgram('br *') });
    const downAfter = (flags: string) => downIn(json(`run main.s ${flags}`).registers.P3);
    assert.equal(downAfter('-s 0.25 --press a@0.1+0.05 --press a@0+0.3 --save-state s.json'), 'a');
    assert.equal(downAfter('-s 0.1 --load-state s.json'), '');
  });

  for (const { description } of MACHINES) {
    it(`${description.id}: each says whether it is down`, () => {
      const source = `; pocket: machine=${description.id}\n${/e500|sc6/.test(description.id) ? ' org $b8000\n' : ''} nop\n`;
      const { machine } = TestMachine.fromSource(description.id === 'vms' ? vmsProgram('nop') : source);
      const names = description.buttons.map(({ name }) => name);
      for (const name of names) {
        machine.setButton(name, true);
        assert.deepEqual(
          names.filter((each) => machine.isButtonDown(each)),
          [name],
        );
        machine.setButton(name, false);
      }
    });
  }
});
