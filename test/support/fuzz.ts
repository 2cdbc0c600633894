const FACTOR = Number(process.env.POCKET_FUZZ ?? 1 / 3);

/**
 * Parameters for a seeded fast-check run. `npm test` takes the first third of the cases, and `POCKET_FUZZ=1` all of them.
 * A larger number makes the run so many times longer, on other cases.
 */
export function fuzz(runs: number) {
  return { seed: Math.ceil(FACTOR), numRuns: Math.ceil(runs * FACTOR), includeErrorInReport: true };
}
