// What the timeline's page asks of the adapter.
import type { Requests, TimelineRequests } from '../../../adapter/messages';

export type Questions = TimelineRequests & Pick<Requests, 'pocket/seek'>;

export const TIMELINE_QUESTIONS: readonly (keyof Questions)[] = ['pocket/frames', 'pocket/timeline', 'pocket/seek'];

export type Run = TimelineRequests['pocket/frames'][1];

/** The part of the run that the chart shows, in seconds. */
export interface View {
  readonly from: number;
  readonly to: number;
}
