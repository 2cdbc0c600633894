// What a chip's folder hands to the registry.
import type { Build } from '../asm/assemble';
import type { Diagnostic } from '../asm/diagnostics';
import type { CodeDataLog } from '../asm/disassembly/code-finder';
import type { FirmwareSource } from '../asm/firmware';
import type { Language } from '../asm/language';
import type { CalendarTime } from '../machine/calendar';
import type { CardSystem } from '../machine/cards';
import type { MachineDescription } from '../machine/description';
import type { Host } from '../machine/host';
import type { Machine } from '../machine/machine';
import type { Port } from '../machine/port';
import type { Rig } from '../machine/rig';
import type { Unit } from '../machine/unit';

export interface MachineDefinition {
  /** With every setting at its default. */
  readonly description: MachineDescription;
  /** Other names that people know it by, in lower case. */
  readonly aliases?: readonly string[];
  readonly language: Language;
  /** Its own launch attributes. Each is a command-line option too. */
  readonly settings: readonly Setting[];
  /** What `build` can write. The first is the default. */
  readonly outputs: readonly OutputFormat[];
  readonly cards?: CardSystem;
  /** The ROM that ships with it, if one does. */
  readonly firmware?: FirmwareSource;
  /** On the first unit. */
  readonly port?: Port;
  /** Its CPU is a switch over many small methods, and is faster if V8 inlines more of them than usual. */
  readonly wantsMoreInlining?: boolean;

  /** Whether a binary's content shows that it is for this machine. If none says so, it goes to the default. */
  recognises(bytes: Uint8Array): boolean;
  /** The code that a file holds, if any, where that is not simply its bytes. It tells copies of one program in a zip. */
  codeOf?(program: BinaryProgram, host: Host): Uint8Array | undefined;
  load(request: LoadRequest): Unit;
  /** Source that builds back to the same bytes. `log` is what a run of it has shown. */
  disassemble(program: BinaryProgram, host: Host, log?: CodeDataLog): string;
  /** Plugs together two machines that `load` made. */
  link?(first: Machine, second: Machine): void;
  /** The key presses that type a text, timed from the start of typing. */
  type?(text: string): Press[];
}

export interface Setting {
  /** In camel case. Machines that share a name must agree on its type. */
  readonly name: string;
  readonly summary: string;
  readonly type: 'path' | 'port' | 'text' | 'number' | 'flag';
  readonly choices?: readonly (string | number)[];
  /** For a `path`. */
  readonly isFolder?: boolean;
  /** For a `port`, whose value is a TCP port to listen on: the ones that can be given by name. */
  readonly tcpPorts?: Readonly<Record<string, number>>;
}

/** Whether a setting reaches outside the run, so that only the user may give it, and never a recording. */
export function isLocal({ type }: { readonly type: string }): boolean {
  return type === 'path' || type === 'port';
}

/** Already checked against each setting's type and choices. Paths are absolute. */
export type Settings = Readonly<Partial<Record<string, string | number | boolean>>>;

export interface SourceProgram {
  readonly path: string;
  /** Free of errors. */
  readonly build: Build;
}

export interface BinaryProgram {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** If it came out of a zip: all the files of that, by paths that go through the zip as if it were a folder. */
  readonly archive?: ReadonlyMap<string, Uint8Array>;
}

export type Program = SourceProgram | BinaryProgram;

export interface LoadRequest {
  readonly program: Program;
  readonly settings: Settings;
  readonly clock: CalendarTime;
  readonly host: Host;
  /** Where to keep saves if the settings name nowhere. A machine with no cards ignores it. */
  readonly ownCard?: string;
  /** For an exported page, whose visitors want the game: the built-in ROM's menu, if it has one, starts on that. */
  readonly menuStartsOnGame?: boolean;
  /** 0, or 1 for the linked unit, which must keep no storage. */
  readonly unit: number;
  /** For a live edit: the unit, from this `load`, that has the earlier build. What that has saved is to be kept. */
  readonly running?: Unit;
}

/** The units of a run, at reset. */
export interface Launched {
  readonly definition: MachineDefinition;
  readonly settings: Settings;
  readonly programs: readonly Program[];
  readonly units: readonly Unit[];
  readonly rig: Rig;
  /** The start time that was used, so that the run can be repeated. */
  readonly clock: string;
  /** The builds' warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface OutputFormat {
  readonly name: string;
  readonly title: string;
  /** Lower case with the dot. They choose this format when `-o` ends in one. */
  readonly extensions: readonly string[];
  /** Whether it records a program's `name` on a card. */
  readonly holdsName?: boolean;
  /** The files to write, by path: `path` itself and any companion. */
  write(build: Build, path: string, time: CalendarTime, name?: string): Map<string, Uint8Array>;
  /** For a card format: the image to put in place of `card`, a card whose name does not show that it is one. */
  overCard?(build: Build, card: Uint8Array, time: CalendarTime, name?: string): Uint8Array;
}

/** In emulated seconds. */
export interface Press {
  readonly button: string;
  readonly start: number;
  readonly duration: number;
}
