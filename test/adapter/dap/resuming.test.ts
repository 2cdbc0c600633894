// Going on from each kind of stop: nothing is reported twice, and nothing is missed.
import assert from 'node:assert/strict';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const FIRST = `; pocket: machine=vms
count = $10
        .org 0
        jmpf start      ; @entry
        .org $280
start:  mov #0,ie       ; @start
loop:   inc count       ; @loop
        br loop         ; @back
`;

describe('resuming', () => {
  it('stops once at a breakpoint on the very first instruction, with or without stopOnEntry', async () => {
    for (const [stopOnEntry, reason] of [
      [false, 'breakpoint'],
      [true, 'entry'],
    ] as const) {
      const client = new TestClient();
      const configure = () => client.breakAt('entry', 'start');
      const stop = await client.until(() => client.begin(FIRST, { launch: { stopOnEntry }, configure }));
      assert.deepEqual([stop.reason, await client.where(), await client.trail('continue')], [reason, 'entry', 'start']);
    }
  });

  it('gives each stop to the data breakpoint whose range and kind of access it is', async () => {
    const lines = ['st $10', 'ld $10', 'st $11', 'ld $11', 'st $12', 'br *'];
    const client = await TestClient.stoppedAtEntry(vmsProgram(lines.map((line) => ` ${line}`).join('\n')));
    const breakpoints = [];
    for (const [name, accessType] of [
      ['[$10]', 'write'],
      ['[$11]', 'read'],
      ['[$12]', 'write'],
    ]) {
      breakpoints.push({ dataId: (await client.ask('dataBreakpointInfo', { name })).dataId, accessType });
    }
    const set = await client.ask('setDataBreakpoints', { breakpoints });
    for (const { id } of set.breakpoints) assert.deepEqual((await client.go('continue')).hitBreakpointIds, [id]);
  });

  it('runs one whole lap from a breakpoint, however it got there', async () => {
    const client = await TestClient.stoppedAtEntry(FIRST);
    await client.breakAt('loop');
    const counts = [];
    for (const moves of [
      'continue',
      'continue',
      'next next',
      'continue',
      'reverseContinue',
      'continue',
      'stepBack continue',
    ]) {
      assert.match(await client.trail(moves), /loop$/);
      counts.push(await client.value('count'));
    }
    assert.deepEqual(counts, [0, 1, 2, 3, 2, 3, 3]);
  });

  it('keeps the start of history in the BIOS once the user has stopped there', async () => {
    const client = new TestClient();
    const configure = () => client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'rom[0]' }] });
    await client.until(() => client.begin(FIRST, { configure }));
    assert.equal(await client.value('cycles'), 0);
    await client.ask('setFunctionBreakpoints', { breakpoints: [] });
    await client.breakAt('start');
    await client.go('continue');
    await client.go('reverseContinue');
    assert.equal(await client.value('cycles'), 0);
  });

  it("passes over the BIOS's start-up for a data breakpoint, but not over the program", async () => {
    const client = new TestClient();
    await client.until(() => client.begin(FIRST, { configure: () => client.watch('count') }));
    assert.deepEqual([await client.where(), await client.value('count')], ['back', 1]);
  });

  it('says that a pause came while halted', async () => {
    const client = await TestClient.stoppedAt(
      'halt',
      vmsProgram('mov #0,ie\n mov #0,btcr\n set1 pcon,0 ; @halt\n nop'),
    );
    await client.ask('continue', { threadId: 1 });
    assert.equal((await client.go('pause')).description, 'Paused while halted');
  });
});
