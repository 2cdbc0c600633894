import assert from 'node:assert/strict';
import type { CallHierarchyItem, CodeAction } from 'vscode-languageserver';
import { TestEditor } from '../../support/test-editor';

interface Call {
  from?: CallHierarchyItem;
  to?: CallHierarchyItem;
  fromRanges: { start: { line: number } }[];
}

async function callsAt(source: string, place: string) {
  const editor = await TestEditor.with({ 'main.s': source });
  assert.deepEqual(await editor.type('main.s'), []);
  const [item] = await editor.ask<CallHierarchyItem[]>('prepareCallHierarchy', 'main.s', place);
  const list = async (way: string) =>
    (await editor.connection.sendRequest<Call[]>(`callHierarchy/${way}Calls`, { item })).map(
      ({ from, to, fromRanges }) => `${(from ?? to)!.name} ${fromRanges.map(({ start }) => start.line + 1).join()}`,
    );
  return [item.name, await list('incoming'), await list('outgoing')];
}

describe('Call Hierarchy', () => {
  it('goes by routines, through macros and tail calls', async () => {
    const source = `; pocket: machine=vms dialect=waterbear
%macro twice
        call draw
%end
start:  call draw
loop:   twice
        br loop
draw:   call plot
again:  dbnz b,again
        jmp plot
plot:   ret
`;
    assert.deepEqual(await callsAt(source, 'start:  call dr|aw'), ['draw', ['start 5,6'], ['plot 8,10']]);
    assert.deepEqual(await callsAt(source, 'db|nz'), ['draw', ['start 5,6'], ['plot 8,10']]);
  });

  for (const [machine, call, jump, back] of [
    ['pc-e500', 'call', 'jr', 'ret'],
    ['em73880', 'lcall', 'lbr', 'ret'],
    ['sm5m2', 'call', 'tr', 'rtn'],
  ]) {
    it(`works for the ${machine}`, async () => {
      const source = `; pocket: machine=${machine}\n org 0\nmain: ${call} draw\n ${jump} main\ndraw: ${back}\n`;
      assert.deepEqual(await callsAt(source, 'dr|aw:'), ['draw', ['main 3'], []]);
    });
  }
});

describe('a disassembly in the editor', () => {
  it('has a quick fix that makes a line of data instructions', async () => {
    const source =
      '; pocket: machine=vms dialect=waterbear source=disassembly\nreset: ret\n .byte $63,$00,$A0 ; 0001\n';
    const capabilities = { textDocument: { codeAction: { resolveSupport: { properties: ['edit'] } } } };
    const editor = await TestEditor.with({ 'main.s': source }, undefined, capabilities);
    await editor.type('main.s');
    const fixesOn = (line: number) => {
      const range = { start: { line, character: 0 }, end: { line, character: 0 } };
      return editor.ask<CodeAction[]>('codeAction', 'main.s', undefined, { range, context: { diagnostics: [] } });
    };
    assert.deepEqual(await fixesOn(1), []);
    const { edit } = await editor.connection.sendRequest<CodeAction>('codeAction/resolve', (await fixesOn(2))[0]);
    assert.match(edit!.changes![editor.uriOf('main.s')][0].newText, /sub_0001:[^]*inc +ACC +; 0001\n +ret +; 0003\n$/);
  });
});
