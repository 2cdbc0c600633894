// Names on drive E: and on the host. On the drive, a name is 8 and 3 bytes, each part padded with spaces.
import { byteOf, characterOf } from '../notation';

export const NAME_SIZE = 11;
const STEM_SIZE = 8;

/** ASCII and half-width katakana. No such name leads out of a folder, or to a hidden file in it. */
const SHORT_NAME = /^(?! )([^.]{1,8})(?:\.([^.]{1,3}))?$/;
const UNUSABLE = /[^ -~\uff61-\uff9f]|[/\\:]| \.| $/;
/** Windows has these in every folder. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$)(\.|$)/i;

/** Undefined for a name that the drive cannot have. Only a pattern may hold `?`. */
export function driveNameOf(hostName: string, isPattern = false): number[] | undefined {
  const parts = SHORT_NAME.exec(hostName);
  if (!parts || UNUSABLE.test(hostName) || DEVICE_NAME.test(hostName)) return undefined;
  if (!isPattern && hostName.includes('?')) return undefined;
  const columns = (parts[1].padEnd(STEM_SIZE) + (parts.at(2) ?? '')).padEnd(NAME_SIZE);
  return Array.from(columns, (character) => byteOf(character) ?? 0);
}

export function hostNameOf(name: Uint8Array): string {
  const [stem, extension] = [name.subarray(0, STEM_SIZE), name.subarray(STEM_SIZE, NAME_SIZE)].map((part) =>
    Array.from(part, characterOf).join('').replace(/ +$/, ''),
  );
  return extension === '' ? stem : `${stem}.${extension}`;
}
