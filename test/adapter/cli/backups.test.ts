import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blank, cardWith, extracted, game, reversedInFours, save } from '../../chips/vms/formats/samples';
import { CLI, type Files } from '../../support/files';
import { backupsIn, countOn, namedIn, namesOn, visits } from '../../support/visits';
import { onPosix, shell } from './command';

function project(files: Files = {}) {
  const place = shell({ 'main.s': visits(), ...files });
  const said = (line: string) => place.exits(0, line).stderr;
  const play = (card = 'main.vmu') => {
    const { stdout, stderr } = place.exits(0, `run main.s -s 0.5 --card ${card} --json --dump ram1`);
    return { visits: parseInt(JSON.parse(stdout).memory.ram1.slice(0x20, 0x22), 16), said: stderr };
  };
  const edit = (options: Parameters<typeof visits>[0]) => writeFileSync(join(place.folder, 'main.s'), visits(options));
  return { ...place, said, play, edit, backups: () => backupsIn(place.folder) };
}

let playedTwice: Uint8Array;
const played = (files: Files = {}) => project({ 'main.vmu': playedTwice, ...files });

describe('backups', () => {
  before(() => {
    const { play, bytes } = project();
    assert.deepEqual([play().said, play().said], ['', '']);
    playedTwice = bytes('main.vmu');
  });

  it('copy a card before a save, in silence, to a folder that git ignores', () => {
    const { play, backups, text } = played();
    assert.deepEqual(play(), { visits: 3, said: '' });
    assert.deepEqual([backups(), text('.pocket-backups/.gitignore')], [[playedTwice], '*\n']);
  });

  for (const line of [
    'build main.s -o main.vmu',
    'build main.s -o main.vmu --format vms --force',
    'card rm main.vmu MAIN',
    'card format main.vmu --force',
    'card convert other.vmu -o main.vmu',
    'run main.s -s 0.1 --card main.vmu --replace-game',
  ]) {
    it(`hold the played card after: ${line}`, () => {
      assert.deepEqual(namedIn(played({ 'other.vmu': cardWith({ 'main.vms': game(3) }) }).said(line)), playedTwice);
    });
  }

  it('hold a source, a save or a text that an output replaces, with a warning', () => {
    const files = { 'notes.s': '; mine\n', 'todo.txt': 'Draw a boss\n', 'save.vms': save(2), 'got.vms': game(3) };
    const { said } = played({ ...files, 'game.vms': game(3) });
    const textIn = (line: string) => Buffer.from(namedIn(said(line))).toString();
    assert.equal(textIn('run main.vmu -s 0.1 --save-state notes.s'), files['notes.s']);
    assert.equal(textIn('build main.s -o todo.txt'), files['todo.txt']);
    assert.deepEqual(namedIn(said('build main.s -o save.vms')), files['save.vms']);
    assert.deepEqual(namedIn(said('card extract main.vmu MAIN -o got.vms')), files['got.vms']);
    assert.equal(textIn('disasm game.vms -o main.s'), visits());
  });

  it('hold any binary that an output replaces, however small, repetitive or like the output', () => {
    const files = {
      'small.bin': Uint8Array.from({ length: 60 }, (_, at) => at * 7),
      'level.bin': new Uint8Array(900).fill(1),
      'dump.vms': game(64),
    };
    const { ok, bytes, backups } = played(files);
    ok('card extract main.vmu MAIN -o played.vms');
    const names = ['dump.vms', 'level.bin', 'played.vms', 'small.bin'];
    const before = names.map(bytes);
    for (const name of names) ok(`build main.s -o ${name}`);
    assert.deepEqual(backups(), before);
  });

  it('are made in silence of earlier outputs that differ, and not of those that are the same', () => {
    const { said, edit, backups, bytes } = project();
    const lines = [
      'build main.s -l a.lst -o a.vms',
      'run main.s -s 0.1 --clock 2020-01-01T00:00:00 --png b.png --profile a.prof --save-state a.st',
    ];
    for (const line of lines) assert.equal(said(line), '');
    const first = ['a.lst', 'a.prof', 'a.st', 'a.vms'].map(bytes);
    edit({ code: 'nop' });
    for (const line of [...lines, ...lines]) assert.equal(said(line), '');
    assert.deepEqual(new Set(backups()), new Set(first));
  });

  it('keep the notes in a listing and in a trace', () => {
    for (const line of ['build main.s -l out.txt', 'run main.s -s 0.01 --trace out.txt']) {
      const { ok, text, folder, backups } = project();
      ok(line);
      const annotated = text('out.txt').replace('jmpf start', '$& ; why?');
      writeFileSync(join(folder, 'out.txt'), annotated);
      ok(line);
      assert.deepEqual(
        backups().map((bytes) => Buffer.from(bytes).toString()),
        [annotated],
      );
    }
  });

  it('go beside the file when their folder cannot be made', () => {
    const { said, json } = played({ '.pocket-backups': 'a file' });
    assert.deepEqual(namedIn(said('card rm main.vmu MAIN')), playedTwice);
    assert.deepEqual(json('card restore main.vmu')[0].files, ['MAIN']);
  });

  it('are listed and put back by card restore, which can itself be undone', () => {
    const { ok, said, json, exits, bytes, folder } = played({ 'one.vms': save(2) });
    assert.equal(ok('card restore main.vmu'), '0 backups.\n');
    assert.equal(said('card add main.vmu one.vms'), '');
    ok('card rm main.vmu MAIN');
    assert.match(
      ok('card restore main.vmu'),
      /1 {2}\d{4}-\d\d-\d\d [\d:]{8}, before a loss: MAIN, ONE\n.*\n {2}2 .*\d: MAIN\n/,
    );
    const [, { path }] = json('card restore main.vmu');
    assert.deepEqual(namesOn(namedIn(said('card restore main.vmu 2'))), ['ONE']);
    assert.deepEqual(bytes('main.vmu'), playedTwice);
    rmSync(join(folder, 'main.vmu'));
    ok('card restore main.vmu', path);
    assert.deepEqual(bytes('main.vmu'), playedTwice);
    assert.match(exits(1, 'card restore main.vmu 9').stderr, /has no backup '9'/);
  });

  describe('at a rebuild', () => {
    it('hold the saves that the new build cannot keep', () => {
      const { play, edit } = played();
      edit({ data: '.org $400\nmagic: .byte 1,0\ncount: .byte 0' });
      const { visits, said } = play();
      assert.deepEqual([visits, countOn(namedIn(said))], [1, 2]);
    });

    it('are not needed when saves follow a label in the middle of its page', () => {
      const { play, edit } = played();
      edit({ data: '.org $402\ncount: .byte 0' });
      assert.equal(play().visits, 3);
      edit({ data: '.org $482\ncount: .byte 0' });
      const { visits, said } = play();
      assert.equal(visits, 4);
      assert.match(said, /keeping its 1 saved page, moved along with 'count'\n$/);
    });

    it('hold the saves when a label has moved inside their page, which is not called keeping', () => {
      const { play, edit } = played();
      edit({ data: '.org $400\nmagic: .byte 0,0,0\ncount: .byte 0' });
      const { said } = play();
      assert.equal(countOn(namedIn(said)), 2);
      assert.match(said, /a guess/);
      assert.doesNotMatch(said, /keeping/);
    });

    it('hold a card with no record, while the new artwork runs', () => {
      const data = (art: number) => `.org $380\nart: .byte ${art}\n.org $402\ncount: .byte 0`;
      const { ok, play, edit, bytes } = project();
      edit({ data: data(1) });
      ok('build main.s -o main.vmu');
      edit({ data: data(2) });
      const { said } = play();
      assert.match(said, /a guess/);
      assert.deepEqual(
        [namedIn(said), bytes('main.vmu')].map((card) => extracted(card, 'MAIN')[0x380]),
        [1, 2],
      );
    });
  });
});

describe("a program's own card", () => {
  it('keeps its saves under a new title, gives way to `card`, and is ignored where there can be none', () => {
    const { ok, edit, folder } = project({ 'other.vmu': blank(), 'toy.s': '; pocket: machine=sm5m2\n nop\n' });
    const counts = (count: number, more = '') =>
      ok(`run main.s -s 0.5 --own-card own.vmu --expect visits==${count} ${more}`);
    counts(1);
    edit({ data: '.org $200\n.text 16 "A title"\n.org $400\nmagic: .byte 0,0\ncount: .byte 0' });
    counts(2);
    counts(1, '--card other.vmu');
    for (const program of ['toy.s', 'other.vmu']) ok(`run ${program} -s 0.1 --own-card unused.vmu`);
    assert(!existsSync(join(folder, 'unused.vmu')));
  });
});

describe('cards as other emulators leave them', () => {
  const ZEROS = new Uint8Array(131072);

  it('start blank when they are all zeros', () => {
    const { play, ok, said, bytes } = project({
      'a.bin': ZEROS,
      'b.bin': ZEROS,
      'c.bin': ZEROS,
      noise: game(2).fill(0x80),
    });
    assert.deepEqual([play('a.bin'), play('a.bin').visits], [{ visits: 1, said: '' }, 2]);
    assert.equal(ok('card ls b.bin'), '0 files; 200 blocks free.\n');
    assert.equal(said('card add b.bin noise --type data') + said('card format c.bin'), '');
    assert.deepEqual(namesOn(bytes('b.bin')), ['NOISE']);
  });

  it('stay cards under build, in their own byte order', () => {
    const { ok, bytes } = project({ 'vmu_save_A1.bin': blank(), 'zeros.bin': ZEROS, nexus: reversedInFours(blank()) });
    for (const name of ['vmu_save_A1.bin', 'zeros.bin', 'nexus']) {
      assert.match(ok(`build main.s -o ${name}`), /a card image/);
      assert.deepEqual(namesOn(bytes(name)), ['MAIN']);
    }
    assert.deepEqual([...bytes('nexus').subarray(0, 4)], [0, 0x80, 0x02, 0x21]);
    ok('build main.s -o x.vmd');
    assert.deepEqual(namesOn(bytes('x.vmd')), ['X']);
    assert.match(ok('build main.s -o new.bin'), /bytes, the bare game; --format/);
  });

  onPosix('are found through a link with .. in a linked folder', () => {
    const { folder, play, bytes } = project({ 'deep/er/keep': '' });
    symlinkSync('deep/er', join(folder, 'short'));
    symlinkSync('../real.vmu', join(folder, 'deep/er/link.vmu'));
    assert.deepEqual([play('short/link.vmu').visits, play('short/link.vmu').visits], [1, 2]);
    assert.deepEqual([countOn(bytes('deep/real.vmu')), existsSync(join(folder, 'real.vmu'))], [2, false]);
    assert.equal(countOn(backupsIn(join(folder, 'deep'))[0]), 1);
  });

  /** Plays once, with the first renames onto the card failing as they do under a scanner on Windows. */
  function playLocked(failures: number) {
    const place = project({ 'main.vmu': blank() });
    const scanner = `const fs = require('fs'), rename = fs.renameSync; let left = ${failures};
      fs.renameSync = (from, to) => {
        if (to.endsWith('main.vmu') && left-- > 0) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
        rename(from, to);
      };`;
    mkdirSync(join(place.folder, 'tools'));
    writeFileSync(join(place.folder, 'tools/scanner.cjs'), scanner);
    const words = ['-r', './tools/scanner.cjs', CLI, ...'run main.s -s 0.5 --card main.vmu'.split(' ')];
    return { ...place, ...spawnSync(process.execPath, words, { cwd: place.folder, encoding: 'utf8' }) };
  }

  it('are written once a brief lock has passed', () => {
    const { status, stderr, bytes } = playLocked(3);
    assert.deepEqual([status, stderr, countOn(bytes('main.vmu'))], [0, '', 1]);
  });

  it('are saved beside a lock that does not pass', () => {
    const { stderr, bytes, folder } = playLocked(Infinity);
    assert.match(stderr, /another program has it locked; saving to .*main\.conflict-1\.vmu instead/);
    assert.deepEqual([bytes('main.vmu'), countOn(bytes('main.conflict-1.vmu'))], [blank(), 1]);
    assert.equal(readdirSync(folder).length, 5);
  });
});
