// What `build --map` prints: the program's memory by label, its RAM by variable, and what is free.
import type { LineEntry } from '../machine/debug-info';
import { hex, plural } from '../machine/format';
import { offsetOf, spaceOf } from '../machine/location';
import { cellName } from '../machine/value-types';
import type { Build } from './assemble';
import type { Image } from './output';
import type { Claim } from './ram';

/** `blockBytes` is the size of a card's block, on a machine that has cards. */
export function mapOf(build: Build, blockBytes?: number): string {
  return [...build.images.map((image) => imageMap(build, image, blockBytes)), ramMap(build)].join('\n\n');
}

function table(rows: readonly (readonly [address: number, size: number, what: string])[]): string[] {
  return [
    `${'address'.padStart(9)}${'size'.padStart(8)}  what`,
    ...rows.map(([address, size, what]) => `${`${hex(address, 4)}h`.padStart(9)}${String(size).padStart(8)}  ${what}`),
  ];
}

/** A routine reaches from its label to the next one that is not local. */
function imageMap({ language, symbols, lines }: Build, { space, bytes, start }: Image, blockBytes?: number): string {
  const { title = 'memory', size = bytes.length } = language.sections.find((section) => section.space === space) ?? {};
  const labels = symbols.flatMap((symbol) =>
    symbol.kind === 'label' && !symbol.isLocal && spaceOf(symbol.location) === space ? symbol : [],
  );
  const parts: { address: number; size: number; name: string; kinds: Set<LineEntry['kind']> }[] = [];
  const filled = lines.filter(({ location, length }) => spaceOf(location) === space && length > 0);
  for (const item of [...labels, ...filled].sort((a, b) => a.location - b.location)) {
    const address = offsetOf(item.location);
    const last = parts.at(-1);
    const adjoins = last !== undefined && address <= last.address + last.size;
    if (item.kind === 'label' || !adjoins) {
      const name = item.kind === 'label' ? `${item.name}${item.isLibrary ? ' (library)' : ''}` : '(no label)';
      parts.push({ address, size: 0, name, kinds: new Set() });
    }
    const part = parts[parts.length - 1];
    if (item.kind === 'label') continue;
    part.size = Math.max(part.size, address + item.length - part.address);
    part.kinds.add(item.kind);
  }
  const rows = parts.filter((part) => part.size > 0);
  const gaps = bytes.length - start - rows.reduce((sum, part) => sum + part.size, 0);
  const blocks = blockBytes === undefined ? '' : ` (${plural(Math.ceil(bytes.length / blockBytes), 'block')})`;
  const inLastBlock =
    blockBytes === undefined
      ? ''
      : `, ${(blockBytes - (bytes.length % blockBytes)) % blockBytes} of them in the last block`;
  return [
    `In ${title}: ${plural(bytes.length - start, 'byte')}${blocks}, of which gaps take ${Math.max(0, gaps)}.`,
    // A program that is loaded at some address shares its memory, and what else is there is not known.
    ...(start === 0 ? [`Free after the end: ${plural(size - bytes.length, 'byte')}${inLastBlock}.`] : []),
    ...table(rows.map((part) => [part.address, part.size, part.kinds.has('code') ? part.name : `${part.name}, data`])),
  ].join('\n');
}

/** A cell that several claims hold is shown under the smallest. */
function ramMap(build: Build): string {
  const { size, cellBits } = build.language.ram;
  const holders = new Array<Claim | undefined>(size).fill(undefined);
  const claims = build.ramClaims().toReversed();
  for (const claim of claims.sort((a, b) => b.last - b.first - (a.last - a.first)))
    holders.fill(claim, Math.max(0, claim.first), Math.max(0, claim.last + 1));
  const rows: [number, number, string][] = [];
  holders.forEach((claim, address) => {
    if (address > 0 && claim === holders[address - 1]) rows[rows.length - 1][1]++;
    else rows.push([address, 1, claim?.holder ?? '(free)']);
  });
  const free = holders.filter((claim) => !claim).length;
  return [`In RAM: ${plural(size - free, cellName(cellBits))} taken, ${free} free.`, ...table(rows)].join('\n');
}
