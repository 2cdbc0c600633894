// Maple frames in their natural order: a command, its target, its sender and a count, and then that many words.
import { hex, plural } from '../../../machine/format';
import { LONGEST_REQUEST } from '../devices/maple';

export const DEVICE_INFO = 0x01;
export const RESET = 0x03;
export const INFO_REPLY = 0x05;
export const ACKNOWLEDGE = 0x07;
export const DATA_REPLY = 0x08;
export const GET_CONDITION = 0x09;
export const MEDIUM_INFO = 0x0a;
export const READ = 0x0b;
export const WRITE = 0x0c;
export const END_WRITE = 0x0d;
export const SET_CONDITION = 0x0e;
export const STORAGE_ERROR = 0xfb;
export const SAY_AGAIN = 0xfc;

// Functions.
export const STORAGE = 0x02;
export const LCD = 0x04;
export const CLOCK = 0x08;

// An address is a controller's port, and one of these.
export const PORT_BITS = 0xc0;
export const CONTROLLER = 0x20;
export const SLOT_1 = 0x01;

/** A block is written a page at a time. */
export const PHASES = 4;
/** In the order of their bits. */
export const FAULTS = ['partition', 'phase', 'block', 'verification', 'length'] as const;

/** Those that the frame is too short for are -1. */
export interface Fields {
  readonly command: number;
  readonly target: number;
  readonly sender: number;
  readonly words: number;
  readonly function: number;
  readonly partition: number;
  readonly phase: number;
  readonly block: number;
  /** What follows the function and the place. */
  readonly data: Uint8Array;
}

export function fieldsOf(frame: Uint8Array): Fields {
  const numberAt = (start: number, length = 1): number =>
    start + length > frame.length ? -1 : frame.subarray(start, start + length).reduce((sum, byte) => sum * 256 + byte);
  const [command, target, sender, words] = frame;
  const place = { partition: numberAt(8), phase: numberAt(9), block: numberAt(10, 2) };
  return { command, target, sender, words, function: numberAt(4, 4), ...place, data: frame.subarray(12) };
}

export function frameOf(command: number, target: number, sender: number, body: Iterable<number> = []): Uint8Array {
  const bytes = [...body];
  return Uint8Array.from([command, target, sender, bytes.length / 4, ...bytes]);
}

export function replyTo([, target, sender]: Uint8Array, command: number, body?: Iterable<number>): Uint8Array {
  return frameOf(command, sender, target, body);
}

export function problemWith(bytes: Uint8Array): string | undefined {
  if (bytes.length < 4) return 'a frame begins with 4 bytes: its command, target, sender and count of words';
  const promised = 4 + 4 * bytes[3];
  if (bytes.length !== promised) {
    return `a frame of ${plural(bytes[3], 'word')} has ${promised} bytes, and this has ${bytes.length}`;
  }
  return promised > LONGEST_REQUEST ? `the unit takes frames of ${LONGEST_REQUEST} bytes at most` : undefined;
}

const NAMES: Partial<Record<number, string>> = {
  [DEVICE_INFO]: 'ask for device info',
  0x02: 'ask for extended info',
  [RESET]: 'reset',
  0x04: 'shut down',
  [INFO_REPLY]: 'device info',
  0x06: 'extended info',
  [ACKNOWLEDGE]: 'acknowledge',
  [DATA_REPLY]: 'data',
  [GET_CONDITION]: 'get condition',
  [MEDIUM_INFO]: 'ask for medium info',
  [READ]: 'read',
  [WRITE]: 'write',
  [END_WRITE]: 'end write',
  [SET_CONDITION]: 'set condition',
  0xfa: 'LCD error',
  [STORAGE_ERROR]: 'storage error',
  [SAY_AGAIN]: 'say it again',
  0xfd: 'unknown command',
  0xfe: 'unknown function',
};
const FUNCTIONS: Partial<Record<number, string>> = { [STORAGE]: 'storage', [LCD]: 'LCD', [CLOCK]: 'clock' };
const MICROSECONDS = 1e6;

export function describe(frame: Uint8Array): string {
  const fields = fieldsOf(frame);
  const name = NAMES[fields.command] ?? `command ${hex(fields.command)}h`;
  const detail = detailOf(fields);
  return detail === undefined ? name : `${name}: ${detail}`;
}

function detailOf({ command, function: kind, words, partition, phase, block }: Fields): string | undefined {
  if (words === 0 || command < DATA_REPLY) return undefined;
  if (command > SET_CONDITION) return `bad ${FAULTS.filter((_, bit) => kind & (1 << bit)).join(', ') || 'request'}`;
  if (kind === CLOCK && command === GET_CONDITION) return 'buttons';
  // Here the first byte of the place is a period.
  if (kind === CLOCK && command === SET_CONDITION) {
    return partition > 0 ? `buzzer at ${Math.round(MICROSECONDS / (partition + 1))} Hz` : 'buzzer off';
  }
  const namesBlock = words > 1 && (command === DATA_REPLY ? words > 7 : command !== MEDIUM_INFO);
  if (kind === STORAGE && namesBlock) return `block ${block}${command === WRITE ? `, phase ${phase}` : ''}`;
  return FUNCTIONS[kind] ?? `function ${hex(kind)}h`;
}
