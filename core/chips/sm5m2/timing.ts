/** The least multiple of the crystal's rate, the RC oscillator's and both voice rates. */
export const TICKS_PER_SECOND = 143_360_000;

// Periods, in ticks.
export const CRYSTAL_PERIOD = TICKS_PER_SECOND / 32768;
export const RC_PERIOD = TICKS_PER_SECOND / 70000;
