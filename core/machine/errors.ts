/** Something the user gave us is at fault. The message names it, and is shown as it is, with no stack trace. */
export class InputError extends Error {}
