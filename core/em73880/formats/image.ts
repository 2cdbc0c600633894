// A ROM image: the program ROM from address 0, and from offset 2000h the speech ROM, if there is one.
import type { Build } from '../../asm/assemble';
import { unassemble, type Annotations } from '../../asm/unassemble';
import type { BinaryProgram, OutputFormat } from '../../definition';
import { InputError } from '../../machine/errors';
import { hexText, INSTRUCTION_SET } from '../cpu/disassembler';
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

/** A shorter run of zeros is written out as data. */
const SHORTEST_GAP = 16;
const INDENT = ' '.repeat(8);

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

/** Source that builds back to the same image. */
export function disassembleImage(image: BinaryProgram): string {
  const { program, speech } = readImage(image);
  const lines = ['; pocket: machine=em73880', ...sourceOf(program, ENTRIES)];
  if (speech.length > 0) lines.push('', `${INDENT}SECTION speech`, ...sourceOf(speech, new Map()));
  return `${lines.join('\n')}\n`;
}

function sourceOf(bytes: Uint8Array, labels: ReadonlyMap<number, string>): string[] {
  // The last byte is always written, so that the image keeps its length.
  const skipGap: Annotations['layout'] = (offset, room) => {
    const limit = Math.min(offset + room, bytes.length - 1);
    let end = offset;
    while (end < limit && bytes[end] === 0) end++;
    return end - offset < SHORTEST_GAP
      ? undefined
      : { lines: [`${INDENT}ORG     ${hexText(end, 4)}`], length: end - offset };
  };
  const region = {
    read: (offset: number) => bytes[offset] ?? 0,
    start: 0,
    end: bytes.length,
    entries: [...labels.keys()],
  };
  return unassemble(INSTRUCTION_SET, region, { labels, layout: skipGap }).map(({ text }) => text);
}
