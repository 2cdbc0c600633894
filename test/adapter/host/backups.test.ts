import assert from 'node:assert/strict';
import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { Backups } from '../../../adapter/host/saving/backups';
import type { BackupKind } from '../../../adapter/host/saving/retention';
import { folderWith } from '../../support/files';
import { onPosix } from '../cli/command';

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

function history(name = 'a.vmu', folder = folderWith()) {
  const path = join(folder, name);
  let now = 0;
  // A file that says "9 MB" counts as that large.
  const sizesOf = (paths: readonly string[]) =>
    paths.map((each) => Number(/(\d+) MB/.exec(readFileSync(each, 'utf8'))?.[1] ?? 0) << 20);
  const backups = new Backups(new FileHost({ ...NODE, files: { ...NODE.files, sizesOf }, now: () => now }), path);
  const add = (text: string, day = 1, kind: BackupKind = 'save') => {
    now = new Date(2020, 0, day, 12).getTime();
    writeFileSync(path, text);
    return backups.add(Buffer.from(text), kind);
  };
  const kept = () =>
    backups
      .list()
      .map((backup) => readFileSync(backup.path, 'utf8'))
      .reverse();
  return { folder, path, add, kept };
}

describe('the copies of a file', () => {
  it("are the last 20, and the day's first", () => {
    const { add, kept } = history();
    for (const text of range(1, 30)) add(text);
    assert.deepEqual(kept(), ['1', ...range(11, 30)]);
  });

  it('count an image once', () => {
    const { add, kept } = history();
    for (const text of 'first a b a b a c'.split(' ')) add(text);
    assert.deepEqual(kept(), ['first', 'b', 'a', 'c']);
  });

  it("include each earlier day's first and last, for 31 days", () => {
    const { add, kept } = history();
    for (const day of [1, 3, 4]) for (const when of ['first', 'middle', 'last']) add(`${when} of ${day}`, day);
    for (const text of range(1, 20)) add(text, 33);
    assert.deepEqual(kept(), ['first of 3', 'last of 3', 'first of 4', 'last of 4', ...range(1, 20)]);
  });

  it('keep those before a loss through any amount of saving, and are bounded even so', () => {
    const { add, kept } = history();
    for (const text of ['lost 1', 'lost 2', 'lost 3']) add(text, 1, 'loss');
    for (const text of range(1, 25)) add(text, 100);
    assert.deepEqual(kept().slice(0, 4), ['lost 1', 'lost 2', 'lost 3', '1']);
    for (const text of range(101, 160)) add(text, 200, 'loss');
    assert.deepEqual(kept(), ['1', ...range(6, 25), '101', ...range(111, 160)]);
  });

  it('stay in order when the clock is set back', () => {
    const { add, kept } = history();
    add('earlier', 9);
    add('later', 2);
    assert.deepEqual(kept(), ['earlier', 'later']);
  });

  it('are told from those of files with like names, however long or odd', () => {
    const folder = folderWith();
    const long = [60, 61, 120].map((length) => `${'é'.repeat(length)}.vmu`).concat(`${'🎮'.repeat(61)}.vmu`);
    const names = ['a.vmu', 'a.s', 'a', 'a.b.vmu', '.a', 'a (1)+.vmu', ...long];
    const files = names.map((name) => history(name, folder));
    files.forEach(({ add }, index) => add(names[index]));
    assert.deepEqual(
      files.flatMap(({ kept }) => kept()),
      names,
    );
  });

  it('include the first file that an output replaced, however often it is written again', () => {
    const { add, kept } = history('a.bin');
    add('theirs', 1, 'output');
    for (const text of range(1, 30)) add(text, 100, 'output');
    assert.deepEqual(kept(), ['theirs', '1', ...range(11, 30)]);
  });

  it("take at most 32 MB of a folder for outputs, which push out no other kind, nor another file's small copy", () => {
    const folder = folderWith();
    const [card, source, small, sound] = ['a.vmu', 'a.s', 'a.bin', 'a.wav'].map((name) => history(name, folder));
    card.add('100 MB card');
    source.add('100 MB source', 1, 'loss');
    small.add('1 MB', 1, 'output');
    for (const take of range(1, 9)) sound.add(`${take}: 10 MB`, 2, 'output');
    assert.deepEqual(sound.kept(), ['1: 10 MB', '8: 10 MB', '9: 10 MB']);
    sound.add('500 MB', 3, 'output');
    assert.deepEqual(sound.kept(), ['1: 10 MB', '8: 10 MB', '9: 10 MB', '500 MB']);
    small.add('next', 4, 'output');
    assert.deepEqual(
      [card, source, small, sound].map(({ kept }) => kept()),
      [['100 MB card'], ['100 MB source'], ['1 MB', 'next'], ['1: 10 MB', '8: 10 MB', '9: 10 MB']],
    );
  });

  it('include those that version 0.1 made, and never count those of a long name, which may be of another file', () => {
    const long = 'x'.repeat(60);
    const folder = folderWith({
      '.pocket-backups/a.2019-05-01T101500.000Z.0123abcd.vmu': 'saved',
      '.pocket-backups/a.2019-05-02T101500.000Z.4567abcd.loss.vmu': 'lost',
      [`.pocket-backups/${long}.2019-05-01T101500.000Z.0123abcd.vmu`]: 'shared',
    });
    assert.deepEqual(history('a.vmu', folder).kept(), ['saved', 'lost']);
    const { add, kept } = history(`${long}.vmu`, folder);
    for (const text of range(1, 30)) add(text);
    assert.deepEqual(kept(), ['shared', '1', ...range(11, 30)]);
    assert.deepEqual(history(`${long}y.vmu`, folder).kept(), ['shared']);
  });

  onPosix('are no more readable than the file', () => {
    const { add, path } = history();
    add('one');
    chmodSync(path, 0o600);
    assert.equal(statSync(add('two').path).mode & 0o777, 0o600);
  });
});
