import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { mock } from 'node:test';
import { NODE } from '../../../adapter/host/node/system';
import { StorageKeeper } from '../../../adapter/host/saving/keeper';
import { GuardedHost } from '../../../adapter/host/saving/write';
import { folderWith } from '../../support/files';
import { backupsIn } from '../../support/visits';

const onPosix = process.platform === 'win32' ? it.skip : it;
const textOf = (...path: string[]) => readFileSync(join(...path), 'utf8');
const writeFile = (path: string, text: string) => new GuardedHost(NODE).writeAll([[path, text]]);
const namesIn = (folder: string) => readdirSync(folder).filter((name) => name !== '.pocket-backups');

describe('writing files', () => {
  onPosix('keeps links, even to a file that is not there yet, and permissions', () => {
    const folder = folderWith();
    symlinkSync('real', join(folder, 'link'));
    writeFile(join(folder, 'link'), 'one');
    chmodSync(join(folder, 'real'), 0o640);
    writeFile(join(folder, 'link'), 'two');
    assert(lstatSync(join(folder, 'link')).isSymbolicLink());
    assert.deepEqual([textOf(folder, 'real'), statSync(join(folder, 'real')).mode & 0o777], ['two', 0o640]);
    assert.deepEqual(namesIn(folder), ['link', 'real']);
  });

  it("deletes the temporary files of a process that was killed, and leaves a running one's", () => {
    const [dead, running] = [spawnSync(process.execPath, ['--version']).pid, process.ppid].map(
      (id) => `.pocket-temporary-${id}`,
    );
    const folder = folderWith({ a: 'one', 'a.123': '', [dead]: '', [running]: '', [`.pocket-backups/${dead}`]: '' });
    writeFile(join(folder, 'a'), 'two');
    assert.deepEqual([namesIn(folder), backupsIn(folder).length], [[running, 'a', 'a.123'], 1]);
  });

  it('warns when the file that it replaces is too large for its backup to last', () => {
    const folder = folderWith({ 'a.wav': '' });
    truncateSync(join(folder, 'a.wav'), 33 << 20);
    assert.match(writeFile(join(folder, 'a.wav'), 'new').join(), /too large to keep for long, is in .*\.output\.wav$/);
  });

  it('says why it cannot', () => {
    const folder = folderWith();
    assert.throws(() => writeFile(folder, ''), /cannot write .*: it is a folder/);
    assert.throws(() => writeFile(join(folder, 'no/such'), ''), /no such file or folder/);
  });

  it('writes nothing if any output is an input, under any name', () => {
    const folder = folderWith({ 'main.s': 'source' });
    const host = new GuardedHost(NODE);
    host.readText(join(folder, 'main.s'));
    linkSync(join(folder, 'main.s'), join(folder, 'alias'));
    const writing =
      (...names: string[]) =>
      () =>
        host.writeAll(names.map((name) => [join(folder, name), 'output']));
    assert.throws(writing('new', 'alias'), /alias: it is an input/);
    assert.throws(writing('new', 'new'), /two outputs/);
    assert.deepEqual([readdirSync(folder), textOf(folder, 'main.s')], [['alias', 'main.s'], 'source']);
  });
});

describe('StorageKeeper', () => {
  function kept(original?: string) {
    const folder = folderWith(original === undefined ? {} : { 'a.vmu': original });
    const path = join(folder, 'a.vmu');
    const keeper = new StorageKeeper(new GuardedHost(NODE), {
      path,
      original: original === undefined ? undefined : Buffer.from(original),
    });
    const save = (text: string) => keeper.keep(Buffer.from(text));
    return { folder, path, save };
  }

  it('makes a missing file, and follows each change', () => {
    const { path, save } = kept();
    for (const text of ['one', 'two', 'one']) {
      save(text);
      assert.equal(textOf(path), text);
    }
  });

  it('leaves the file alone while nothing is new', () => {
    const { path, save } = kept('old');
    const { ino } = statSync(path);
    save('old');
    assert.equal(statSync(path).ino, ino);
    writeFileSync(path, 'theirs');
    save('old');
    assert.equal(textOf(path), 'theirs');
  });

  for (const original of ['old', undefined]) {
    it(`saves beside a file that something else has ${original ? 'changed' : 'made'}, and says so once`, () => {
      const { folder, path, save } = kept(original);
      writeFileSync(path, 'theirs');
      writeFileSync(join(folder, 'a.conflict-1.vmu'), 'earlier');
      assert.throws(() => save('ours'), /changed by something else.*a\.conflict-2\.vmu/);
      save('ours again');
      assert.deepEqual(
        namesIn(folder).map((name) => textOf(folder, name)),
        ['earlier', 'ours again', 'theirs'],
      );
    });
  }

  it('leaves alone a file that is changed while its backup is being made', () => {
    const path = join(folderWith({ 'a.vmu': 'old' }), 'a.vmu');
    const copy = (from: string, to: string) => (NODE.files.copy(from, to), writeFileSync(path, 'theirs'));
    const host = new GuardedHost({ ...NODE, files: { ...NODE.files, copy } });
    const keeper = new StorageKeeper(host, { path, original: Buffer.from('old') });
    assert.throws(() => keeper.keep(Buffer.from('ours')), /something else has just changed it; saving to/);
    assert.deepEqual([textOf(path), textOf(path.replace('.vmu', '.conflict-1.vmu'))], ['theirs', 'ours']);
  });

  describe('while another of our processes is writing', () => {
    afterEach(() => mock.restoreAll());

    /** Its write lands while we wait, after all that we have seen of the file. */
    function rivalAt(path: string, text: string) {
      const lock = join(dirname(path), `.${basename(path)}.pocket-lock`);
      mkdirSync(lock);
      mock.method(Atomics, 'wait', () => (writeFileSync(path, text), rmdirSync(lock), 'timed-out'));
    }

    for (const original of ['old', undefined]) {
      it(`saves beside what that has ${original ? 'changed' : 'made'}`, () => {
        const { folder, path, save } = kept(original);
        rivalAt(path, 'theirs');
        assert.throws(() => save('ours'), /changed by something else/);
        assert.deepEqual(
          namesIn(folder).map((name) => textOf(folder, name)),
          ['ours', 'theirs'],
        );
      });
    }

    it('takes the next name, if that is saving beside the file too', () => {
      const { folder, path, save } = kept('old');
      writeFileSync(path, 'changed');
      rivalAt(join(folder, 'a.conflict-1.vmu'), 'theirs');
      assert.throws(() => save('ours'), /saving to .*a\.conflict-2\.vmu/);
      assert.deepEqual(
        namesIn(folder).map((name) => textOf(folder, name)),
        ['theirs', 'ours', 'changed'],
      );
    });

    it('an output waits its turn, and backs up what that has saved', () => {
      const { folder, path } = kept('old');
      rivalAt(path, 'theirs');
      writeFile(path, 'ours');
      assert.deepEqual(
        [textOf(path), ...backupsIn(folder).map((bytes) => Buffer.from(bytes).toString())],
        ['ours', 'theirs'],
      );
    });

    it('takes over the lock if that was killed', () => {
      const { folder, path, save } = kept('old');
      mkdirSync(join(folder, '.a.vmu.pocket-lock'));
      mock.method(Atomics, 'wait', () => 'timed-out');
      save('ours');
      assert.deepEqual([textOf(path), namesIn(folder)], ['ours', ['a.vmu']]);
    });

    it('does not wait for a lock of long ago', () => {
      const { folder, path, save } = kept('old');
      const lock = join(folder, '.a.vmu.pocket-lock');
      mkdirSync(lock);
      utimesSync(lock, 0, 0);
      const wait = mock.method(Atomics, 'wait', () => 'timed-out');
      save('ours');
      assert.deepEqual([textOf(path), namesIn(folder), wait.mock.callCount()], ['ours', ['a.vmu'], 0]);
    });
  });

  it('puts back a file that was deleted, since that overwrites nothing', () => {
    const { path, save } = kept('old');
    rmSync(path);
    save('new');
    assert.equal(textOf(path), 'new');
  });
});
