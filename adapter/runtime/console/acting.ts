import { originOf } from '../../../core/debug/history/origin';
import { interruptGoal } from '../../../core/debug/stepping/goals';
import type { Debuggee } from '../../../core/debug/target';
import { InputError } from '../../../core/machine/errors';
import { checkedSpeed } from '../../../core/launch/options';
import { buttonNamed, goToLastDrawn, named, reset } from '../actions';
import { PRESS_SECONDS } from '../buttons';
import { CAPTURES, saveCapture } from '../captures';
import { loadState } from '../states';
import {
  count,
  decimal,
  move,
  operands,
  pathOperand,
  required,
  timeRange,
  type Command,
  type Context,
} from './command';
import { cellAt } from './looking';

const MAX_STEPS_BACK = 10_000;
const RADIXES = new Map<string, 2 | 10 | 16>([
  ['hex', 16],
  ['decimal', 10],
  ['binary', 2],
]);

const buttonNames = ({ machine }: Debuggee): string[] => machine.description.buttons.map(({ name }) => name);
const ruleNames = ({ machine }: Debuggee): string[] => machine.description.cautions.map(({ rule }) => rule);

const buttonIn = ({ debuggee }: Context, operand: string): string =>
  buttonNamed(debuggee, required(operand, 'a button'));

function silencing(on: boolean): Command['run'] {
  return ({ session, debuggee }, rest) => {
    const rules = ruleNames(debuggee).map((name) => ({ name }));
    const { name } = named(rules, required(rest, 'a caution rule'), 'caution rule');
    session.debugger.monitor.silence(name, on);
    session.listener.silenceChanged?.();
    return `${name} is ${on ? 'silenced' : 'reported again'}.`;
  };
}

export const ACTING_COMMANDS: readonly Command[] = [
  {
    usage: 'interrupt',
    summary: 'Run until the next interrupt is taken.',
    run: (context) => move(context, context.session.debugger.run(interruptGoal(context.debuggee)), 'step'),
  },
  {
    usage: 'frame',
    summary: 'Run until the picture has changed.',
    run: (context) => move(context, context.session.debugger.toNextFrame(context.debuggee), 'step'),
  },
  {
    usage: 'back [COUNT]',
    summary: 'Go back one instruction or more, into a call or an interrupt if that is where it was.',
    run(context, rest) {
      const steps = count(context, rest || undefined, 1, MAX_STEPS_BACK);
      return move(context, context.session.debugger.rewinder.instructionsBack(context.debuggee, steps), 'travel');
    },
  },
  {
    usage: 'seek SECONDS',
    summary: 'Go to any time that the run has reached.',
    run: (context, rest) => move(context, context.session.debugger.seek(decimal(rest, 'the time')), 'travel'),
  },
  {
    usage: 'drew X Y',
    summary: 'Go back to what drew a dot, through any buffer that it was copied from.',
    run(context, rest) {
      goToLastDrawn(context.session, context.debuggee, cellAt(context, rest));
      return '';
    },
  },
  {
    usage: 'origin PLACE',
    summary: 'Go back through plain copies to the write that made a value, and list each hop.',
    run(context, rest) {
      const { session, debuggee, code } = context;
      session.expectPresent();
      return move(
        context,
        originOf(session.debugger, debuggee, code, required(rest, 'a variable, an address or a register')),
        'travel',
      );
    },
  },
  {
    usage: 'press BUTTON [SECONDS]',
    summary: `Hold a button for ${PRESS_SECONDS} s of the program's time, or as long as told.`,
    choices: buttonNames,
    run(context, rest) {
      const [button, duration] = rest.split(/\s+/);
      const seconds = duration ? decimal(duration, 'the time') : PRESS_SECONDS;
      const name = buttonIn(context, button);
      context.session.buttons.press(context.debuggee.index, name, seconds);
      return `${name} is down for ${seconds} s.`;
    },
  },
  {
    usage: 'hold BUTTON',
    summary: 'Hold a button down.',
    choices: buttonNames,
    run(context, rest) {
      const name = buttonIn(context, rest);
      context.session.buttons.hold(context.debuggee.index, name);
      return `${name} is down.`;
    },
  },
  {
    usage: 'release BUTTON',
    summary: 'Let a button go.',
    choices: buttonNames,
    run(context, rest) {
      const name = buttonIn(context, rest);
      context.session.buttons.release(context.debuggee.index, name);
      return `${name} is up.`;
    },
  },
  {
    usage: 'switch NAME on|off',
    summary: 'Set a condition such as a low battery.',
    choices: ({ machine }) => machine.description.switches.map(({ name }) => name),
    run({ session, debuggee }, rest) {
      const [operand, state] = operands(rest);
      const { name } = named(debuggee.machine.description.switches, required(operand, 'a switch'), 'switch');
      if (state !== 'on' && state !== 'off') throw new InputError(`say 'switch ${name} on' or 'switch ${name} off'`);
      session.input(debuggee.index, { kind: 'switch', name, on: state === 'on' });
      return `${name} is ${state}.`;
    },
  },
  {
    usage: 'send TEXT',
    summary: 'Type a line at the serial port.',
    choices: () => [],
    run({ session, debuggee }, rest) {
      if (!debuggee.machine.receive) throw new InputError('this machine has no serial port to type at');
      session.input(debuggee.index, { kind: 'text', text: `${rest}\r` });
      return '';
    },
  },
  {
    usage: 'reset',
    summary: 'Press the reset button.',
    run({ session, debuggee }) {
      reset(session, debuggee);
      return '';
    },
  },
  {
    usage: 'speed MULTIPLE|max',
    summary: 'Set the speed, as a multiple of real time.',
    choices: () => ['1', 'max'],
    run({ session }, rest) {
      session.scheduler.setSpeed(checkedSpeed(rest === 'max' ? rest : decimal(rest, 'the speed')));
      return `The speed is ${rest}.`;
    },
  },
  {
    usage: 'radix hex|decimal|binary',
    summary: 'Choose how values are shown.',
    choices: () => [...RADIXES.keys()],
    run({ session }, rest) {
      const chosen = [...RADIXES].find(
        ([name, radix]) => rest === String(radix) || (rest !== '' && name.startsWith(rest)),
      );
      if (!chosen) throw new InputError('the radix is hex, decimal or binary');
      session.debugger.stopEvaluator.radix = chosen[1];
      session.listener.edited?.();
      return `Values are shown in ${chosen[0]}.`;
    },
  },
  { usage: 'silence RULE', summary: 'Stop reporting a caution.', choices: ruleNames, run: silencing(true) },
  { usage: 'unsilence RULE', summary: 'Report it again.', choices: ruleNames, run: silencing(false) },
  {
    usage: `save ${CAPTURES.join('|')} FILE`,
    summary:
      'Write the screen, its last seconds, the state, the inputs so far, line coverage, the program as source, or a timeline, which may end with FROM..TO.',
    choices: () => CAPTURES,
    async run({ session, debuggee }, rest) {
      const what = CAPTURES.find((kind) => rest.startsWith(`${kind} `));
      if (!what) throw new InputError(`say what to save (${CAPTURES.join(', ')}), and then the file`);
      const operands = rest.slice(what.length).trim();
      const [file, range] = what === 'timeline' ? timeRange(operands) : [operands];
      const path = session.host.resolve(pathOperand(file));
      await saveCapture(session, debuggee, what, path, range);
      return `Wrote ${path}`;
    },
  },
  {
    usage: 'load FILE',
    summary: 'Load a saved state.',
    choices: () => [],
    async run({ session }, rest) {
      await loadState(session, pathOperand(rest));
      return '';
    },
  },
];
