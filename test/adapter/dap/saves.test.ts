import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { serveClient } from '../../../adapter/dap/server';
import { StreamChannel } from '../../../adapter/host/node/stream-channel';
import { NODE } from '../../../adapter/host/node/system';
import { FileError, type Files, type System } from '../../../adapter/host/system';
import { blank, cardWith, extracted, problemsOf, save } from '../../chips/vms/formats/samples';
import { folderWith } from '../../support/files';
import { fuzz } from '../../support/fuzz';
import { shortenTurns, TestClient } from '../../support/test-client';
import { TEST_CLOCK } from '../../support/test-machine';
import { backupsIn, countOn, namedIn, namesOn, visits } from '../../support/visits';
import { shell } from '../cli/command';

const SOURCE = visits({ repeats: true });

/** An editor whose adapter has some of its system replaced. */
function clientWith(files: Partial<Files>, rest: Partial<System> = {}) {
  const [requests, replies] = [new PassThrough(), new PassThrough()];
  const system = { ...NODE, ...rest, files: { ...NODE.files, ...files } };
  serveClient(new StreamChannel(requests, replies), system, () => undefined);
  return new TestClient([replies, requests]);
}

/** Stands at the first instruction, with a breakpoint after each save. */
async function debugging(card: string, { client = new TestClient(), source = SOURCE } = {}) {
  await client.until(() => client.begin(source, { launch: { card, stopOnEntry: true } }));
  await client.breakAt('saved');
  return client;
}

function newCard(bytes = blank()) {
  const folder = folderWith({ 'main.vmu': bytes });
  const card = join(folder, 'main.vmu');
  return { folder, card, read: () => new Uint8Array(readFileSync(card)) };
}

describe('the card of a debug session', () => {
  it('follows the latest moment, wherever the user has gone since', async () => {
    const { card, read } = newCard();
    const client = await debugging(card);
    await client.trail('continue continue continue reverseContinue reverseContinue');
    assert.equal(await client.value('visits'), 1);
    await client.trail('continue');
    await client.ask('terminate');
    assert.deepEqual([countOn(read()), client.output.includes('warning')], [3, false]);
  });

  it('keeps its saves when the session ends in the middle of a search', async () => {
    const { card, read } = newCard();
    const client = await debugging(card, { source: visits() });
    await client.go('continue');
    await client.breakAt();
    await client.until(() => client.console('wait 60'));
    shortenTurns();
    await Promise.all([client.ask('reverseContinue', { threadId: 1 }), client.ask('disconnect')]);
    assert.equal(countOn(read()), 1);
  });

  it('is backed up when a change to the past undoes saves', async () => {
    const { card, read } = newCard();
    const client = await debugging(card);
    await client.trail('continue continue continue reverseContinue');
    await client.console('visits = 9');
    await client.ask('terminate');
    assert.deepEqual([countOn(read()), countOn(namedIn(client.output))], [2, 3]);
  });

  it('keeps files added since a state was saved, and backs up the later saves', async () => {
    const { card, read, folder } = newCard(cardWith({ 'old.vms': save(2) }));
    const first = await debugging(card);
    await first.go('continue');
    await first.console(`save state ${join(folder, 'state')}`);
    await first.trail('continue continue');
    await first.ask('terminate');
    writeFileSync(card, cardWith({ 'new.vms': save(3) }, read()));

    const second = await debugging(card);
    await second.go('pocket/loadState', { path: join(folder, 'state') });
    assert.deepEqual([countOn(read()), countOn(namedIn(second.output))], [1, 3]);
    await second.go('continue');
    await second.ask('terminate');
    assert.deepEqual([namesOn(read()).sort(), countOn(read())], [['MAIN', 'NEW', 'OLD'], 2]);
    assert.deepEqual([extracted(read(), 'NEW'), problemsOf(read())], [save(3), []]);

    const rebuilt = await debugging(card, { source: visits({ code: 'nop' }) });
    assert.match(rebuilt.output, /keeping its 1 saved page/);
  });

  it('is backed up at launch, if the build drops saves', async () => {
    const { card } = newCard();
    const first = await debugging(card);
    await first.go('continue');
    await first.ask('terminate');
    const second = await debugging(card, { source: visits({ data: '.org $400\nmagic: .byte 1,0\ncount: .byte 0' }) });
    assert.equal(countOn(namedIn(second.output)), 1);
  });

  it('is said at launch to be read-only, and its saves go beside it', async () => {
    const { card, folder } = newCard();
    const checkWritable = (path: string) => {
      if (path === card) throw new FileError('permission denied');
    };
    const client = await debugging(card, { client: clientWith({ checkWritable }) });
    assert.match(client.output, /warning: cannot write .*main\.vmu: permission denied/);
    await client.go('continue');
    await client.ask('terminate');
    assert.equal(countOn(readFileSync(join(folder, 'main.conflict-1.vmu'))), 1);
  });

  it("is backed up when the console's save replaces it, and so is a source", async () => {
    const files = { 'other.vmu': cardWith({ 'one.vms': save(2) }), 'other.s': Uint8Array.of(0x3b, 0x0a) };
    for (const [name, bytes] of Object.entries(files)) {
      const client = await TestClient.stoppedAtEntry(SOURCE, { files });
      await client.console(`save ${name.endsWith('.s') ? 'state' : 'png'} ${name}`);
      assert.deepEqual(namedIn(client.output), bytes);
    }
  });

  it("never loses anything but to the game's own writes, whatever is done in whatever order", async () => {
    const step = fc.oneof(
      fc.constantFrom('run', 'run', 'back', 'edit', 'save state', 'load state', 'stop', 'save often', 'wait'),
      fc.constantFrom(
        'card add main.vmu one.vms',
        'card rm main.vmu ONE',
        'card rm main.vmu MAIN',
        'card restore main.vmu 1',
      ),
      fc.constantFrom('build main.s -o main.vmu --force', 'rebuild', 'rebuild, dropping saves'),
      fc.integer({ min: 0, max: 4 }),
    );
    const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 16 }), async (steps) => {
      const user = new User();
      for (const each of ['run', 'save state', ...steps, 'save often', 'stop']) {
        await user.take(each);
        user.checkNothingIsLost();
      }
    });
    await fc.assert(property, { ...fuzz(8), endOnFailure: true });
  }).timeout(0);
});

/**
 * Someone who does anything at all to one card, and remembers what has left it. A number is a kill. The adapter's time
 * stands still except at a `wait`.
 */
class User {
  private readonly place = shell({
    'main.s': SOURCE,
    'one.vms': save(2),
    'main.vmu': cardWith({ 'two.vms': save(3, 2) }),
  });
  private readonly card = join(this.place.folder, 'main.vmu');
  private readonly state = join(this.place.folder, 'state');
  private readonly owed = new Set<string>();
  private seen = holdings(this.place.bytes('main.vmu'));
  private build = { code: '', data: '.org $400\nmagic: .byte 0,0\ncount: .byte 0', repeats: true };
  private client: TestClient | undefined;
  private life = { writes: Infinity };
  private readonly timers = new Set<() => void>();

  async take(step: string | number) {
    if (typeof step === 'number') return this.kill(step);
    if (step === 'stop') return this.stop();
    if (step === 'wait') return [...this.timers].forEach((action) => action());
    if (/^(card|build) /.test(step)) {
      const line = /^(card add|build)/.test(step) ? `${step} --clock ${TEST_CLOCK}` : step;
      // Some of these are refused, such as removing what is not there.
      await new Promise((resolve) => this.place.start(line).on('close', resolve));
      return this.look();
    }
    if (step.startsWith('rebuild')) {
      await this.stop();
      const data =
        step === 'rebuild' ? this.build.data : this.build.data.replace(/\d+,/, (old) => `${parseInt(old) + 1},`);
      this.build = { ...this.build, data, code: this.build.code ? '' : 'nop' };
    }
    const client = (this.client ??= await this.launch());
    if (step === 'run') await client.go('continue');
    if (step === 'back') await client.go('reverseContinue');
    if (step === 'edit') await client.console('visits = 200');
    if (step === 'save state') await client.ask('pocket/save', { what: 'state', path: this.state });
    // A state is refused by another build.
    if (step === 'load state') await client.go('pocket/loadState', { path: this.state }).catch(() => undefined);
    // Each look at the past writes the card first.
    if (step === 'save often')
      for (let times = 0; times < 22; times++) await client.trail('continue continue reverseContinue');
  }

  checkNothingIsLost() {
    const cards = [this.place.bytes('main.vmu'), ...backupsIn(this.place.folder, '.vmu')];
    const safe = cards.flatMap((card) => [...holdings(card)].map((holding) => holding.join()));
    assert.deepEqual(problemsOf(cards[0]), []);
    assert.deepEqual(
      [...this.owed].filter((holding) => !safe.includes(holding)),
      [],
    );
  }

  private launch() {
    const life = (this.life = { writes: Infinity });
    const mortal =
      <Args extends unknown[]>(operation: (...args: Args) => void) =>
      (...args: Args) => {
        if (life.writes-- <= 0) throw new Error('killed');
        operation(...args);
        this.look();
      };
    const { replace, copy, remove, makeFolder } = NODE.files;
    const files = {
      replace: mortal(replace),
      copy: mortal(copy),
      remove: mortal(remove),
      makeFolder: mortal(makeFolder),
    };
    const after = (_: number, action: () => void) => (this.timers.add(action), () => void this.timers.delete(action));
    return debugging(this.card, { client: clientWith(files, { after }), source: visits(this.build) });
  }

  /** The process dies after so many more changes to the disk. */
  private kill(writes: number) {
    this.life.writes = writes;
    return this.stop();
  }

  private async stop() {
    await this.client?.ask('disconnect');
    this.client = undefined;
  }

  private look() {
    const now = holdings(this.place.bytes('main.vmu'));
    for (const [name, value] of this.seen) {
      const isOwnWrite = name === 'MAIN' && (now.get(name) ?? 0) > value;
      if (now.get(name) !== value && !isOwnWrite) this.owed.add([name, value].join());
    }
    this.seen = now;
  }
}

/** What a user would miss: the game's count, and each other file. */
function holdings(card: Uint8Array) {
  const valueOf = (name: string) => (name === 'MAIN' ? countOn(card) : extracted(card, name).length);
  return new Map(namesOn(card).flatMap((name) => (valueOf(name) > 0 ? [[name, valueOf(name)] as const] : [])));
}
