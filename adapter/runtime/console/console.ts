import type { Debuggee } from '../../../core/debug/target';
import { ACTING_COMMANDS } from './acting';
import { CHECKING_COMMANDS } from './checking';
import type { Command, Context } from './command';
import { EDITING_COMMANDS } from './editing';
import { LOOKING_COMMANDS } from './looking';
import { MEMORY_COMMANDS } from './memory';
import { PORT_COMMANDS } from './ports';
import { XREF } from './references';
import { STOPPING_COMMANDS } from './stopping';
import { TIMING_COMMANDS } from './timing';

const MAX_COMPLETIONS = 500;

const EXPRESSION_HELP = `Anything else is an expression: numbers ($1F, 0x1F, 1Fh, %101), C operators, registers, REGISTER.FIELD,
symbols, [address], space[address], variable[index] and &variable. u16(x), u16be(x), u24(x), s8(x), s16(x),
bcd(x, cells) and str(x) read several cells; x,b x,d and x,c choose a format. PLACE = VALUE changes something.
Where a symbol has the name of a command, write the command with a / in front.`;

const HELP: Command = { usage: 'help', summary: 'Show this.', run: helpText };

export const COMMANDS: readonly Command[] = [
  HELP,
  ...[...LOOKING_COMMANDS, ...TIMING_COMMANDS].map((command) => ({ ...command, isLooking: true })),
  XREF,
  ...MEMORY_COMMANDS,
  ...ACTING_COMMANDS,
  ...PORT_COMMANDS,
  ...STOPPING_COMMANDS,
  ...CHECKING_COMMANDS,
  ...EDITING_COMMANDS,
];

export const nameOf = ({ usage }: Command): string => usage.split(' ')[0];

function helpText(): string {
  const width = Math.max(...COMMANDS.map(({ usage }) => usage.length));
  return [...COMMANDS.map(({ usage, summary }) => `${usage.padEnd(width)}  ${summary}`), '', EXPRESSION_HELP].join(
    '\n',
  );
}

/** The reply, or undefined if the text is an expression. */
export function runCommand(context: Context, text: string): string | Promise<string> | undefined {
  const [, slash, name, rest = ''] = /^(\/?)([a-z]+)(?:\s+(.*))?$/s.exec(text) ?? [];
  const command = COMMANDS.find((candidate) => nameOf(candidate) === name);
  if (!command) return undefined;
  const { debuggee, code } = context;
  const readsAsExpression = !slash && /^($|[-+*/%<>=!&|^?])/.test(rest);
  const meaning = readsAsExpression ? debuggee.vocabulary.find(name, code) : undefined;
  const isUsers = debuggee.map.programs.some(
    ({ isFirmware, symbols }) => !isFirmware && symbols.some((each) => each === meaning && !each.isLocal),
  );
  if (!isUsers) return command.run(context, rest);
  if (rest === '') context.session.listener.say(`That is your program's '${name}'; the command is /${name}.`);
  return undefined;
}

export interface Completion {
  readonly label: string;
  readonly type: 'keyword' | 'variable' | 'value';
  readonly detail?: string;
}

/** What can finish the last word of `text`, and how long that word is. */
export function completions(debuggee: Debuggee, text: string): { length: number; words: Completion[] } {
  const [, name, operand] = /^\/?([a-z]+)\s+(\S*)$/.exec(text) ?? [];
  const choices = COMMANDS.find((command) => nameOf(command) === name)?.choices?.(debuggee);
  const word = choices ? operand : (/[\w.$!]*$/.exec(text.slice(-200))?.[0] ?? '');
  const isFirstWord = text.trimStart().replace(/^\//, '') === word;
  const words: Completion[] = choices?.map((label) => ({ label, type: 'value' })) ?? [
    ...(isFirstWord ? COMMANDS : []).map((each) => ({
      label: nameOf(each),
      type: 'keyword' as const,
      detail: each.summary,
    })),
    ...debuggee.vocabulary.words.map((label) => ({ label, type: 'variable' as const })),
  ];
  const matching = words.filter(({ label }) => label.toLowerCase().startsWith(word.toLowerCase()));
  return { length: word.length, words: matching.slice(0, MAX_COMPLETIONS) };
}
