// Writing the files that a command makes.
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import type { FileHost } from '../host/file-host';
import { cardChanges } from '../host/saving/stakes';
import type { Circumstances, GuardedHost, Output } from '../host/saving/write';
import type { Console } from './console';

/** Larger than any card. */
const HEAD_BYTES = 1024 * 1024;

export interface Delivery extends Circumstances {
  /** Lets an output take the place of a card that holds other files. */
  readonly force?: boolean;
  /** What the first output is, where its name does not say. */
  readonly title?: string;
}

/** Writes all or none, and says so. */
export function deliver(
  outputs: readonly Output[],
  host: GuardedHost,
  console: Console,
  delivery: Delivery = {},
): void {
  host.checkOutputs(outputs.map(([path]) => path));
  if (!delivery.force) for (const [path, data] of outputs) protectCard(host, path, data);
  for (const warning of host.writeAll(outputs, delivery)) console.warn(warning);
  outputs.forEach(([path, data], index) => {
    const title = index === 0 && delivery.title !== undefined ? `, ${delivery.title}` : '';
    console.print(`Wrote ${console.shown(path)}: ${plural(Buffer.byteLength(data), 'byte')}${title}.`);
  });
}

/** What an output would replace, as far as it takes to know a card. Empty if there is nothing that can be read. */
export function presentAt({ system: { files } }: FileHost, path: string): Uint8Array {
  try {
    return files.stat(path)?.kind === 'file' ? files.read(path, HEAD_BYTES) : new Uint8Array();
  } catch {
    return new Uint8Array();
  }
}

/** Throws if the file is a card, with files on it that `replacement` lacks. */
export function protectCard(host: FileHost, path: string, replacement: Output[1] = ''): void {
  const fresh = typeof replacement === 'string' ? new Uint8Array() : replacement;
  const { gone } = cardChanges(presentAt(host, path), fresh, host);
  if (gone.length > 0) throw new InputError(`cannot write ${path}: it is a card that holds ${gone.join(', ')}`);
}
