// What the memory page and the extension say to each other.
import type { MemoryRequests } from '../../../adapter/messages';
import type { SessionNews } from '../relay-messages';

export interface Questions extends MemoryRequests {
  writeMemory: [{ memoryReference: string; offset: number; data: string }, object];
}

export const MEMORY_QUESTIONS: readonly (keyof Questions)[] = [
  'pocket/spaces',
  'pocket/cells',
  'pocket/picture',
  'pocket/place',
  'writeMemory',
];

export interface GoTo {
  type: 'goTo';
  unit: number;
  expression: string;
}

export type ToMemory = SessionNews | GoTo;
