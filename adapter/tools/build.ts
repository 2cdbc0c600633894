// From a source to the files that `build` writes, for the command line and for editors alike.
import { succeeded, type Build } from '../../core/asm/assemble';
import type { Diagnostic } from '../../core/asm/diagnostics';
import { listingOf } from '../../core/asm/listing';
import { mapOf } from '../../core/asm/map';
import type { MachineDefinition, OutputFormat } from '../../core/chips/definition';
import { isSource } from '../../core/launch/detect';
import { buildSource } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { isSame } from '../../core/machine/bytes';
import { localTime, parseCalendarTime } from '../../core/machine/calendar';
import { InputError } from '../../core/machine/errors';
import type { FileHost } from '../host/file-host';
import type { Output } from '../host/saving/write';
import { exportPage, WEB_PAGE } from '../page/export';
import { presentAt } from './deliver';

export interface BuildFlags {
  readonly output?: string;
  readonly format?: string;
  readonly listing?: string;
  readonly map?: boolean;
  readonly force?: boolean;
  /** The program's name on a card. */
  readonly name?: string;
  /** A web page's title. */
  readonly title?: string;
}

export interface Built {
  readonly outputs: readonly Output[];
  readonly warnings: readonly Diagnostic[];
  /** Warnings that are about no line of the source. */
  readonly remarks?: readonly string[];
  /** What `--map` prints. */
  readonly map?: string;
  /** The first output's format, to be reported if its extension does not show it. */
  readonly title?: string;
  /** An output would replace another program's file. */
  readonly isUsers?: boolean;
}

export class UnknownFormat extends InputError {}

const EXTENSION = /(?<=[^/\\])\.[^./\\]*$/;

export const LISTING: OutputFormat = {
  name: 'listing',
  title: 'addresses, bytes and cycles beside the source',
  extensions: ['.lst'],
  write: (build, path) => new Map([[path, build.sources.host.encode(listingOf(build), 'utf-8')]]),
};

/** Writes nothing. Errors in the source are thrown as a `BuildError`. */
export function buildOutputs(options: LaunchOptions, flags: BuildFlags, host: FileHost): Built {
  const { program } = options;
  if (!isSource(program, host)) throw new InputError(`${program} is not source text; 'disasm' reads binaries`);
  const { definition, build } = buildSource(options, host);
  const built = outputsOf(definition, build, options, flags, host);
  return flags.map ? { ...built, map: mapOf(build, definition.cards?.blockBytes) } : built;
}

function outputsOf(
  definition: MachineDefinition,
  build: Build,
  options: LaunchOptions,
  flags: BuildFlags,
  host: FileHost,
): Built {
  const { program, clock } = options;
  const chosen = formatOf(definition, flags);
  const warnings = succeeded(build).diagnostics;

  const path = host.resolve(flags.output ?? program.replace(EXTENSION, '') + chosen.extensions[0]);
  const time = clock === undefined ? localTime(new Date(host.system.now())) : parseCalendarTime(clock);
  const listing = flags.listing === undefined ? [] : LISTING.write(build, host.resolve(flags.listing), time);
  const unnamed =
    flags.name === undefined ? [] : [`--name has no effect: the format '${chosen.name}' holds no name on a card`];
  if (!('write' in chosen)) {
    const { page, remarks } = exportPage({ definition, build, options, path, title: flags.title, time }, host);
    return { outputs: [[path, page], ...listing], warnings, remarks: [...unnamed, ...remarks] };
  }
  const present = presentAt(host, path);
  if (flags.format === undefined && !chosen.overCard && definition.cards?.isCard(present)) {
    const card = definition.outputs.find((output) => output.overCard !== undefined);
    const image = card?.overCard?.(build, present, time, flags.name);
    if (image) return { outputs: [[path, image], ...listing], warnings, title: card?.title };
  }
  const isNamed = flags.format !== undefined || chosen.extensions.includes(extensionOf(path));
  const title = isNamed ? undefined : `${chosen.title}; --format chooses another`;
  const files = [...chosen.write(build, path, time, flags.name)];
  const remarks = chosen.holdsName ? [] : unnamed;
  return { outputs: [...files, ...listing], warnings, remarks, title, isUsers: takesOthersName(files, host) };
}

/** Some formats add a copy under a shortened name. Whether such a copy would replace a different program. */
function takesOthersName(files: readonly (readonly [string, Uint8Array])[], host: FileHost): boolean {
  return files.some(([path, data]) => {
    const [original] = files.find((file) => file[1] === data) ?? [path];
    return original !== path && host.exists(path) && !isSame(presentAt(host, path), presentAt(host, original));
  });
}

function extensionOf(path: string): string {
  return EXTENSION.exec(path)?.[0].toLowerCase() ?? '';
}

function formatOf(
  { outputs, description }: MachineDefinition,
  { output = '', format: name }: BuildFlags,
): OutputFormat | typeof WEB_PAGE {
  const formats = [...outputs, LISTING, WEB_PAGE];
  if (name === undefined)
    return formats.find(({ extensions }) => extensions.includes(extensionOf(output))) ?? formats[0];
  const named = formats.find((known) => known.name === name);
  if (named) return named;
  const names = formats.map((known) => known.name).join(', ');
  throw new UnknownFormat(`there is no format '${name}' for the machine '${description.id}'; use one of ${names}`);
}
