// A binary program as it was downloaded: bare, or still in its zip.
import type { BinaryProgram, MachineDefinition } from '../chips/definition';
import { InputError } from '../machine/errors';
import { hex, plural } from '../machine/format';
import type { Host } from '../machine/host';
import { hasOutputExtension, machineNamed, machineOfBinary } from './detect';
import { isZip, zipEntries } from './zip';

/** No machine has room for a program of this size, even written in hex. Larger files are left packed. */
const MAX_PROGRAM_BYTES = 4 * 1024 * 1024;
const MAX_UNPACKED_BYTES = 16 * 1024 * 1024;
const MAX_FILES = 1000;
const MAX_LISTED = 10;
/** The first bytes of 7z, RAR, gzip and LHA. */
const OTHER_ARCHIVE = /^(377abcaf271c|526172211a07|1f8b08|....2d6c683[0-7]2d)/;
/** Folders, and what macOS leaves beside each file. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\._)/;

export interface Binary {
  readonly definition: MachineDefinition;
  readonly program: BinaryProgram;
}

export function readBinary(path: string, host: Host, machine?: string): Binary {
  const bytes = host.readBytes(path);
  const binaryOf = (program: BinaryProgram): Binary => ({
    definition: machine === undefined ? machineOfBinary(program.bytes) : machineNamed(machine),
    program,
  });
  const head = Array.from(bytes.subarray(0, 7), (byte) => hex(byte)).join('');
  if (OTHER_ARCHIVE.test(head.toLowerCase()))
    throw new InputError(`${path} is an archive, but not a zip; unpack it first`);
  if (!isZip(bytes)) return binaryOf({ path, bytes });
  const archive = unzip(path, bytes, host);
  const files = Array.from(archive, ([inner, content]) => binaryOf({ path: inner, bytes: content, archive }));
  return onlyProgram(path, files, host);
}

function unzip(path: string, bytes: Uint8Array, host: Host): Map<string, Uint8Array> {
  const entries = zipEntries(path, bytes)
    .map((entry) => ({ ...entry, name: host.decode(entry.name, 'utf-8').replaceAll('\\', '/') }))
    .filter(({ name, size }) => size <= MAX_PROGRAM_BYTES && !CLUTTER.test(name));
  if (entries.length > MAX_FILES || entries.reduce((sum, { size }) => sum + size, 0) > MAX_UNPACKED_BYTES) {
    throw new InputError(
      `${path} holds more than ${MAX_FILES} files or ${MAX_UNPACKED_BYTES >> 20} MB; unpack it first`,
    );
  }
  // No name may lead out of the zip.
  const inside = (name: string): string => host.resolve(`./${name.replace(/\.\.(?=\/|$)|\0/g, '_')}`, path);
  return new Map(entries.map((entry) => [inside(entry.name), entry.read()]));
}

/** A zip often holds one game in several formats. Prefer those that are recognised by content: they say more, such as its name. */
function onlyProgram(path: string, files: readonly Binary[], host: Host): Binary {
  const recognised = files.filter(({ definition, program }) => definition.recognises(program.bytes));
  const named = files.filter(({ program }) => hasOutputExtension(program.path));
  const programs = new Map<string, Binary>();
  let problem: InputError | undefined;
  for (const file of new Set([...recognised, ...named])) {
    const { definition, program } = file;
    try {
      const code = definition.codeOf ? definition.codeOf(program, host) : program.bytes;
      if (code?.length && !programs.has(host.sha256(code))) programs.set(host.sha256(code), file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem ??= error;
    }
  }
  const found = [...programs.values()];
  if (found.length === 1) return found[0];
  const list = (some: readonly Binary[]): string =>
    some
      .slice(0, MAX_LISTED)
      .map(({ program }) => program.path.slice(path.length + 1))
      .join(', ') + (some.length > MAX_LISTED ? ', ...' : '');
  if (found.length > 1) {
    throw new InputError(`${path} holds ${plural(found.length, 'program')} (${list(found)}); unpack it, and name one`);
  }
  const only = files.length > 0 ? `, only ${list(files)}; unpack it first` : '';
  throw problem ?? new InputError(`${path} holds no built program${only}`);
}
