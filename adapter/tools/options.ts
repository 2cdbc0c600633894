// Launch attributes as command-line options.
import { Option, type Command } from 'commander';
import { COMMON_ATTRIBUTES, MACHINE_ATTRIBUTES, type Attribute } from '../../core/launch/options';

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

/** Adds the named attributes as options, or all of them if `names` is absent. */
export function addAttributes(command: Command, names?: readonly string[]): Command {
  for (const attribute of ATTRIBUTES)
    if (names?.includes(attribute.name) ?? true) command.addOption(optionFor(attribute));
  return command;
}

/** The launch attributes among a command's parsed options. */
export function attributesIn(flags: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(flags).filter(([name]) => ATTRIBUTES.some((attribute) => attribute.name === name)),
  );
}

/** The parser of an option that can be given many times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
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
