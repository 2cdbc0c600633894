// What the card page and the extension say to each other.
import type { CardAction, ToolRequests } from '../../../adapter/messages';

export type FromCard =
  | Exclude<CardAction, { verb: 'add' | 'extract' | 'convert' }>
  | { verb: 'add' }
  | { verb: 'extract'; name: string }
  | { verb: 'debug' };

export type ToCard = ({ type: 'card' } & ToolRequests['pocket/card'][1]) | { type: 'failure'; text: string };

export type Send = (message: FromCard) => void;
