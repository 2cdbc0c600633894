import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CancellationTokenSource, type CodeAction, type SymbolInformation } from 'vscode-languageserver';
import { TestEditor } from '../../support/test-editor';

describe('quick fixes', () => {
  it('are offered on the line of a slip', async () => {
    const editor = await TestEditor.with({ 'main.s': '; pocket: machine=vms\n .org$280\n nop\n' });
    await editor.type('main.s');
    const on = (line: number) =>
      editor.ask<CodeAction[]>('codeAction', 'main.s', undefined, {
        range: { start: { line, character: 0 }, end: { line, character: 0 } },
        context: { diagnostics: [] },
      });
    const [first] = await on(1);
    const range = { start: { line: 1, character: 1 }, end: { line: 1, character: 9 } };
    assert.deepEqual(
      [first.title, first.edit?.changes],
      ["Write '.org $280'", { [editor.uriOf('main.s')]: [{ range, newText: '.org $280' }] }],
    );
    assert.deepEqual(await on(2), []);
  });
});

describe('workspace symbols', () => {
  const files = Array.from({ length: 80 }, (_, index) => [
    [`game${index}/main.s`, ` .include "part.i"\n call part${index}\n`],
    [`game${index}/part.i`, `part${index}: ret\n`],
  ]);
  const search = async (editor: TestEditor, query: string) =>
    (await editor.connection.sendRequest<SymbolInformation[]>('workspace/symbol', { query })).map(({ name }) => name);

  it('come from every program, as it is now', async () => {
    const editor = await TestEditor.with(Object.fromEntries(files.flat()));
    assert.equal((await search(editor, 'part')).length, 80);
    writeFileSync(join(editor.folder, 'game79/part.i'), 'saved: ret\n');
    await editor.type('game3/part.i', 'typed: ret\n');
    assert.deepEqual((await search(editor, 'ed')).sort(), ['saved', 'typed']);
  });

  it('let other requests by, and can be cancelled', async () => {
    const editor = await TestEditor.with(Object.fromEntries(files.flat()));
    const source = new CancellationTokenSource();
    const searching = editor.connection.sendRequest('workspace/symbol', { query: 'part' }, source.token);
    const refused = assert.rejects(searching, /cancelled/);
    assert(await editor.ask('hover', 'game0/main.s', 'ca|ll'));
    source.cancel();
    await refused;
  });
});
