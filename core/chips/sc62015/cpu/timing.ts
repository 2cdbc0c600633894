// The instruction table's lengths and cycles, laid out for the run loop.
import { FORMS, lengthOf, postBytesOf } from './table';

/**
 * By opcode: the length in the high nibble, and the cycles in the low; or 0 where a post-byte decides.
 * A conditional jump has its cycles when not taken, and an undefined opcode takes a byte and a cycle.
 */
export const COSTS = new Uint8Array(0x100).fill(0x11);
/** By opcode and post-byte; 0 where the pair is undefined. */
export const POST_BYTE_COSTS = new Uint8Array(0x10000);
export const CYCLES_PER_COUNT = new Uint8Array(0x100);

/** The manual gives no time for entering an interrupt; this is that of IR, which does the same work. */
export const INTERRUPT_CYCLES = 12;

for (const form of FORMS) {
  const { opcode, hasPostByte } = form;
  COSTS[opcode] = hasPostByte ? 0 : (lengthOf(form, 0) << 4) | Math.min(...form.cycles);
  CYCLES_PER_COUNT[opcode] = form.cyclesPerCount;
  for (const [post, cycles] of hasPostByte ? postBytesOf(form) : []) {
    POST_BYTE_COSTS[(opcode << 8) | post] = (lengthOf(form, post) << 4) | cycles;
  }
}
