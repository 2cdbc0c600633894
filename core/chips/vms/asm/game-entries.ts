import { changesSpace } from '../cpu/disassembler';
import { SERVICES, VECTORS } from './entries';

const JMPF_LENGTH = 3;

/** Where control can come into a game: the vectors that it fills, and each way into and out of the BIOS. */
export function entriesOfGame(bytes: Uint8Array): number[] {
  const read = (offset: number): number => bytes[offset] ?? 0;
  return [
    ...[...VECTORS.keys()].filter((vector) => vector === 0 || read(vector) !== 0),
    ...servicesUsed(read).flatMap(({ entry, resume }) => (resume === undefined ? [entry] : [entry, resume])),
  ];
}

export function servicesUsed(read: (offset: number) => number): typeof SERVICES {
  return SERVICES.filter(({ entry, resume = entry + 5 }) => changesSpace(read, resume - JMPF_LENGTH));
}
