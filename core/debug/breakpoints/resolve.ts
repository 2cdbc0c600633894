// From what a user asked for to places in memory.
import { contains, locationText } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { locate, spaceOf, type Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { locationOfPlace } from '../expression/place';
import type { LineSite } from '../symbols/program-map';
import type { Debuggee, Target } from '../target';
import type { Qualifiers } from './trigger';
import { watchedRange } from './watched-range';

export type Access = 'read' | 'write' | 'readWrite';

export type BreakpointRequest = Qualifiers &
  (
    | { readonly kind: 'line'; readonly file: string; readonly line: number }
    | { readonly kind: 'function'; readonly name: string }
    /** `line` is for one set in a generated listing. */
    | { readonly kind: 'instruction'; readonly unit: number; readonly location: Location; readonly line?: number }
    /** With `variable`, it follows that name to wherever a new build puts it. */
    | { readonly kind: 'data'; unit: number; location: Location; length: number; access: Access; variable?: string }
    /** The client's request made no sense; it still needs an answer. */
    | { readonly kind: 'invalid'; readonly why: string }
  );

export interface Site {
  readonly debuggee: Debuggee;
  readonly location: Location;
  readonly macroDepth?: number;
  /** Of the memory watched. */
  readonly length?: number;
}

export interface Resolution {
  readonly sites: readonly Site[];
  /** The line actually used. */
  readonly line?: number;
}

export class Resolver {
  private readonly files = new Map<string, Map<number, LineSite[]>[]>();
  /** By an entry of `files`. */
  private readonly lastLines = new Map<unknown, number>();
  private readonly keys = new Map<string, string>();

  constructor(private readonly target: Target) {}

  /** Throws an `InputError` that says why there is no such place. */
  resolve(request: BreakpointRequest): Resolution {
    switch (request.kind) {
      case 'line':
        return this.line(request.file, request.line);
      case 'function':
        return { sites: this.named(request.name) };
      case 'instruction':
        return { sites: [codeSite(this.debuggee(request.unit), request.location)], line: request.line };
      case 'data': {
        const debuggee = this.debuggee(request.unit);
        const { location, length } =
          request.variable === undefined ? request : watchedRange(debuggee, debuggee.home, request.variable);
        const { description } = debuggee.machine;
        if (length > 0 && contains(description, location) && contains(description, location + length - 1)) {
          return { sites: [{ debuggee, location, length }] };
        }
        throw new InputError('That range is not within one memory space.');
      }
      case 'invalid':
        throw new InputError(request.why);
    }
  }

  /** For each unit, the lines of a file that emit something, and where their code starts. */
  linesOf(file: string): Map<number, LineSite[]>[] {
    const key = this.keyOf(file);
    let lines = this.files.get(key);
    if (!lines) {
      lines = this.target.debuggees.map(({ map }) => map.sitesIn((path) => this.keyOf(path) === key));
      this.files.set(key, lines);
    }
    return lines;
  }

  private line(file: string, wanted: number): Resolution {
    const units = this.linesOf(file);
    const name = this.target.host.nameOf(file);
    const line = this.firstLineFrom(units, wanted);
    if (line === undefined && units.every(({ size }) => size === 0))
      throw new InputError(`No code of the running program comes from ${name}.`);
    if (line === undefined) throw new InputError('There is no code on or after this line.');
    const sites = this.target.debuggees.flatMap((debuggee) =>
      (units[debuggee.index].get(line) ?? []).map((site) => ({ ...site, debuggee })),
    );
    if (sites.length > 0) return { sites, line };
    throw new InputError(`Line ${line} holds data, not an instruction. A data breakpoint stops when memory is used.`);
  }

  /** The first line at or after `wanted` that emits something in any unit. */
  private firstLineFrom(units: readonly Map<number, LineSite[]>[], wanted: number): number | undefined {
    let last = this.lastLines.get(units);
    last ??= units.flatMap((lines) => [...lines.keys()]).reduce((most, line) => Math.max(most, line), 0);
    this.lastLines.set(units, last);
    for (let line = Math.max(wanted, 1); line <= last; line++) if (units.some((lines) => lines.has(line))) return line;
    return undefined;
  }

  private named(name: string): Site[] {
    let failure: unknown;
    const sites = this.target.debuggees.flatMap((debuggee) => {
      try {
        const key = name.trim().toLowerCase();
        const label = debuggee.map.programs
          .flatMap(({ symbols }) => symbols)
          .find((symbol) => symbol.kind === 'label' && symbol.name.toLowerCase() === key);
        return [codeSite(debuggee, label?.kind === 'label' ? label.location : codeLocation(name, debuggee))];
      } catch (error) {
        failure ??= error;
        return [];
      }
    });
    if (sites.length === 0) throw failure;
    return sites;
  }

  private debuggee(unit: number): Debuggee {
    const debuggee = this.target.debuggees.at(unit);
    if (!debuggee || unit < 0) throw new InputError('That address is in a unit that is not part of this run.');
    return debuggee;
  }

  private keyOf(path: string): string {
    let key = this.keys.get(path);
    if (key === undefined) this.keys.set(path, (key = this.target.host.keyOf(path)));
    return key;
  }
}

/** A label, `rom[0x100]`, or a bare address in the space of `code`. */
export function codeLocation(text: string, debuggee: Debuggee, code = debuggee.home): Location {
  const { target, place, value } = compile(text, debuggee, code);
  return target?.() ?? (place && locationOfPlace(place())) ?? locate(spaceOf(code), value() & 0xffffff);
}

export function codeSite(debuggee: Debuggee, location: Location): Site {
  const { description } = debuggee.machine;
  if (!contains(description, location)) throw new InputError('That address is outside the memory.');
  if (description.spaces[spaceOf(location)].codeLabel !== undefined) return { debuggee, location };
  throw new InputError(`Code cannot run at ${locationText(description, location)}.`);
}
