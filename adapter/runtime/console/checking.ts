// What tests need most. They work in the console too, where a test can be tried a line at a time.
import { codeLocation } from '../../../core/debug/breakpoints/resolve';
import { expectation, Unmet } from '../../../core/debug/expression/expectation';
import { waitFrames, waitFramesUntil } from '../../../core/debug/frames/waiting';
import { call, TIMEOUT_SECONDS, wait, waitUntil } from '../../../core/debug/stepping/waiting';
import { contains } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { Glass, screenRows } from '../../../core/machine/glass';
import { FileHost } from '../../host/file-host';
import { DotPainter } from '../../media/dot-painter';
import { encodePng, rowsInPicture } from '../../media/png';
import { writeOutput } from '../captures';
import { clause, count, decimal, move, pathOperand, required, type Command, type Context } from './command';

export const LONGEST_WAIT_SECONDS = 600;
const MAX_FRAMES = 100_000;
const MAX_BUDGET = 1_000_000_000;

async function expectScreen({ session, debuggee: { machine }, isUpdating }: Context, name: string): Promise<string> {
  const { screen } = machine.description;
  const [actual, { shades }] = [screenRows(machine), new Glass(machine)];
  // The session's own host would refuse to update a file that it has read.
  const host = new FileHost(session.host.system, session.host.workingFolder);
  const path = host.resolve(name.replaceAll('\\', '/'));
  const found = await host.system.withFiles(() => {
    const file = host.find(path, []);
    return file === undefined ? undefined : { file, bytes: host.readBytes(file) };
  });
  const expected = found && rowsInPicture(screen, found.bytes, name);
  if (expected?.join() === actual.join()) return 'The screen is as expected.';
  if (isUpdating) {
    if (!found) await host.system.withFiles(() => host.makeFolderOf(path));
    await writeOutput(session, found?.file ?? path, encodePng(new DotPainter(screen), shades));
    session.listener.say(`Wrote ${name}`);
    return '';
  }
  if (!expected) throw new Unmet(`${name} does not exist; 'pocket-debug test --update' writes it`);
  const differing = actual.flatMap((row, y) =>
    [...row].flatMap((dot, x) => (dot === expected[y][x] ? [] : `${x}, ${y}`)),
  );
  throw new Unmet(
    `the screen differs from ${name} in ${plural(differing.length, 'dot')}, the first at ${differing[0]}`,
    {
      expected: expected.join('\n'),
      actual: actual.join('\n'),
    },
  );
}

/** Takes `within 300 cycles` off the end of a command. */
function budgetOf(context: Context, rest: string): [before: string, cycles: number | undefined] {
  const [before, budget] = clause(rest, 'within');
  if (budget === undefined) return [before, undefined];
  const cycles = /^(.+)\scycles?$/is.exec(budget)?.[1];
  if (cycles === undefined) throw new InputError('give a budget in cycles, as in: within 300 cycles');
  return [before, count(context, cycles, 1, MAX_BUDGET)];
}

export const CHECKING_COMMANDS: readonly Command[] = [
  {
    usage: 'wait SECONDS|N frames|[frames] until CONDITION',
    summary: `Run for a time, or up to ${TIMEOUT_SECONDS} s for something to be true. N frames may end with: within C cycles.`,
    run(context, rest) {
      const { session, debuggee, code } = context;
      const until = /^(frames\s+)?until\s+(.*)$/is.exec(rest);
      if (until) {
        const unmet = expectation(until[2], debuggee, code);
        const waiting = until.at(1) ? waitFramesUntil : waitUntil;
        return move(
          context,
          waiting(session.debugger, debuggee, () => unmet()?.message),
          'run',
        );
      }
      const [wanted, budget] = budgetOf(context, rest);
      const frames = /^(.+)\sframes?$/is.exec(wanted)?.[1];
      if (frames !== undefined) {
        const operation = waitFrames(session.debugger, debuggee, count(context, frames, 1, MAX_FRAMES), budget);
        return move(context, operation, 'run');
      }
      if (budget !== undefined)
        throw new InputError('a budget is for frames, as in: wait 30 frames within 4000 cycles');
      const seconds = decimal(required(rest, 'the seconds'), 'the time');
      if (seconds > LONGEST_WAIT_SECONDS) throw new InputError(`a wait may be at most ${LONGEST_WAIT_SECONDS} s`);
      return move(context, wait(session.debugger, debuggee, seconds), 'run');
    },
  },
  {
    usage: 'call ROUTINE [within C cycles]',
    summary: `Run a routine to its return, for ${TIMEOUT_SECONDS} s at most.`,
    run(context, rest) {
      const { session, debuggee, code } = context;
      const [routine, budget] = budgetOf(context, rest);
      const entry = codeLocation(required(routine, 'a routine'), debuggee, code);
      if (!contains(debuggee.machine.description, entry)) throw new InputError('that address is outside the memory');
      session.expectPresent();
      return move(context, call(session.debugger, debuggee, entry, routine, budget), 'step');
    },
  },
  {
    usage: 'expect CONDITION|screen FILE',
    summary: 'Fail unless it is true, or unless the LCD shows that picture.',
    run(context, rest) {
      const picture = /^screen\s+(?![=!<>&|])(.+)$/is.exec(rest)?.[1];
      if (picture !== undefined) return expectScreen(context, pathOperand(picture));
      const unmet = expectation(required(rest, 'a condition'), context.debuggee, context.code)();
      if (unmet) throw unmet;
      return 'It is true.';
    },
  },
];
