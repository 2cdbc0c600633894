// `pocket-debug lsp`
import type { Define } from './define';

export const define: Define = (command) => {
  command
    .description('Serve the Language Server Protocol on standard input and output.')
    .option('--stdio', 'Accepted because editors pass it. There is no other transport.')
    // The protocol's library reads this one from the process's arguments itself.
    .option('--clientProcessId <id>', 'End when this process does.')
    .action(async () => {
      const { serveStreams } = await import('./lsp-transport');
      await serveStreams(process.stdin, process.stdout);
      // The library's timer that watches the client's process would keep this one alive.
      process.stdout.write('', () => process.exit());
    });
};
