// Drive E:, which stands for a folder of the host. No real PC-E500 has it: bios/memory.s describes its registers.
//
// Its image is a record for each entry, and then the files' bytes in the same order, with nothing between them.
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { IGNORED_WRITE } from '../cautions';
import { driveNameOf, hostNameOf, NAME_SIZE } from '../formats/file-names';
import { addressHex, littleEndian, readLittleEndian } from '../notation';
import { MEMORY, ROM_START } from '../spaces';
import type { Device } from './external-memory';
import { OPEN_BUS } from './pages';

export const DRIVE_ADDRESS = 0x3f800;
export const DRIVE_ENTRIES = 128;
/** As much as the largest RAM card. */
export const DRIVE_CAPACITY = 256 * 1024;

// In a record
const ATTRIBUTES = NAME_SIZE;
const SIZE = 16;
const RECORD_SIZE = 19;
const DIRECTORY_SIZE = DRIVE_ENTRIES * RECORD_SIZE;

// Registers
const ENTRY = 0;
const COMMAND = 1;
const DATA = 2;
const POSITION = 3;
const FREE = 6;
const RECORD = 9;

const CHECK_PATTERN = 2;
const STORE_RECORD = 3;
const BAD_NAME = 0x01;
const NO_ROOM = 0x0c;
const PLAIN_FILE = 0x20;
const READ_ONLY = 0x01;

export interface DriveFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isReadOnly?: boolean;
}

const tripleAt = (bytes: Uint8Array, offset: number): number => readLittleEndian((at) => bytes[at], offset, 3);
const sizeOf = (image: Uint8Array, entry: number): number => tripleAt(image, entry * RECORD_SIZE + SIZE);

/** The files must fit, and have names that the drive can have. */
export function driveImageOf(files: readonly DriveFile[]): Uint8Array {
  const image = new Uint8Array(files.reduce((sum, { bytes }) => sum + bytes.length, DIRECTORY_SIZE));
  let end = DIRECTORY_SIZE;
  files.forEach(({ name, bytes, isReadOnly }, entry) => {
    image.set([...(driveNameOf(name) ?? []), PLAIN_FILE | (isReadOnly ? READ_ONLY : 0)], entry * RECORD_SIZE);
    image.set(littleEndian(bytes.length, 3), entry * RECORD_SIZE + SIZE);
    image.set(bytes, end);
    end += bytes.length;
  });
  return image;
}

/** By their names on the host. An image may come from a saved state, so the names are checked again. */
export function filesInImage(image: Uint8Array): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (let entry = 0, start = DIRECTORY_SIZE; entry < DRIVE_ENTRIES; start += sizeOf(image, entry++)) {
    const name = hostNameOf(image.subarray(entry * RECORD_SIZE));
    if (driveNameOf(name)) files.set(name, image.subarray(start, start + sizeOf(image, entry)));
  }
  return files;
}

export class Drive implements Device {
  /** All 0 is an empty drive. `start` and `size` are those of the selected file. */
  readonly state = {
    image: new Uint8Array(DIRECTORY_SIZE + DRIVE_CAPACITY),
    registers: new Uint8Array(RECORD + RECORD_SIZE),
    start: 0,
    size: 0,
  };

  constructor(private readonly probe: Probe) {}

  /** A copy, without the room that is free. */
  get image(): Uint8Array {
    return this.state.image.slice(0, this.startOf(DRIVE_ENTRIES));
  }

  insert(image: Uint8Array): void {
    this.state.image.fill(0).set(image);
  }

  read(address: number): number {
    const { registers, image } = this.state;
    const register = address - DRIVE_ADDRESS;
    if (!this.isFromRom || register >= registers.length) return OPEN_BUS;
    if (register === FREE) registers.set(littleEndian(image.length - this.startOf(DRIVE_ENTRIES), 3), FREE);
    return register === DATA ? (image.at(this.advance()) ?? OPEN_BUS) : registers[register];
  }

  write(address: number, value: number): void {
    const { registers, image } = this.state;
    const register = address - DRIVE_ADDRESS;
    if (!this.isFromRom) {
      this.probe.caution(IGNORED_WRITE, `${addressHex(address)} has no memory, so this write does nothing`);
    } else if (register === ENTRY) this.select(value % DRIVE_ENTRIES);
    else if (register === DATA) image[this.advance()] = value;
    else if (register !== COMMAND) registers[register] = value;
    else registers[COMMAND] = value === STORE_RECORD ? this.store() : this.checkName(value === CHECK_PATTERN);
  }

  /** A program that runs wild must not reach the user's files. */
  private get isFromRom(): boolean {
    return this.probe.currentInstruction() >= locate(MEMORY, ROM_START);
  }

  private startOf(entry: number): number {
    let start = DIRECTORY_SIZE;
    for (let earlier = 0; earlier < entry; earlier++) start += sizeOf(this.state.image, earlier);
    return start;
  }

  private select(entry: number): void {
    const { state } = this;
    state.registers[ENTRY] = entry;
    state.registers.set(state.image.subarray(entry * RECORD_SIZE, (entry + 1) * RECORD_SIZE), RECORD);
    [state.start, state.size] = [this.startOf(entry), sizeOf(state.image, entry)];
  }

  /** Where in the image the position was; past the image, if that is not in the file. */
  private advance(): number {
    const { registers, start, size, image } = this.state;
    const position = tripleAt(registers, POSITION);
    registers.set(littleEndian(position + 1, 3), POSITION);
    return position < size ? start + position : image.length;
  }

  private checkName(isPattern: boolean): number {
    const { registers } = this.state;
    const name = driveNameOf(hostNameOf(registers.subarray(RECORD)), isPattern);
    if (name) registers.set(name, RECORD);
    return name ? 0 : BAD_NAME;
  }

  private store(): number {
    const { image, registers, start, size } = this.state;
    const record = registers.subarray(RECORD);
    if (record[0] === 0) record.fill(0);
    else record[ATTRIBUTES] |= PLAIN_FILE;
    const newSize = tripleAt(record, SIZE);
    const end = this.startOf(DRIVE_ENTRIES);
    if (end + newSize - size > image.length) return NO_ROOM;
    if (newSize !== size) image.copyWithin(start + newSize, start + size, end);
    image.fill(0, start + size, start + newSize);
    image.set(record, registers[ENTRY] * RECORD_SIZE);
    this.state.size = newSize;
    this.probe.report({ kind: 'storage', location: locate(MEMORY, DRIVE_ADDRESS + RECORD), length: RECORD_SIZE });
    return 0;
  }
}
