// The project's own ROM for the PC-E500, which is built from bios/, and what the debugger knows of it.
import { firmwareOf, type Assembled, type FirmwareSource } from '../../asm/firmware';
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { locate } from '../../machine/location';
import { LANGUAGE } from './asm/language';
import { UNKEPT_VARIABLE } from './cautions';
import type { Firmware } from './devices/external-memory';
import type { Sc62015 } from './machine';
import { addressHex, dollarHex, littleEndian } from './notation';
import { INTERNAL, MEMORY, ROM_START, SYSTEM_VARIABLES } from './spaces';

/** What BASIC would have set up before a CALL. */
export interface Call {
  readonly entry: number;
  /** The start of the area reserved for machine code. */
  readonly reserved: number;
  readonly systemStack: number;
  readonly userStack: number;
  /** The rest of the line, with its CR. */
  readonly text: readonly number[];
}

export const ROM_SOURCE: FirmwareSource = { folder: 'sc62015/bios', language: LANGUAGE };
export const FCS = 0xfffe4;
export const IOCS = 0xfffe8;
const DEVICES = 'screen,keyboard,serial port,printer,tape,RAM disk,memory blocks,floppy disk,system,maths'.split(',');

/** Above these, programs are known to use the area as a buffer of their own. */
const VARIABLES_SIZE = 0x300;
/** The variables that mean what they do in Sharp's ROM, and their sizes. Some cover those that follow them. */
const KEPT = {
  console_column: 2,
  line_pattern: 2,
  current_drive: 6,
  font_00: 15,
  dot_mode: 1,
  annunciators: 4,
  cursor_column: 4,
  display_mode: 1,
  first_driver: 3,
  held_key: 1,
  repeat_delay: 4,
  vectors: 24,
  work_area: 3,
  machine_area: 3,
  scrolled_rows: 1,
  key_capacity: 2,
};

export function writeCall(cells: Uint8Array, call: Call, settingsAt: number, entryAt: number): void {
  const settings = [call.reserved, call.systemStack, call.userStack].flatMap((address) => littleEndian(address, 3));
  cells.set(settings, settingsAt);
  cells.set(littleEndian(call.entry, 3), entryAt);
}

export class BuiltInRom implements Firmware {
  readonly build: Assembled;
  /** 1 for each byte of the system's area that holds nothing for a program, unless that has put something there. */
  readonly notes = { unkept: new Uint8Array(VARIABLES_SIZE).fill(1) };
  private readonly values: ReadonlyMap<string, number>;

  constructor(
    private readonly machine: Sc62015,
    host: Host,
    readonly call: Call,
  ) {
    this.build = firmwareOf(ROM_SOURCE, host);
    this.values = new Map(this.build.symbols.map(({ name, value }) => [name, value]));
    for (const [name, size] of Object.entries(KEPT)) {
      const start = this.addressOf(name) - SYSTEM_VARIABLES;
      this.notes.unkept.fill(0, start, start + size);
    }
  }

  readonly addressOf = (name: string): number => {
    const value = this.values.get(name);
    if (value === undefined) throw new InputError(`the built-in ROM does not define '${name}'`);
    return value;
  };

  install(): void {
    const { call, addressOf } = this;
    const [{ start, bytes }] = this.build.images;
    const { cells } = this.machine.memory;
    cells.set(bytes.subarray(start), start);
    writeCall(cells, call, addressOf('call_settings'), addressOf('call_entry'));
    cells.set([...littleEndian(call.text.length, 2), ...call.text], addressOf('call_length'));
  }

  /** The ROM reports a call that it does not have by writing to that service's own entry point. */
  signal(address: number): boolean {
    if (!this.isRunning || (address !== FCS && address !== IOCS)) return false;
    const { machine } = this;
    const { calls } = machine;
    const message = unsupported(
      address,
      machine.readRegister('IL'),
      machine.peek(locate(INTERNAL, this.addressOf('cl'))),
    );
    const frames = Array.from({ length: calls.depth }, (_, index) => calls.at(index));
    const call = frames.findLast(({ site }) => site < locate(MEMORY, ROM_START));
    machine.probe.report({ kind: 'fault', message }, call?.site);
    return true;
  }

  variableRead(address: number): void {
    if (address < SYSTEM_VARIABLES || !this.notes.unkept[address - SYSTEM_VARIABLES] || this.isRunning) return;
    const message = `the built-in ROM does not keep the system variable at ${addressHex(address)}, so its value means nothing`;
    this.machine.probe.caution(UNKEPT_VARIABLE, message);
  }

  variableWritten(address: number): void {
    if (address >= SYSTEM_VARIABLES && !this.isRunning) this.notes.unkept[address - SYSTEM_VARIABLES] = 0;
  }

  private get isRunning(): boolean {
    return this.machine.probe.currentInstruction() >= locate(MEMORY, ROM_START);
  }
}

function unsupported(service: number, command: number, selector: number): string {
  const call =
    service === FCS
      ? `FCS function ${dollarHex(command)} on the printer, or on a drive other than E:`
      : `IOCS command ${dollarHex(command)} of device ${selector} (${DEVICES.at(selector) ?? 'unknown'})`;
  return `the built-in ROM does not have ${call}; set 'bios' to an image of Sharp's ROM`;
}
