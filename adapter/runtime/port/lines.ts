// Messages as text: a line each, of two hex digits a byte with a space between.
import { InputError } from '../../../core/machine/errors';
import type { Port } from '../../../core/machine/port';
import { hex } from '../../../core/machine/format';

export const LONGEST_LINE = 4096;

export function lineOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => hex(byte)).join(' ');
}

/** Undefined if the line is anything else. */
export function bytesIn(line: string): Uint8Array | undefined {
  const pairs = line.trim().split(/\s+/);
  const isHex = line.length <= LONGEST_LINE && pairs.every((pair) => /^[\da-f]{2}$/i.test(pair));
  return isHex ? Uint8Array.from(pairs, (pair) => parseInt(pair, 16)) : undefined;
}

/** Throws unless the line is one of the port's messages. */
export function messageIn(port: Port, line: string): Uint8Array {
  const bytes = bytesIn(line);
  if (!bytes) throw new InputError('a message is bytes of two hex digits each, with spaces between');
  const problem = port.problemWith(bytes);
  if (problem !== undefined) throw new InputError(problem);
  return bytes;
}

/** Cuts a stream into lines, and leaves out the blank ones. Of a line that is too long it keeps only enough to show that. */
export class LineCutter {
  private unfinished = '';

  take(text: string): string[] {
    const lines = (this.unfinished + text).split(/[\r\n]/).map((line) => line.slice(0, LONGEST_LINE + 1));
    this.unfinished = lines.pop() ?? '';
    return lines.filter((line) => line.trim() !== '');
  }
}
