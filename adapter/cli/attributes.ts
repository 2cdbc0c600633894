// Launch attributes as command-line options.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { localTime, parseCalendarTime, type CalendarTime } from '../../core/machine/calendar';
import type { Host } from '../../core/machine/host';
import {
  COMMON_ATTRIBUTES,
  MACHINE_ATTRIBUTES,
  readOptions,
  type Attribute,
  type LaunchOptions,
} from '../../core/launch/options';
import { asUsage } from './console';

const ATTRIBUTES = [...COMMON_ATTRIBUTES, ...MACHINE_ATTRIBUTES].filter(({ name }) => name !== 'program');
const SHORT_FLAGS: Partial<Record<string, string>> = { includePaths: '-I, ', defines: '-D, ' };
const PLACEHOLDERS = {
  path: 'file',
  paths: 'folder',
  port: 'port',
  text: 'text',
  texts: 'name',
  number: 'number',
  speed: 'speed',
};
const MOST_CHOICES_SHOWN = 8;

export const PROGRAM_ARGUMENT = [
  '<program...>',
  'A source, binary or card image, or several sources to link. It is never written.',
] as const;

/** All of them, unless some are named. */
export function addAttributes(command: Command, names?: readonly string[]): Command {
  for (const attribute of ATTRIBUTES)
    if (names?.includes(attribute.name) ?? true) command.addOption(optionFor(attribute));
  return command;
}

/** `flags` may hold other options too. */
export function launchOptions(program: string | readonly string[], flags: object, host: Host): LaunchOptions {
  const given = Object.entries(flags).filter(([name]) => ATTRIBUTES.some((attribute) => attribute.name === name));
  return asUsage(() => {
    const { options } = readOptions({ ...Object.fromEntries(given), program }, host);
    timeOf(options);
    return options;
  });
}

export function timeOf({ clock }: { clock?: string }): CalendarTime {
  return clock === undefined ? localTime(new Date()) : asUsage(() => parseCalendarTime(clock));
}

/** The parser of an option that can be given many times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function numberBetween(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a number from ${lowest} to ${highest}.`);
  };
}

/** `readOptions` converts and checks the values. */
function optionFor({ name, type, summary, choices, isFolder }: Attribute): Option {
  const flag = `${SHORT_FLAGS[name] ?? ''}--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const isList = type === 'paths' || type === 'texts';
  const listed = choices && choices.length <= MOST_CHOICES_SHOWN ? ` One of ${choices.join(', ')}.` : '';
  const help = `${summary}${listed}${isList ? ' Can be repeated.' : ''}`;
  if (type === 'flag') return new Option(flag, help);
  const placeholder =
    name === 'defines'
      ? 'name[=value]'
      : isFolder
        ? 'folder'
        : choices && type === 'text'
          ? 'name'
          : PLACEHOLDERS[type];
  const option = new Option(`${flag} <${placeholder}>`, help);
  return isList ? option.argParser(repeated(String)) : option;
}
