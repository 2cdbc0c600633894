// The PC-E500's ROM: the project's own, which is built from bios/, or the user's.
import { assemble, debugInfoOf, succeeded } from '../../asm/assemble';
import { firmwareOf, type FirmwareSource } from '../../asm/firmware';
import { Sources } from '../../asm/source';
import type { DebugInfo } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { locate } from '../../machine/location';
import { LANGUAGE } from './asm/language';
import { ROM_SIZE } from './boards/pc-e500';
import { codeOf } from './formats/object';
import type { Sc62015 } from './machine';
import { dollarHex, littleEndian, readLittleEndian } from './notation';
import { ADDRESS_MASK, INTERNAL, INTERRUPT_VECTOR, MEMORY, MEMORY_SIZE, RESET_VECTOR, ROM_START } from './spaces';

/** What BASIC would have set up before a CALL. */
export interface Call {
  readonly entry: number;
  /** The start of the area reserved for machine code. */
  readonly reserved: number;
  readonly systemStack: number;
  readonly userStack: number;
}

const FCS = 0xfffe4;
const IOCS = 0xfffe8;
const DEVICES = 'screen,keyboard,serial port,printer,tape,RAM disk,memory blocks,floppy disk,system,maths'.split(',');

export const ROM_SOURCE: FirmwareSource = { folder: 'sc62015/bios', language: LANGUAGE };

export function installBuiltInRom(machine: Sc62015, host: Host, call: Call): DebugInfo {
  const build = firmwareOf(ROM_SOURCE, host);
  const valueOf = (name: string): number => {
    const symbol = build.symbols.find((known) => known.name === name);
    if (!symbol) throw new InputError(`the built-in ROM does not define '${name}'`);
    return symbol.value;
  };
  const [{ start, bytes }] = build.images;
  const { memory } = machine;
  memory.cells.set(bytes.subarray(start), start);
  const settings = [call.reserved, call.systemStack, call.userStack].flatMap((address) => littleEndian(address, 3));
  memory.cells.set(settings, valueOf('call_settings'));
  memory.cells.set(littleEndian(call.entry, 3), valueOf('call_entry'));

  // The ROM reports a call that it does not have by writing to that service's own entry point.
  const selector = locate(INTERNAL, valueOf('cl'));
  memory.firmware = {
    signal(address) {
      const isFromRom = machine.pc >= locate(MEMORY, start);
      if (!isFromRom || (address !== FCS && address !== IOCS)) return false;
      const message = unsupported(address, machine.readRegister('IL'), machine.peek(selector));
      const { calls } = machine;
      const frames = Array.from({ length: calls.depth }, (_, index) => calls.at(index));
      machine.probe.report(
        { kind: 'fault', message },
        frames.findLast(({ site }) => site < locate(MEMORY, start))?.site,
      );
      return true;
    },
  };
  return debugInfoOf(build, 'ROM', entriesOf(machine), true);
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
  const ranges = [{ start: locate(MEMORY, start), length: image.length }];
  return { title: 'ROM', isFirmware: true, ranges, entries, lines: [], symbols: [] };
}

function entriesOf({ memory }: Sc62015): number[] {
  const vector = (address: number): number => readLittleEndian((at) => memory.peek(at), address, 3) & ADDRESS_MASK;
  return [vector(RESET_VECTOR), vector(INTERRUPT_VECTOR), FCS, IOCS].map((address) => locate(MEMORY, address));
}

function unsupported(service: number, command: number, selector: number): string {
  const call =
    service === FCS
      ? `FCS function ${dollarHex(command)} (on handle ${selector})`
      : `IOCS command ${dollarHex(command)} of device ${selector} (${DEVICES.at(selector) ?? 'unknown'})`;
  return `the built-in ROM does not have ${call}; set 'bios' to an image of Sharp's ROM`;
}
