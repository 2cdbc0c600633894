/** A 2.304 MHz resonator, and three clocks to a cycle. A tick of emulated time is one cycle. */
export const CYCLES_PER_SECOND = 768_000;

/** The time of an event that is not coming. It is finite so that saved state can hold it. */
export const NEVER = Number.MAX_SAFE_INTEGER;
