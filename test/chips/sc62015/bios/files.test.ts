import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { StorageKeeper } from '../../../../adapter/host/saving/keeper';
import { driveNameOf, hostNameOf } from '../../../../core/chips/sc62015/formats/file-names';
import { onPosix, shell } from '../../../adapter/cli/command';
import { folderWith, type Files } from '../../../support/files';
import { TestClient } from '../../../support/test-client';
import { host, lines, pocket, registers } from '../support';

const BUFFER = 0xbf000;
let labels = 0;
/** Puts a text in the code, and its address in a register. */
const text = (register: string, content: string) =>
  `mv ${register},text${++labels} | jr past${labels} | text${labels}: db '${content}',0 | past${labels}: nop`;
const call = (command: number, a = 0) => `mv a,${a} | mv il,${command} | callf $fffe4`;
const named = (command: number, name: string, a = 0) => `${text('x', name)} | ${call(command, a)}`;
const create = (name: string, attributes = 0) => named(0, name, attributes);
const open = (name: string, mode = 1) => named(1, name, mode);
const write = (content: string) => `${text('x', content)} | mv y,${content.length} | ${call(4)}`;
const read = (count: number, rule = 1) => `mv x,${BUFFER} | mv y,${count} | ${call(3, rule)}`;
const seek = (distance: number, from: number) => `mvp ($da),${distance} | ${call(9, from)}`;
const rename = (from: string, to: string) => `${text('y', to)} | ${named(0x0d, from)}`;
const find = (pattern: string, a = 0, entry = 0) => `mvw ($d4),${entry} | mv y,${BUFFER} | ${named(0x0c, pattern, a)}`;
const CLOSE = call(2);
const A = 'E:A       .TXT';

function run(steps: string[], files: Files = { 'a.txt': 'HELLO\x1aREST' }, drive = folderWith(files)) {
  const unit = pocket(steps.join(' | '), '', { drive }).runTo('done');
  const { storage } = unit.launched.units[0];
  const contentsOf = (folder: string) =>
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
      .map(({ name }) => [name, readFileSync(join(folder, name), 'latin1')]);
  return {
    unit,
    error: unit.register('F') & 1 ? unit.register('A') : 0,
    buffer: (length = unit.register('Y')) => String.fromCharCode(...unit.memory('memory', BUFFER, length)),
    kept() {
      new StorageKeeper(host, storage!).keep(storage!.image());
      return Object.fromEntries(contentsOf(drive));
    },
    backups: () => contentsOf(join(drive, '.pocket-backups')).map(([, content]) => content),
  };
}

describe('PC-E500 ROM: files', () => {
  it('takes a name in each way that programs write it, and in any case', () => {
    for (const name of [A, 'e:    a       .txt ', 'E:A       ?TXT', 'E:A.TXT']) {
      assert.equal(run([open(name), read(5)]).buffer(), 'HELLO', name);
    }
  });

  it('reads by either end rule', () => {
    assert.equal(run([open(A), read(99)]).buffer(), 'HELLO\x1aREST');
    assert.equal(run([open(A), read(99, 0)]).buffer(), 'HELLO\x1a');
    assert.equal(run([open(A), read(99, 0), call(5)]).unit.register('BA'), 0x011a);
    assert.equal(run([open(A), call(8, 1), call(5, 1), call(5, 1)]).unit.register('BA'), 0x0145);
    assert.equal(run([open(A), seek(0, 2), call(5, 1)]).unit.register('B'), 0);
  });

  it('seeks, compares and describes', () => {
    assert.equal(run([open(A), seek(4, 0), seek(-3, 1), read(2)]).buffer(), 'EL');
    const compared = run([open(A), text('x', 'HELP'), 'mv y,4', call(7, 1)]);
    assert.deepEqual([compared.error, compared.unit.register('Y')], [0x0b, 3]);
    const { unit } = run([open(A, 3), read(2), call(0x0a)]);
    assert.deepEqual([registers(unit, 'BA'), unit.memory('internal', 0xda, 6)], [[0x8303], [2, 0, 0, 10, 0, 0]]);
    assert.equal(run([open(A), `mv x,${BUFFER}`, call(0x0a, 1)]).buffer(19), 'E:    a       .txt\x20');
    assert.equal(run([`mv y,${BUFFER}`, named(0x0b, A)]).buffer(8), '\x20\0\0\0\0\x0a\0\0');
    assert.deepEqual(run([named(0x0f, 'E:')]).unit.memory('internal', 0xda, 3), [0xf6, 0xff, 0x03]);
  });

  it('finds upwards and downwards, and hidden files only when asked', () => {
    const found = (...steps: string[]) => run(steps, { 'A.TXT': '', 'B.BAS': '', 'C.TXT': '' }).buffer(7)[6];
    const pattern = 'E:????????.TXT';
    assert.deepEqual(
      [find(pattern), find(pattern, 0, 1), find(pattern, 1, 999)].map((step) => found(step)),
      ['A', 'C', 'C'],
    );
    assert.deepEqual(
      [0, 0x80].map((a) => found(create(A, 2), find(pattern, a))),
      ['C', 'A'],
    );
  });

  it('gives each error its code', () => {
    const many = Array.from({ length: 14 }, (_, index) => create(`E:F${index}`));
    const failures: [number, ...string[]][] = [
      [0x01, open(A), seek(11, 0)],
      [0x01, open(A, 3), seek(-1, 1)],
      [0x01, call(0x11)],
      ...['E:', 'E:../NOTE .TXT', 'E:A\\B', 'E:C:X', 'E:..', 'E:.git', 'E:NUL'].map((name): [number, string] => [
        1,
        create(name),
      ]),
      [0x02, open('E:B')],
      [0x04, ...many],
      [0x05, create(A, 1), CLOSE, open(A, 2)],
      [0x06, open(A), CLOSE, read(1)],
      [0x06, open(A), call(0x10), read(1)],
      [0x07, open(A), write('X')],
      [0x08, open(A), open(A)],
      [0x08, open(A), named(0x0e, A)],
      [0x09, create('E:B'), rename('E:B', 'A       .TXT')],
      [0x0a, open('A.TXT')],
      [0x0c, open(A, 2), seek(0x40000, 0), write('X')],
    ];
    for (const [code, ...steps] of failures) assert.equal(run(steps).error, code, steps.join('\n'));
  });

  it("writes under the host's own spelling, moves the files behind, and backs up what was there", () => {
    const steps = [open(A, 3), seek(2, 0), write(''), seek(3, 0), write('Y'), call(6, 0x21), CLOSE];
    const { kept, backups } = run(steps, { 'a.txt': 'HELLO', 'B.TXT': 'other', 'a long name.txt': 'unseen' });
    assert.deepEqual(kept(), { 'a.txt': 'HE\0Y!', 'B.TXT': 'other', 'a long name.txt': 'unseen' });
    assert.deepEqual(backups(), ['HELLO']);
  });

  it('backs up what it renames and deletes, and shows no backup', () => {
    const drive = folderWith({ 'A.TXT': 'one', 'B.BAS': 'two', 'C.BAS': 'three' });
    const { kept, backups } = run([rename(A, 'Z'), named(0x0e, 'E:????????.BAS')], {}, drive);
    assert.deepEqual([kept(), backups().sort()], [{ Z: 'one' }, ['one', 'three', 'two']]);
    assert.equal(run([find('E:????????.???', 0x80, 1)], {}, drive).error, 2);
  });

  onPosix('neither reads nor writes through a link', () => {
    const outside = folderWith({ 'secret.txt': 'secret' });
    const drive = join(outside, 'drive');
    mkdirSync(drive);
    symlinkSync('../secret.txt', join(drive, 'A.TXT'));
    symlinkSync('../missing.txt', join(drive, 'B'));
    assert.equal(run([open(A)], {}, drive).error, 2);
    assert.throws(run([create(A), write('X'), create('E:B'), write('Y')], {}, drive).kept, /not a plain file/);
    assert.deepEqual(readdirSync(outside), ['drive', 'secret.txt']);
    assert.equal(readFileSync(join(outside, 'secret.txt'), 'utf8'), 'secret');
  });

  it('leaves alone a file that something else has changed, or that did not fit', () => {
    const drive = folderWith({ 'A.TXT': 'old', BIG: 'x'.repeat(300_000) });
    const { unit, kept } = run([named(0x0e, A), create('E:BIG'), write('X')], {}, drive);
    assert.match(unit.launched.units[0].warnings![0], /drive E: is without BIG: it holds 256 KB/);
    writeFileSync(join(drive, 'A.TXT'), 'new');
    assert.throws(kept, /A.TXT was changed by something else.*BIG.conflict-1 instead/);
    assert.deepEqual(
      [readFileSync(join(drive, 'A.TXT'), 'utf8'), readFileSync(join(drive, 'BIG')).length],
      ['new', 300_000],
    );
  });

  const sourceOf = (...steps: string[]) =>
    `; pocket: machine=pc-e500\n${lines(`org $be000 | pre_on | ${steps.join(' | ')} | done: jr done`)}\n`;

  it('never writes the program', () => {
    const source = sourceOf(`mv y,${BUFFER}`, named(0x0b, 'E:MAIN.S', 1), named(0x0e, 'E:MAIN.S'));
    const folder = shell({ 'main.s': source });
    assert.match(folder.exits(1, 'run main.s -s 1 --drive .').stderr, /main.s is the program/);
    assert.equal(folder.text('main.s'), source);
  });

  it('follows the latest moment of the timeline, and loses no file to a loaded state', async () => {
    const drive = folderWith({ 'A.TXT': 'old' });
    const [state, content] = [join(folderWith({}), 'state.json'), () => readFileSync(join(drive, 'A.TXT'), 'utf8')];
    const client = await TestClient.stoppedAtEntry(sourceOf(create(A), write('new'), CLOSE), { launch: { drive } });
    await client.console(`save state ${state}`);
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'done' }] });
    await client.trail('continue');
    await client.trail('reverseContinue');
    await client.until(() => client.console(`load ${state}`));
    await client.ask('disconnect', {});
    assert.equal(content(), 'new');
  });

  it('makes no name of any bytes that is not a plain name in the folder', () => {
    const bytes = fc.array(fc.oneof(fc.constantFrom(0x20, 0x2e, 0x2f, 0x5c, 0x41), fc.nat(255)), {
      minLength: 11,
      maxLength: 11,
    });
    const property = fc.property(bytes, (columns) => {
      const name = hostNameOf(Uint8Array.from(columns));
      const usual = driveNameOf(name);
      return (
        !usual || (/^[^./\\:\p{Cc}]+(\.[^./\\:\p{Cc}]+)?$/u.test(name) && hostNameOf(Uint8Array.from(usual)) === name)
      );
    });
    fc.assert(property, { seed: 500, numRuns: 3000 });
  });
});
