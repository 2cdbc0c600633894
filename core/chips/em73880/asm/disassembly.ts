import type { CodeDataLog } from '../../../asm/disassembly/code-finder';
import { unassemble, type Annotations } from '../../../asm/unassemble';
import type { BinaryProgram } from '../../definition';
import { hexText } from '../cpu/disassembler';
import { ENTRIES, readImage } from '../formats/image';
import { LANGUAGE } from './language';

/** A shorter run of zeros is written out as data. */
const SHORTEST_GAP = 16;
const INDENT = ' '.repeat(8);

/** Source that builds back to the same image. */
export function disassembleImage(image: BinaryProgram, log?: CodeDataLog): string {
  const { program, speech } = readImage(image);
  const lines = ['; pocket: machine=em73880 source=disassembly', ...sourceOf(program, ENTRIES, log)];
  if (speech.length > 0) lines.push('', `${INDENT}SECTION speech`, ...sourceOf(speech, new Map()));
  return `${lines.join('\n')}\n`;
}

/** With no entries, it is all samples. */
function sourceOf(bytes: Uint8Array, labels: ReadonlyMap<number, string>, log?: CodeDataLog): string[] {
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
  return unassemble(LANGUAGE, region, { log, labels, layout: skipGap, isOnlyData: labels.size === 0 }).map(
    ({ text }) => text,
  );
}
