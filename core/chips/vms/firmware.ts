// What goes in the ROM: our own BIOS, built from core/chips/vms/bios, or a user's dump.
import { debugInfoOf } from '../../asm/assemble';
import { firmwareOf, type FirmwareSource } from '../../asm/firmware';
import type { CalendarTime } from '../../machine/calendar';
import { programRange, type DebugInfo, type ProgramSymbol } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { locate } from '../../machine/location';
import { LANGUAGE } from './asm/language';
import { RAM0, RAM1, ROM, SPACES } from './spaces';

/** What each leaves at BOOT_CHOICE. */
export const BOOTS = { game: 0, menu: 0x4d, clock: 0x43 };
export type Boot = keyof typeof BOOTS;

export interface FirmwareOptions {
  /** The path of a dump to use in place of our BIOS. */
  readonly bios?: string;
  readonly boot: Boot;
  readonly clock: CalendarTime;
  /** After a game, the menu otherwise starts on the clock, as Sega's does. */
  readonly menuStartsOnGame?: boolean;
}

export interface Firmware {
  readonly rom: Uint8Array;
  readonly info: DebugInfo;
  /** The only offsets at which a game may enter. Undefined for a dump, which may be entered anywhere. */
  readonly romEntries?: ReadonlySet<number>;
  /** Puts the date and the boot choice in RAM bank 0, before reset. */
  readonly seedRam: (ram0: Uint8Array) => void;
  /** Whether reset leads straight to the game on the card. */
  readonly startsGame: boolean;
  readonly warnings: string[];
}

type Image = Pick<Firmware, 'rom' | 'info'>;

const TITLE = 'BIOS';
const ROM_SIZE = SPACES[ROM].size;
const INTERRUPT_VECTORS = [0x03, 0x0b, 0x13, 0x1b, 0x23, 0x2b, 0x33, 0x3b, 0x43, 0x4b];
/** Reset, write (twice), verify, read, tick, sleep, exit, and the unchecked write. */
const ENTRY_POINTS = [0x000, 0x100, 0x108, 0x110, 0x120, 0x130, 0x140, 0x1f0, 0xe024];
const ENTRIES = [...ENTRY_POINTS, ...INTERRUPT_VECTORS].map((offset) => locate(ROM, offset));

// Addresses in RAM, as in bios/variables.s.
const BCD_TIME = 0x10;
const BINARY_TIME = 0x17;
const BOOT_CHOICE = 0x20;
const IS_DATE_SET = 0x31;
const FLASH_ARGUMENTS = 0x7c;
/** A value of menu_choice. */
const GAME_MODE = 1;

/** A dump without the last 4 KB, which hold nothing. */
const SHORT_SIZE = 0xf000;
/** The development kit's files have this many bytes before a short dump, and XOR it all with one key. */
const SCRAMBLED_HEADER = 4;
/** Every known ROM begins with `JMP 0200h`. */
const FIRST_BYTES = [0x2a, 0x00];

export const BIOS_SOURCE: FirmwareSource = { folder: 'vms/bios', language: LANGUAGE, space: ROM };

export function loadFirmware(host: Host, { bios, boot, clock, menuStartsOnGame }: FirmwareOptions): Firmware {
  const seedRam = (ram0: Uint8Array): void => {
    seedClock(ram0, clock);
    ram0[BOOT_CHOICE] = BOOTS[boot];
  };
  if (bios !== undefined) return { ...readDump(host, bios), seedRam, startsGame: false };
  return {
    ...builtInBios(host, menuStartsOnGame),
    romEntries: new Set(ENTRY_POINTS),
    seedRam,
    startsGame: boot === 'game',
    warnings: [],
  };
}

function builtInBios(host: Host, menuStartsOnGame = false): Image {
  const build = firmwareOf(BIOS_SOURCE, host);
  const rom = new Uint8Array(ROM_SIZE);
  rom.set(build.images[0].bytes);
  const info = debugInfoOf(build, TITLE, ENTRIES, true);
  const restart = info.symbols.find(({ name }) => name === 'restart_system');
  // The last byte of leave_game, in bios/startup.s, is the menu's choice.
  if (menuStartsOnGame && restart) rom[restart.value - 1] = GAME_MODE;
  return { rom, info: { ...info, symbols: info.symbols.map(inItsBank) } };
}

/** So that a BIOS variable shows its own value whichever bank is selected. The pointers below 10h are in both. */
function inItsBank(symbol: ProgramSymbol): ProgramSymbol {
  if (symbol.kind !== 'variable' || symbol.value < BCD_TIME || symbol.value >= SPACES[RAM0].size) return symbol;
  return { ...symbol, location: locate(symbol.value < FLASH_ARGUMENTS ? RAM0 : RAM1, symbol.value) };
}

function readDump(host: Host, path: string): Image & Pick<Firmware, 'warnings'> {
  const rom = new Uint8Array(ROM_SIZE);
  rom.set(plainDump(host.readBytes(path), path));
  const ranges = [programRange(locate(ROM, 0), rom)];
  const looksRight = FIRST_BYTES.every((byte, at) => rom[at] === byte);
  return {
    rom,
    info: { title: TITLE, isFirmware: true, ranges, entries: ENTRIES, lines: [], symbols: [] },
    warnings: looksRight ? [] : [`${path} may not be a VMS BIOS: it does not begin with JMP 0200h`],
  };
}

function plainDump(bytes: Uint8Array, path: string): Uint8Array {
  if (bytes.length === ROM_SIZE || bytes.length === SHORT_SIZE) return bytes;
  if (bytes.length === SCRAMBLED_HEADER + SHORT_SIZE) {
    const key = bytes[SCRAMBLED_HEADER] ^ FIRST_BYTES[0];
    return bytes.subarray(SCRAMBLED_HEADER).map((byte) => byte ^ key);
  }
  const sizes = `${ROM_SIZE}, ${SHORT_SIZE} or ${SCRAMBLED_HEADER + SHORT_SIZE}`;
  throw new InputError(`${path} is not a VMS BIOS: it has ${bytes.length} bytes, and a dump has ${sizes}`);
}

function seedClock(ram0: Uint8Array, { year, month, day, hour, minute, second }: CalendarTime): void {
  const rest = [month, day, hour, minute, second];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const bcd = (value: number): number => Math.floor(value / 10) * 16 + (value % 10);
  ram0.set([Math.floor(year / 100), year % 100, ...rest].map(bcd), BCD_TIME);
  ram0.set([year >> 8, year & 0xff, ...rest, 0, Number(isLeap)], BINARY_TIME);
  ram0[IS_DATE_SET] = 0xff;
}
