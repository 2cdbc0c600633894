// From a program to a machine at reset.
import { debugInfoOf } from '../../asm/assemble';
import type { LoadRequest, Program, Setting } from '../definition';
import { programRange, type DebugInfo } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { locate } from '../../machine/location';
import type { Unit } from '../../machine/unit';
import { BARE_DESIGN } from './boards/bare';
import { pcE500Design, RAM_WINDOW, type RamSizes } from './boards/pc-e500';
import { BuiltInRom, type Call } from './built-in-rom';
import { DRIVE_ADDRESS } from './devices/drive';
import { installBuiltInRom, installRom } from './firmware';
import { KeptFolder } from './formats/kept-folder';
import { codeOf, readObject, type ObjectCode } from './formats/object';
import { heldAddresses } from './held-addresses';
import { PcE500Migration } from './migration';
import { Sc62015 } from './machine';
import { addressHex, byteOf, littleEndian, readLittleEndian } from './notation';
import {
  ADDRESS_MASK,
  INTERRUPT_VECTOR,
  MEMORY,
  MEMORY_SIZE,
  RESET_VECTOR,
  ROM_START,
  SYSTEM_VARIABLES,
} from './spaces';

const KB = 1024;
const RAM_SIZES = [32, 64, 128, 256];
const LONGEST_ARGS = 255;
const CR = 0x0d;
const SYSTEM_STACK_SIZE = 0x200;
/** For both stacks. */
const STACK_ROOM = 0x400;

export const PC_E500_SETTINGS: readonly Setting[] = [
  { name: 'bios', type: 'path', summary: 'An image of the real ROM, to use in place of the built-in one.' },
  {
    name: 'ram',
    type: 'number',
    summary: "The PC-E500's built-in RAM in KB. If absent, the least that holds the program.",
    choices: RAM_SIZES,
  },
  {
    name: 'ramCard',
    type: 'number',
    summary: 'The size in KB of a blank RAM card in the PC-E500.',
    choices: [8, 16, ...RAM_SIZES],
  },
  { name: 'args', type: 'text', summary: "The text after BASIC's CALL on the PC-E500, with any quotes that it needs." },
  { name: 'drive', type: 'path', isFolder: true, summary: "The folder that is the PC-E500's drive E:." },
];

export function loadPcE500({ program, settings, host }: LoadRequest): Unit {
  const code = codeIn(program);
  const sizes = {
    builtIn: Number(settings.ram ?? ramFor(code)) * KB,
    card: Number(settings.ramCard ?? 0) * KB,
  };
  checkPlace(program.path, code, sizes);
  const machine = new Sc62015(pcE500Design(sizes));
  machine.memory.cells.set(code.bytes, code.start);
  const info = infoOf(program, code, [code.entry]);
  const unit: Pick<Unit, 'machine' | 'heldAddresses'> = {
    machine,
    heldAddresses: () => heldAddresses(machine, info, code),
  };
  if (typeof settings.bios === 'string') {
    const needing = ['args', 'drive'].find((name) => settings[name] !== undefined);
    if (needing) throw new InputError(`'${needing}' needs the built-in ROM, so it cannot be used with 'bios'`);
    machine.migration = new PcE500Migration(machine, undefined, () => undefined);
    const rom = installRom(machine, settings.bios, host);
    machine.reset();
    const entry = addressHex(code.entry).replace('$', '&');
    const warning = `the program is in memory, but this ROM will not start it: use CALL ${entry} from BASIC`;
    return { ...unit, programs: [info, rom], warnings: [warning] };
  }
  const text = textOf(String(settings.args ?? ''), host);
  const rom = new BuiltInRom(machine, host, { ...callOf(program.path, code, sizes), text });
  const { drive } = machine.board;
  const kept = typeof settings.drive === 'string' ? new KeptFolder(settings.drive, program.path, host) : undefined;
  const insertDrive = (): void => kept && drive?.insert(kept.original);
  const migration = (machine.migration = new PcE500Migration(machine, rom, insertDrive));
  const firmware = installBuiltInRom(machine, rom);
  if (drive) machine.memory.attach(drive, DRIVE_ADDRESS);
  insertDrive();
  machine.reset();
  return {
    ...unit,
    programs: [info, { ...firmware, isReplacedAt: (location) => migration.isEarlierCode(location) }],
    entry: locate(MEMORY, code.entry),
    storage: drive && kept?.storage(drive),
    warnings: kept?.warnings,
  };
}

/** In Shift-JIS, with the CR that ends a line. */
function textOf(args: string, host: Host): number[] {
  const bytes = [...args].flatMap((character) => {
    if (character === '\r') throw new InputError("'args' must be one line");
    const byte = /[\x80-\xff]/.test(character) ? undefined : byteOf(character);
    if (byte !== undefined) return [byte];
    const encoded = [...host.encode(character, 'shift-jis')];
    if (encoded[0] === byteOf('?')) throw new InputError(`'args' has '${character}', which Shift-JIS lacks`);
    return encoded;
  });
  if (bytes.length <= LONGEST_ARGS) return [...bytes, CR];
  throw new InputError(`'args' may have ${LONGEST_ARGS} bytes at most, and this has ${bytes.length}`);
}

/** A program that brings no reset vector starts at its load address. The stacks start just under the vectors. */
export function loadBareChip({ program }: LoadRequest): Unit {
  const code = codeIn(program);
  const machine = new Sc62015(BARE_DESIGN);
  const { cells } = machine.memory;
  cells.set(littleEndian(code.entry, 3), RESET_VECTOR);
  cells.set(code.bytes, code.start);
  machine.reset();
  machine.writeRegister('S', MEMORY_SIZE - 0x100);
  machine.writeRegister('U', MEMORY_SIZE - 0x1000);
  const vectors = endOf(code) > INTERRUPT_VECTOR ? [RESET_VECTOR, INTERRUPT_VECTOR] : [RESET_VECTOR];
  const entries = vectors.map((vector) => readLittleEndian((at) => cells[at], vector, 3) & ADDRESS_MASK);
  const info = infoOf(program, code, entries);
  return { machine, programs: [info], heldAddresses: () => heldAddresses(machine, info, code) };
}

function codeIn(program: Program): ObjectCode {
  return 'build' in program ? codeOf(program.build) : readObject(program);
}

function endOf({ start, bytes }: ObjectCode): number {
  return start + bytes.length;
}

function infoOf(program: Program, { start, bytes }: ObjectCode, addresses: readonly number[]): DebugInfo {
  const entries = addresses.map((address) => locate(MEMORY, address));
  if ('build' in program) return debugInfoOf(program.build, 'Program', entries);
  const ranges = [programRange(locate(MEMORY, start), bytes)];
  return { title: 'Program', isFirmware: false, ranges, entries, lines: [], symbols: [] };
}

/** In KB, with room for the stacks under the program if that can be had. */
function ramFor({ start }: ObjectCode): number {
  if (start < RAM_WINDOW) return RAM_SIZES[0];
  return RAM_SIZES.find((size) => ROM_START - size * KB <= start - STACK_ROOM) ?? Math.max(...RAM_SIZES);
}

function checkPlace(path: string, code: ObjectCode, { builtIn, card }: RamSizes): void {
  const { start } = code;
  const end = endOf(code);
  const ramStart = ROM_START - builtIn;
  if ((start >= ramStart && end <= SYSTEM_VARIABLES) || (start >= RAM_WINDOW - card && end <= RAM_WINDOW)) return;
  const advice =
    start >= RAM_WINDOW && start < ramStart
      ? "set 'ram' higher"
      : start >= RAM_WINDOW / 2 && end <= RAM_WINDOW
        ? "set 'ramCard' to a card that holds it"
        : "move it with ORG, or set 'machine' to sc62015";
  const range = (first: number, after: number): string => `${addressHex(first)} to ${addressHex(after - 1)}`;
  throw new InputError(
    `${path} loads from ${range(start, end)}, outside the RAM that a program can use ` +
      `(${range(ramStart, SYSTEM_VARIABLES)} on a PC-E500 with ${builtIn / KB} KB); ${advice}`,
  );
}

/** The stacks go under the program, as BASIC's are, or else over it. */
function callOf(path: string, code: ObjectCode, { builtIn }: RamSizes): Omit<Call, 'text'> {
  const hasRoomUnder = code.start - STACK_ROOM >= ROM_START - builtIn;
  if (!hasRoomUnder && endOf(code) + STACK_ROOM > SYSTEM_VARIABLES) {
    throw new InputError(`${path} leaves less than ${STACK_ROOM} bytes of RAM for the stacks`);
  }
  const systemStack = hasRoomUnder ? code.start : SYSTEM_VARIABLES;
  const reserved = code.start >= RAM_WINDOW ? code.start : SYSTEM_VARIABLES;
  return { entry: code.entry, reserved, systemStack, userStack: systemStack - SYSTEM_STACK_SIZE };
}
