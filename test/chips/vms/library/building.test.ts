import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { CompletionItem, Location } from 'vscode-languageserver/node';
import { ROOT, type Files } from '../../../support/files';
import { TestClient } from '../../../support/test-client';
import { TestEditor } from '../../../support/test-editor';
import { build, HEADER, sourceOf } from './support';

const FOLDER = join(ROOT, 'core/chips/vms/library/pocket');
const EVERY_MACRO = sourceOf(
  ` frame_rate 20
.loop: pen 1, -2
 pen_from $10, $11
 draw picture
 draw_masked picture
 print "A;B, C\\nD"
 print_byte $10, 2
 print_word $10, 5
 beep NOTE_A5, 2+1
 play tune
 save_variables page, $10, 2
 load_variables page, $10, 2
 br .loop`,
  ` on_exit done
 on_sio1 done
picture: .byte 8, 1, 0, 0
tune: .byte NOTE_A5, 1
 tune_repeat tune
 flash_page page`,
);

const problems = (source: string, files: Files = {}) =>
  build(source, files).diagnostics.map(({ file, line, message }) => `${basename(file)}:${line}: ${message}`);

describe('building with the library', () => {
  it('gives the same bytes in every dialect, with no warning', () => {
    const builds = [undefined, 'waterbear', 'aslc86k', 'sega'].map((dialect) => build(EVERY_MACRO, {}, dialect));
    for (const { diagnostics, images } of builds) assert.deepEqual([diagnostics, images], [[], builds[0].images]);
  });

  it('leaves the dialect to the program’s own files', () => {
    assert.equal(build(`${HEADER}start\n .byte 010\nnothing macro\n endm`).dialect.name, 'aslc86k');
    assert.equal(build(`${HEADER}start:\n%macro nothing\n%end`).dialect.name, 'waterbear');
  });

  for (const part of readdirSync(FOLDER).filter((name) => name.endsWith('.s') && name !== 'font.s')) {
    it(`takes ${part} with only a header, and once however often it is included`, () => {
      const [once, twice] = [1, 2].map((times) =>
        build(`${HEADER}${` .include "pocket/${part}"\n`.repeat(times)}start:`),
      );
      assert.deepEqual([twice.diagnostics, twice.images], [[], once.images]);
    });
  }

  it('prefers the program’s own copy of a part, from the library’s other parts too', () => {
    const { symbols } = build(' .include "pocket/number.s"', { 'pocket/font.s': 'my_font: .byte 0' });
    assert(symbols.some(({ name }) => name === 'my_font'));
  });

  it('lists the program’s variables before the library’s', () => {
    const variables = build(sourceOf('lives = $10\n inc lives')).symbols.filter(({ kind }) => kind === 'variable');
    assert.deepEqual([variables[0].name, variables.slice(1).every(({ isLibrary }) => isLibrary)], ['lives', true]);
  });

  it('finds an icon beside the file that names it', () => {
    const icon = readFileSync(join(ROOT, 'examples/vms-game/icon.png'));
    const files = { 'art/top.s': ' .include "pocket/header.s"\n game_header "A", "Bb", "i.png"', 'art/i.png': icon };
    const { diagnostics, images } = build(' .include "art/top.s"\nstart:', files);
    assert.deepEqual([diagnostics, images[0].bytes.length], [[], 0x480]);
    assert.equal(String.fromCharCode(...images[0].bytes.subarray(0x200, 0x230)), 'A'.padEnd(16) + 'Bb'.padEnd(32));
  });

  const RANDOM = ' .include "pocket/random.s"';
  const SCREEN = ' .include "pocket/screen.s"';
  const SAVE = `${HEADER} .include "pocket/save.s"\nstart:`;
  for (const [source, problem] of [
    [`${RANDOM}\nRandom: ret`, "2: 'Random' is a name in pocket/random.s; give yours another"],
    [`random = $10\n${RANDOM}`, "1: 'random' is a name in pocket/random.s; give yours another"],
    [`${SCREEN}\npoint macro\n endm`, "2: 'point' is a name in pocket/common.s; give yours another"],
    [`${RANDOM}\nc = $10`, "2: pocket/random.s needs the built-in 'C'; give yours another name"],
    [
      `${RANDOM}\nlives = $7b\n inc lives`,
      "2: 'lives' shares its memory with 'random_seed' of pocket/random.s; keep clear of 60h to 7Bh",
    ],
    [` nop\n .include "pocket/header.s"\nstart:`, '2: pocket/header.s must come before all code and data'],
    [` .include "pocket/sound.s"`, '1: pocket/frame.s needs pocket/header.s and game_header above it'],
    [` .include "pocket/header.s"\n game_header "${'A'.repeat(17)}"\nstart:`, '2: this string has 17 bytes'],
    [`${SAVE} save_variables 0, $7b, 2`, '4: these variables must end below 7Ch'],
    [sourceOf('', ' on_t0l done'), '8: pocket/frame.s needs timer 0 for itself'],
    [sourceOf(' frame_rate 2'), '5: the timer can make from 3 to 572 frames a second'],
    [sourceOf(' frame_rate 1000+1000'), '5: the timer can make from 3 to 572 frames a second'],
    [`${SCREEN}\n print "A"`, '2: \'print\' is not an instruction, directive or macro; it is in "pocket/text.s"'],
    [`${SCREEN}\n callf Random`, '2: \'Random\' is not defined; it is in "pocket/random.s", which is not included'],
    [`${SCREEN}\n mov #NOTE_C6,b`, '2: \'NOTE_C6\' is not defined; it is in "pocket/sound.s"'],
    [`${SCREEN}\n callf pen`, "2: 'pen' is not defined; did you mean"],
    [' .refuse "not yet"', '1: not yet'],
  ]) {
    it(`says ${problem}`, () => assert.equal(problems(source)[0]?.slice(7, 7 + problem.length), problem));
  }

  it('lets a program name the registers again, or a variable of the library', () => {
    assert.deepEqual(problems(`c = $103\nseed = random_seed\n${RANDOM}\n inc seed`), []);
  });

  it('can be stepped into and out of, and over in one step', async () => {
    const body = ' callf random ; @call\n print "A" ; @print\n nop ; @after';
    const client = await TestClient.stoppedAt('call', sourceOf(body));
    assert.equal(await client.trail('stepIn stepOut next'), 'random.s print after');
  });

  it('shows an editor its files as parts of the program, and refuses to rename in them', async () => {
    const part = join(FOLDER, 'frame.s');
    for (const source of [sourceOf(''), ' nop']) {
      const editor = await TestEditor.with({ 'main.s': source });
      assert.deepEqual(await editor.type(relative(editor.folder, part)), []);
    }
    const editor = await TestEditor.with({ 'main.s': sourceOf('') });
    const uri = editor.uriOf(relative(editor.folder, part));
    const program = await editor.connection.sendRequest<{ uri: string }>('pocket/programOf', { uri });
    assert.equal(program.uri, editor.uriOf('main.s'));
    await assert.rejects(editor.ask('rename', 'main.s', 'next_|frame', { newName: 'wait' }), /is the library's/);
  });

  it('serves an editor paths, definitions and comments', async () => {
    const editor = await TestEditor.with({ 'main.s': sourceOf(' beep NOTE_A5, 1') });
    assert.deepEqual(await editor.type('main.s'), []);
    const labelsAt = async (place: string) =>
      (await editor.ask<CompletionItem[]>('completion', 'main.s', place)).map(({ label }) => label);
    assert((await labelsAt('"|pocket/all')).includes('pocket/'));
    assert((await labelsAt('"pocket/|all')).includes('sprite.s'));
    for (const [place, file] of [
      ['callf next_|frame', 'frame.s'],
      ['be|ep', 'sound.s'],
    ]) {
      const [{ uri }] = [await editor.ask<Location | Location[]>('definition', 'main.s', place)].flat();
      assert(uri.endsWith(`/library/pocket/${file}`), uri);
    }
    assert.match(JSON.stringify(await editor.ask('hover', 'main.s', 'callf next_|frame')), /Halts until/);
  });
});
