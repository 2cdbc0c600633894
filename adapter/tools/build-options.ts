// The arguments of `build`, for the command line and for the build task in a browser, which has no command line.
import { Command, CommanderError } from 'commander';
import type { OutputFormat } from '../../core/chips/definition';
import { MACHINES } from '../../core/chips/registry';
import { InputError } from '../../core/machine/errors';
import { PAGE_SETTINGS, WEB_PAGE } from '../page/export';
import { LISTING, type BuildFlags } from './build';
import { addAttributes, attributesIn } from './options';

export function addBuildOptions(command: Command): Command {
  command
    .description('Assemble a source file, or link several in the order given.')
    .argument('<source...>')
    .option(
      '-o, --output <file>',
      'Where to write. Its extension chooses the format. Beside the last source if absent.',
    )
    .option('-f, --format <name>', 'The format, whatever the extension.')
    .option('-l, --listing <file>', 'Also write a listing with cycle counts.')
    .option('--map', 'Also print the memory by routine, the RAM by variable, and what is free.')
    .option('--name <name>', "The game's name on a card: up to 12 ASCII characters. The output's name if absent.")
    .option('--force', 'Overwrite a card image that holds other files.')
    .option('--title <text>', "A web page's title. The game's own, or the page's name, if absent.")
    .addHelpText('after', formatsHelp);
  addAttributes(command, ['machine', 'dialect', 'includePaths', 'defines', 'optimizeJumps', 'clock']).optionsGroup(
    'How a web page runs it:',
  );
  return addAttributes(command, PAGE_SETTINGS).optionsGroup('Options:');
}

/** `args` are the words after `pocket-debug build`. Throws an `InputError` if they are wrong. */
export function parseBuildArguments(args: readonly string[]): { attributes: object; flags: BuildFlags } {
  const command = addBuildOptions(new Command('build'))
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeErr: () => undefined });
  try {
    const flags = command.parse(args, { from: 'user' }).opts();
    return { attributes: { ...attributesIn(flags), program: command.args }, flags };
  } catch (error) {
    throw error instanceof CommanderError ? new InputError(error.message.replace(/^error: /, '')) : error;
  }
}

function formatsHelp(): string {
  const row = ({ name, extensions, title }: Omit<OutputFormat, 'write'>): string =>
    `  ${name.padEnd(10)}${extensions.join(' ').padEnd(12)}${title}`;
  const groups = [...new Set(MACHINES.map(({ outputs }) => outputs))].flatMap((outputs) => {
    const ids = MACHINES.filter((machine) => machine.outputs === outputs).map(({ description }) => description.id);
    return [`\nFormats for ${ids.join(' and ')}:`, ...outputs.map(row)];
  });
  return [...groups, '\nFor every machine:', row(LISTING), row(WEB_PAGE)].join('\n');
}
