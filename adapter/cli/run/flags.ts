// The options of `run`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addAttributes, repeated } from '../../tools/options';
import { numberBetween } from '../attributes';

/** A button held, or a switch turned on, from `start` for `duration` seconds. */
export interface Span {
  readonly unit: number;
  readonly name: string;
  readonly start: number;
  readonly duration?: number;
}

export interface Flags {
  readonly seconds?: number;
  readonly press?: Span[];
  readonly switch?: Span[];
  readonly type?: string[];
  readonly send?: string[];
  readonly typeAt: number;
  readonly replay?: string;
  readonly loadState?: string;

  readonly json?: boolean;
  readonly dump?: string[];
  readonly expect?: string[];
  readonly traceBios?: boolean;
  readonly battery?: number;
  readonly frames?: boolean;

  readonly png?: string;
  readonly gif?: string;
  readonly wav?: string;
  readonly profile?: string;
  readonly timeline?: string;
  readonly profileRange?: string;
  readonly coverage?: string;
  readonly trace?: string;
  readonly traceRange?: string;
  readonly traceIf?: string;
  readonly record?: string;
  readonly saveState?: string;
}

/** A year. Far beyond it, emulated time would no longer count in whole ticks. */
export const MAX_SECONDS = 366 * 24 * 3600;
const SPAN = /^(?:([12]):)?(.+)@(\d+\.?\d*|\.\d+)(?:\+(\d+\.?\d*|\.\d+))?$/;

export const parseSeconds = numberBetween(0, MAX_SECONDS);

export function addFlags(command: Command): Command {
  command
    .optionsGroup('Inputs (times are emulated seconds from the start of the program):')
    .option('-s, --seconds <seconds>', 'How long to run.', parseSeconds)
    .option(
      '--press <button@start+duration>',
      'Press a button, or reset; 2:a@1 is on the linked unit.',
      repeated(parseSpan),
    )
    .option('--switch <name@start+duration>', 'Turn on a switch, such as low-battery.', repeated(parseSpan))
    .option('--type <text>', 'Type on the keyboard. \\n is Enter.', repeated(unescape))
    .option('--send <text>', 'Send text to the serial port.', repeated(unescape))
    .option('--type-at <seconds>', 'When typing and sending start.', parseSeconds, 0.5)
    .addOption(new Option('--replay <file>', 'Repeat recorded inputs, by default to their end.').conflicts('loadState'))
    .option('--load-state <file>', 'Start from a saved state.')

    .optionsGroup('Results:')
    .option('--json', 'Print the result as JSON, and nothing else.')
    .option('--dump <space>', 'Show a memory space, such as ram1.', repeated(String))
    .option('--expect <expression>', 'Exit with 1 unless this is true at the end.', repeated(String))
    .option('--trace-bios', 'Log each call into the BIOS and each return.')
    .option('--frames', 'Show the frame rate, the late frames, and the worst one with its routines.')
    .option('--battery <hours>', 'Estimate battery life at so many hours of play a day.', numberBetween(0, 24))

    .optionsGroup('Files to write:')
    .option('--png <file>', 'The last screen, in its layout if it has one.')
    .option('--gif <file>', 'The screen throughout.')
    .option('--wav <file>', 'The sound.')
    .option('--profile <file>', 'Cycles by function and line, as a .cpuprofile.')
    .option('--timeline <file>', 'Calls, frames and devices over time, in the Trace Event format.')
    .option('--profile-range <from..to>', 'Measure --profile, --timeline and --frames only between these times.')
    .option('--coverage <file>', 'Line coverage, as lcov.')
    .option('--trace <file>', 'A line for each instruction, with the registers that it changed.')
    .option('--trace-range <from..to>', 'Trace only between these times.')
    .option('--trace-if <expression>', 'Trace only the instructions before which this is true.')
    .option('--record <file>', 'The inputs, for --replay.')
    .option('--save-state <file>', 'The state at the end, for --load-state.')

    .optionsGroup('Launch attributes:');
  return addAttributes(command).optionsGroup('Options:');
}

function parseSpan(text: string): Span {
  const match = SPAN.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as name@start or name@start+duration, such as a@1.5+0.2.');
  const [, unit = '1', name, start] = match;
  const duration = match.at(4);
  return { unit: Number(unit) - 1, name, start: Number(start), duration: duration ? Number(duration) : undefined };
}

function unescape(text: string): string {
  const meanings: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
  return text.replace(/\\([nrt\\])/g, (_, letter: string) => meanings[letter] ?? letter);
}
