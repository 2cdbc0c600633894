// Writing the files that a command makes.
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import type { FileHost } from '../host/file-host';
import { cardChanges } from '../host/saving/cards';
import { bytesOf, type Circumstances, type GuardedHost, type Output } from '../host/saving/write';
import { FileError } from '../host/system';

/** Larger than any card. */
const HEAD_BYTES = 1024 * 1024;

export interface Delivery extends Circumstances {
  /** Lets an output take the place of a card that holds other files. */
  readonly force?: boolean;
  /** The first output's format, to be reported if its extension does not show it. */
  readonly title?: string;
}

export interface Reporter {
  print(text: string): void;
  warn(message: string): void;
  /** A path as the user would write it. */
  shown(path: string): string;
}

/** Checks every output before it writes any, and reports each one written. */
export function deliver(
  outputs: readonly Output[],
  host: GuardedHost,
  reporter: Reporter,
  delivery: Delivery = {},
): void {
  host.checkOutputs(outputs.map(([path]) => path));
  if (!delivery.force) for (const [path, data] of outputs) protectCard(host, path, bytesOf(data));
  for (const warning of host.writeAll(outputs, delivery)) reporter.warn(warning);
  outputs.forEach(([path, data], index) => {
    const title = index === 0 && delivery.title !== undefined ? `, ${delivery.title}` : '';
    reporter.print(`Wrote ${reporter.shown(path)}: ${plural(bytesOf(data).length, 'byte')}${title}.`);
  });
}

/** The start of the file at `path`: enough to hold any card. Empty if there is no file that can be read. */
export function presentAt({ system: { files } }: FileHost, path: string): Uint8Array {
  try {
    return files.stat(path)?.kind === 'file' ? files.read(path, HEAD_BYTES) : new Uint8Array();
  } catch (error) {
    if (error instanceof FileError) return new Uint8Array();
    throw error;
  }
}

/** Throws if the file is a card, with files on it that `replacement` lacks. */
export function protectCard(host: FileHost, path: string, replacement: Uint8Array = new Uint8Array()): void {
  const { gone } = cardChanges(presentAt(host, path), replacement, host);
  if (gone.length > 0) throw new InputError(`cannot write ${path}: it is a card that holds ${gone.join(', ')}`);
}
