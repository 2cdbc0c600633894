// A .vmi: the directory entry of the .vms beside it, as the Dreamcast's browser downloads it.
import { viewOf } from '../../../machine/bytes';
import type { CalendarTime } from '../../../machine/calendar';
import { NAME_BYTES, ofType, PROTECTED, type Attributes, type VmsFile } from './entry';
import { asciiField, isText, trimmed } from './fields';
import { descriptionsOf } from './header';
import { stampedTime, timeStamp, weekdayOf } from './time';

const VMI_BYTES = 108;
const RESOURCE_BYTES = 8;
const FIELD = {
  description: 4,
  year: 0x44,
  month: 0x46,
  fileNumber: 0x4e,
  resource: 0x50,
  name: 0x58,
  mode: 0x64,
  size: 0x68,
};
/** 2008 in BCD reads as 2080 in binary. */
const LIKELY_YEARS = { first: 1980, last: 2079 };
const MODE_PROTECTED = 1;
const MODE_GAME = 2;

export interface Vmi {
  readonly attributes: Attributes;
  /** The name of the .vms without its extension. */
  readonly resource: Uint8Array;
  readonly size: number;
}

/** Undefined if the bytes are not one. The check field is wrong in too many real files to go by. */
export function readVmi(bytes: Uint8Array): Vmi | undefined {
  if (bytes.length !== VMI_BYTES) return undefined;
  const view = viewOf(bytes);
  const name = bytes.slice(FIELD.name, FIELD.name + NAME_BYTES);
  const mode = view.getUint16(FIELD.mode, true);
  const size = view.getUint32(FIELD.size, true);
  if (!isText(name) || mode > 0xff || size > 0xffffff) return undefined;
  const attributes = {
    ...ofType(mode & MODE_GAME ? 'game' : 'data'),
    name,
    protection: mode & MODE_PROTECTED ? PROTECTED : 0,
    stamp: timeStamp(timeIn(bytes.subarray(FIELD.year))),
  };
  return { attributes, resource: trimmed(bytes.slice(FIELD.resource, FIELD.name)), size };
}

/** The format's numbers are binary, but some tools write BCD, with the century first or second. The year tells. */
function timeIn(field: Uint8Array): CalendarTime {
  const [low, high, month, day, hour, minute, second] = field;
  const inBcd = [field, Uint8Array.of(high, low, ...field.subarray(2))].map(stampedTime);
  const isLikely = ({ year }: CalendarTime): boolean => year >= LIKELY_YEARS.first && year <= LIKELY_YEARS.last;
  const year = low | (high << 8);
  const binary = { year, month, day, hour, minute, second };
  return isLikely(binary) ? binary : (inBcd.find(isLikely) ?? binary);
}

/** As much of a file's name as a .vmi can hold. */
export function resourceName(stem: string): string {
  return stem
    .replace(/[^ -~]/gu, '_')
    .slice(0, RESOURCE_BYTES)
    .replace(/ $/, '_');
}

export function writeVmi(file: VmsFile, stem: string): Uint8Array {
  const bytes = new Uint8Array(VMI_BYTES);
  const view = viewOf(bytes);
  const resource = asciiField(stem, RESOURCE_BYTES);
  const time = stampedTime(file.stamp);
  const { short, long } = descriptionsOf(file);
  bytes.set(asciiField('SEGA', 4).map((mask, at) => mask & resource[at]));
  bytes.fill(0x20, FIELD.description, FIELD.year).set(trimmed(long.length > 0 ? long : short), FIELD.description);
  view.setUint16(FIELD.year, time.year, true);
  bytes.set([time.month, time.day, time.hour, time.minute, time.second, weekdayOf(time)], FIELD.month);
  view.setUint16(FIELD.fileNumber, 1, true);
  bytes.set(resource, FIELD.resource);
  bytes.set(file.name, FIELD.name);
  bytes[FIELD.mode] = (file.type === 'game' ? MODE_GAME : 0) | (file.protection === PROTECTED ? MODE_PROTECTED : 0);
  view.setUint32(FIELD.size, file.data.length, true);
  return bytes;
}
