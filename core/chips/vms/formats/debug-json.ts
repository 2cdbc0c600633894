// The .debug.json that `waterbear assemble --debug` writes beside a binary.
import type { BinaryProgram } from '../../definition';
import type { LineEntry, ProgramSymbol } from '../../../machine/debug-info';
import { InputError } from '../../../machine/errors';
import type { Host } from '../../../machine/host';
import { locate } from '../../../machine/location';
import { FORM_OF_OPCODE } from '../cpu/table';
import { SFR_START } from '../sfr';
import { FLASH } from '../spaces';

const MAX_SOURCES = 1000;

export interface ForeignDebugInfo {
  readonly lines: LineEntry[];
  readonly symbols: ProgramSymbol[];
  readonly warnings: string[];
}

/** Undefined if there is no such file. One that cannot be used gives only a warning: the binary can still run. */
export function debugJsonBeside(program: BinaryProgram, host: Host): ForeignDebugInfo | undefined {
  const path = host.find(`${host.nameOf(program.path)}.debug.json`, [host.folderOf(program.path)]);
  if (path === undefined) return undefined;
  try {
    return read(JSON.parse(host.readText(path).text), program, host);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
    const cause = error instanceof InputError ? error.message : 'it is not valid JSON';
    return { lines: [], symbols: [], warnings: [`${path} is ignored: ${cause}`] };
  }
}

function read(json: unknown, program: BinaryProgram, host: Host): ForeignDebugInfo {
  if (text(json, 'version') !== '1') throw new InputError('only version 1 is known');
  const warnings: string[] = [];
  const files = findSources(json, host.folderOf(program.path), host, warnings);
  const lines: LineEntry[] = [];
  const dataOperands = new Set<string>();
  let misfits = 0;
  for (const instruction of list(json, 'instructions')) {
    const offset = address(instruction);
    const [mnemonic, ...operands] = text(instruction, 'text')
      .trim()
      .toLowerCase()
      .split(/[\s,]+/);
    const form = offset < program.bytes.length ? FORM_OF_OPCODE[program.bytes[offset]] : undefined;
    if (form?.mnemonic.toLowerCase() !== mnemonic) {
      misfits++;
      continue;
    }
    if (form.operands.includes('d9')) dataOperands.add(operands[form.operands.indexOf('d9')]?.split('+')[0]);
    const start = member(member(instruction, 'span'), 'start');
    const file = files.get(integer(start, 'source'));
    if (file === undefined) continue;
    const [line, location] = [Math.max(integer(start, 'line'), 1), locate(FLASH, offset)];
    lines.push({ file, line, location, length: form.length, kind: 'code', expansion: undefined });
  }
  if (misfits > 0) {
    warnings.push(`${program.path} differs from its .debug.json at ${misfits} of its instructions; build it again`);
  }
  const constants = list(json, 'constants').map((constant): ProgramSymbol => {
    const symbol = { name: text(constant, 'name'), value: integer(constant, 'value'), isLocal: false };
    const isVariable = symbol.value < SFR_START && dataOperands.has(symbol.name.toLowerCase());
    return isVariable ? { ...symbol, kind: 'variable', length: 1 } : { ...symbol, kind: 'constant' };
  });
  return { lines, symbols: [...list(json, 'labels').map(labelOf), ...constants], warnings };
}

function labelOf(label: unknown): ProgramSymbol {
  const parent = member(label, 'parent');
  const isLocal = typeof parent === 'string';
  const value = address(label);
  const name = (isLocal ? parent : '') + text(label, 'name');
  return { kind: 'label', name, value, isLocal, location: locate(FLASH, value) };
}

/** By id. The paths are those of the computer that built it, so they are tried from the binary's folder first. */
function findSources(json: unknown, folder: string, host: Host, warnings: string[]): Map<number, string> {
  const builtIn = partsOf(text(json, 'binary')).slice(0, -1);
  const sources = list(json, 'sources');
  if (sources.length > MAX_SOURCES) throw new InputError(`it may list at most ${MAX_SOURCES} sources`);
  const files = new Map<number, string>();
  for (const source of sources) {
    const parts = partsOf(text(source, 'path'));
    let shared = 0;
    while (shared < builtIn.length && builtIn[shared] === parts[shared]) shared++;
    const relative = '../'.repeat(builtIn.length - shared) + parts.slice(shared).join('/');
    const spellings = [relative, parts.join('/'), ...parts.slice(-1)];
    const file = spellings.reduce<string | undefined>((found, name) => found ?? host.find(name, [folder]), undefined);
    if (file === undefined) {
      warnings.push(`cannot find ${relative}, which the program was built from`);
      continue;
    }
    files.set(integer(source, 'id'), file);
    if (!hasHash(file, text(source, 'hash'), host)) {
      warnings.push(`${file} has changed since the program was built, so its lines may be wrong`);
    }
  }
  return files;
}

/** Without the prefix that Windows puts on a long path. */
function partsOf(path: string): string[] {
  return path.replace(/^\\\\\?\\/, '').split(/[\\/]+/, 256);
}

/** A checkout may have changed the line endings, which moves no line. */
function hasHash(path: string, hash: string, host: Host): boolean {
  const { text: content } = host.readText(path);
  const respelled = ['\n', '\r\n'].map((ending) => host.encode(content.replace(/\r\n?|\n/g, ending), 'utf-8'));
  return [host.readBytes(path), ...respelled].some((bytes) => host.sha256(bytes) === hash.toLowerCase());
}

function member(object: unknown, key: string): unknown {
  return typeof object === 'object' && object !== null ? (object as Record<string, unknown>)[key] : undefined;
}

function checked<Value>(kind: string, is: (value: unknown) => value is Value): (object: unknown, key: string) => Value {
  return (object, key) => {
    const value = member(object, key);
    if (is(value)) return value;
    throw new InputError(`'${key}' must be ${kind}`);
  };
}

const text = checked('a string', (value) => typeof value === 'string');
const list = checked('a list', (value): value is unknown[] => Array.isArray(value));
const integer = checked('a whole number', (value): value is number => Number.isSafeInteger(value));

function address(object: unknown): number {
  const offset = integer(object, 'offset');
  if (offset < 0 || offset > 0x10000) throw new InputError("'offset' must be an address in flash bank 0");
  return offset;
}
