// `pocket-debug build`
import { format, parse } from 'node:path';
import { succeeded } from '../../core/asm/assemble';
import { listingOf } from '../../core/asm/listing';
import type { MachineDefinition, OutputFormat } from '../../core/chips/definition';
import { isSource } from '../../core/launch/detect';
import { buildSource } from '../../core/launch/launch';
import { InputError } from '../../core/machine/errors';
import { MACHINES } from '../../core/chips/registry';
import { NODE } from '../host/node/system';
import { GuardedHost } from '../host/saving/write';
import { addAttributes, launchOptions, timeOf } from './attributes';
import { UsageError } from './console';
import { deliver, presentAt } from './outputs';
import type { Define } from './define';

interface Flags {
  readonly output?: string;
  readonly format?: string;
  readonly listing?: string;
  readonly force?: boolean;
}

const LISTING: OutputFormat = {
  name: 'listing',
  title: 'addresses, bytes and cycles beside the source',
  extensions: ['.lst'],
  write: (build, path) => new Map([[path, Buffer.from(listingOf(build))]]),
};

export const define: Define = (command, console) => {
  command
    .description('Assemble a source file.')
    .argument('<source>')
    .option('-o, --output <file>', 'Where to write. Its extension chooses the format. Beside the source if absent.')
    .option('-f, --format <name>', 'The format, whatever the extension.')
    .option('-l, --listing <file>', 'Also write a listing with cycle counts.')
    .option('--force', 'Overwrite a card image that holds other files.')
    .addHelpText('after', formatsHelp);
  addAttributes(command, ['machine', 'dialect', 'includePaths', 'clock']).action((source: string, flags: Flags) => {
    const host = new GuardedHost(NODE);
    const options = launchOptions(source, flags, host);
    console.followStyleOf(source);
    if (!isSource(options.program, host)) throw new InputError(`${source} is not source text; 'disasm' reads binaries`);
    const { definition, build } = buildSource(options, host);
    const chosen = formatOf(definition, flags);
    console.report(succeeded(build).diagnostics);

    const { dir, name } = parse(options.program);
    const path = host.resolve(flags.output ?? format({ dir, name, ext: chosen.extensions[0] }));
    const time = timeOf(options);
    const present = presentAt(host, path);
    const isNamed = chosen.extensions.includes(parse(path).ext.toLowerCase());
    const staysCard = flags.format === undefined && !chosen.overCard && definition.cards?.isCard(present);
    const card = staysCard ? definition.outputs.find((output) => output.overCard !== undefined) : undefined;
    const image = card?.overCard?.(build, present, time);
    const files = image ? [[path, image] as const] : [...chosen.write(build, path, time)];
    const title =
      card?.title ?? (isNamed || flags.format !== undefined ? undefined : `${chosen.title}; --format chooses another`);
    if (flags.listing !== undefined) files.push(...LISTING.write(build, host.resolve(flags.listing), time));
    deliver(files, host, console, { force: flags.force, title });
  });
};

function formatOf({ outputs, description }: MachineDefinition, { output = '', format: name }: Flags): OutputFormat {
  const formats = [...outputs, LISTING];
  const extension = parse(output).ext.toLowerCase();
  if (name === undefined) return formats.find(({ extensions }) => extensions.includes(extension)) ?? formats[0];
  const named = formats.find((known) => known.name === name);
  if (named) return named;
  const names = formats.map((known) => known.name).join(', ');
  throw new UsageError(`there is no format '${name}' for the machine '${description.id}'; use one of ${names}`);
}

function formatsHelp(): string {
  const row = ({ name, extensions, title }: OutputFormat): string =>
    `  ${name.padEnd(10)}${extensions.join(' ').padEnd(12)}${title}`;
  const groups = [...new Set(MACHINES.map(({ outputs }) => outputs))].flatMap((outputs) => {
    const ids = MACHINES.filter((machine) => machine.outputs === outputs).map(({ description }) => description.id);
    return [`\nFormats for ${ids.join(' and ')}:`, ...outputs.map(row)];
  });
  return [...groups, '\nFor every machine:', row(LISTING)].join('\n');
}
