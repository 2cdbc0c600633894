// Which machine a file is for.
import { pragma } from '../asm/pragmas';
import type { SourceFile, Sources } from '../asm/source';
import type { MachineDefinition } from '../chips/definition';
import { InputError } from '../machine/errors';
import type { Host } from '../machine/host';
import { MACHINES } from '../chips/registry';

const [LF, CR] = [0x0a, 0x0d];
const SAMPLED_LINES = 500;
const SAMPLED_FILES = 16;
const FIRST_WORD = /^\.?(\w+)(?![\w:])/;
const OPERATION = /^(?:[^\s;:]+:|[^\s;*#]*\s)\s*\.?(\w+)/;
const INCLUDED = /include\s+["']?([^\s"';,]+)/i;

/** Case and punctuation do not matter: `PC-E500` and `pce500` are one. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

export function findMachine(name: string): MachineDefinition | undefined {
  return MACHINES.find(({ description, aliases = [] }) =>
    [description.id, ...aliases].map(nameKey).includes(nameKey(name)),
  );
}

export function machineNamed(id: string): MachineDefinition {
  const found = findMachine(id);
  if (found) return found;
  const known = MACHINES.map(({ description }) => description.id);
  throw new InputError(`unknown machine '${id}'; use one of ${known.join(', ')}`);
}

/** Whether it is named as a built program is. */
export function hasOutputExtension(path: string): boolean {
  const extensions = MACHINES.flatMap(({ outputs }) => outputs.flatMap((output) => output.extensions));
  return extensions.some((extension) => path.toLowerCase().endsWith(extension));
}

/** Some object formats are text too. */
export function isSource(path: string, host: Host): boolean {
  if (!host.isText(path)) return false;
  const bytes = host.readBytes(path);
  // A program of a few bytes may happen to have no control character.
  if (
    hasOutputExtension(path) &&
    !bytes.some((byte) => byte === LF || byte === CR) &&
    bytes.some((byte) => byte > 0x7f)
  )
    return false;
  return !MACHINES.some((machine) => machine.recognises(bytes));
}

export function machineOfBinary(bytes: Uint8Array): MachineDefinition {
  return MACHINES.find((machine) => machine.recognises(bytes)) ?? MACHINES[0];
}

export interface Guess {
  /** The likeliest machines, one for each language, in the registry's order. */
  readonly machines: readonly MachineDefinition[];
  readonly isSure: boolean;
}

/** By its `pocket:` comment, else by the dialect asked for, else by a telltale line, else by whose words it uses most. */
export function guessMachine(sources: Sources, dialect?: string): Guess {
  const named = pragma(sources.main, 'machine');
  if (named !== undefined) return { machines: [machineNamed(named)], isSure: true };
  const wanted = dialect ?? pragma(sources.main, 'dialect');
  const distinct = MACHINES.filter(
    (machine) => machine === MACHINES.find(({ language }) => language === machine.language),
  );
  const speakers = distinct.filter(({ language }) => language.dialects.some(({ name }) => name === wanted));
  const candidates = speakers.length > 0 ? speakers : distinct;
  const head = sources.modules.flatMap(({ lines }) => lines.slice(0, SAMPLED_LINES));
  const signed = candidates.find(({ language }) => head.some((line) => language.signature?.test(line)));
  if (signed) return { machines: [signed], isSure: true };
  const statements = sampleStatements(sources);
  const scores = candidates.map(({ language }) => {
    const names = [
      ...language.instructionSet.forms.map(({ mnemonic }) => mnemonic),
      ...language.dialects.flatMap(({ directives }) => directives.map(({ name }) => name.replace('.', ''))),
    ];
    const known = new Set(names.map((name) => name.toLowerCase()));
    return statements.filter((words) => words.some((word) => known.has(word))).length;
  });
  const machines = candidates.filter((_, index) => scores[index] === Math.max(...scores));
  return { machines, isSure: machines.length === 1 };
}

/** For each statement, the words that may be its operation: one in column 1 may be that, or a label. */
function sampleStatements(sources: Sources): string[][] {
  const statements: string[][] = [];
  const files = new Set<SourceFile>(sources.modules);
  for (const file of files) {
    for (const line of file.lines) {
      const words = [FIRST_WORD.exec(line)?.[1], OPERATION.exec(line)?.[1]].flatMap(
        (word) => word?.toLowerCase() ?? [],
      );
      if (words.length > 0 && statements.push(words) >= SAMPLED_LINES) return statements;
      const name = words.includes('include') && files.size < SAMPLED_FILES ? INCLUDED.exec(line)?.[1] : undefined;
      const included = name === undefined ? undefined : sources.peek(name, file);
      if (included) files.add(included);
    }
  }
  return statements;
}
