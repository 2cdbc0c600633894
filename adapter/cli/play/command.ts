// `pocket-debug play`
import { COMMON_ATTRIBUTES, MACHINE_ATTRIBUTES } from '../../../core/launch/options';
import { NODE } from '../../host/node/system';
import { GuardedHost } from '../../host/saving/write';
import { addAttributes } from '../../tools/options';
import { launchOptions, PROGRAM_ARGUMENT } from '../attributes';
import type { Console } from '../console';
import type { Define } from '../define';
import { MAX_SECONDS, parseSeconds } from '../run/flags';
import { withRun } from '../run/start';
import type { TimedRun } from '../run/timed-run';
import { Controls } from './controls';
import { pictureOf } from './picture';
import { takeKeyboard } from './terminal';

/** Without a terminal, no key can end it. */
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
      await withRun(options, { ...flags, seconds }, host, console, (run) => play(run, isAttended, console));
    });
};

async function play(run: TimedRun, isAttended: boolean, console: Console): Promise<void> {
  const { session, target, storage } = run;
  if (storage) session.host.checkStorage(storage);
  run.warnOfCautions();
  session.output.record({ picturesFrom: 0 });
  const controls = new Controls(target.rig, session.buttons);
  const picture = await pictureOf(target, session.output.glasses, console);
  const view = (): string[] => {
    const columns = process.stdout.columns || Infinity;
    const legend = isAttended ? controls.legend(columns) : [];
    const lines = picture(legend.length);
    const width = lines[0].length;
    const advice = width > columns ? [` Widen the terminal to ${width} columns to see the whole screen.`] : [];
    return [...lines, ...advice, ...legend];
  };
  const giveBack = isAttended
    ? takeKeyboard((event) => (event.kind === 'quit' ? run.quit() : controls.hear(event)))
    : undefined;
  try {
    await run.runToEnd(process.stdout.isTTY ? view : undefined);
  } finally {
    giveBack?.();
  }
  run.listener.printOutput();
  console.draw(picture(0).join('\n'));
  run.reportFault();
}
