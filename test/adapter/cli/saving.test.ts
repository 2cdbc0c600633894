import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, watch } from 'node:fs';
import fc from 'fast-check';
import { CLI } from '../../support/files';
import { cardWith, extracted, problemsOf, save } from '../../chips/vms/formats/samples';
import { saver } from '../../support/visits';
import { fuzz } from '../../support/fuzz';
import { onPosix, shell } from './command';

const SAVED_PAGE = 0x380;
const CARD = cardWith({ 'one.vms': save(5) });
const countOn = (card: Uint8Array) => extracted(card, 'MAIN')[SAVED_PAGE];

describe('pocket-debug run --card', () => {
  it('keeps saves from run to run, and never writes the program', () => {
    const { ok, text } = shell({ 'main.s': saver() });
    for (const count of [1, 2]) ok(`run main.s -s 1 --card new.vmu --expect visits==${count}`);
    assert.equal(text('main.s'), saver());
  });

  it('leaves a sound card, at whatever step of a save it is killed', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 16 }), async (steps) => {
      const { folder, start, bytes } = shell({ 'main.s': saver({ repeats: true }), 'a.vmu': CARD });
      const child = start('run main.s -s 1000000 --card a.vmu');
      let seen = 0;
      const watcher = watch(folder, () => ++seen >= steps && child.kill('SIGKILL'));
      await once(child, 'close');
      watcher.close();
      const card = bytes('a.vmu');
      assert(seen >= steps);
      assert.deepEqual([problemsOf(card), extracted(card, 'ONE')], [[], save(5)]);
      assert.equal(new Set(card.subarray(SAVED_PAGE, SAVED_PAGE + 128)).size, 1);
    });
    await fc.assert(property, { ...fuzz(6), endOnFailure: true });
  });

  onPosix('leaves the card alone when only part of it can be written', () => {
    const { folder, bytes } = shell({ 'main.s': saver(), 'a.vmu': CARD });
    const limited = ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, CLI];
    const { status, stderr } = spawnSync('sh', [...limited, ...'run main.s -s 1 --card a.vmu'.split(' ')], {
      cwd: folder,
    });
    assert.match(String(stderr), /cannot write .*a\.vmu/);
    assert.deepEqual([status, bytes('a.vmu'), readdirSync(folder)], [1, CARD, ['a.vmu', 'main.s']]);
  });

  /** Starts a long run at real time, and waits until the BIOS has written the page. */
  async function afterSave(source: string) {
    const place = shell({ 'main.s': source });
    const child = place.start(
      'run main.s -s 1000 --speed 1 --trace-bios --card a.vmu --silence lost-tick --silence flash-wear',
    );
    let [stdout, stderr] = ['', ''];
    child.stderr.on('data', (text) => (stderr += text));
    await new Promise((resolve) =>
      child.stdout.on('data', (text) => (stdout += text).includes('flash 0105') && resolve(0)),
    );
    const ended = once(child, 'close').then(([code]) => ({ code, stdout, stderr, card: place.bytes('a.vmu') }));
    return { child, ended };
  }

  onPosix('saves the card and shows the screen at Ctrl-C', async () => {
    const { child, ended } = await afterSave(saver());
    child.kill('SIGINT');
    const { code, stdout, stderr, card } = await ended;
    assert.deepEqual([code, stderr, countOn(card)], [130, '', 1]);
    assert.match(stdout, /└─+┘/);
  });

  it('saves the card and ends quietly when its output is closed', async () => {
    const { child, ended } = await afterSave(saver({ repeats: true }));
    child.stdout.destroy();
    const { code, stderr, card } = await ended;
    assert.deepEqual([code, stderr, countOn(card) > 0], [0, '', true]);
  });
});
