// The list of commands, and the one place that turns a failure into a message and an exit code.
import { Command, CommanderError } from 'commander';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import { version } from '../../package.json';
import { serveListenerThread } from '../host/node/listener-thread';
import { define as build } from './build';
import { define as card } from './card';
import { Console, EXIT, UsageError } from './console';
import { define as dap } from './dap';
import type { Define } from './define';
import { define as disasm } from './disasm';
import { define as lsp } from './lsp';
import { define as play } from './play/command';
import { define as test } from './test';
import { define as run } from './run/command';

// The API shares this bundle, so that the package holds the machines once.
export { launch } from '../api/launch';

const COMMANDS = new Map<string, Define>(Object.entries({ run, test, play, build, disasm, card, dap, lsp }));

export async function main(argv: readonly string[]): Promise<number> {
  if (serveListenerThread()) return EXIT.done;
  const console = new Console();
  const program = new Command('pocket-debug')
    .description('Assemble, run and debug programs for the Dreamcast VMS and other pocket LCD machines.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for usage)')
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .addHelpText('after', '\nExit codes: 0 done, 1 the input is at fault, 2 wrong usage.');
  try {
    // Only the command that was asked for is set up, unless that is unknown and the help must list them all.
    for (const [name, define] of COMMANDS) {
      if (name === argv[0] || !COMMANDS.has(argv[0])) define(program.command(name), console);
    }
    await program.parseAsync(argv, { from: 'user' });
    return console.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    if (!(error instanceof InputError)) throw error;
    console.fail(error);
    return error instanceof UsageError ? EXIT.usage : EXIT.input;
  }
}
