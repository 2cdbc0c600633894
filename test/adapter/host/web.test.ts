// The browser's side of the host, over a file system that answers late.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setImmediate as later } from 'node:timers/promises';
import { serveClient } from '../../../adapter/dap/server';
import { StreamChannel } from '../../../adapter/host/node/stream-channel';
import { NODE } from '../../../adapter/host/node/system';
import { StorageKeeper } from '../../../adapter/host/saving/keeper';
import { GuardedHost } from '../../../adapter/host/saving/write';
import { WEB_PATHS } from '../../../adapter/host/web/paths';
import type { Remote } from '../../../adapter/host/web/remote-files';
import { webSystem } from '../../../adapter/host/web/system';
import { driveImageOf } from '../../../core/chips/sc62015/devices/drive';
import { KeptFolder } from '../../../core/chips/sc62015/formats/kept-folder';
import { filesUnder } from '../../../scripts/web-bundles.mjs';
import { ROOT } from '../../support/files';
import { TestClient } from '../../support/test-client';
import { countOn, visits } from '../../support/visits';

const SITE = 'https://site/pocket';

function browserWith(texts: Record<string, string>) {
  const files = new Map<string, Uint8Array>(Object.entries(texts).map(([path, text]) => [path, Buffer.from(text)]));
  const changes: string[] = [];
  const under = (folder: string) => [...files.keys()].filter((path) => WEB_PATHS.folderOf(path) === folder);
  const calls = {
    stat: (path: string) =>
      files.has(path) || under(path).length > 0
        ? { kind: files.has(path) ? 'file' : 'folder', size: 1, modified: 1 }
        : undefined,
    list: (folder: string) =>
      under(folder).map((path) => ({ name: WEB_PATHS.nameOf(path), isFolder: false, isFile: true })),
    read: (path: string) => files.get(path) ?? assert.fail('there is no such file or folder'),
    checkWritable: () => undefined,
    replace: (path: string, content: Uint8Array) => void (files.set(path, content), changes.push(path)),
    append: (path: string, content: Uint8Array) => calls.replace(path, Buffer.concat([calls.read(path), content])),
    copy: (from: string, to: string) => calls.replace(to, calls.read(from)),
    makeFolder: () => undefined,
    remove: (path: string) => void files.delete(path),
  };
  const remote = (name: keyof typeof calls, ...args: [never, never]) => later().then(() => calls[name](...args));
  const system = webSystem(remote as Remote, 'tmp:/my game', {
    folder: SITE,
    shipped: filesUnder(join(ROOT, 'core/chips')),
    read: (path) => (path.includes('/dist/') ? undefined : readFileSync(join(ROOT, path.slice(SITE.length)))),
  });
  // An open message port would keep the tests from ending.
  return { system: { ...system, soon: NODE.soon }, files, changes, calls };
}

describe('paths in a browser', () => {
  it('keep their file system, and escape nothing but in a URI', () => {
    const { resolve, folderOf, nameOf, toUri, fromUri } = WEB_PATHS;
    const folder = 'vscode-vfs://github/me/100% #1';
    assert.equal(resolve(folder, 'lib\\..\\a b.s'), `${folder}/a b.s`);
    assert.equal(resolve(folder, '//me/x.s'), 'vscode-vfs://github/me/x.s');
    assert.equal(resolve(folder, 'tmp:/x.s'), 'tmp:/x.s');
    assert.deepEqual([folderOf('tmp:/a.s'), folderOf('tmp:/'), nameOf(folder)], ['tmp:/', 'tmp:/', '100% #1']);
    assert.equal(toUri(folder), 'vscode-vfs://github/me/100%25%20%231');
    assert.equal(fromUri(toUri(folder)), folder);
    assert.deepEqual(
      [fromUri('file:///a/b.s'), resolve('\\a', 'b.s'), fromUri('untitled:One')],
      ['/a/b.s', '/a/b.s', undefined],
    );
  });
});

describe('files in a browser', () => {
  it('are changed once each, and in order, however often the work is started', async () => {
    const { system, files, changes } = browserWith({ 'tmp:/a.s': 'mine' });
    const [warning] = await system.withFiles(() => new GuardedHost(system).writeAll([['tmp:/a.s', 'new']]));
    assert.deepEqual(changes.slice(1), ['tmp:/.pocket-backups/.gitignore', 'tmp:/a.s']);
    assert.deepEqual([String(files.get(changes[0])), warning.endsWith(changes[0])], ['mine', true]);
  });

  it('can be a folder that a drive is kept in, with a backup of each file that goes', async () => {
    const { system, files } = browserWith({ 'tmp:/e/A': 'one', 'tmp:/e/B': 'two', 'tmp:/e/C': 'three' });
    const host = new GuardedHost(system);
    const folder = await system.withFiles(() => new KeptFolder('tmp:/e', 'tmp:/main.s', host));
    const keeper = new StorageKeeper(host, folder.storage(undefined!));
    const image = driveImageOf(
      Object.entries({ B: '2', C: '3', D: '4' }).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    );
    await system.withFiles(() => keeper.keep(image));
    const texts = [...files].map(
      ([path, bytes]) => path.replace(/^tmp:\/e\/|\.\d.*/g, '') + ` ${Buffer.from(bytes)}`.trimEnd(),
    );
    const backups = ['.gitignore *', 'A one', 'B two', 'C three'].map((text) => `.pocket-backups/${text}`);
    assert.deepEqual(texts.sort(), [...backups, 'B 2', 'C 3', 'D 4']);
  });

  it('are left alone when no backup can be made', async () => {
    const { system, files, calls } = browserWith({ 'tmp:/a.s': 'mine' });
    calls.copy = () => assert.fail('the quota is used up');
    const writing = system.withFiles(() => new GuardedHost(system).writeAll([['tmp:/a.s', 'new']]));
    await assert.rejects(writing, /cannot write tmp:\/a\.s: the quota is used up/);
    assert.equal(String(files.get('tmp:/a.s')), 'mine');
  });

  it('are read afresh, unless the work trusts what was read', async () => {
    const { system, files } = browserWith({ 'tmp:/a.s': 'one' });
    const read = (trusted?: number) =>
      system.withFiles(() => new GuardedHost(system).readText('tmp:/a.s').text, trusted);
    await read();
    files.set('tmp:/a.s', Buffer.from('two'));
    assert.deepEqual([await read(Infinity), await read()], ['one', 'two']);
  });

  it('grow in order, with no waiting', async () => {
    const { system, files } = browserWith({ 'tmp:/log': '' });
    for (const part of 'abc') system.files.append('tmp:/log', Buffer.from(part));
    await later();
    system.files.append('tmp:/log', Buffer.from('d'));
    await system.withFiles(() => undefined);
    assert.equal(String(files.get('tmp:/log')), 'abcd');
  });

  it('serve a whole debug session, with includes in the wrong case, the BIOS and a card', async () => {
    const { system, files } = browserWith({
      'tmp:/my game/main.s': '.include "Visits.I"',
      'tmp:/my game/visits.i': visits(),
    });
    const line =
      visits()
        .split('\n')
        .findIndex((text) => text.includes('call write')) + 1;
    const [requests, replies] = [new PassThrough(), new PassThrough()];
    serveClient(new StreamChannel(requests, replies), system, () => undefined);
    const client = new TestClient([replies, requests]);
    const source = { path: 'tmp:/my%20game/visits.i' };
    const configure = () => client.ask('setBreakpoints', { source, breakpoints: [{ line }] });
    await client.until(() =>
      client.begin('', { launch: { program: 'main.s', cwd: undefined, card: 'a.vmu' }, configure }),
    );
    for (const command of ['stepIn', 'stepIn']) await client.go(command);
    const [inRom, ...callers] = (await client.stack()).map((frame) => frame.source?.path);
    assert.deepEqual([inRom, callers.at(-1)], [`${SITE}/core/chips/vms/bios/main.s`, source.path]);
    for (const command of ['stepOut', 'stepOut']) await client.go(command);
    await client.ask('disconnect');
    assert.equal(countOn(files.get('tmp:/my game/a.vmu')!), 1);
  });
});
