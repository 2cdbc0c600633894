import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CompletionItem, DocumentSymbol, FoldingRange, Hover, WorkspaceEdit } from 'vscode-languageserver';
import { TestEditor } from '../../support/test-editor';

const MODERN = readFileSync(join(__dirname, '../../asm/cases/modern.s'), 'utf8').replace(
  'mov #5,lives',
  'mov #5,enemies[0].y',
);

describe('structs, enums and .var in the editor', () => {
  const opened = async (files = {}) => {
    const editor = await TestEditor.with({ 'main.s': MODERN, ...files });
    assert.deepEqual(await editor.type('main.s'), []);
    return editor;
  };

  it('have hovers', async () => {
    const editor = await opened();
    const hover = async (place: string) => JSON.stringify((await editor.ask<Hover>('hover', 'main.s', place)).contents);
    assert.match(await hover('enemies[1].|y\n'), /field `Enemy.y s8`, 1 byte at offset 2/);
    assert.match(await hover('#-2,ene|mies'), /variable `enemies Enemy\[3\]`, 12 bytes/);
    assert.match(await hover('state Sta|te'), /enum `State`.*PLAYING/);
    assert.match(await hover('.re|pt 3'), /Repeats the lines up to/);
  });

  it('complete fields, types and directives', async () => {
    const editor = await opened();
    const labels = async (line: string) => {
      await editor.type('main.s', `${MODERN}${line}`);
      return (await editor.ask<CompletionItem[]>('completion', 'main.s', `.endr\n${line}|`)).map(({ label }) => label);
    };
    assert.deepEqual(await labels(' ld enemies[2].'), ['x', 'y', 'mood']);
    assert.deepEqual(await labels(' .byte State.'), ['TITLE', 'PLAYING', 'OVER']);
    assert.deepEqual((await labels(' .var boss ')).slice(0, 3), ['State', 'Enemy', 'u8']);
    assert((await labels(' .s')).includes('.struct'));
  });

  it('are renamed apart from their namesakes, in skipped branches too', async () => {
    const editor = await opened();
    const renamed = async (place: string) => {
      const { changes = {} } = await editor.ask<WorkspaceEdit>('rename', 'main.s', place, { newName: 'other' });
      return Object.values(changes)
        .flat()
        .map(({ range }) => range.start.line + 1);
    };
    assert.deepEqual(await renamed('.var |y s8'), [11, 14, 22, 28]);
    assert.deepEqual(await renamed('.enum |State'), [7, 18]);
    assert.deepEqual(await renamed('.var |state'), [18, 21]);
    assert.deepEqual(await renamed('.rept 4, |i'), [36, 37]);
  });

  it('are in the outline, and fold', async () => {
    const editor = await opened();
    const outline = await editor.ask<DocumentSymbol[]>('documentSymbol', 'main.s');
    assert.deepEqual(
      outline.slice(0, 3).map(({ name, children = [] }) => [name, ...children.map((child) => child.name)].join(' ')),
      ['State TITLE PLAYING OVER', 'Enemy x y mood', 'lives'],
    );
    const starts = (await editor.ask<FoldingRange[]>('foldingRange', 'main.s')).map(({ startLine }) => startLine + 1);
    for (const line of [9, 23, 30, 36]) assert(starts.includes(line), `line ${line}`);
  });

  it("follow launch.json's defines", async () => {
    const launch =
      '{ "configurations": [ // mine\n { "type": "pocket", "program": "${workspaceFolder}/main.s", "defines": ["DEBUG=2"], }, ] }';
    const editor = await opened({ '.vscode/launch.json': launch });
    assert.deepEqual(await editor.type('main.s', `${MODERN} .assert DEBUG == 2`), []);
  });
});
