// What editors other than VS Code rely on.
import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { shortenTurns, TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const PROGRAM = vmsProgram(`score = $30
 mov #7,score
 mov #0,b
outer: mov #0,c
inner: nop ; @hot
 dbnz c,inner
 dbnz b,outer
done: br done ; @done`);

describe('any DAP client', () => {
  it('hears of each thread before it stops, and of the end once', async () => {
    const client = await TestClient.stoppedAtEntry(PROGRAM, { launch: { link: 'main.s' } });
    await client.until(() => client.ask('restart'));
    await client.ask('terminate');
    await client.ask('terminate');
    await client.ask('threads');
    const heard = client.events
      .filter(({ event }) => ['thread', 'stopped', 'terminated'].includes(event))
      .map(({ event, body }) => (event === 'thread' ? `${body.reason} ${body.threadId}` : event));
    assert.deepEqual(heard, ['started 2', 'started 1', 'stopped', 'stopped', 'exited 2', 'exited 1', 'terminated']);
  });

  it("may go on naming an old frame, which stands for its unit's present", async () => {
    const client = await TestClient.stoppedAt('hot', PROGRAM, { launch: { link: 'main.s' } });
    const frames = [(await client.stack(1))[0].id, (await client.stack(2))[0].id];
    await client.ask('evaluate', { expression: '[$40] = 9', frameId: frames[1] });
    await client.ask('continue', { threadId: 1 });
    const read = async (frameId: number) =>
      parseInt((await client.ask('evaluate', { expression: '[$40]', frameId })).result);
    assert.deepEqual([await read(frames[0]), await read(frames[1])], [0, 9]);
    assert.equal((await client.ask('scopes', { frameId: frames[0] })).scopes[0].name, 'Variables');
    await assert.rejects(read(9999), /unknown/);
  });

  it('reaches every cell of a space without paging', async () => {
    const client = await TestClient.stoppedAtEntry(PROGRAM);
    const { rows } = await client.rows('Memory', 'flash');
    assert.deepEqual([rows.length, rows[31].name], [32, '0x1F000..0x1FFFF']);
    const { reference, rows: cells } = await client.rows('Memory', 'flash', rows[31].name);
    assert.deepEqual([cells.length, cells[4095].name], [4096, '0x1FFFF']);
    await client.ask('setVariable', { variablesReference: reference, name: '0x1FFFF', value: '5' });
    assert.equal(await client.value('flash[0x1FFFF]'), 5);
  });

  it('may give an address in decimal or in hex of any length', async () => {
    const client = await TestClient.stoppedAt('hot', PROGRAM);
    const { memoryReference } = await client.ask('evaluate', { expression: 'score', context: 'watch' });
    const number = Number(memoryReference);
    for (const name of [memoryReference, String(number), `0x${number.toString(16)}`, '48', '0x00000030']) {
      const { dataId } = await client.ask('dataBreakpointInfo', { name, asAddress: true, bytes: 2 });
      assert.equal(dataId, `${memoryReference}+2`, name);
    }
  });

  it('is told how far to skip to reach readable memory', async () => {
    const client = await TestClient.stoppedAtEntry(PROGRAM);
    const { memoryReference } = await client.ask('evaluate', { expression: 'ram1', context: 'watch' });
    for (const [offset, unreadable] of [
      [-3, 3],
      [-20, 8],
      [300, 8],
    ]) {
      const { address, data, unreadableBytes } = await client.ask('readMemory', { memoryReference, offset, count: 8 });
      assert.deepEqual([address - memoryReference, data, unreadableBytes], [offset, '', unreadable]);
    }
  });

  it('gets completions for the line that it names', async () => {
    const client = await TestClient.stoppedAtEntry(PROGRAM);
    const { targets } = await client.ask('completions', { text: '1 +\n2 + scor', line: 2, column: 9 });
    assert.deepEqual(targets, [{ label: 'score', type: 'variable', start: 8, length: 4 }]);
  });

  it('may cancel a replay, or a request that waits for one, by its number', async () => {
    const client = await TestClient.stoppedAt('done', PROGRAM);
    const { request_seq: last } = (await client.send('threads')) as DebugProtocol.Response;
    shortenTurns();
    await Promise.all([
      assert.rejects(client.ask('pocket/profile'), /cancelled/),
      assert.rejects(client.ask('threads'), /cancelled/),
      client.ask('cancel', { requestId: last + 2 }),
      client.ask('cancel', { requestId: last + 1 }),
    ]);
    assert.equal(await client.where(), 'done');
  });

  it('is not flooded by a logpoint, and is told how many lines it missed', async () => {
    const client = await TestClient.stoppedAtEntry(PROGRAM);
    await client.breakAt({ at: 'hot', logMessage: 'c={c}' }, 'done');
    await client.go('continue');
    const shown = client.output.match(/^c=/gm)!.length;
    const missed = [...client.output.matchAll(/(\d+) logpoint lines? left out/g)].map(([, count]) => Number(count));
    assert.equal(
      missed.reduce((sum, count) => sum + count, shown),
      256 * 256,
    );
    assert(shown <= 501 * (missed.length + 1));
    assert.match(client.output, /c=0x01[^\n]*\n$/);
  });
});
