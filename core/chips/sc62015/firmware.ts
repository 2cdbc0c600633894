// The PC-E500's ROM: the project's own, which is built from bios/, or the user's.
import { assemble, debugInfoOf, succeeded } from '../../asm/assemble';
import { Sources } from '../../asm/source';
import { programRange, type DebugInfo } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { locate } from '../../machine/location';
import { LANGUAGE } from './asm/language';
import { ROM_SIZE } from './boards/pc-e500';
import { FCS, IOCS, type BuiltInRom } from './built-in-rom';
import { codeOf } from './formats/object';
import type { Sc62015 } from './machine';
import { readLittleEndian } from './notation';
import { ADDRESS_MASK, INTERRUPT_VECTOR, MEMORY, MEMORY_SIZE, RESET_VECTOR, ROM_START } from './spaces';

export function installBuiltInRom(machine: Sc62015, rom: BuiltInRom): DebugInfo {
  rom.install();
  machine.memory.firmware = rom;
  machine.notes.rom = rom.notes;
  return debugInfoOf(rom.build, 'ROM', entriesOf(machine), true);
}

/** An image goes at the top of memory, where the vectors are. Of a dump of all memory, only the ROM is used. */
export function installRom(machine: Sc62015, path: string, host: Host): DebugInfo {
  const build = host.isText(path) ? succeeded(assemble(LANGUAGE, new Sources(host, path))) : undefined;
  const file = build ? build.images[0]?.bytes : host.readBytes(path);
  const isWhole = file?.length === MEMORY_SIZE;
  if (build && (!isWhole || codeOf(build).start < ROM_START)) {
    throw new InputError(
      `${path} is not a PC-E500 ROM: it must lie from $C0000 up, and end with the vectors at $FFFFA`,
    );
  }
  if (!file || (!isWhole && file.length !== ROM_SIZE && file.length !== ROM_SIZE / 2)) {
    throw new InputError(`${path} is not a PC-E500 ROM: it has ${file?.length} bytes, not 128 KB, 256 KB or 1 MB`);
  }
  const image = build ? codeOf(build).bytes : file.subarray(-ROM_SIZE);
  const start = MEMORY_SIZE - image.length;
  machine.memory.cells.set(image, start);
  const entries = entriesOf(machine);
  if (build) return debugInfoOf(build, 'ROM', entries, true);
  const ranges = [programRange(locate(MEMORY, start), image)];
  return { title: 'ROM', isFirmware: true, ranges, entries, lines: [], symbols: [] };
}

function entriesOf({ memory }: Sc62015): number[] {
  const vector = (address: number): number => readLittleEndian((at) => memory.peek(at), address, 3) & ADDRESS_MASK;
  return [vector(RESET_VECTOR), vector(INTERRUPT_VECTOR), FCS, IOCS].map((address) => locate(MEMORY, address));
}
