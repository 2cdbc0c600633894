import { addressText } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { hex, printable } from '../../machine/format';
import type { Location } from '../../machine/location';
import { isAtInstruction } from '../../machine/rig';
import { compile } from '../expression/compile';
import type { StepObserver } from './step-observer';
import type { Debuggee, Target } from '../target';

const row = (cycles: string, rest: string): string => `${cycles.padStart(10)}  ${rest.trimEnd()}\n`;
const columns = (address: string, place: string, source: string): string =>
  `${address.padEnd(11)} ${place.padEnd(18)} ${source.padEnd(32)} `;

export const TRACE_HEADING = row('Cycles', `${columns('Address', 'Line', 'Source')}Changed`);

export interface TraceOptions {
  /** Tested before each instruction. */
  readonly condition?: string;
  /** In moments. */
  readonly from?: number;
  readonly to?: number;
}

/** In seconds. */
export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

/** `1..2.5`, `1..` or `..2.5`. */
export function parseTimeRange(text: string): TimeRange {
  const match = /^(\d{1,9}(?:\.\d+)?)?\.\.(\d{1,9}(?:\.\d+)?)?$/.exec(text);
  const [from, to] = [Number(match?.at(1) ?? 0), Number(match?.at(2) ?? Infinity)];
  if (!match || from >= to) throw new InputError(`'${text}' is not a stretch of time; write it in seconds, as 1..2.5`);
  return { from, to };
}

/** Writes a line for each instruction that one unit executes, and for each interrupt that it takes. */
export class TraceLogger implements StepObserver {
  lines = 0;
  readonly from: number;
  readonly to: number;
  private readonly condition: (() => number) | undefined;
  private readonly registers;
  /** The fixed part of each source instruction's line. */
  private readonly texts = new Map<Location, string>();
  private readonly files = new Map<string, readonly string[]>();
  private step: { cycles: number; text: string | undefined; values: number[]; results?: number[] } | undefined;
  /** Reads the registers before an input is applied, so that a user's edit is not shown as the instruction's result. */
  private readonly keepResults = (): void => {
    if (this.step) this.step.results = this.values();
  };

  constructor(
    private readonly target: Target,
    private readonly debuggee: Debuggee,
    private readonly write: (line: string) => void,
    { condition, from = 0, to = Infinity }: TraceOptions = {},
  ) {
    [this.from, this.to] = [from, to];
    this.condition = condition === undefined ? undefined : compile(condition, debuggee, debuggee.home).value;
    this.registers = debuggee.machine.description.registers[0].registers.slice(1);
  }

  before(debuggee: Debuggee): void {
    const { machine } = debuggee;
    const { moment } = this.target.rig;
    this.step = undefined;
    if (debuggee !== this.debuggee || moment < this.from || moment >= this.to || !this.isWanted()) return;
    const text = isAtInstruction(machine) ? this.textOf(machine.pc) : undefined;
    const skipped = text !== undefined && machine.activity === 'skipping' ? `${text}(skipped) ` : text;
    this.step = { cycles: machine.clock.cycles, text: skipped, values: this.values() };
    if (text !== undefined) this.target.rig.beforeInputs = this.keepResults;
  }

  after({ machine }: Debuggee): void {
    const { step } = this;
    this.target.rig.beforeInputs = undefined;
    const text = step && (step.text ?? this.interruptText());
    if (!step || text === undefined) return;
    const changes = (step.results ?? this.values()).flatMap((value, index) => {
      const { name, bits } = this.registers[index];
      return value === step.values[index] ? [] : [`${name}=${hex(value, Math.ceil(bits / 4))}`];
    });
    this.lines++;
    this.write(row(String(step.text === undefined ? machine.clock.cycles : step.cycles), text + changes.join(' ')));
  }

  /** If the condition cannot be evaluated, the line is written, just as a breakpoint would stop. */
  private isWanted(): boolean {
    try {
      return this.condition?.() !== 0;
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  }

  private values(): number[] {
    return this.registers.map(({ name }) => this.debuggee.machine.readRegister(name));
  }

  private interruptText(): string | undefined {
    const { calls, pc, description } = this.debuggee.machine;
    const call = calls.depth > 0 ? calls.at(calls.depth - 1) : undefined;
    if (!call || call.cause < 0 || call.entry !== pc) return undefined;
    return columns('', '', `(${description.interrupts[call.cause].title} interrupt)`);
  }

  private textOf(location: Location): string {
    const known = this.texts.get(location);
    if (known !== undefined) return known;
    const { debuggee } = this;
    const entry = debuggee.map.lineAt(location);
    const address = `${debuggee.codeLabelOf(location)} ${addressText(debuggee.machine.description, location)}`;
    const { mnemonic, operands } = debuggee.instructionAt(location);
    // A macro's body has its parameters in place of the operands, and one line may make two instructions.
    const isPlain = entry?.kind === 'code' && entry.location === location && !entry.expansion;
    const written = isPlain ? this.sourceOf(entry.file)[entry.line - 1]?.replace(/\s+/g, ' ').trim() : undefined;
    const text = columns(
      address,
      entry ? debuggee.placeText(location) : '',
      printable(written ?? `${mnemonic} ${operands}`),
    );
    if (entry?.kind === 'code') this.texts.set(location, text);
    return text;
  }

  private sourceOf(file: string): readonly string[] {
    const lines = this.files.get(file) ?? this.target.linesOf(file);
    this.files.set(file, lines);
    return lines;
  }
}
