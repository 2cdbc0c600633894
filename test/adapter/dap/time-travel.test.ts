import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shortenTurns, TestClient } from '../../support/test-client';
import { startTimer, vmsProgram } from '../../support/vms-program';

const top = 'count = $10\nseen = $11\nslow = $12';
const LOOP = `
loop:   inc count ; @inc
        call draw ; @call
        ld count ; @load
        bne #9,loop ; @test
done:   br done ; @done
draw:   ld count ; @draw
        st $180 ; @store
wait:   dbnz slow,wait
        ret ; @return`;
const POLLING = vmsProgram('poll: bp p3,4,poll\n inc seen ; @pressed\nheld: bn p3,4,held\n br poll ; @released', {
  top,
});

describe('time travel', () => {
  it('steps back over calls and interrupts, and out of a function by its top', async () => {
    const client = await TestClient.stoppedAt('done', vmsProgram(startTimer(50) + LOOP, { top }));
    assert.equal(await client.trail('stepBack stepBack stepBack stepBack'), 'test load call inc');
    assert.equal(await client.value('count'), 8);
    assert.equal(await client.value('xram[0]'), 8);
    assert.equal(await client.trail('next stepIn next stepBack stepBack'), 'call draw store draw call');
  });

  it('steps back over a BIOS call, and into it by the console', async () => {
    const client = await TestClient.stoppedAt('resume', vmsProgram(' call read_page\n br main'));
    assert.equal(await client.trail('stepBack next'), 'change resume');
    await client.until(() => client.console('back'));
    assert.match((await client.stack())[0].name, /ROM/);
  });

  it('honours breakpoints and conditions going backwards, and ends at the start', async () => {
    const client = await TestClient.stoppedAt('done', vmsProgram(LOOP, { top }));
    await client.breakAt({ at: 'store', condition: 'count % 4 == 0' });
    for (const count of [8, 4]) {
      assert.equal((await client.go('reverseContinue')).reason, 'breakpoint');
      assert.equal(await client.value('count'), count);
      assert.equal((await client.stack()).length, 2);
    }
    assert.match((await client.go('reverseContinue')).text, /start of the history/);
    assert.equal(await client.trail('stepBack continue'), 'entry store');
  });

  it('goes back to the hits at which a hit count fired', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(LOOP, { top }));
    await client.breakAt({ at: 'load', hitCondition: '5' }, 'done');
    assert.equal(await client.trail('continue continue reverseContinue'), 'load done load');
    assert.equal(await client.value('count'), 5);
    assert.equal(await client.trail('reverseContinue continue'), 'entry load');
    assert.equal(await client.value('count'), 5);
  });

  it('finds who last wrote a variable', async () => {
    const client = await TestClient.stoppedAt('done', vmsProgram(LOOP, { top }));
    await client.watch('count');
    assert.match((await client.go('reverseContinue')).text, /0x08 → 0x09/);
    assert.equal(await client.where(), 'inc');
    assert.match((await client.go('reverseContinue')).text, /0x07 → 0x08/);
  });

  it('finds each of several writes in a row', async () => {
    const client = await TestClient.stoppedAt(
      'done',
      vmsProgram(' inc count ; @a\n inc count ; @b\n inc count ; @c\ndone: br done ; @done', { top }),
    );
    await client.watch('count');
    assert.equal(
      await client.trail('reverseContinue reverseContinue reverseContinue continue continue reverseContinue'),
      'c b a b c a',
    );
  });

  it('keeps counting hits in a new future', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(LOOP, { top }));
    await client.breakAt({ at: 'load', hitCondition: '3' }, 'done');
    await client.trail('continue stepBack');
    await client.console('B = 1');
    await client.go('continue');
    assert.equal(await client.value('count'), 3);
  });

  it('steps back to the instruction that abandoned a call', async () => {
    const client = await TestClient.stoppedAt(
      'after',
      vmsProgram(' call over\nover: nop ; @before\n mov #$7f,sp ; @drop\n br main ; @after'),
    );
    assert.equal(await client.trail('stepBack stepBack'), 'drop before');
  });

  it('goes back to what drew a dot, and shows the picture of then', async () => {
    const client = await TestClient.stoppedAt('done', vmsProgram(LOOP, { top }));
    await client.ask('pocket/subscribe');
    assert.equal((await client.ask('pocket/dot', { unit: 0, cell: 5 })).text, 'Dot 5, 0: xram[0x000], bit 2');
    assert.match((await client.go('pocket/lastDrawn', { unit: 0, cell: 5 })).text, /0x07 → 0x08/);
    // `store` only copied the count to the screen.
    assert.equal(await client.where(), 'inc');
    const dots = Buffer.from(client.bodies('pocket/frame').at(-1).driven, 'base64');
    assert.deepEqual([...dots.subarray(0, 8)], [0, 0, 0, 0, 0, 1, 1, 1]);
    assert.match((await client.go('pocket/lastDrawn', { unit: 0, cell: 500 })).text, /No instruction has changed/);
    assert.equal(await client.where(), 'inc');
  });

  it('replays buttons and edits as they happened', async () => {
    const client = await TestClient.stoppedAtEntry(POLLING);
    await client.breakAt('released');
    await client.go('next');
    await client.console('seen = 40');
    await client.console('press a 0.25');
    await client.go('continue');
    const cycles = await client.value('cycles');
    await client.go('reverseContinue');
    assert.equal(await client.value('seen'), 0);
    await client.go('continue');
    assert.deepEqual([await client.value('seen'), await client.value('cycles')], [41, cycles]);
  });

  it('starts a new future at new input, but not at the release of a button that is up', async () => {
    const client = await TestClient.stoppedAt('done', vmsProgram(LOOP, { top }));
    await client.ask('pocket/subscribe');
    const status = () => client.bodies('pocket/status').at(-1);
    await client.go('pocket/seek', { seconds: status().seconds - 0.01 });
    await client.ask('pocket/button', { unit: 0, name: 'a', down: false });
    assert(status().endSeconds > status().seconds);
    await client.console('count = 100');
    await client.ask('threads');
    assert.equal(status().endSeconds, status().seconds);
  });

  it('takes both linked units back, and stops both at a breakpoint in either', async () => {
    const files = { 'other.s': vmsProgram('loop: inc seen\n br loop', { top }) };
    const client = await TestClient.stoppedAt('test', vmsProgram(LOOP, { top }), {
      files,
      launch: { link: 'other.s' },
    });
    assert.deepEqual(
      (await client.ask('threads')).threads.map(({ name }: { name: string }) => name),
      ['Unit 1: main.s', 'Unit 2: other.s'],
    );
    const before = await client.value('cycles', 2);
    await client.breakAt('test');
    await client.go('continue');
    assert((await client.value('cycles', 2)) > before + 500);
    await client.go('reverseContinue');
    assert.equal(await client.value('cycles', 2), before);
    await client.breakAt();
    assert.equal((await client.go('next', { threadId: 2 })).threadId, 2);
    assert.equal((await client.go('stepBack', { threadId: 2 })).threadId, 2);
  });

  it('leaves the card as one future has it', async () => {
    const save = (page: number) => ` mov #${page},$7f\n call write_page`;
    const code = ` clr1 ie,7\n mov #0,$7d\n mov #7,$7e\n mov #$5a,$80 ; @fill\n${save(0)}\n nop ; @between\n${save(0x80)}\ndone: br done ; @done`;
    const client = await TestClient.stoppedAt('done', vmsProgram(code), { launch: { card: 'card.vmu' } });
    await client.breakAt('fill');
    await client.trail('reverseContinue next');
    await client.console('[$80] = $77');
    await client.breakAt('between');
    await client.go('continue');
    await client.ask('disconnect');
    const card = readFileSync(join(client.folder, 'card.vmu'));
    assert.deepEqual([card[0x700], card[0x780]], [0x77, 0]);
  });

  it('gives up a profile at a pause, and stands where it stood', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram('spin: inc count\n br spin', { top }));
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'spin', hitCondition: '200000' }] });
    await client.go('continue');
    const cycles = await client.value('cycles');
    shortenTurns();
    await Promise.all([assert.rejects(client.ask('pocket/profile'), /cancelled/), client.go('pause')]);
    assert.equal(await client.value('cycles'), cycles);
  });

  it('saves a state and loads it in another run', async () => {
    const source = vmsProgram(LOOP, { top });
    const first = await TestClient.stoppedAt('return', source);
    const path = join(first.folder, 'state.json');
    await first.ask('pocket/save', { what: 'state', path });
    const second = await TestClient.stoppedAtEntry(source);
    await second.go('pocket/loadState', { path });
    assert.equal(await second.value('cycles'), await first.value('cycles'));
    assert.equal(await second.trail('next stepBack stepBack'), 'load return return');
    const other = await TestClient.stoppedAtEntry(POLLING);
    await other.go('pocket/loadState', { path });
    assert.deepEqual([await other.value('cycles'), await other.where()], [await first.value('cycles'), 'flash-0000.s']);
  });
});
