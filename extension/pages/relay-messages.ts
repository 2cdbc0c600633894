// What the extension and a page that shows the active session say to each other.

/** For each request: its arguments, and its response's body. */
export type RequestsOf<Questions> = { [Name in keyof Questions]: [object, unknown] };

export type FromSessionPage = { type: 'ready' } | { type: 'ask'; id: number; command: string; args: object };

export type SessionNews =
  /** Another session is active now, or none, or this one has restarted. */
  { type: 'session' } | { type: 'running'; isRunning: boolean };

export interface Answer {
  type: 'answer';
  id: number;
  body?: unknown;
  error?: string;
}

export type Ask<Questions extends RequestsOf<Questions>> = <Name extends keyof Questions & string>(
  command: Name,
  args: Questions[Name][0],
) => Promise<Questions[Name][1]>;
