import { setTimeout as delay } from 'node:timers/promises';

/** Generous, since it is only ever reached by a test that fails. */
export const PATIENCE_MS = Number(process.env.POCKET_PATIENCE_MS ?? 60_000);

/** Runs `check` until it stops throwing. */
export async function eventually<Result>(check: () => Result | Promise<Result>): Promise<Result> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(100);
    }
  }
}
