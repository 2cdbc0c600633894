import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { createMessageConnection } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { CLI, folderWith } from '../support/files';
import { medianOf, milliseconds, spawnProbed, timed, type Row } from './tools';

/** Of every ten lines, four are instructions: as many as 100,000 lines can have and still fit in 64 KB. */
export function generatedSource(lines: number) {
  const routine = (index: number) => `
; Routine ${index}
VALUE${index} = (${index} * 3 + 1) & $ff
SLOT${index} = $10 + (VALUE${index} & 15)
routine${index}:
        add #VALUE${index} ; a comment
.again: rol
        dbnz @r0,.again
        ret
`;
  return Array.from({ length: lines / 10 }, (_, index) => routine(index)).join('');
}

export async function building(): Promise<Row[]> {
  const report = 'process.on("exit",()=>process.stdout.write(" "+process.resourceUsage().maxRSS))';
  const rows = [];
  for (const lines of [10, 10_000, 100_000]) {
    const folder = folderWith({ 'main.s': generatedSource(lines), 'report.cjs': report });
    const build = () => timed(process.execPath, ['--require', './report.cjs', CLI, 'build', 'main.s'], folder);
    const seconds = await medianOf(() => build().seconds);
    const megabytes = Number(build().stdout.split(' ').at(-1)) / 1024;
    const goal = lines === 100_000 ? { target: 'under 1 s', isMet: seconds < 1 } : {};
    rows.push({
      measure: `Building ${lines.toLocaleString('en')} lines`,
      result: `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`,
      ...goal,
    });
  }
  return rows;
}

export async function typing(): Promise<Row[]> {
  const text = generatedSource(10_000);
  const folder = folderWith({ 'main.s': text });
  const uri = URI.file(join(folder, 'main.s')).toString();
  const child = spawnProbed('lsp');
  const connection = createMessageConnection(child.stdout!, child.stdin!);
  connection.listen();
  const diagnosed = (method: string, params: object) =>
    new Promise((resolve) => {
      connection.onNotification('textDocument/publishDiagnostics', resolve);
      void connection.sendNotification(method, params);
    });
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: URI.file(folder).toString(),
    capabilities: {},
  });
  await diagnosed('textDocument/didOpen', { textDocument: { uri, version: 0, languageId: 'lc8670', text } });
  let version = 0;
  const at = { line: 5005, character: 9 };
  const keystroke = () =>
    diagnosed('textDocument/didChange', {
      textDocument: { uri, version: ++version },
      contentChanges: [{ range: { start: at, end: at }, text: 'x' }],
    });
  const time = await medianOf(() => milliseconds(keystroke), 21);
  child.kill();
  return [
    {
      measure: 'Diagnostics after a keystroke in 10,000 lines',
      result: `${time.toFixed(0)} ms`,
      target: 'under 100 ms',
      isMet: time < 100,
    },
  ];
}

/** The first search of a new server, for a name in the last program, and the slowest of the hovers that are asked meanwhile. */
async function searchAmong(programs: number) {
  const files = Array.from({ length: programs }, (_, index) => [
    [`game${index}/main.s`, ` .include "part.i"\nmain${index}: call part${index}\n ret\n`],
    [`game${index}/part.i`, `part${index}: ret\n`],
  ]);
  const folder = folderWith(Object.fromEntries(files.flat()));
  const child = spawnProbed('lsp');
  const connection = createMessageConnection(child.stdout!, child.stdin!);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: URI.file(folder).toString(),
    capabilities: {},
  });
  const textDocument = { uri: URI.file(join(folder, 'game0/main.s')).toString() };
  const hover = () =>
    connection.sendRequest('textDocument/hover', { textDocument, position: { line: 1, character: 1 } });
  await hover();
  let time: number | undefined;
  const search = milliseconds(async () => {
    const found = await connection.sendRequest<unknown[]>('workspace/symbol', { query: `part${programs - 1}` });
    assert.equal(found.length, 1);
  }).then((taken) => (time = taken));
  let slowestHover = 0;
  while (time === undefined) {
    slowestHover = Math.max(slowestHover, await milliseconds(hover));
    await Promise.race([search, delay(500)]);
  }
  child.kill();
  return { time, slowestHover };
}

export async function searching(): Promise<Row[]> {
  const [few, many] = [await searchAmong(250), await searchAmong(2500)];
  const ratio = many.time / few.time;
  return [
    {
      measure: 'Workspace symbols in 2,500 programs of two files each',
      result: `${(many.time / 1000).toFixed(1)} s, ${ratio.toFixed(1)} times 250 programs; a hover meanwhile takes at most ${many.slowestHover.toFixed(0)} ms`,
      target: 'at most 12 times',
      isMet: ratio <= 12,
    },
  ];
}
