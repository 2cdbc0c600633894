// `pocket-debug dap`
import { InvalidArgumentError } from 'commander';
import { serveDap } from './dap-transports';
import type { Define } from './define';

const MAX_PORT = 0xffff;

export const define: Define = (command) => {
  command
    .description('Serve the Debug Adapter Protocol on standard input and output.')
    .option('--port <number>', 'Listen on this port of 127.0.0.1 instead. 0 picks a free one.', parsePort)
    .action(({ port }: { port?: number }) => serveDap(port));
};

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_PORT) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${MAX_PORT}.`);
}
