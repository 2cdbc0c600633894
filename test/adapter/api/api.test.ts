import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { example } from '../../support/starter';
import { shell } from '../cli/command';

describe('the API', () => {
  it('plays the starter', async () => {
    const vms = await example().launch();
    assert.equal(vms.value('pc'), 0);
    const start = vms.seconds;
    assert.equal((await vms.run(0.5)).reason, 'done');
    assert(Math.abs(vms.seconds - start - 0.5) < 0.01);
    vms.press('left');
    await vms.run({ until: 'face_x == 1' });
    assert.match(await vms.command('history face_x'), /0x02 .*main\.s:\d+\n.*0x01 .*main\.s:\d+$/);
    vms.hold('a');
    await vms.run(0.2);
    vms.release('a');
    assert.deepEqual([vms.value('score'), vms.value('p3')], [1, 0xff]);
    assert.equal(Buffer.from(await vms.png()).toString('latin1', 1, 4), 'PNG');
  });

  it('gives the screen that `run --json` does', async () => {
    const starter = example();
    const vms = await starter.launch();
    await vms.run(1);
    assert.deepEqual(vms.screen(), shell({}).json(`run ${starter.path('main.s')} -s 1`).screen);
  });

  it('reads and writes memory', async () => {
    const vms = await example().launch();
    vms.set('score', 0x1234);
    assert.deepEqual([...vms.read('score')], [0x34, 0x12]);
    vms.write('ram1[$40]', [1, 2, 255]);
    assert.deepEqual([...vms.read('ram1[$41]', 2)], [2, 255]);
    assert.match(await vms.command('score = 7'), /^0x0007/);
    assert.match(await vms.command('score + 1'), /^0x08/);
  });

  it('stops at a breakpoint, and goes back', async () => {
    const vms = await example().launch();
    await vms.command('break add_point');
    await vms.run(0.5);
    vms.press('a');
    const { reason, place } = await vms.run(5);
    assert.deepEqual(
      [reason, vms.value('pc'), /^main\.s:\d+$/.test(place)],
      ['breakpoint', vms.value('add_point'), true],
    );
    await vms.command('seek 0.25');
    assert(Math.abs(vms.seconds - 0.25) < 0.01);
  });

  it('drives two linked units, and the other machines', async () => {
    const first = await example().launch({ link: 'main.s' });
    await first.run(0.3);
    first.linked!.press('right');
    await first.run(0.3);
    assert.deepEqual([first.value('face_x'), first.linked!.value('face_x'), first.linked!.linked], [2, 3, undefined]);
    for (const machine of ['pc-e500', 'em73880', 'sm5m2']) {
      const device = await example(`${machine}-starter`).launch();
      await device.run(2);
      assert.match(device.screen().join(''), /#/, machine);
    }
  });

  it('writes the card when it is closed, and takes no call after that', async () => {
    const starter = example();
    const vms = await starter.launch({ card: 'my.vmu' });
    await vms.close();
    assert(existsSync(starter.path('my.vmu')));
    assert.throws(() => vms.value('score'), /has been closed/);
    await assert.rejects(vms.run(1), /has been closed/);
  });

  it('names each mistake, and goes on', async () => {
    const starter = example();
    await assert.rejects(starter.launch({ colour: 'red' }), /unknown launch attribute 'colour'/);
    const vms = await starter.launch();
    assert.throws(() => vms.press('lefft'), /no button 'lefft'.*left/);
    assert.throws(() => vms.value('scor'), /scor/);
    assert.throws(() => vms.set('face_x', 256), /256|0x100/);
    assert.throws(() => vms.set('face_x', 1.5), /whole number/);
    assert.throws(() => vms.write('face_x', [300]), /300|0x12C/);
    await assert.rejects(vms.run(NaN), /number of seconds/);
    await assert.rejects(vms.run({ until: 'score == 3', timeout: 0.2 }), /After 0.2 s, expected score == 3/);
    await assert.rejects(vms.command('expect score == 3'), /expected score == 3/);
    const pending = vms.command('history face_x');
    assert.throws(() => vms.value('face_x'), /await it first/);
    await pending;
    starter.edit('bz .right', 'bz nowhere');
    await assert.rejects(starter.launch(), /main\.s:\d+:\d+: error: .*nowhere/);
  });
});
