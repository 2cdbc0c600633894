// What the commands share in reading their arguments.
import { InvalidArgumentError } from 'commander';
import { localTime, parseCalendarTime, type CalendarTime } from '../../core/machine/calendar';
import type { Host } from '../../core/machine/host';
import { readOptions, type LaunchOptions } from '../../core/launch/options';
import { attributesIn } from '../tools/options';
import { asUsage } from './console';

export const PROGRAM_ARGUMENT = [
  '<program...>',
  'A source, binary or card image, or several sources to link. It is never written.',
] as const;

/** `flags` may hold other options too. */
export function launchOptions(program: string | readonly string[], flags: object, host: Host): LaunchOptions {
  return asUsage(() => {
    const { options } = readOptions({ ...attributesIn(flags), program }, host);
    timeOf(options);
    return options;
  });
}

export function timeOf({ clock }: { clock?: string }): CalendarTime {
  return clock === undefined ? localTime(new Date()) : asUsage(() => parseCalendarTime(clock));
}

export function numberBetween(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a number from ${lowest} to ${highest}.`);
  };
}
