const FACTOR = Number(process.env.POCKET_FUZZ ?? 1);

/** Parameters for a seeded fast-check run. POCKET_FUZZ makes it so many times longer, on other cases. */
export function fuzz(runs: number) {
  return { seed: FACTOR, numRuns: Math.ceil(runs * FACTOR), includeErrorInReport: true };
}
