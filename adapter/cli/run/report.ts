// What a run prints at its end, as text or as JSON.
import type { Debuggee, Target } from '../../../core/debug/target';
import { addressText, allRegisters, type Space } from '../../../core/machine/description';
import { hex } from '../../../core/machine/format';
import { screenRows, type Glass } from '../../../core/machine/glass';
import { locate } from '../../../core/machine/location';
import type { Machine } from '../../../core/machine/machine';
import { drawScreen } from '../../media/terminal';
import type { TimedRun } from './timed-run';

const CELLS_PER_ROW = 16;
const TRUE_COLOUR_BITS = 24;

export function hasColour(): boolean {
  return process.stdout.isTTY && process.stdout.getColorDepth() >= TRUE_COLOUR_BITS;
}

/** Linked units go side by side where there is room. Without colour there are no greys, so the raw dots are drawn. */
export function screenLines({ rig }: Target, glasses: readonly Glass[]): string[] {
  const { screen } = rig.units[0].description;
  const style = { columns: process.stdout.columns || Infinity, hasColour: hasColour() };
  const pictures = glasses.map(({ shades, driven }) => drawScreen(screen, style.hasColour ? shades : driven, style));
  if (pictures.length * (pictures[0][0].length + 1) - 1 > style.columns) return pictures.flat();
  return pictures[0].map((_, row) =>
    pictures
      .map((lines) => lines[row])
      .join(' ')
      .trimEnd(),
  );
}

export function unitJson(run: TimedRun, debuggee: Debuggee, dumps: readonly Space[]): object {
  const { machine } = debuggee;
  const { description } = machine;
  const { width, height, indicators } = description.screen;
  const frame = new Uint8Array(width * height + indicators.length);
  machine.drawScreen(frame);
  return {
    cycles: run.cyclesOf(debuggee),
    registers: Object.fromEntries(allRegisters(description).map(({ name }) => [name, machine.readRegister(name)])),
    screen: screenRows(machine),
    indicators: indicators.filter((_, index) => frame[width * height + index]).map(({ label }) => label),
    memory: Object.fromEntries(dumps.map((space) => [space.name, cellsOf(machine, space).toString('hex')])),
  };
}

/** The CPU's registers on one line. */
export function registerLine({ machine }: Debuggee): string {
  const [{ registers }] = machine.description.registers;
  return registers.map(({ name, bits }) => `${name}=${hex(machine.readRegister(name), Math.ceil(bits / 4))}`).join(' ');
}

/** As `hexdump` does it, with `*` for rows that repeat the one above. */
export function dumpLines({ machine }: Debuggee, space: Space): string[] {
  const { description } = machine;
  const cells = cellsOf(machine, space);
  const lines: string[] = [];
  for (let offset = 0; offset < cells.length; offset += CELLS_PER_ROW) {
    const row = cells.subarray(offset, offset + CELLS_PER_ROW);
    const isLast = offset + CELLS_PER_ROW >= cells.length;
    if (offset > 0 && !isLast && row.equals(cells.subarray(offset - CELLS_PER_ROW, offset))) {
      if (lines.at(-1) !== '*') lines.push('*');
      continue;
    }
    const address = addressText(description, locate(description.spaces.indexOf(space), offset));
    const digits = Array.from(row, (cell) => hex(cell, Math.ceil(space.cellBits / 4))).join(' ');
    const text = space.cellBits === 8 ? `  ${row.toString('latin1').replace(/[^ -~]/g, '.')}` : '';
    lines.push(`${address}  ${digits}${text}`);
  }
  return lines;
}

function cellsOf(machine: Machine, space: Space): Buffer {
  const start = locate(machine.description.spaces.indexOf(space), 0);
  const cells = Buffer.alloc(space.size);
  for (let offset = 0; offset < cells.length; offset++) cells[offset] = machine.peek(start + offset);
  return cells;
}
