import assert from 'node:assert/strict';
import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { Backups } from '../../../adapter/host/saving/backups';
import { folderWith } from '../../support/files';
import { onPosix } from '../cli/command';

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

function history(name = 'a.vmu', folder = folderWith()) {
  const path = join(folder, name);
  let now = 0;
  const backups = new Backups(new FileHost({ ...NODE, now: () => now }), path);
  const add = (text: string, day = 1, isBeforeLoss = false) => {
    now = new Date(2020, 0, day, 12).getTime();
    writeFileSync(path, text);
    return backups.add(Buffer.from(text), isBeforeLoss);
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
    for (const text of ['lost 1', 'lost 2', 'lost 3']) add(text, 1, true);
    for (const text of range(1, 25)) add(text, 100);
    assert.deepEqual(kept().slice(0, 4), ['lost 1', 'lost 2', 'lost 3', '1']);
    for (const text of range(101, 160)) add(text, 200, true);
    assert.deepEqual(kept(), [...range(6, 25), '101', ...range(111, 160)]);
  });

  it('stay in order when the clock is set back', () => {
    const { add, kept } = history();
    add('earlier', 9);
    add('later', 2);
    assert.deepEqual(kept(), ['earlier', 'later']);
  });

  it('are told from those of files with like names, however long or odd', () => {
    const folder = folderWith();
    const names = ['a.vmu', 'a.s', 'a', 'a.b.vmu', '.a', 'a (1)+.vmu', `${'é'.repeat(120)}.vmu`];
    const files = names.map((name) => history(name, folder));
    files.forEach(({ add }, index) => add(names[index]));
    assert.deepEqual(
      files.flatMap(({ kept }) => kept()),
      names,
    );
  });

  onPosix('are no more readable than the file', () => {
    const { add, path } = history();
    add('one');
    chmodSync(path, 0o600);
    assert.equal(statSync(add('two').path).mode & 0o777, 0o600);
  });
});
