import type { Command } from 'commander';
import type { Console } from './console';

/** Gives a command its options and its action. */
export type Define = (command: Command, console: Console) => void;
