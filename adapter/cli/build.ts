// `pocket-debug build`
import type { OutputFormat } from '../../core/chips/definition';
import { MACHINES } from '../../core/chips/registry';
import { NODE } from '../host/node/system';
import { GuardedHost } from '../host/saving/write';
import { PAGE_SETTINGS, WEB_PAGE } from '../page/export';
import { buildOutputs, LISTING, UnknownFormat, type BuildFlags } from '../tools/build';
import { deliver } from '../tools/deliver';
import { addAttributes, launchOptions } from './attributes';
import { UsageError } from './console';
import type { Define } from './define';

export const define: Define = (command, console) => {
  command
    .description('Assemble a source file, or link several in the order given.')
    .argument('<source...>')
    .option(
      '-o, --output <file>',
      'Where to write. Its extension chooses the format. Beside the last source if absent.',
    )
    .option('-f, --format <name>', 'The format, whatever the extension.')
    .option('-l, --listing <file>', 'Also write a listing with cycle counts.')
    .option('--name <name>', "The game's name on a card: up to 12 ASCII characters. The output's name if absent.")
    .option('--force', 'Overwrite a card image that holds other files.')
    .option('--title <text>', "A web page's title. The game's own, or the page's name, if absent.")
    .addHelpText('after', formatsHelp);
  addAttributes(command, ['machine', 'dialect', 'includePaths', 'defines', 'optimizeJumps', 'clock']).optionsGroup(
    'How a web page runs it:',
  );
  addAttributes(command, PAGE_SETTINGS)
    .optionsGroup('Options:')
    .action((sources: string[], flags: BuildFlags) => {
      const host = new GuardedHost(NODE);
      const options = launchOptions(sources, flags, host);
      console.followStyleOf(sources[0]);
      try {
        const { outputs, warnings, remarks, ...delivery } = buildOutputs(options, flags, host);
        console.report(warnings);
        remarks?.forEach((remark) => console.warn(remark));
        deliver(outputs, host, console, { ...delivery, force: flags.force });
      } catch (error) {
        throw error instanceof UnknownFormat ? new UsageError(error.message) : error;
      }
    });
};

function formatsHelp(): string {
  const row = ({ name, extensions, title }: Omit<OutputFormat, 'write'>): string =>
    `  ${name.padEnd(10)}${extensions.join(' ').padEnd(12)}${title}`;
  const groups = [...new Set(MACHINES.map(({ outputs }) => outputs))].flatMap((outputs) => {
    const ids = MACHINES.filter((machine) => machine.outputs === outputs).map(({ description }) => description.id);
    return [`\nFormats for ${ids.join(' and ')}:`, ...outputs.map(row)];
  });
  return [...groups, '\nFor every machine:', row(LISTING), row(WEB_PAGE)].join('\n');
}
