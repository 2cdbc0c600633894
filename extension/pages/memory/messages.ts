// What the memory page and the extension say to each other.
import type { MemoryRequests } from '../../../adapter/messages';

export interface Questions extends MemoryRequests {
  writeMemory: [{ memoryReference: string; offset: number; data: string }, object];
}

/** The requests that are passed to the adapter as they are. None of them names a file. */
export const MEMORY_QUESTIONS: readonly (keyof Questions)[] = [
  'pocket/spaces',
  'pocket/cells',
  'pocket/picture',
  'pocket/place',
  'writeMemory',
];

export type FromMemory = { type: 'ready' } | { type: 'ask'; id: number; command: keyof Questions; args: object };

export type ToMemory =
  | { type: 'answer'; id: number; body?: unknown; error?: string }
  /** Another session is active now, or none, or this one has restarted. */
  | { type: 'session' }
  | { type: 'running'; isRunning: boolean }
  | { type: 'goTo'; unit: number; expression: string };

export type Ask = <Name extends keyof Questions>(
  command: Name,
  args: Questions[Name][0],
) => Promise<Questions[Name][1]>;
