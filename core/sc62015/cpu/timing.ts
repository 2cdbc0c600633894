// The instruction table's cycles, laid out for the run loop.
import { FORMS, postBytesOf } from './table';

/** By opcode; 0 where a post-byte decides. A conditional jump has its time when not taken. */
export const CYCLES = new Uint8Array(0x100).fill(1);
/** By opcode and post-byte; 0 where the pair is undefined. */
export const POST_BYTE_CYCLES = new Uint8Array(0x10000);
export const CYCLES_PER_COUNT = new Uint8Array(0x100);

/** The manual gives no time for entering an interrupt; this is that of IR, which does the same work. */
export const INTERRUPT_CYCLES = 12;

for (const form of FORMS) {
  const { opcode, hasPostByte } = form;
  CYCLES[opcode] = hasPostByte ? 0 : Math.min(...form.cycles);
  CYCLES_PER_COUNT[opcode] = form.cyclesPerCount;
  if (hasPostByte) for (const [post, cycles] of postBytesOf(form)) POST_BYTE_CYCLES[(opcode << 8) | post] = cycles;
}
