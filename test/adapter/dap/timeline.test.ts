import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LATE_GAME } from '../../support/late-frames';
import { TestClient } from '../../support/test-client';

async function played(launch: object = {}) {
  const client = await TestClient.stoppedAtEntry(LATE_GAME, { launch });
  await client.until(() => client.console('wait 40 frames'));
  return client;
}

describe('frames under the debugger', () => {
  it('are found by the console, for the whole run or a range', async () => {
    const client = await played();
    assert.match(await client.console('frames'), /^39 frames.*\n2 late/);
    assert.match(await client.console('frames 0.8..'), /\n1 late/);
    assert.match(await client.console('profile 0.8..'), /^Profile from 0\.800 to 1\.\d+ s:\n.*\n.*\n +1 .* ponder\n/);
    await assert.rejects(client.console('profile 5..6'), /the history reaches only from/);
    await client.console(`save timeline ${join(client.folder, 'a b.json')} 0.8..`);
    const { traceEvents } = JSON.parse(readFileSync(join(client.folder, 'a b.json'), 'utf8'));
    assert.equal(traceEvents.filter(({ name }) => name === 'late frame').length, 1);
  });

  it("answer the timeline's requests for each unit, from the past too, and begin again at a live edit", async () => {
    const client = await played({ link: 'main.s' });
    const frames = async (): Promise<ReturnType<typeof client.ask>> => {
      const answer = await client.ask('pocket/frames', { columns: 1000 });
      return answer.isComplete ? answer : frames();
    };
    const whole = await frames();
    assert.deepEqual(
      whole.units.map(({ summary }) => summary.late),
      [2, 2],
    );
    await client.until(() => client.ask('pocket/seek', { seconds: 0.1 }));
    assert.deepEqual((await frames()).units, whole.units);

    const { start, end } = whole.units[1].frames.find(({ isLate }) => isLate);
    const { lanes } = await client.ask('pocket/timeline', { from: start, to: end, columns: 500 });
    const pondering = lanes.filter(({ rows }) => rows.flat().some(({ name }) => name === 'ponder'));
    assert.deepEqual(
      pondering.map(({ unit }) => unit),
      [0, 1],
    );

    writeFileSync(client.program, LATE_GAME.replace('mov #10,c', 'mov #1,c'));
    await client.console('reload');
    await client.until(() => client.console('wait 40 frames'));
    const edited = await frames();
    assert.notEqual(edited.revision, whole.revision);
    assert.deepEqual(
      edited.units.map(({ summary }) => [summary.count > 30, summary.late]),
      [
        [true, 0],
        [true, 0],
      ],
    );
  });

  it('stop at a late one with the filter, in both directions', async () => {
    const client = await played();
    await client.ask('setExceptionBreakpoints', { filters: ['late-frames'] });
    const counts = [];
    for (const move of ['continue', 'reverseContinue', 'reverseContinue']) {
      await client.go(move);
      counts.push(await client.value('count'));
    }
    assert.deepEqual(counts, [48, 32, 16]);
  });
});
