// Mixes all that a session can do, at random, and checks what must hold whatever the order.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { ScriptedDevice } from '../../../adapter/api/device';
import { NODE } from '../../../adapter/host/node/system';
import { GuardedHost } from '../../../adapter/host/saving/write';
import { launchSession, restart } from '../../../adapter/runtime/launching';
import { textListener } from '../../../adapter/runtime/listener';
import { restoreRecording } from '../../../adapter/runtime/states';
import { readRecording } from '../../../core/debug/files/recording';
import { readOptions } from '../../../core/launch/options';
import { fuzz } from '../../support/fuzz';
import { freePort, MapleClient } from '../../support/maple-client';
import { example } from '../../support/starter';
import { digestOf } from '../../support/test-debugger';
import { TEST_CLOCK } from '../../support/test-machine';

/** By their bits in P3. */
const BUTTONS = { left: 2, right: 3, a: 4, b: 5 };
const LONGEST_PRESS = 0.4;
/** Free blocks, as a client would use for a save. */
const BLOCKS = [190, 191];

const button = fc.constantFrom(...Object.keys(BUTTONS));
const operation = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('wait'), fc.constantFrom(0.01, 0.1, 0.3)) },
  { weight: 4, arbitrary: fc.tuple(fc.constantFrom('hold', 'release'), button) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('press'), button, fc.constantFrom(0.05, LONGEST_PRESS)) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('seek'), fc.constantFrom(0, 0.3, 0.7, 1)) },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom('back 3', 'score = 9', 'history score', 'reset', 'switch docked off')),
  },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom('save', 'load'), fc.constantFrom('one.json', 'two.json')) },
  {
    weight: 2,
    arbitrary: fc.tuple(
      fc.constant('edit'),
      fc.constantFrom('patch', 'grow'),
      fc.constantFrom('reload', 'restart', 'replay'),
    ),
  },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constant('write'), fc.constantFrom(...BLOCKS), fc.integer({ min: 1, max: 255 })),
  },
);

/** What a session may rightly refuse. */
const REFUSALS = /Not reloaded|not from reset|cannot read .*json/;

async function drive(operations: (string | number)[][], hasClient: boolean) {
  const starter = example();
  // The game saves each new score.
  starter.edit('        .include "pocket/sound.s"', '$&\n        .include "pocket/save.s"');
  starter.edit('        call add_point\n', '$&        save_variables scores, score, 2\n');
  starter.edit('face:   ', '        flash_page scores\n$&');
  const maple = hasClient ? await freePort() : undefined;
  const hostOf = () => new GuardedHost(NODE, starter.folder);
  const attributes = { program: 'main.s', clock: TEST_CLOCK, speed: 'max', card: 'my.vmu', maple };
  const { options } = readOptions(attributes, hostOf());
  const transcript = { text: '', errors: [], isClosed: false };
  const session = await launchSession(
    hostOf(),
    options,
    textListener((text) => (transcript.text += text)),
  );
  const vms = new ScriptedDevice(session, transcript, 0);
  const held = new Set<string>();
  const written = new Map<number, number>();
  const down = () => Object.entries(BUTTONS).flatMap(([name, bit]) => (vms.value('p3') & (1 << bit) ? [] : name));
  const assertAsHeld = () => assert.deepEqual(down().sort(), [...held].sort());
  let edits = 0;
  let hasUnbuiltEdit = false;

  async function perform([verb, first, second]: (string | number)[]) {
    const wasInPast = session.debugger.isInPast();
    if (verb === 'seek') {
      const { history, rig } = session.debugger;
      await vms.command(
        `seek ${((history.start + Number(first) * (history.end - history.start)) / rig.momentsPerSecond).toFixed(6)}`,
      );
    } else if (verb === 'edit') {
      if (first === 'patch') starter.edit(/mov #\d+,face_y/, `mov #${++edits + 3},face_y`);
      else starter.edit('start:\n', '$&        nop\n');
      if (second !== 'restart') return void (await vms.command(String(second)));
      await restart(session, hostOf(), options);
      await vms.follow(() => session.start(true));
      assertAsHeld();
    } else if (verb === 'write') {
      // While the build that a state holds is running, the session has said that it saves nothing.
      if (!client || !session.storage.current) return;
      await client.write(Number(first), new Uint8Array(512).fill(Number(second)));
      written.set(Number(first), Number(second));
    } else {
      await vms.command([verb === 'save' ? 'save state' : verb, first, second].join(' '));
      if (verb === 'hold') held.add(String(first));
      if (verb === 'release') held.delete(String(first));
      if (verb === 'load' || (verb === 'hold' && wasInPast)) assertAsHeld();
      if (verb === 'hold' || verb === 'press') assert(down().includes(String(first)));
      if (verb === 'release') assert(!down().includes(String(first)));
    }
  }

  let client: MapleClient | undefined;
  try {
    await session.storage.open();
    await vms.follow(() => session.start(true));
    const connect = async () => {
      client = await MapleClient.on(maple!);
      await client.read(254);
    };
    if (hasClient) await connect();
    for (const each of operations) {
      const said = transcript.text.length;
      await perform(each).catch((error) => {
        if (!REFUSALS.test(error.message)) throw error;
        hasUnbuiltEdit ||= each[0] === 'edit';
      });
      if (!client) continue;
      // A client keeps its card, or else the user is told.
      if (/client is disconnected/.test(transcript.text.slice(said))) await connect();
      if (!session.storage.current) continue;
      for (const [block, value] of written) assert.equal((await client.read(block))[511], value);
    }

    // No button is left down.
    for (const name of held) vms.release(name);
    await vms.command('seek 1000');
    await vms.run(LONGEST_PRESS + 0.1);
    assert.deepEqual(down(), []);

    // A replay of the history arrives at the same state, and so does a recording in a session that keeps none.
    const { rig } = session.target;
    const [end, digest] = [rig.moment, digestOf(rig)];
    await vms.command('seek 0');
    await vms.follow(() => session.move(session.debugger.run(undefined, end), 'run'));
    assert.equal(digestOf(rig), digest);
    writeFileSync(starter.path('inputs.json'), session.recording());
    const isSameBuild = session.launch.launched === session.target.launched && !hasUnbuiltEdit;
    if (isSameBuild) {
      const alone = readOptions({ ...attributes, maple: undefined }, hostOf()).options;
      const copy = await launchSession(
        hostOf(),
        alone,
        textListener(() => undefined),
        { keepsHistory: false },
      );
      restoreRecording(copy, readRecording(starter.path('inputs.json'), hostOf()));
      await copy.untilStopped(() => copy.move(copy.debugger.run(undefined, end), 'run'));
      copy.discard();
      assert.equal(digestOf(copy.target.rig), digest);
    }
    for (const file of ['my.vmu', 'main.s']) await assert.rejects(vms.command(`save state ${file}`), /is an input/);
  } finally {
    await vms.close();
  }

  // The card has every write that a client was promised.
  const card = readFileSync(starter.path('my.vmu'));
  for (const [block, value] of written) assert.equal(card[block * 512 + 511], value);
  assert.doesNotMatch(transcript.text, /error/);
}

describe('a session under random operations', () => {
  for (const hasClient of [false, true]) {
    it(`keeps its buttons, its history and its card${hasClient ? ', and its client' : ''}`, async () => {
      const operations = fc.array(operation, { minLength: 8, maxLength: 16 });
      await fc.assert(
        fc.asyncProperty(operations, (list) => drive(list, hasClient)),
        { ...fuzz(6), endOnFailure: true },
      );
    });
  }
});
