// Which machine a file is for.
import { pragma } from './asm/assemble';
import type { SourceFile, Sources } from './asm/source';
import type { MachineDefinition } from './definition';
import { InputError } from './machine/errors';
import type { Host } from './machine/host';
import { MACHINES } from './registry';

const SAMPLED_LINES = 2000;
const SAMPLED_FILES = 16;
const OPERATION = /^(?:[^\s;:]+:|[^\s;*#]*\s)\s*\.?(\w+)(?:\s+["']?([^\s"';,]+))?/;

export function machineNamed(id: string): MachineDefinition {
  const found = MACHINES.find(({ description }) => description.id === id);
  if (found) return found;
  const known = MACHINES.map(({ description }) => description.id);
  throw new InputError(`unknown machine '${id}'; use one of ${known.join(', ')}`);
}

/** Some object formats are text too. */
export function isSource(path: string, host: Host): boolean {
  if (!host.isText(path)) return false;
  const bytes = host.readBytes(path);
  return !MACHINES.some((machine) => machine.recognises(bytes));
}

export function machineOfBinary(bytes: Uint8Array): MachineDefinition {
  return MACHINES.find((machine) => machine.recognises(bytes)) ?? MACHINES[0];
}

/** By its `pocket:` comment, else by the dialect asked for, else by whose mnemonics and directives it uses most. */
export function machineOfSource(sources: Sources, dialect?: string): MachineDefinition {
  const named = pragma(sources.main, 'machine');
  if (named !== undefined) return machineNamed(named);
  const wanted = dialect ?? pragma(sources.main, 'dialect');
  const speakers = MACHINES.filter(({ language }) => language.dialects.some(({ name }) => name === wanted));
  const candidates = speakers.length > 0 ? speakers : MACHINES;
  const operations = sampleOperations(sources);
  const scores = candidates.map(({ language }) => {
    const known = new Set([
      ...language.instructionSet.forms.map(({ mnemonic }) => mnemonic.toLowerCase()),
      ...language.dialects.flatMap(({ directives }) =>
        directives.map(({ name }) => name.replace('.', '').toLowerCase()),
      ),
    ]);
    return operations.filter((operation) => known.has(operation)).length;
  });
  return candidates[scores.indexOf(Math.max(...scores))];
}

function sampleOperations(sources: Sources): string[] {
  const operations: string[] = [];
  const files = new Set<SourceFile>([sources.main]);
  for (const file of files) {
    for (const line of file.lines) {
      const [, word, operand] = OPERATION.exec(line) ?? [];
      if (word === undefined) continue;
      if (operations.push(word.toLowerCase()) >= SAMPLED_LINES) return operations;
      if (word.toLowerCase() !== 'include' || operand === undefined || files.size >= SAMPLED_FILES) continue;
      const included = sources.peek(operand, file);
      if (included) files.add(included);
    }
  }
  return operations;
}
