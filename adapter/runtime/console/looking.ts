import { codeLocation } from '../../../core/debug/breakpoints/resolve';
import { watchedRange } from '../../../core/debug/breakpoints/watched-range';
import { batteryEstimate, batteryText } from '../../../core/debug/profile/battery';
import { recentInstructions } from '../../../core/debug/history/replays';
import type { Debuggee } from '../../../core/debug/target';
import { disassembleAround } from '../../../core/debug/views/disassembly';
import { timeItems } from '../../../core/debug/views/variables';
import { writeHistory } from '../../../core/debug/views/write-history';
import { addressText, contains, locationText } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { hex } from '../../../core/machine/format';
import { screenRows } from '../../../core/machine/glass';
import { offsetOf, spaceOf, type Location } from '../../../core/machine/location';
import { dotText } from '../actions';
import { USUAL_HOURS_A_DAY } from '../captures';
import {
  clause,
  count,
  decimal,
  operands,
  pathOperand,
  required,
  timeRange,
  type Command,
  type Context,
} from './command';

const ROW_CELLS = 16;

function dump(context: Context, rest: string): string {
  const { debuggee, code } = context;
  const { machine } = debuggee;
  const [start, wanted] = operands(rest);
  const { location } = watchedRange(debuggee, code, required(start, 'an address, a variable or a space'));
  const { size, cellBits } = machine.description.spaces[spaceOf(location)];
  const end = location + Math.min(count(context, wanted, 128, 0x10000), size - offsetOf(location));
  const rows: string[] = [];
  for (let row = location; row < end; row += ROW_CELLS) {
    const cells = Array.from({ length: Math.min(ROW_CELLS, end - row) }, (_, at) => machine.peek(row + at));
    const digits = cells.map((cell) => hex(cell, cellBits / 4)).join(' ');
    const text = cellBits < 8 ? '' : String.fromCharCode(...cells).replace(/[^ -~]/g, '.');
    rows.push(`${locationText(machine.description, row)}  ${digits.padEnd(ROW_CELLS * 3)} ${text}`.trimEnd());
  }
  return rows.join('\n');
}

function codeLine(debuggee: Debuggee, location: Location, text: string): string {
  const address = `${debuggee.codeLabelOf(location)} ${addressText(debuggee.machine.description, location)}`;
  const place = debuggee.positionOf(location) ? `; ${debuggee.placeText(location)}` : '';
  return `${address}  ${text.padEnd(30)} ${place}`.trimEnd();
}

export function cellAt({ debuggee }: Context, rest: string): number {
  const { width, height } = debuggee.machine.description.screen;
  const [x, y] = [0, 1].map((index) => decimal(required(operands(rest)[index], 'a column and a row'), 'a coordinate'));
  if (x >= width || y >= height) throw new InputError(`the screen is ${width} by ${height}, counted from 0`);
  return y * width + x;
}

export const LOOKING_COMMANDS: readonly Command[] = [
  { usage: 'dump PLACE [COUNT]', summary: 'Show memory, from a space, a variable, a label or an address.', run: dump },
  {
    usage: 'disasm [PLACE] [COUNT]',
    summary: 'Disassemble, from the next instruction unless told otherwise.',
    run(context, rest) {
      const { debuggee, code } = context;
      const [start, wanted] = operands(rest);
      const location = start === undefined ? code : codeLocation(start, debuggee, code);
      if (!contains(debuggee.machine.description, location)) throw new InputError('that address is outside the memory');
      const rows = disassembleAround(debuggee, location, 0, count(context, wanted, 12, 1000));
      return rows.flatMap((row) => (row ? [codeLine(debuggee, row.location, row.text)] : [])).join('\n');
    },
  },
  {
    usage: 'recent [COUNT]',
    summary: 'List the instructions that led here.',
    async run(context, rest) {
      const { session, debuggee } = context;
      session.expectPresent();
      const recent = await session.scheduler.ask(
        recentInstructions(session.debugger, debuggee, count(context, operands(rest)[0], 20, 10000)),
      );
      const lines = recent.map((location) => {
        const { mnemonic, operands: written } = debuggee.instructionAt(location);
        return codeLine(debuggee, location, `${mnemonic} ${written}`);
      });
      return lines.join('\n') || 'Nothing has run yet.';
    },
  },
  {
    usage: 'history PLACE [COUNT]',
    summary: 'List the writes to a variable so far, oldest first.',
    async run(context, rest) {
      const { session, debuggee, code } = context;
      // A format looks like a second operand.
      const [place, wanted] = /,\s*[bdxhc]$/i.test(rest) ? [rest] : operands(rest);
      const [expression, most] = [required(place, 'a variable or an address'), count(context, wanted, 1000, 100_000)];
      session.expectPresent();
      const lines = await session.scheduler.ask(writeHistory(session.debugger, debuggee, code, expression, most));
      return lines.join('\n') || 'Nothing has written it yet.';
    },
  },
  {
    usage: 'trace FILE|off [FROM..TO] [if CONDITION]',
    summary: 'Write a line for each instruction, of the recent past and from here on, or between two times.',
    run({ session, debuggee }, rest) {
      if (rest === 'off') return session.trace.end();
      const [wanted, condition] = clause(rest, 'if');
      const [file, range] = timeRange(wanted);
      session.expectPresent();
      return session.trace.openWithPast(debuggee, session.host.resolve(pathOperand(file)), range, condition);
    },
  },
  { usage: 'screen', summary: 'Draw the LCD.', run: ({ debuggee }) => screenRows(debuggee.machine).join('\n') },
  {
    usage: 'dot X Y',
    summary: 'Name the memory bit behind a dot.',
    run: (context, rest) => dotText(context.debuggee, cellAt(context, rest)),
  },
  {
    usage: 'time',
    summary: 'Show the cycles and time since the last stop and since reset.',
    run: ({ session, debuggee }) =>
      timeItems(session.debugger, debuggee)
        .map(({ name, text }) => `${name}: ${text}`)
        .join('\n'),
  },
  {
    usage: 'cautions',
    summary: 'List the cautions so far.',
    run: ({ session }) =>
      session.debugger.monitor.cautions
        .map(({ place, message, rule }) => `${place}: ${message} [${rule}]`)
        .join('\n') || 'No cautions so far.',
  },
  {
    usage: 'battery [HOURS]',
    summary: 'Estimate the battery life, at so many hours of play a day.',
    run: ({ debuggee }, rest) =>
      batteryText(batteryEstimate(debuggee.machine, rest ? decimal(rest, 'the hours') : USUAL_HOURS_A_DAY)),
  },
];
