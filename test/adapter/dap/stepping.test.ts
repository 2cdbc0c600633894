import assert from 'node:assert/strict';
import { TestClient } from '../../support/test-client';
import { startTimer, vmsProgram } from '../../support/vms-program';

const CALLS = `
        mov #3,depth ; @first
        call recurse ; @call
        nop ; @after
spin:   br spin ; @spin
recurse:
        dbnz depth,deeper ; @test
        ret ; @bottom
deeper: call recurse ; @again
        ret ; @unwind`;
const top = 'depth = $10\ncount = $11';

const MACROS = vmsProgram(
  `
        nop ; @first
        twice ; @call1
        twice ; @call2
spin:   br spin ; @spin`,
  {
    top: `count = $11
%macro bump
        inc count ; @body1
        nop ; @body2
%end
%macro twice
        bump ; @inner1
        bump ; @inner2
%end`,
  },
);

describe('stepping', () => {
  it('stops at the first instruction of the game on entry', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(CALLS, { top }));
    assert.equal(client.bodies('stopped')[0].reason, 'entry');
    assert.deepEqual(
      (await client.stack()).map((frame) => client.placeOf(frame)),
      ['entry'],
    );
    assert.equal(await client.value('SP'), 0x7f);
  });

  it('answers a step before it stops', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(CALLS, { top }));
    const [stopped, response] = await Promise.all([
      client.waitForEvent('stopped'),
      client.send('next', { threadId: 1 }),
    ]);
    assert(response.seq < stopped.seq);
  });

  it('goes in, over and out of recursive calls', async () => {
    const client = await TestClient.stoppedAt('call', vmsProgram(CALLS, { top }));
    assert.equal(await client.trail('stepIn next stepIn next'), 'test again test again');
    assert.deepEqual(
      (await client.stack()).map((frame) => client.placeOf(frame)),
      ['again', 'again', 'call'],
    );
    assert.equal(await client.trail('next'), 'unwind');
    assert.equal((await client.stack()).length, 3);
    assert.equal(await client.trail('stepOut stepOut next next'), 'unwind after spin spin');
  });

  it('is not diverted by interrupts', async () => {
    const source = vmsProgram(startTimer(12) + CALLS, { top, timer: 'clr1 t0cnt,1\n inc count' });
    const client = await TestClient.stoppedAt('first', source);
    const trail = await client.trail('stepIn stepIn stepIn stepIn stepIn stepIn stepIn stepIn stepIn stepIn');
    assert.equal(trail, 'call test again test again test bottom unwind unwind after');
    assert((await client.value('count')) >= 2);
  });

  it('stops at a breakpoint in a handler during a step, and shows the stack through the interrupt', async () => {
    const client = await TestClient.stoppedAt('call', vmsProgram(startTimer(14) + CALLS, { top }));
    await client.breakAt('reti');
    assert.equal((await client.go('next')).reason, 'breakpoint');
    const stack = await client.stack();
    assert.match(stack[0].name, /^on_timer \[flash, .*interrupt\]$/);
    assert.equal(client.placeOf(stack.at(-1)!), 'call');
    await client.breakAt();
    await client.go('stepOut');
    assert.equal((await client.stack()).length, stack.length - 1);
  });

  it('runs from HALT to the instruction after it in one step', async () => {
    const source = vmsProgram(' set1 pcon,0 ; @halt\n nop ; @awake\n br main');
    const client = await TestClient.stoppedAt('halt', source);
    assert.equal(await client.trail('stepIn'), 'awake');
    assert.match(await client.console('time'), /Since last stop: \d{4,} cycles/);
  });

  it('steps through CHANGE into the BIOS and back', async () => {
    const client = await TestClient.stoppedAt('change', vmsProgram(' call read_page ; @call\n br main ; @after'));
    await client.go('stepIn');
    const [rom, ...game] = await client.stack();
    assert.match(rom.source!.path!, /bios/);
    assert.match(rom.name, /\[ROM\]$/);
    assert.deepEqual(
      game.map(({ name }) => name),
      ['read_page [flash]', 'main [flash]'],
    );
    assert.equal(await client.value('PC'), 0x120);
    for (let steps = 0; (await client.where()) !== 'resume'; steps++) {
      assert(steps < 2000);
      await client.go('next');
    }
    assert.equal(await client.trail('next next stepIn next'), 'after call change resume');
  });

  it('steps out of the BIOS, and by instruction through both halves of CHANGE', async () => {
    const client = await TestClient.stoppedAt('change', vmsProgram(' call read_page\n br main'));
    assert.equal(await client.trail('stepIn', { granularity: 'instruction' }), 'change');
    assert.equal(await client.value('PC'), 0x122);
    await client.go('stepIn', { granularity: 'instruction' });
    assert.equal(await client.trail('stepOut'), 'resume');
  });

  it('passes a macro in one step, either way', async () => {
    const client = await TestClient.stoppedAt('first', MACROS);
    assert.equal(await client.trail('next next next'), 'call1 call2 spin');
    assert.equal(await client.value('count'), 4);
    assert.equal(await client.trail('stepBack stepBack stepBack'), 'call2 call1 first');
  });

  it('enters macros as if they were calls', async () => {
    const client = await TestClient.stoppedAt('call1', MACROS);
    assert.equal(await client.trail('stepIn stepIn next'), 'inner1 body1 body2');
    assert.deepEqual(
      (await client.stack()).map((frame) => client.placeOf(frame)),
      ['body2', 'inner1', 'call1'],
    );
    assert.equal(await client.trail('next stepIn stepBack stepOut stepOut'), 'inner2 body1 inner1 call2 spin');
  });

  it('hits a breakpoint in a macro body in every expansion, and one on a call once', async () => {
    const client = await TestClient.stoppedAt('first', MACROS);
    await client.breakAt('body2', 'call2', 'spin');
    assert.equal(
      await client.trail('continue continue continue continue continue continue'),
      'body2 body2 call2 body2 body2 spin',
    );
  });

  it('pauses a step that would never end', async () => {
    const client = await TestClient.stoppedAt('call', vmsProgram(' call spin ; @call\nspin: br spin ; @spin'));
    await client.ask('next', { threadId: 1 });
    assert.equal((await client.go('pause')).reason, 'pause');
  });

  it('jumps to the cursor without running anything', async () => {
    const client = await TestClient.stoppedAt('first', vmsProgram(CALLS, { top }));
    const { targets } = await client.ask('gotoTargets', {
      source: { path: client.program },
      line: client.lineOf('after'),
    });
    assert.equal((await client.go('goto', { targetId: targets[0].id })).reason, 'goto');
    assert.equal(await client.trail('next'), 'spin');
    assert.equal(await client.value('depth'), 0);
  });
});
