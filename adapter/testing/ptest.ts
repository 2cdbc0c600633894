// Reading a .ptest file: launch attributes, one a line, and then tests, which are lines for the console.
import { COMMON_ATTRIBUTES, MACHINE_ATTRIBUTES, readOptions, type LaunchOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { didYouMean } from '../../core/machine/format';
import type { Host } from '../../core/machine/host';

export interface Line {
  /** From 1. */
  readonly line: number;
  readonly text: string;
}

/** Its `text` is its name. */
export interface Test extends Line {
  readonly steps: Line[];
}

export interface Suite {
  readonly path: string;
  readonly options: LaunchOptions;
  readonly tests: readonly Test[];
}

export class SuiteError extends InputError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export const MAX_LINES = 100_000;
export const MAX_LINE_LENGTH = 4096;
const TEST_CLOCK = '2000-01-01T12:00:00';
const ATTRIBUTES = [...COMMON_ATTRIBUTES, ...MACHINE_ATTRIBUTES];

export function isSuite(path: unknown): path is string {
  return typeof path === 'string' && /\.ptest$/i.test(path);
}

/** `defaults` are launch attributes that the file's own replace. */
export function readSuite(path: string, host: Host, defaults: object = {}): Suite {
  if (!host.isText(path)) throw new SuiteError(1, 'this is not a text file');
  return parseSuite(host.readText(path).text, path, host, defaults);
}

export function parseSuite(text: string, path: string, host: Host, defaults: object = {}): Suite {
  const attributes: Record<string, unknown> = {};
  const tests = new Map<string, Test>();
  let current: Test | undefined;
  for (const each of linesIn(text)) {
    const { line } = each;
    const [word, rest] = split(each.text);
    try {
      if (word.toLowerCase() === 'test' && !rest.startsWith('=')) {
        if (rest === '') throw new InputError("give the test a name, as in 'test the face moves'");
        if (tests.has(rest)) throw new InputError(`line ${tests.get(rest)?.line} has a test of this name already`);
        tests.set(rest, (current = { line, text: rest, steps: [] }));
      } else if (current) current.steps.push(each);
      else addAttribute(attributes, word, rest, host.folderOf(path), host);
    } catch (error) {
      throw error instanceof InputError ? new SuiteError(line, error.message) : error;
    }
  }
  if (attributes.program === undefined) throw new SuiteError(1, "name the program first, as in 'program main.s'");
  const { options } = readOptions({ clock: TEST_CLOCK, ...defaults, ...attributes }, host);
  return { path, options: { ...options, keepsStorage: false }, tests: [...tests.values()] };
}

/** Without comments, and those that hold nothing else. */
function linesIn(text: string): Line[] {
  const lines = text.split(/\r\n?|\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw new SuiteError(MAX_LINES, `a file of tests may have at most ${MAX_LINES} lines`);
  return lines.flatMap((whole, index) => {
    const line = index + 1;
    if (whole.length > MAX_LINE_LENGTH)
      throw new SuiteError(line, `a line may be at most ${MAX_LINE_LENGTH} characters`);
    const plain = whole.replace(/[“”]/g, '"').replace(/[^\S\t]/g, ' ');
    const code = /^(?:"[^"]*"|'[^']'|[^;])*/.exec(plain)?.[0].trim() ?? '';
    return code === '' ? [] : { line, text: code };
  });
}

export function split(text: string): [word: string, rest: string] {
  const [word] = text.split(/\s/, 1);
  return [word, text.slice(word.length).trim()];
}

/** A list gets an item from each of its lines. */
function addAttribute(
  attributes: Record<string, unknown>,
  word: string,
  rest: string,
  folder: string,
  host: Host,
): void {
  const attribute = ATTRIBUTES.find(({ name }) => name.toLowerCase() === word.toLowerCase());
  if (!attribute) {
    const advice = didYouMean(word, ['test', ...ATTRIBUTES.map(({ name }) => name)]);
    throw new InputError(`'${word}' is not a launch attribute${advice || "; commands go under a line 'test NAME'"}`);
  }
  const { name, type } = attribute;
  if (type === 'port') throw new InputError(`a test runs by itself, so it cannot have '${name}'`);
  if (rest === '' && type !== 'flag') throw new InputError(`'${name}' needs a value`);
  const text = rest.replace(/^"(.*)"$/, '$1') || 'true';
  const inFolder = (): string => host.find(text, [folder]) ?? host.resolve(text.replaceAll('\\', '/'), folder);
  const value = type === 'path' || type === 'paths' ? inFolder() : text;
  readOptions({ program: folder, [name]: value }, host);
  const isList = type === 'paths' || type === 'texts' || name === 'program';
  if (!isList && name in attributes) throw new InputError(`'${name}' is given twice`);
  attributes[name] = isList ? [attributes[name] ?? [], value].flat() : value;
}

/** The first, if no name is given. */
export function testNamed({ path, tests }: Suite, name: string | undefined): Test {
  const test = tests.find(({ text }) => text === (name ?? text));
  if (test) return test;
  const names = tests.map(({ text }) => text);
  throw new InputError(
    name === undefined ? `${path} has no test` : `${path} has no test '${name}'${didYouMean(name, names)}`,
  );
}
