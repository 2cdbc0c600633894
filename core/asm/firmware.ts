// The ROMs that ship as source. The bundle carries them already assembled, which halves the time to a first stop.
import type { Expansion, LineEntry } from '../machine/debug-info';
import type { Host } from '../machine/host';
import { assemble, succeeded, type AssembleOptions, type Build } from './assemble';
import type { Language } from './language';
import { Sources } from './source';

export interface FirmwareSource extends AssembleOptions {
  /** The folder under core/chips/ that holds its main.s, such as `vms/bios`. */
  readonly folder: string;
  readonly language: Language;
}

export type Assembled = Pick<Build, 'images' | 'lines' | 'symbols'>;

/** A ROM can be mostly gaps, which are left out. */
type Run = [offset: number, bytes: number[]];
const RUN_BYTES = 256;

/** Indexes stand for files and expansions, and -1 for none. */
interface Packed {
  readonly files: string[];
  readonly images: { space: number; start: number; length: number; runs: Run[] }[];
  readonly expansions: [macro: string, file: number, line: number, outer: number][];
  readonly lines: [file: number, line: number, location: number, length: number, isCode: number, expansion: number][];
  readonly symbols: Build['symbols'];
}

const known = new WeakMap<Host, Map<FirmwareSource, Assembled>>();

/** Shared by every launch on one host, so it must not be changed. */
export function firmwareOf(source: FirmwareSource, host: Host): Assembled {
  const cache = known.get(host) ?? new Map<FirmwareSource, Assembled>();
  let firmware = cache.get(source);
  if (!firmware) {
    const packed = host.packedFirmware(source.folder);
    firmware = packed === undefined ? build(source, host) : unpackFirmware(packed, host);
    known.set(host, cache.set(source, firmware));
  }
  return firmware;
}

function build(source: FirmwareSource, host: Host): Build {
  return succeeded(assemble(source.language, new Sources(host, host.shippedFile(`${source.folder}/main.s`)), source));
}

/** The files are named from the folder of all that ships, which differs from one installation to the next. */
export function packFirmware(source: FirmwareSource, host: Host): string {
  const { sources, images, lines, symbols } = build(source, host);
  const files = [...sources.files.keys()];
  const rootLength = sources.mainPath.length - `${source.folder}/main.s`.length;
  const indexes = new Map<Expansion, number>();
  const expansions: Packed['expansions'] = [];
  const indexOf = (expansion: Expansion | undefined): number => {
    if (expansion && !indexes.has(expansion)) {
      const { macro, call, outer } = expansion;
      const row: Packed['expansions'][number] = [macro, files.indexOf(call.file), call.line, indexOf(outer)];
      indexes.set(expansion, expansions.push(row) - 1);
    }
    return (expansion && indexes.get(expansion)) ?? -1;
  };
  const packed: Packed = {
    files: files.map((file) => file.slice(rootLength).replaceAll('\\', '/')),
    images: images.map(({ space, start, bytes }) => ({ space, start, length: bytes.length, runs: runsOf(bytes) })),
    lines: lines.map(({ file, line, location, length, kind, expansion }) => [
      files.indexOf(file),
      line,
      location,
      length,
      Number(kind === 'code'),
      indexOf(expansion),
    ]),
    expansions,
    symbols,
  };
  return JSON.stringify(packed);
}

function runsOf(bytes: Uint8Array): Run[] {
  const runs: Run[] = [];
  for (let offset = 0; offset < bytes.length; offset += RUN_BYTES) {
    const run = bytes.subarray(offset, offset + RUN_BYTES);
    if (run.some(Boolean)) runs.push([offset, [...run]]);
  }
  return runs;
}

/** For where there is no source to show. */
export function withoutLines(packed: string): string {
  return JSON.stringify({ ...(JSON.parse(packed) as Packed), files: [], lines: [], expansions: [] } satisfies Packed);
}

export function unpackFirmware(text: string, host: Host): Assembled {
  const packed = JSON.parse(text) as Packed;
  const files = packed.files.map((name) => host.shippedFile(name));
  const expansions: Expansion[] = [];
  for (const [macro, file, line, outer] of packed.expansions) {
    expansions.push({ macro, call: { file: files[file], line }, outer: expansions[outer] });
  }
  const images = packed.images.map(({ space, start, length, runs }) => {
    const bytes = new Uint8Array(length);
    for (const [offset, run] of runs) bytes.set(run, offset);
    return { space, start, bytes };
  });
  const lines = packed.lines.map((row): LineEntry => ({
    file: files[row[0]],
    line: row[1],
    location: row[2],
    length: row[3],
    kind: row[4] ? 'code' : 'data',
    expansion: expansions[row[5]],
  }));
  return { images, lines, symbols: packed.symbols };
}
