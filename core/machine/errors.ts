/** Something the user gave us is at fault. The message names it, and is shown as it is, with no stack trace. */
export class InputError extends Error {}

/** Any other error is a fault of ours, and says so. */
export function errorText(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return error instanceof InputError ? text : `internal error: ${text}`;
}
