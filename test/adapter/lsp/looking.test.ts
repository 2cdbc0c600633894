import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { cardWith, extracted, save } from '../../chips/vms/formats/samples';
import { TestEditor } from '../../support/test-editor';
import { namesOn } from '../../support/visits';

const ART = `; pocket: machine=vms
        .include sprite "dot.png"
one:    .byte %10000000,%00000001
        .byte %01000000,%00000010 ; a comment
two:    .byte %11111111,%11111111
mask:   .byte %00001111
`;
const FILES = { 'main.s': ART, 'dot.png': encode({ width: 2, height: 1, channels: 1, data: Uint8Array.of(0, 255) }) };

async function hover(line: number, character: number, capabilities?: object) {
  const editor = await TestEditor.with(FILES, undefined, capabilities);
  const params = { textDocument: { uri: editor.uriOf('main.s') }, position: { line, character } };
  return (await editor.connection.sendRequest('textDocument/hover', params))?.contents.value ?? '';
}

describe('pictures on hover', () => {
  it('show an included image, enlarged', async () => {
    const [, data] = /^!\[picture\]\(data:image\/png;base64,(.*)\)\n\n2 × 1$/.exec(await hover(1, 27))!;
    const { width, height, data: pixels } = decode(Buffer.from(data, 'base64'));
    assert.deepEqual([width, height, pixels[11 * 3], pixels[12 * 3]], [24, 12, 0, 255]);
  });

  it('show the rows of bits under one label, as text where there is no Markdown', async () => {
    assert.match(await hover(3, 10, {}), /^▀▄ {12}▄▀\n16 × 2\n/);
    assert.match(await hover(4, 10, {}), /^▀{16}\n16 × 1\n/);
    assert.doesNotMatch(await hover(5, 18), /×/);
  });
});

describe("the card editor's request", () => {
  const iconed = save(3);
  // Two frames, ten video frames apart. Colour 1 is opaque red, and the second frame's first pixel has it.
  iconed.set([2, 0, 10, 0], 0x40);
  iconed.set([0, 0, 0x00, 0xff], 0x60);
  iconed.set([0x10], 0x280);
  const files = { 'a.vmu': cardWith({ 'one.vms': iconed }), 'two.vms': save(2), 'cut.vmu': new Uint8Array(130066) };

  async function editorOn(name: string) {
    const editor = await TestEditor.with(files);
    const path = (file: string) => join(editor.folder, file);
    const act = (action: object) => editor.connection.sendRequest('pocket/card', { path: path(name), action });
    return { act, path, names: () => namesOn(readFileSync(path(name))) };
  }

  it('gives each file its icon and its blocks', async () => {
    const { view } = await (await editorOn('a.vmu')).act({ verb: 'look' });
    const { frames, frameMilliseconds } = view.files[0].icon;
    assert.deepEqual([frames.length, frameMilliseconds], [2, 167]);
    assert.deepEqual([...Buffer.from(frames[1], 'base64').subarray(0, 8)], [255, 0, 0, 255, 0, 0, 0, 0]);
    assert.deepEqual(view.blocks.slice(196, 201), ['free', 0, 0, 0, 'system']);
  });

  it('changes the card, with backups that it can restore', async () => {
    const { act, path, names } = await editorOn('a.vmu');
    await act({ verb: 'add', files: [path('two.vms')] });
    const { lines, view } = await act({ verb: 'remove', name: 'ONE' });
    assert.match(
      lines.join('\n'),
      /^Warning: a\.vmu no longer holds ONE; the earlier card is in \.pocket-backups.*\nRemoved ONE; 198 blocks free\./,
    );
    await act({ verb: 'restore', backup: view.backups[0].path });
    assert.deepEqual(names(), ['ONE', 'TWO']);
    await assert.rejects(act({ verb: 'remove', name: 'NONE' }), /no file named 'NONE'/);
  });

  it('replaces a file of the same name, and can restore the earlier one', async () => {
    const { act, path } = await editorOn('a.vmu');
    const before = readFileSync(path('a.vmu'));
    writeFileSync(path('one.vms'), save(5, 9));
    const { lines, view } = await act({ verb: 'add', files: [path('one.vms'), path('two.vms')] });
    assert.equal(lines.at(-1), 'Added TWO and replaced ONE; 193 blocks free.');
    assert.deepEqual(extracted(readFileSync(path('a.vmu')), 'ONE'), save(5, 9));
    await act({ verb: 'restore', backup: view.backups[0].path });
    assert.deepEqual(readFileSync(path('a.vmu')), before);
  });

  it('can undo each of several replacements in a row', async () => {
    const { act, path } = await editorOn('a.vmu');
    const cards = [];
    for (const seed of [5, 6, 7]) {
      cards.unshift(readFileSync(path('a.vmu')));
      writeFileSync(path('one.vms'), save(3, seed));
      await act({ verb: 'add', files: [path('one.vms')] });
    }
    const { view } = await act({ verb: 'look' });
    assert.deepEqual(
      view.backups.map((backup: { path: string }) => readFileSync(backup.path)),
      cards,
    );
  });

  it('shows a single save, which it will not change, and says what is wrong with a damaged card', async () => {
    const single = await editorOn('two.vms');
    const { view } = await single.act({ verb: 'look' });
    assert.deepEqual([view.isCard, view.files[0].name, view.files[0].description], [false, 'TWO', 'Saved by a test']);
    await assert.rejects(single.act({ verb: 'remove', name: 'TWO' }), /not a card image/);
    assert.match((await (await editorOn('cut.vmu')).act({ verb: 'look' })).view.problem, /130066 bytes/);
  });
});
