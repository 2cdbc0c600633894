// The replies that the bridge makes itself, when the BIOS cannot in time. They are those of bios/maple-services.s.
import { Card, ROOT_BLOCK } from '../formats/card';
import { asciiField, BLOCK_BYTES } from '../formats/fields';
import * as maple from './frames';

const DEVICE_INFO = [
  ...[0, 0, 0, maple.STORAGE | maple.LCD | maple.CLOCK],
  ...[0x7e, 0x7e, 0x3f, 0x40, 0x00, 0x05, 0x10, 0x00, 0x00, 0x0f, 0x41, 0x00, 0xff, 0x00],
  ...asciiField('Visual Memory'.padEnd(30), 30),
  ...asciiField("Pocket Debug's own BIOS. Not made or licensed by Sega.".padEnd(60), 60),
  ...[124, 0, 130, 0],
];
const CARD_SIZE = [255, 0, 0, 0, 255, 0];
const USUAL_LAYOUT = [254, 0, 1, 0, 253, 0, 13, 0, 0, 0, 200, 0, 31, 0, 0, 0, 128, 0];
const ROOT_LAYOUT = ROOT_BLOCK * BLOCK_BYTES + 0x46;

/** For all but writes. What only the BIOS knows, the client is asked to say again. */
export function standIn(request: Uint8Array, flash: Uint8Array): Uint8Array {
  const { command, words, block, function: kind } = maple.fieldsOf(request);
  if (command === maple.DEVICE_INFO && words === 0) return maple.replyTo(request, maple.INFO_REPLY, DEVICE_INFO);
  const isKnown = kind === maple.STORAGE && words === 2 && (command === maple.READ || command === maple.MEDIUM_INFO);
  if (!isKnown) return maple.replyTo(request, maple.SAY_AGAIN);
  const body =
    command === maple.READ
      ? [...request.subarray(4), ...flash.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES)]
      : [...request.subarray(4, 8), ...CARD_SIZE, ...layoutOf(flash)];
  return refusalOf(request, [0], 2) ?? maple.replyTo(request, maple.DATA_REPLY, body);
}

/** The error for a request to storage, unless it has one of these phases and so many words. */
export function refusalOf(request: Uint8Array, phases: readonly number[], length: number): Uint8Array | undefined {
  const { partition, phase, block, words } = maple.fieldsOf(request);
  const found = {
    partition: partition > 0,
    phase: phase >= 0 && !phases.includes(phase),
    block: block > ROOT_BLOCK,
    verification: false,
    length: words !== length,
  };
  const bits = maple.FAULTS.reduce((sum, fault, bit) => sum | (Number(found[fault]) << bit), 0);
  return bits === 0 ? undefined : maple.replyTo(request, maple.STORAGE_ERROR, [0, 0, 0, bits]);
}

function layoutOf(flash: Uint8Array): Iterable<number> {
  return Card.tryOpen(flash) ? flash.subarray(ROOT_LAYOUT, ROOT_LAYOUT + USUAL_LAYOUT.length) : USUAL_LAYOUT;
}
