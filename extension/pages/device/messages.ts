// What the page and the extension say to each other.
import type { Events, LayoutDrawings, Requests } from '../../../adapter/messages';

export type Unit = Requests['pocket/subscribe'][1]['units'][number];
export type Status = Events['pocket/status'];

/** Kept from one session to the next. */
export interface Preferences {
  muted: boolean;
  /** Whether to show what the controller drives, rather than what the slow glass makes of it. */
  raw: boolean;
  /** Whether to leave out the case and most of the controls. */
  screenOnly: boolean;
}

/** The requests that are passed to the adapter as they are. None of them names a file. */
export const PAGE_REQUESTS = [
  'pocket/listen',
  'pocket/switch',
  'pocket/reset',
  'pocket/speed',
  'pocket/lastDrawn',
] as const;

type PageRequest = (typeof PAGE_REQUESTS)[number];

export type FromPage =
  | { type: 'ready' }
  | { [Command in PageRequest]: { type: 'request'; command: Command; args: Requests[Command][0] } }[PageRequest]
  | { type: 'button'; unit: number; name: string; down: boolean }
  | { type: 'acknowledge'; serial: number }
  | { type: 'seek'; seconds: number }
  | { type: 'describe'; unit: number; cell: number }
  | { type: 'save'; what: 'png' | 'gif'; unit: number }
  | { type: 'drawn'; drawings?: LayoutDrawings }
  | { type: 'preferences'; preferences: Preferences }
  | { type: 'focus'; focused: boolean }
  | { type: 'again' };

export type ToPage =
  | { type: 'machine'; units: Unit[]; preferences: Preferences }
  | { type: 'frame'; frame: Events['pocket/frame'] }
  | { type: 'status'; status: Status }
  | { type: 'sound'; sound: Events['pocket/sound'] }
  | { type: 'draw'; unit: number }
  | { type: 'sought' }
  | { type: 'dot'; text: string }
  | { type: 'notice'; text: string }
  | { type: 'ended' };

export type Send = (message: FromPage) => void;
