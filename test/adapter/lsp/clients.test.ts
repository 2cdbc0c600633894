// What editors other than VS Code rely on, and workspaces that hold more than our programs.
import assert from 'node:assert/strict';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as lsp from 'vscode-languageserver/node';
import { placeOf, TestEditor } from '../../support/test-editor';

const MAIN = ' .include "defs.i"\nstart: inc score\n.loop: br .loop\n';
const FILES = { 'main.s': MAIN, 'defs.i': 'score = $30 ; a*b, in `tens`\n' };

describe('any LSP client', () => {
  it('is answered only between initialize and shutdown', async () => {
    const { connection } = new TestEditor(FILES);
    const search = () => connection.sendRequest('workspace/symbol', { query: '' });
    await assert.rejects(search(), { code: -32002 });
    await connection.sendRequest('initialize', { processId: null, capabilities: {} });
    assert.deepEqual(await search(), []);
    await connection.sendRequest('shutdown');
    await assert.rejects(search(), { code: -32600 });
  });

  it('gets plain text and flat symbols unless it asks for more', async () => {
    const editor = await TestEditor.with(FILES, undefined, {});
    const hover = async (place: string) => (await editor.ask<lsp.Hover>('hover', 'main.s', place)).contents;
    assert.deepEqual(await hover('sc|ore'), {
      kind: 'plaintext',
      value: 'variable score = $30 (48)\n\na*b, in `tens`',
    });
    assert.match(((await hover('b|r')) as lsp.MarkupContent).value, /^Form \| Effect .* Cycles\nBR /im);
    const symbols = await editor.ask<lsp.SymbolInformation[]>('documentSymbol', 'main.s');
    assert.deepEqual(
      symbols.map(({ name, containerName, location }) => [name, containerName, placeOf(location)]),
      [
        ['start', undefined, 'main.s:2:1'],
        ['.loop', 'start', 'main.s:3:1'],
      ],
    );
  });

  it('need not say that a file has changed on disk', async () => {
    const editor = await TestEditor.with(FILES);
    const change = (text: string) => {
      writeFileSync(join(editor.folder, 'defs.i'), text);
      utimesSync(join(editor.folder, 'defs.i'), 1000, 1000);
    };
    await editor.type('main.s');
    change('\nscore = $30');
    assert.equal(placeOf(await editor.ask('definition', 'main.s', 'sc|ore')), 'defs.i:2:1');
    change('\n\nscore = $30');
    const { changes } = await editor.ask<lsp.WorkspaceEdit>('rename', 'main.s', 'sc|ore', { newName: 'points' });
    assert.equal(changes![editor.uriOf('defs.i')][0].range.start.line, 2);
  });

  it('gets one note for a source of another CPU', async () => {
    const editor = await TestEditor.with({ 'boot.s': 'start:\n mov eax, 1\n xor ebx, ebx\n int 0x80\n' });
    const published = new Promise<lsp.PublishDiagnosticsParams>((resolve) =>
      editor.connection.onNotification('textDocument/publishDiagnostics', resolve),
    );
    void editor.type('boot.s');
    const { diagnostics } = await published;
    assert.deepEqual(
      diagnostics.map(({ severity }) => severity),
      [3],
    );
    assert.match(diagnostics[0].message as string, /assembly for x86/);
  });

  it('is told when a workspace is too large to search, and its open files still find their programs', async () => {
    const editor = await TestEditor.with({ 'z/game/main.s': MAIN, 'z/game/defs.i': 'score = start' });
    for (let index = 0; index < 2000; index++) mkdirSync(join(editor.folder, `a${index}`));
    const messages: string[] = [];
    editor.connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
    assert.deepEqual(await editor.type('z/game/defs.i', 'score = start & $7f'), []);
    assert.equal(messages.length, 1);
    assert.match(messages[0], /only 2000 folders/);
  });
});
