// The header inside a file: descriptions, icons and, in a save, a CRC.
import crc16xmodem from 'crc/calculators/crc16xmodem';
import { viewOf } from '../../../machine/bytes';
import type { VmsFile } from './entry';
import { BLOCK_BYTES, isText } from './fields';

const HEADER_BYTES = 0x80;
const FIELD = { short: 0, long: 0x10, creator: 0x30, icons: 0x40, eyecatch: 0x44, crc: 0x46, payload: 0x48 };
export const ICON_BYTES = 512;
export const MAX_ICONS = 3;
const EYECATCH_BYTES = [0, 8064, 512 + 4032, 32 + 2016];

/** The one file with no header: a card's own icon. */
export const ICON_FILE = 'ICONDATA_VMS';

/** The description that the VMS shows, and the longer one that the Dreamcast shows. Empty where it is not text. */
export function descriptionsOf({ data, headerBlock }: VmsFile): { short: Uint8Array; long: Uint8Array } {
  const header = data.subarray(headerBlock * BLOCK_BYTES);
  const text = (field: Uint8Array): Uint8Array => (isText(field) ? field : new Uint8Array());
  return {
    short: text(header.subarray(FIELD.short, FIELD.long)),
    long: isIconFile(header) ? new Uint8Array() : text(header.subarray(FIELD.long, FIELD.creator)),
  };
}

/** Undefined where the file has no header that fits it, or its maker left the CRC out. */
export function crcsOf(save: Uint8Array): { stored: number; actual: number } | undefined {
  const length = coveredLength(save);
  if (length === undefined) return undefined;
  const stored = viewOf(save).getUint16(FIELD.crc, true);
  const covered = save.slice(0, length).fill(0, FIELD.crc, FIELD.crc + 2);
  return stored === 0 ? undefined : { stored, actual: crc16xmodem(covered) };
}

/** A bare .vms does not say what it is. But a game starts with vectors, where a save has its header. */
export function looksLikeSave(data: Uint8Array): boolean {
  const crcs = crcsOf(data);
  if (crcs && crcs.stored === crcs.actual) return true;
  return isIconFile(data) || (data.length > HEADER_BYTES && isText(data.subarray(0, FIELD.long)) && hasIcons(data));
}

/** It has a description, and then the offsets of a one-bit icon and of an optional colour one. */
export function isIconFile(data: Uint8Array): boolean {
  if (data.length < 0x20 + 128 || !data.subarray(0, FIELD.long).every((byte) => byte === 0 || byte >= 0x20)) {
    return false;
  }
  const [mono, colour] = [0x10, 0x14].map((at) => viewOf(data).getUint32(at, true));
  return (mono === 0x18 || mono === 0x20) && (colour === 0 || colour === mono + 128);
}

function hasIcons(save: Uint8Array): boolean {
  const view = viewOf(save);
  const icons = view.getUint16(FIELD.icons, true);
  return icons >= 1 && icons <= MAX_ICONS && view.getUint16(FIELD.eyecatch, true) < EYECATCH_BYTES.length;
}

function coveredLength(save: Uint8Array): number | undefined {
  if (save.length < HEADER_BYTES) return undefined;
  const view = viewOf(save);
  const icons = view.getUint16(FIELD.icons, true);
  const eyecatch = EYECATCH_BYTES.at(view.getUint16(FIELD.eyecatch, true));
  if (icons > MAX_ICONS || eyecatch === undefined) return undefined;
  const length = HEADER_BYTES + icons * ICON_BYTES + eyecatch + view.getUint32(FIELD.payload, true);
  return length <= save.length ? length : undefined;
}
