// What the 4-bit chips share: addresses that are loaded a nibble at a time, and the classic dialect.
import type { Content, Findings, Idioms } from './idioms';

/** A constant, and the instruction that holds it. */
export interface Nibble {
  readonly value: number;
  readonly at: number;
}

export const CLASSIC_SPELLING: Omit<Idioms, 'track'> = {
  quote: '"',
  binary: (digits) => `${digits}B`,
  define: (name, value) => `${name.padEnd(7)} EQU     ${value}`,
  part: (address, { shift }) => (shift === 0 ? `${address}&15` : `${address}>>${shift}&15`),
};

/** Reports the address that these nibbles make, lowest first, and returns it. Undefined unless all of them are known. */
export function reportPointer(
  findings: Findings,
  nibbles: readonly (Nibble | undefined)[],
  content: Content,
  base = 0,
): number | undefined {
  if (!nibbles.every((nibble) => nibble !== undefined)) return undefined;
  const target = nibbles.reduce((sum, { value }, index) => sum + (value << (4 * index)), base);
  findings.pointers.push({
    target,
    content,
    parts: nibbles.map(({ at }, index) => ({ at, shift: 4 * index, bits: 4 })),
  });
  return target;
}
