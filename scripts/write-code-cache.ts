// Runs each starter for a moment, and debugs one, so that the saved bytecode has the functions that a launch needs.
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PassThrough } from 'node:stream';
import v8 from 'node:v8';
import { cacheIn, compileProgram } from '../adapter/cli/code-cache';

const starters = readdirSync('examples')
  .filter((name) => name.endsWith('-starter'))
  .map((name) => resolve(join('examples', name, 'main.s')));

/** Stands in for a client on standard input, which leaves at the first stop. */
function connectClient(program: string): void {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  Object.defineProperties(process, { stdin: { value: stdin }, stdout: { value: stdout } });
  const requests = {
    initialize: { pathFormat: 'path' },
    launch: { program, stopOnEntry: true },
    configurationDone: {},
  };
  for (const [seq, [command, args]] of Object.entries(requests).entries()) {
    const body = JSON.stringify({ seq: seq + 1, type: 'request', command, arguments: args });
    stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }
  stdout.on('data', (chunk: Buffer) => /"stopped"|"success":false/.test(String(chunk)) && stdin.end());
}

async function write(folder: string): Promise<void> {
  // Bytecode is accepted only under the flags that it was saved with, so these runs must not tune them.
  v8.setFlagsFromString = (): void => undefined;
  const { script, program } = compileProgram(folder);
  for (const starter of starters)
    process.exitCode ||= await program.main(['run', starter, '--seconds', '0.1', '--json']);
  connectClient(resolve('examples/vms-starter/main.s'));
  await program.main(['dap']);
  writeFileSync(cacheIn(folder), script.createCachedData());
}

void write(resolve('dist'));
