// Writing the files that a command makes.
import type { CardImage, CardSystem } from '../../core/machine/cards';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { MACHINES } from '../../core/chips/registry';
import { FileHost } from '../files/host';
import type { GuardedHost } from '../files/write';
import type { Console } from './console';

export type Outputs = readonly (readonly [path: string, data: Uint8Array | string])[];

export const CARD_SYSTEMS: readonly CardSystem[] = MACHINES.flatMap(({ cards }) => cards ?? []);

/** Writes all or none, and says so. Only with `force` may one take the place of a card that holds other files. */
export function deliver(outputs: Outputs, host: GuardedHost, console: Console, force = false): void {
  host.checkOutputs(outputs.map(([path]) => path));
  if (!force) for (const [path, data] of outputs) protectCard(path, typeof data === 'string' ? undefined : data);
  host.writeAll(outputs);
  for (const [path, data] of outputs) {
    console.print(`Wrote ${console.shown(path)}: ${plural(Buffer.byteLength(data), 'byte')}.`);
  }
}

/** Throws if the file is a card, with files on it that `replacement` lacks. */
export function protectCard(path: string, replacement: Uint8Array = new Uint8Array()): void {
  const host = new FileHost();
  const namesOn = (image: () => CardImage): string[] =>
    CARD_SYSTEMS.flatMap((cards) => {
      try {
        return cards.list(image(), host).entries.map(({ name }) => name);
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  const kept = namesOn(() => ({ path, bytes: replacement }));
  const lost = namesOn(() => ({ path, bytes: host.readBytes(path) })).filter((name) => !kept.includes(name));
  if (lost.length > 0) throw new InputError(`cannot write ${path}: it is a card that holds ${lost.join(', ')}`);
}
