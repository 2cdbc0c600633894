// A ROM image: the program ROM from address 0, and from offset 2000h the speech ROM, if there is one.
import type { Build } from '../../../asm/assemble';
import type { BinaryProgram, OutputFormat } from '../../definition';
import { InputError } from '../../../machine/errors';
import { entryOf, INTERRUPTS } from '../devices/interrupts';
import { ROM, ROM_SIZE, SPEECH, SPEECH_SIZE } from '../spaces';

/** Each as far as it is filled. The rest is 0. */
export interface Roms {
  readonly program: Uint8Array;
  readonly speech: Uint8Array;
}

/** Where control comes in, by address. */
export const ENTRIES: ReadonlyMap<number, string> = new Map([
  [0, 'reset'],
  ...INTERRUPTS.map(({ name }, source) => [entryOf(source), `on_${name}`] as const),
]);

export const IMAGE_FORMAT: OutputFormat = {
  name: 'bin',
  title: 'ROM image: the program, then any speech from offset 2000h',
  extensions: ['.bin', '.rom'],
  write: (build, path) => new Map([[path, imageOf(romsOf(build))]]),
};

export function romsOf({ images }: Build): Roms {
  const bytesIn = (space: number): Uint8Array =>
    images.find((image) => image.space === space)?.bytes ?? new Uint8Array();
  return { program: bytesIn(ROM), speech: bytesIn(SPEECH) };
}

export function readImage({ path, bytes }: BinaryProgram): Roms {
  if (bytes.length > ROM_SIZE + SPEECH_SIZE) {
    const room = `${ROM_SIZE} bytes of program and ${SPEECH_SIZE} of speech`;
    throw new InputError(`${path} has ${bytes.length} bytes, but an EM73880 holds only ${room}`);
  }
  return { program: bytes.subarray(0, ROM_SIZE), speech: bytes.subarray(ROM_SIZE) };
}

function imageOf({ program, speech }: Roms): Uint8Array {
  if (speech.length === 0) return program;
  const image = new Uint8Array(ROM_SIZE + speech.length);
  image.set(program);
  image.set(speech, ROM_SIZE);
  return image;
}
