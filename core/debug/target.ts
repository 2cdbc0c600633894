import type { Build } from '../asm/assemble';
import type { Language } from '../asm/language';
import { Sources } from '../asm/source';
import type { Launched } from '../chips/definition';
import type { SourcePosition } from '../machine/debug-info';
import { addressText, locationText } from '../machine/description';
import type { Host } from '../machine/host';
import type { Instruction, Names } from '../machine/instruction-set';
import { locate, offsetOf, spaceOf, type Location } from '../machine/location';
import type { Machine } from '../machine/machine';
import type { Rig } from '../machine/rig';
import { Banks } from './symbols/banks';
import { ReturnAnalysis } from './stepping/return-analysis';
import { Vocabulary } from './expression/vocabulary';
import { expansionsOf, ProgramMap } from './symbols/program-map';
import { Traps } from './execution/traps';
import { withVariables } from './symbols/variables';
import { WildJumps } from './execution/wild-jumps';

/** One unit, with all that is known about its programs. */
export class Debuggee {
  readonly machine: Machine;
  readonly name: string;
  readonly language: Language;
  readonly map: ProgramMap;
  readonly traps: Traps;
  readonly wildJumps: WildJumps;
  readonly banks: Banks;
  /** Of the user's program, if that is a source. */
  readonly build: Build | undefined;
  readonly returns = new ReturnAnalysis(this);
  private knownWords: Vocabulary | undefined;

  constructor(
    launched: Launched,
    readonly index: number,
    private readonly host: Host,
  ) {
    const { machine, programs } = launched.units[index];
    const program = launched.programs[index];
    const build = (this.build = 'build' in program ? program.build : undefined);
    const file = host.nameOf(program.path);
    this.machine = machine;
    this.name = launched.units.length > 1 ? `Unit ${index + 1}: ${file}` : file;
    this.language = launched.definition.language;
    this.map = new ProgramMap(
      programs.map((each) => (build && !each.isFirmware ? withVariables(each, build, machine) : each)),
      build,
    );
    this.traps = new Traps(machine);
    this.wildJumps = new WildJumps(this);
    this.banks = new Banks(this);
  }

  get vocabulary(): Vocabulary {
    return (this.knownWords ??= new Vocabulary(this.machine, this.map, this.banks, this.language.builtIns));
  }

  /** Where the user's program starts in memory: the place from which to read names when no frame says otherwise. */
  get home(): Location {
    return this.map.programs[0]?.ranges[0]?.start ?? this.machine.pc;
  }

  /** Reads a space, giving 0 beyond its ends. */
  readerOf(space: number): (offset: number) => number {
    const { size } = this.machine.description.spaces[space];
    return (offset) => (offset >= 0 && offset < size ? this.machine.peek(locate(space, offset)) : 0);
  }

  instructionAt(location: Location): Instruction {
    const space = spaceOf(location);
    const names: Names = {
      code: (offset) => this.map.labelAt(locate(space, offset))?.name,
      data: (address) => this.vocabulary.variableAt(address, location),
    };
    return this.language.instructionSet.disassemble(this.readerOf(space), offsetOf(location), names);
  }

  /** The statement's line; inside a macro, that of its body. */
  positionOf(location: Location): SourcePosition | undefined {
    const entry = this.map.lineAt(location);
    return entry && { file: entry.file, line: entry.line };
  }

  /** `main.s:12`, or `flash[0x0480]` where there is no source. */
  placeText(location: Location): string {
    const position = this.positionOf(location);
    if (!position) return locationText(this.machine.description, location);
    return this.positionText(position);
  }

  /** The same, but inside a macro it names the outermost call. */
  statementText(location: Location): string {
    const call = expansionsOf(this.map.lineAt(location)).at(0)?.call;
    return call ? this.positionText(call) : this.placeText(location);
  }

  positionText({ file, line }: SourcePosition): string {
    return `${this.host.nameOf(file)}:${line}`;
  }

  /** False for the firmware, and for a line of the library. */
  isUserCode(location: Location, position: SourcePosition | undefined): boolean {
    return this.map.programAt(location)?.isFirmware !== true && !position?.file.startsWith(this.host.shippedFile(''));
  }

  transitionText(from: Location, to: Location): string {
    const name = this.map.labelAt(to)?.name;
    const arrival = `${this.codeLabelOf(to)} ${addressText(this.machine.description, to)}${name ? ` (${name})` : ''}`;
    return `From ${this.codeLabelOf(from)} at ${this.placeText(from)} to ${arrival}`;
  }

  /** `ROM` or `flash`, say. */
  codeLabelOf(location: Location): string {
    const { codeLabel, name, romStart = Infinity } = this.machine.description.spaces[spaceOf(location)];
    return offsetOf(location) >= romStart ? 'ROM' : (codeLabel ?? name);
  }
}

/** A launch's units, with their symbols. */
export class Target {
  readonly rig: Rig;
  readonly debuggees: readonly Debuggee[];

  constructor(
    readonly launched: Launched,
    readonly host: Host,
  ) {
    this.rig = launched.rig;
    this.debuggees = launched.units.map((_, index) => new Debuggee(launched, index, host));
  }

  /** A file as it was when the program was built; the firmware's, as it is now. Empty if it has gone. */
  linesOf(file: string): readonly string[] {
    const builds = this.launched.programs.flatMap((program) => ('build' in program ? [program.build] : []));
    const built = builds.map(({ sources }) => sources.files.get(file)).find(Boolean);
    return built?.lines ?? (this.host.exists(file) ? new Sources(this.host, file).main.lines : []);
  }
}
