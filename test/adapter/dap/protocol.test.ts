import fc from 'fast-check';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { FrameReader, MAX_MESSAGE_BYTES } from '../../../adapter/host/node/framing';
import { COMMANDS } from '../../../adapter/runtime/console/console';
import { StreamChannel } from '../../../adapter/host/node/stream-channel';
import { NODE } from '../../../adapter/host/node/system';
import { REQUEST_NAMES, serveClient } from '../../../adapter/dap/server';
import { CLI } from '../../support/files';
import { fuzz } from '../../support/fuzz';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const frame = (body: string, header = 'Content-Length') =>
  Buffer.from(`${header}: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
const SAVING = vmsProgram(
  ' clr1 ie,7\n mov #0,$7d\n mov #7,$7e\n mov #0,$7f\n mov #$5a,$80\n call write_page\ndone: br done ; @done',
);

describe('the protocol', () => {
  it('reads messages however the stream is cut', () => {
    const property = fc.property(
      fc.array(fc.string({ unit: 'grapheme' })),
      fc.infiniteStream(fc.integer({ min: 1, max: 40 })),
      (bodies, cuts) => {
        const read: string[] = [];
        const reader = new FrameReader((body) => read.push(body), assert.fail);
        let stream = Buffer.concat(bodies.map((body, index) => frame(body, index % 2 ? 'content-length' : undefined)));
        for (let cut = cuts.next().value; stream.length > 0; stream = stream.subarray(cut), cut = cuts.next().value) {
          reader.push(stream.subarray(0, cut));
        }
        assert.deepEqual(read, bodies);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('answers every kind of bad message, and carries on', () => {
    const [input, output] = [new PassThrough(), new PassThrough()];
    const close = serveClient(new StreamChannel(input, output), NODE, () => undefined);
    const request = (command: string, args?: unknown) =>
      frame(JSON.stringify({ seq: 1, type: 'request', command, arguments: args }));
    const cases: [Buffer, RegExp][] = [
      [frame('{"seq":'), /not valid JSON/],
      [frame('null'), /needs a type/],
      [Buffer.from('Length: 5\r\n\r\n'), /no valid Content-Length/],
      [frame(' '.repeat(MAX_MESSAGE_BYTES + 1)), /at most 16 MB/],
      [request('constructor'), /unknown request 'constructor'/],
      [request('launch', { program: 'main.s' }), /'initialize' must come first/],
      [request('initialize', 5), /must be an object/],
      [request('initialize'), /"success":true/],
      [request('next', { threadId: 1 }), /launch one first/],
    ];
    for (const [bytes, reply] of cases) {
      input.emit('data', bytes);
      assert.match(String(output.read()), reply);
    }
    close();
  });

  it('answers random requests with a result or a clear error', async () => {
    const client = await TestClient.stoppedAt('done', SAVING);
    const word = fc.constantFrom(
      ...COMMANDS.map(({ usage }) => usage.split(' ')[0]).filter((name) => !/save|profile/.test(name)),
      'ACC',
      'ram1',
      'main',
      '0x02000280',
      '0x04000010+2',
      '-1',
      '9',
      '[',
      'a',
      'CPU',
      '=',
      'if',
    );
    const text = fc.oneof(
      fc.array(word, { maxLength: 3 }).map((words) => words.join(' ')),
      fc.string(),
    );
    const number = fc.oneof(fc.integer({ min: -2, max: 40 }), fc.integer(), fc.double());
    const strings =
      'expression name value text memoryReference instructionReference dataId data condition hitCondition logMessage filterId';
    const numbers =
      'threadId frameId variablesReference line column count start offset instructionCount instructionOffset unit cell seconds bytes targetId sourceReference firstLine lastLine';
    const fields = (names: string, kind: fc.Arbitrary<unknown>) =>
      Object.fromEntries(
        names
          .split(' ')
          .map((name) => [name, fc.oneof({ arbitrary: kind, weight: 20 }, fc.jsonValue({ maxDepth: 1 }))]),
      );
    const flat = { ...fields(strings, text), ...fields(numbers, number) };
    const list = fc.array(fc.record(flat, { requiredKeys: [] }), { maxLength: 2 });
    const args = fc.record(
      { ...flat, breakpoints: list, filterOptions: list, source: fc.constant({ path: client.program }) },
      { requiredKeys: [] },
    );
    const commands = REQUEST_NAMES.filter((name) => !/disconnect|terminate|restart|profile/.test(name));
    const request = fc.tuple(fc.oneof(fc.constantFrom(...commands), fc.constant('evaluate')), args);
    for (const [command, each] of fc.sample(request, fuzz(1500))) {
      await client
        .ask(command, each)
        .catch(({ message }) =>
          assert.doesNotMatch(message, /internal error/, `${command} ${JSON.stringify(each)}: ${message}`),
        );
    }
    assert.doesNotMatch(client.output, /internal error/);
  });

  it('saves the card and exits when its client goes away', async () => {
    const child = spawn(process.execPath, [CLI, 'dap']);
    const client = new TestClient([child.stdout, child.stdin]);
    await client.until(() =>
      client.begin(SAVING, { launch: { card: 'card.vmu' }, configure: (each) => each.breakAt('done') }),
    );
    await client.ask('continue', { threadId: 1 });
    child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
    assert.equal(readFileSync(join(client.folder, 'card.vmu'))[0x700], 0x5a);
  });

  it('listens on loopback, for one client after another, and hangs up on HTTP', async () => {
    const child = spawn(process.execPath, [CLI, 'dap', '--port', '0']);
    try {
      const [, port] = /Listening on 127\.0\.0\.1:(\d+)/.exec(String(await once(child.stderr, 'data')))!;
      const page = connect(Number(port), '127.0.0.1').on('data', (reply) => assert.fail(String(reply)));
      const initialize = frame('{"seq":1,"type":"request","command":"initialize"}');
      page.write(`POST / HTTP/1.1\r\nContent-Length: 0\r\n\r\n${String(initialize)}`);
      await once(page, 'close');
      for (let round = 0; round < 2; round++) {
        const socket = connect(Number(port), '127.0.0.1');
        const client = new TestClient([socket, socket]);
        await client.until(() => client.begin(SAVING, { launch: { stopOnEntry: true } }));
        await Promise.all([client.ask('disconnect'), once(socket, 'close')]);
      }
    } finally {
      child.kill();
    }
  });
});
