// One file as it is kept on disk: a bare .vms, a .vmi with its .vms, or a .dci.
import type { BinaryProgram } from '../../definition';
import type { CalendarTime } from '../../../machine/calendar';
import { InputError } from '../../../machine/errors';
import type { Host } from '../../../machine/host';
import { FORM_OF_OPCODE } from '../cpu/table';
import { isCard } from './card';
import { readDci, startsLikeDci, writeDci } from './dci';
import { nameFromPath, nameFromText, newFile, type VmsFile } from './entry';
import { splitName, textOf } from './fields';
import { ICON_FILE, isIconFile, looksLikeSave } from './header';
import { isIntelHex, readIntelHex } from './intel-hex';
import { readVmi, resourceName, writeVmi, type Vmi } from './vmi';

export interface Unpacked {
  readonly file: VmsFile;
  readonly warnings: readonly string[];
}

export type Container = 'vms' | 'vmi' | 'dci';

const JUMPS = ['JMP', 'JMPF'];
const BRANCHES = ['BR', 'BRF'];

/** Whether the bytes are in one of the formats that, unlike a bare .vms, show what they are. */
export function isContainer(bytes: Uint8Array): boolean {
  return isCard(bytes) || readDci(bytes) !== undefined || readVmi(bytes) !== undefined || isIntelHex(bytes);
}

/** Goes by content, whatever the name. `time` is for a bare .vms, which has none. `isTypeKnown` spares the doubts. */
export function unpack(program: BinaryProgram, host: Host, time: CalendarTime, isTypeKnown = false): Unpacked {
  const { path } = program;
  const bytes = isIntelHex(program.bytes) ? readIntelHex(path, program.bytes) : program.bytes;
  const dci = readDci(bytes);
  if (dci) return { file: dci, warnings: [] };
  const vmi = readVmi(bytes);
  if (vmi) return withContent(vmi, program, host);
  if (looksLikeSave(bytes)) {
    const name = isIconFile(bytes) ? nameFromText(ICON_FILE) : nameFromPath(path);
    return { file: newFile('data', name, time, bytes), warnings: [] };
  }
  if (startsLikeDci(bytes)) throw new InputError(`${path} is a damaged .dci: its size is not what its entry says`);
  // A .vmi's first byte is ANDed with 'S', so it can look like a branch, but never like a jump.
  if (splitName(path).extension.toLowerCase() === '.vmi' && !startsWith(bytes, JUMPS)) {
    throw new InputError(`${path} is a damaged .vmi: one has 108 bytes, with a file name at 58h`);
  }
  const doubt = `${path} is taken for a VMS game, but it does not start with a jump; if it is for another machine, name that`;
  const warnings = isTypeKnown || startsLikeGame(bytes) ? [] : [doubt];
  return { file: newFile('game', nameFromPath(path), time, bytes), warnings };
}

/** The files to write, by path. */
export function pack(file: VmsFile, path: string, container = containerFor(path)): Map<string, Uint8Array> {
  if (container !== 'vmi') return new Map([[path, container === 'dci' ? writeDci(file) : file.data]]);
  const { stem, extension } = splitName(path);
  if (extension.toLowerCase() === '.vms') throw new InputError(`a .vmi cannot be named ${path}: its .vms is`);
  const folder = path.slice(0, path.length - stem.length - extension.length);
  const content = (name: string): string => folder + name + (extension === '.VMI' ? '.VMS' : '.vms');
  // Some readers go by the .vmi's own name, and others by the short one inside it. Both must find this build.
  const resource = resourceName(stem);
  return new Map([
    [content(stem), file.data],
    [path, writeVmi(file, resource)],
    [content(resource), file.data],
  ]);
}

export function startsLikeGame(bytes: Uint8Array): boolean {
  return startsWith(bytes, [...JUMPS, ...BRANCHES]);
}

function containerFor(path: string): Container {
  const extension = splitName(path).extension.toLowerCase();
  return extension === '.vmi' ? 'vmi' : extension === '.dci' ? 'dci' : 'vms';
}

function startsWith(code: Uint8Array, mnemonics: readonly string[]): boolean {
  return code.length > 0 && mnemonics.includes(FORM_OF_OPCODE[code[0]].mnemonic);
}

function withContent({ attributes, resource, size }: Vmi, { path, archive }: BinaryProgram, host: Host): Unpacked {
  // People rename the pair, so the name inside comes second. It must not lead out of the folder.
  const stems = new Set([splitName(path).stem, textOf(resource, host)]);
  const names = [...stems].filter((stem) => /^[^/\\:\0]+$/.test(stem)).map((stem) => `${stem}.vms`);
  const beside = (name: string): string | undefined =>
    archive
      ? [...archive.keys()].find((each) => each.toLowerCase() === host.resolve(name, host.folderOf(path)).toLowerCase())
      : host.find(name, [host.folderOf(path)]);
  const found = names.map(beside).find((content) => content !== undefined && !host.isSameFile(content, path));
  if (found === undefined)
    throw new InputError(`${path} describes a file that is not beside it: ${names.join(' or ')}`);
  const data = archive?.get(found) ?? host.readBytes(found);
  const warnings =
    data.length === size ? [] : [`${path} gives a size of ${size}, but ${found} has ${data.length} bytes`];
  return { file: { ...attributes, data }, warnings };
}
