// `pocket-debug play`
import { COMMON_ATTRIBUTES, MACHINE_ATTRIBUTES } from '../../../core/launch/options';
import { NODE } from '../../host/node/system';
import { GuardedHost } from '../../host/saving/write';
import { addAttributes, launchOptions, PROGRAM_ARGUMENT } from '../attributes';
import type { Console } from '../console';
import type { Define } from '../define';
import { MAX_SECONDS, parseSeconds } from '../run/flags';
import { runToEnd } from '../run/loop';
import { Senses } from '../run/senses';
import { start, type Started } from '../run/start';
import { Controls } from './controls';
import { pictureOf } from './picture';
import { takeKeyboard } from './terminal';

/** With nobody at the keys, nobody would end it. */
const UNATTENDED_SECONDS = 5;

export const define: Define = (command, console) => {
  command
    .description('Play a program in the terminal, at real time, with the keyboard as its buttons.')
    .argument(...PROGRAM_ARGUMENT)
    .option(
      '-s, --seconds <seconds>',
      `End by itself. Without a terminal, ${UNATTENDED_SECONDS} if absent.`,
      parseSeconds,
    )
    .option('--load-state <file>', 'Start from a saved state.')
    .optionsGroup('Launch attributes:');
  const names = [...COMMON_ATTRIBUTES, ...MACHINE_ATTRIBUTES]
    .map(({ name }) => name)
    .filter((name) => name !== 'stopOnEntry');
  addAttributes(command, names)
    .optionsGroup('Options:')
    .action(async (program: string[], flags: { seconds?: number; loadState?: string }) => {
      const host = new GuardedHost(NODE);
      const options = { speed: 1, ...launchOptions(program, flags, host) };
      const isAttended = process.stdin.isTTY && process.stdout.isTTY;
      const seconds = flags.seconds ?? (isAttended ? MAX_SECONDS : UNATTENDED_SECONDS);
      console.followStyleOf(program[0]);
      await play(await start(options, { ...flags, seconds }, host, console), isAttended, host, console);
    });
};

async function play(started: Started, isAttended: boolean, host: GuardedHost, console: Console): Promise<void> {
  const { runner, end, storage } = started;
  const { target } = runner;
  if (storage) host.checkStorage(storage);
  runner.warnOfCautions();
  const senses = new Senses(target.rig, { glass: 'throughout' }, end);
  const controls = new Controls(target.rig);
  const quitting = new AbortController();
  const picture = await pictureOf(target, senses.glasses, console);
  const view = (): string[] => {
    const columns = process.stdout.columns || Infinity;
    const legend = isAttended ? controls.legend(columns) : [];
    const lines = picture(legend.length);
    const width = lines[0].length;
    const advice = width > columns ? [` Widen the terminal to ${width} columns to see the whole screen.`] : [];
    return [...lines, ...advice, ...legend];
  };
  const giveBack = isAttended
    ? takeKeyboard((event) => (event.kind === 'quit' ? quitting.abort() : controls.hear(event)))
    : undefined;
  try {
    await runToEnd(started, senses, { isLive: process.stdout.isTTY, view, quit: quitting.signal }, host, console);
  } finally {
    giveBack?.();
  }
  runner.printOutput();
  console.draw(picture(0).join('\n'));
  runner.reportFault();
}
