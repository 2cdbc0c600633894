import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { mock } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { StreamChannel } from '../../../adapter/host/node/stream-channel';
import { shortenTurns, TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

/** It changes the picture all the time. */
const FLICKER = 'mov #$80,vccr\n mov #$09,mcr\nloop: inc $180\n ld $180\n st $181\n br loop';
const TONE = 'mov #$a3,ocr\n mov #246,t1lr\n mov #251,t1lc\n clr1 p1,7\n mov #$50,t1cnt';

/** Lets the adapter run for so many emulated seconds, with its turns as short as can be. */
async function runFor(client: TestClient, seconds: number) {
  await client.until(() => client.console(`wait ${seconds}`));
}

describe('the feed to a panel', () => {
  async function subscribed(body: string, args: object) {
    const client = await TestClient.stoppedAtEntry(vmsProgram(body), { launch: { speed: 1 } });
    await client.ask('pocket/subscribe', args);
    await client.ask('pocket/listen', { on: true });
    await nextTurn();
    client.events.length = 0;
    return client;
  }
  const count = (client: TestClient, name: string) => client.bodies(`pocket/${name}`).length;

  it('drops pictures and sound while a client acknowledges nothing, and goes on once it does', async () => {
    const client = await subscribed(`${TONE}\n${FLICKER}`, { acknowledges: true });
    shortenTurns();
    await runFor(client, 0.3);
    client.events.length = 0;
    await runFor(client, 0.2);
    // One picture as it starts, and one as it stops.
    assert.deepEqual([count(client, 'frame') <= 2, count(client, 'sound')], [true, 0]);
    client.on('pocket/status', ({ body: { serial } }) => client.ask('pocket/acknowledge', { serial }));
    await runFor(client, 0.2);
    assert(count(client, 'frame') > 10 && count(client, 'sound') > 10);
  });

  it('serves a client that never said that it would, unless its pipe is full', async () => {
    const client = await subscribed(`${TONE}\n${FLICKER}`, {});
    shortenTurns();
    await runFor(client, 0.2);
    assert(count(client, 'frame') > 10 && count(client, 'sound') > 10);
    mock.getter(StreamChannel.prototype, 'backlog', () => 100_000);
    client.events.length = 0;
    await runFor(client, 0.2);
    assert.deepEqual([count(client, 'frame') <= 2, count(client, 'sound')], [true, 0]);
  });

  it('measures what a client has not read', () => {
    const channel = new StreamChannel(new PassThrough(), new PassThrough());
    for (let frames = 0; frames < 50; frames++) channel.send({ picture: '#'.repeat(4000) });
    assert(channel.backlog > 100_000);
  });

  it('sends no silence, and says how long it was', async () => {
    const client = await subscribed(`wait: bp p3,4,wait\n${TONE}\n br *`, {});
    shortenTurns();
    await client.ask('continue', { threadId: 1 });
    while ((await client.value('cycles')) < 20_000) await nextTurn();
    assert.equal(count(client, 'sound'), 0);
    const { silenceBefore } = await client.until(() => client.console('hold a'), 'pocket/sound');
    assert(silenceBefore > 0.02, `${silenceBefore} s`);
  });
});
