import fc from 'fast-check';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as lsp from 'vscode-languageserver/node';
import { TOKEN_LEGEND } from '../../../adapter/lsp/features/outline';
import { CLI } from '../../support/files';
import { fuzz } from '../../support/fuzz';
import { placeOf, TestEditor } from '../../support/test-editor';

const MAIN = `; A game.
; Of sorts.
        .include "lib/defs.i"
start:  mov #LIVES,score
.loop:  bump score
        call draw
        bp p3,4,.loop
        set1 ie,7
        br start

; Draws it <b>all</b>, see [here](command:evil).
draw:   ld score
.loop:  dbnz score,.loop
        ret
`;
const DEFS = `score = $30 ; points so far
LIVES = 3
%macro bump %what
        inc %what
        mul
%end
%macro unused
        dec score
%end
`;
const FILES = { 'main.s': MAIN, 'lib/defs.i': DEFS };

describe('the language server', () => {
  let editor: TestEditor;
  const hover = async (place: string, name = 'main.s') =>
    ((await editor.ask<lsp.Hover>('hover', name, place)).contents as lsp.MarkupContent).value;
  const complete = async (line: string) => {
    await editor.type('main.s', MAIN.replace('        ret', `${line}\n ret`));
    return (await editor.ask<lsp.CompletionItem[]>('completion', 'main.s', `${line}|\n ret`)).map(({ label }) => label);
  };
  beforeEach(async () => (editor = await TestEditor.with(FILES)));

  it('checks unsaved text, and clears what is mended', async () => {
    assert.deepEqual(await editor.type('main.s', MAIN.replace('call draw', 'call drwa')), [
      "6:14 'drwa' is not defined",
    ]);
    assert.deepEqual(await editor.type('main.s', MAIN), []);
  });

  it('checks an included file as part of its program', async () => {
    assert.deepEqual(await editor.type('lib/defs.i', `${DEFS} call draw`), []);
    await editor.type('lib/defs.i', DEFS.replace('LIVES', 'LIFES'));
    assert.deepEqual(await editor.problemsIn('main.s'), ["4:14 'LIVES' is not defined; did you mean 'LIFES'?"]);
    const program = await editor.connection.sendRequest('pocket/programOf', { uri: editor.uriOf('lib/defs.i') });
    assert.deepEqual(program, { uri: editor.uriOf('main.s'), language: 'lc8670' });
  });

  it('sees through an editor that read Shift-JIS as UTF-8', async () => {
    const bytes = Buffer.from(' .text 3 "\x82\xa0"\n', 'latin1');
    editor = await TestEditor.with({ 'main.s': bytes });
    assert.deepEqual(await editor.type('main.s', `${bytes.toString()} nop`), []);
  });

  it('renames a block in the paths that lead through it', async () => {
    const source = ' org $be000\nouter: local\ninner: retf\n endl\n jr outer!inner\n end\n';
    editor = await TestEditor.with({ 'main.s': source });
    const { changes } = await editor.ask<lsp.WorkspaceEdit>('rename', 'main.s', 'out|er:', { newName: 'shell' });
    assert.deepEqual(
      changes![editor.uriOf('main.s')].map(({ range: { start, end } }) => [start.line, start.character, end.character]),
      [
        [1, 0, 5],
        [4, 4, 9],
      ],
    );
  });

  it("finds and renames a macro's parameter, used or not, and refuses a clash", async () => {
    const edits = async (name: string, place: string, newName: string) =>
      (await editor.ask<lsp.WorkspaceEdit>('rename', name, place, { newName })).changes![editor.uriOf(name)].map(
        ({ range: { start, end }, newText }) => `${start.line}:${start.character}-${end.character} ${newText}`,
      );
    assert.equal(placeOf(await editor.ask('definition', 'lib/defs.i', 'inc %wh|at')), 'defs.i:3:13');
    assert.deepEqual(await edits('lib/defs.i', 'inc %wh|at', 'cell'), ['2:12-17 %cell', '3:12-17 %cell']);
    editor = await TestEditor.with({ 'main.s': ' pre_on\n macro load,_p\n mv x,_p_top ; _p\n mv y,_p\n endm\n end\n' });
    assert.deepEqual(await edits('main.s', 'load,_|p', '_q'), ['1:12-14 _q', '2:6-8 _q', '3:6-8 _q']);
    await assert.rejects(edits('main.s', 'load,_|p', 'top'), /already has a meaning in this macro/);
  });

  it('finds an include as soon as it is made and opened', async () => {
    assert.match((await editor.type('main.s', ` .include "new.i"\n${MAIN}`))[0], /cannot find 'new.i'/);
    writeFileSync(join(editor.folder, 'new.i'), '');
    await editor.type('new.i');
    assert.deepEqual(await editor.problemsIn('main.s'), []);
  });

  it('uses the include paths of the settings', async () => {
    editor = await TestEditor.with(
      { 'src/main.s': MAIN.replace('lib/', ''), 'include/defs.i': DEFS },
      { includePaths: ['include'] },
    );
    assert.deepEqual(await editor.type('src/main.s'), []);
  });

  it('goes to definitions, local ones by their scope, and to included files', async () => {
    const definition = async (place: string) => placeOf(await editor.ask('definition', 'main.s', place));
    assert.equal(await definition('bump sc|ore'), 'defs.i:1:1');
    assert.equal(await definition('bu|mp score'), 'defs.i:3:8');
    assert.equal(await definition('4,.lo|op'), 'main.s:5:1');
    assert.equal(await definition('score,.lo|op'), 'main.s:13:1');
    assert.equal(await definition('lib/de|fs'), 'defs.i:1:1');
    const [link] = await editor.ask<lsp.DocumentLink[]>('documentLink', 'main.s');
    assert.deepEqual([link.target, link.range.start], [editor.uriOf('lib/defs.i'), { line: 2, character: 18 }]);
  });

  it('finds references in macro arguments and in unused macros', async () => {
    const found = await editor.ask<lsp.Location[]>('references', 'lib/defs.i', '|score', {
      context: { includeDeclaration: false },
    });
    assert.deepEqual(found.map(placeOf).sort(), [
      'defs.i:8:13',
      'main.s:12:12',
      'main.s:13:14',
      'main.s:4:20',
      'main.s:5:14',
    ]);
    assert.equal((await editor.ask<unknown[]>('documentHighlight', 'main.s', 'dr|aw:')).length, 2);
  });

  it('renames in every program that shares the name, and refuses a clash', async () => {
    editor = await TestEditor.with({ ...FILES, 'other.s': ' .include "lib/defs.i"\n add #LIVES\n' });
    const rename = (place: string, newName: string) =>
      editor.ask<lsp.WorkspaceEdit>('rename', 'main.s', place, { newName });
    assert.deepEqual(
      Object.keys((await rename('#LI|VES', 'TRIES')).changes!).sort(),
      ['lib/defs.i', 'main.s', 'other.s'].map((name) => editor.uriOf(name)),
    );
    const local = (await rename('4,.lo|op', 'again')).changes![editor.uriOf('main.s')];
    assert.deepEqual(
      local.map(({ range, newText }) => [range.start.line + 1, newText]),
      [
        [5, '.again'],
        [7, '.again'],
      ],
    );
    await assert.rejects(rename('dr|aw:', 'Start'), /already defined/);
    await assert.rejects(rename('dr|aw:', 'acc'), /already has a meaning/);
    await assert.rejects(rename('dr|aw:', 'two words'), /cannot be the name/);
    await assert.rejects(editor.ask('prepareRename', 'main.s', 'set1 i|e'), /IE is built in/);
  });

  it('lists the symbols of a file and of the workspace', async () => {
    const symbols = await editor.ask<lsp.DocumentSymbol[]>('documentSymbol', 'main.s');
    assert.deepEqual(
      symbols.map(({ name, range, children }) => [name, range.end.line + 1, children!.map((child) => child.name)]),
      [
        ['start', 9, ['.loop']],
        ['draw', 14, ['.loop']],
      ],
    );
    const found = await editor.connection.sendRequest<lsp.SymbolInformation[]>('workspace/symbol', { query: 'lvs' });
    assert.deepEqual(
      found.map(({ name, location }) => `${name} ${placeOf(location)}`),
      ['LIVES defs.i:2:1'],
    );
  });

  it('folds routines, macros and comments', async () => {
    const folds = async (name: string) =>
      (await editor.ask<lsp.FoldingRange[]>('foldingRange', name)).map(
        ({ startLine, endLine }) => `${startLine + 1}-${endLine + 1}`,
      );
    assert.deepEqual(await folds('main.s'), ['1-2', '4-9', '12-14']);
    assert.deepEqual(await folds('lib/defs.i'), ['3-5', '7-8']);
  });

  it('colours names by what they are', async () => {
    const { data } = await editor.ask<lsp.SemanticTokens>('semanticTokens/full', 'main.s');
    const types = data.filter((_, index) => index % 5 === 3).map((type) => TOKEN_LEGEND.tokenTypes[type]);
    assert.deepEqual(types.slice(0, 8), [
      'function',
      'enumMember',
      'variable',
      'function',
      'macro',
      'variable',
      'function',
      'property',
    ]);
  });

  it('explains instructions, registers, symbols and directives', async () => {
    assert.match(await hover('m|ov #'), /`22 30 03`, 3 bytes, 2 cycles[^]*`MOV #i8,d9`.*\| none \| 3 \| 2 \|/);
    assert.match(await hover('m|ul', 'lib/defs.i'), /CY OV \| 1 \| 7/);
    assert.match(await hover('set1 i|e'), /`IE`, at `\$108`[^]*\| 7 \|/);
    assert.equal(await hover('ld sc|ore'), 'variable `score = $30 (48)`\n\npoints so far');
    assert.match(await hover('bu|mp'), /^macro `bump %?what`[^]*3 bytes, 8 cycles/);
    assert.match(await hover('.inc|lude'), /^`\.include/);
  });

  it('explains numbers, as addresses and bits where they are those', async () => {
    await editor.type('main.s', ' ld $108\n add #$108 & 9\n set1 psw,7');
    assert.match(await hover('ld $1|08'), /^`\$0108 \(264\), 100001000 in binary`\n\nregister `IE`/);
    assert.doesNotMatch(await hover('#$1|08'), /register/);
    assert.match(await hover('psw,|7'), /`PSW\.CY`: /);
  });

  it('shows a comment as text, not as Markdown', async () => {
    assert.match(await hover('call dr|aw'), /Draws it \\<b\\>all\\<\/b\\>, see \\\[here\\\]\\\(command\\:evil\\\)/);
  });

  it('completes what fits the position', async () => {
    const operations = await complete('   b');
    assert(['bne', 'bump', '.byte'].every((label) => operations.includes(label)) && !operations.includes('score'));
    assert.deepEqual(await complete('   call '), ['start', 'draw', '.loop']);
    const sources = await complete('   ld ');
    assert(['@R0', 'score', 'ACC'].every((label) => sources.includes(label)) && !sources.includes('draw'));
    assert.deepEqual(
      (await complete('   mov ')).filter((label) => !label.startsWith('#')),
      [],
    );
    assert((await complete('   add #')).includes('LIVES'));
    assert((await complete('   set1 psw,')).includes('7 CY'));
    assert.deepEqual(await complete('   be #1,'), ['start', 'draw', '.loop']);
    assert.deepEqual(await complete('   nop ; ld '), []);
  });

  it('completes the path of an include', async () => {
    assert.deepEqual(await complete('   .include "'), ['lib/', 'pocket/']);
    assert.deepEqual(await complete('   .include bytes "lib/d'), ['defs.i']);
  });

  it("offers a chip's port names only where a port fits", async () => {
    const offers = async (machine: string, line: string) => {
      await editor.type('main.s', `; pocket: machine=${machine}\n${line}`);
      const items = await editor.ask<lsp.CompletionItem[]>('completion', 'main.s', `${line}|`);
      return items.some(({ label }) => /^P\d+$/.test(label));
    };
    assert.deepEqual([await offers('sm5m2', ' LBLX '), await offers('sm5m2', ' LAX ')], [true, false]);
    assert.deepEqual([await offers('em73880', ' OUTA '), await offers('em73880', ' LDA ')], [true, false]);
  });

  it('hints at cycles unless told not to', async () => {
    const range = { start: { line: 3, character: 0 }, end: { line: 4, character: 0 } };
    const hints = () => editor.ask<lsp.InlayHint[]>('inlayHint', 'main.s', undefined, { range });
    assert.deepEqual(
      (await hints()).map(({ label }) => label),
      ['2 cycles', '8 cycles'],
    );
    await editor.connection.sendNotification('workspace/didChangeConfiguration', {
      settings: { pocket: { inlayHints: { cycles: false } } },
    });
    assert.deepEqual(await hints(), []);
  });

  it('keeps working on broken code', async () => {
    await editor.type('main.s', MAIN.replace('mov #LIVES,score', 'mvo #LIVES,,score"').replace('ret', '%macro open'));
    assert.equal(placeOf(await editor.ask('definition', 'main.s', '#LI|VES')), 'defs.i:2:1');
    assert.match(await hover('call dr|aw'), /^label `draw/);
  });

  it('answers every request on any text, for any chip', async () => {
    const piece = fc.oneof(
      fc.constantFrom(...`${MAIN}${DEFS}`.split(/(?<=\s)/), '\n', '"', '(', 'a!b', ' LOCAL\n', ' equ '),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const machine = fc.constantFrom('vms', 'pc-e500', 'em73880', 'sm5m2', 'none');
    const position = fc.record({ line: fc.nat(8), character: fc.nat(20) });
    const methods =
      'hover completion definition references documentHighlight documentSymbol documentLink foldingRange semanticTokens/full inlayHint rename';
    const property = fc.asyncProperty(
      machine,
      fc.array(piece, { maxLength: 40, size: 'max' }),
      position,
      async (id, pieces, at) => {
        await editor.type('main.s', `; pocket: machine=${id}\n${pieces.join('')}`);
        for (const method of methods.split(' ')) {
          const more = {
            position: at,
            range: { start: { line: 0, character: 0 }, end: at },
            context: { includeDeclaration: true },
            newName: 'x',
          };
          await editor
            .ask(method, 'main.s', undefined, more)
            .catch(({ code, message }) => assert.equal(code, -32803, message));
        }
      },
    );
    await fc.assert(property, fuzz(60));
  });

  it('carries on after malformed messages', async () => {
    editor.toServer.write('Content-Length: 4\r\n\r\n{"a"Nonsense\r\n\r\n');
    await assert.rejects(editor.connection.sendRequest('textDocument/hover', {}), /names no document/);
    await assert.rejects(editor.connection.sendRequest('no/such'), /Unhandled method/);
    assert.match(await hover('ld sc|ore'), /score/);
  });

  it('runs as a command, and exits when its client goes away', async () => {
    const child = spawn(process.execPath, [CLI, 'lsp', '--stdio']);
    const body = JSON.stringify({
      jsonrpc: '2.0',
      id: 1,
      method: 'initialize',
      params: { processId: process.pid, capabilities: {} },
    });
    child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
    assert.match(String(await once(child.stdout, 'data')), /^Content-Length/);
    child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });
});
