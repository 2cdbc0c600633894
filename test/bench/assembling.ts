import { join } from 'node:path';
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
