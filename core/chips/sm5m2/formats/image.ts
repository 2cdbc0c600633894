// A ROM image: the program ROM, then the melody ROM, then the voice ROM, a cell to a byte. It may stop anywhere.
import type { Build } from '../../../asm/assemble';
import type { BinaryProgram, OutputFormat } from '../../definition';
import { InputError } from '../../../machine/errors';
import { hex } from '../../../machine/format';
import { STOP } from '../devices/melody';
import { TERMINATOR } from '../devices/voice';
import { MELODY, ROM, SPACES, VOICE, type Roms } from '../spaces';

/** In the file's order. `blank` fills what is not given, so that a program never waits on a sound that is missing. */
const PARTS = [
  { name: 'rom', space: ROM, blank: 0 },
  { name: 'melody', space: MELODY, blank: STOP },
  { name: 'voice', space: VOICE, blank: TERMINATOR },
] as const;

const FULL_LENGTH = PARTS.reduce((sum, { space }) => sum + SPACES[space].size, 0);

export const IMAGE_FORMAT: OutputFormat = {
  name: 'bin',
  title: 'ROM image: program, melody and voice',
  extensions: ['.bin', '.rom'],
  write: (build, path) => new Map([[path, imageOf(build)]]),
};

export function imageOf({ images }: Build): Uint8Array {
  const given = PARTS.map(({ space }) => images.find((image) => image.space === space)?.bytes ?? new Uint8Array());
  const file = new Uint8Array(FULL_LENGTH);
  let start = 0;
  let end = 0;
  PARTS.forEach(({ space, blank }, index) => {
    file.fill(blank, start).set(given[index], start);
    if (given[index].length > 0) end = start + given[index].length;
    start += SPACES[space].size;
  });
  return file.slice(0, end);
}

/** As much of each ROM as an image holds. */
export function partsOf({ path, bytes }: BinaryProgram): Roms {
  const refusal = (reason: string): InputError => new InputError(`${path} is not an SM5M2 ROM image: ${reason}`);
  if (bytes.length > FULL_LENGTH) throw refusal(`it has ${bytes.length} bytes, and the ROMs hold ${FULL_LENGTH}`);
  let start = 0;
  const [rom, melody, voice] = PARTS.map(({ space }) => {
    const { size, cellBits, title } = SPACES[space];
    const part = bytes.subarray(start, start + size);
    const wide = part.findIndex((cell) => cell >> cellBits !== 0);
    if (wide >= 0) {
      throw refusal(`the byte at ${hex(start + wide, 4)}H belongs to the ${title}, but has more than ${cellBits} bits`);
    }
    start += size;
    return part;
  });
  return { rom, melody, voice };
}

export function wholeRoms(parts: Roms): Roms {
  const [rom, melody, voice] = PARTS.map(({ name, space, blank }) => {
    const whole = new Uint8Array(SPACES[space].size).fill(blank);
    whole.set(parts[name]);
    return whole;
  });
  return { rom, melody, voice };
}
