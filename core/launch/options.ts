// Launch attributes, as a client or the command line gives them.
import { readDefines } from '../asm/defines';
import type { Setting, Settings } from '../chips/definition';
import { InputError } from '../machine/errors';
import { didYouMean } from '../machine/format';
import type { Host } from '../machine/host';
import type { Port } from '../machine/port';
import { MACHINES } from '../chips/registry';
import { findMachine, nameKey } from './detect';

export type Speed = number | 'max';

export interface LaunchOptions {
  /** Of several, the last: a header comes before the game that it starts. */
  readonly program: string;
  /** All of the sources to link, in order, if there are several. */
  readonly modules?: readonly string[];
  readonly machine?: string;
  readonly dialect?: string;
  readonly includePaths?: readonly string[];
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly optimizeJumps?: boolean;
  readonly link?: string;
  readonly ownCard?: string;
  /** The host's time if absent. */
  readonly clock?: string;
  readonly stopOnEntry?: boolean;
  readonly speed?: Speed;
  /** Caution rules not to report. */
  readonly silence?: readonly string[];
  /** The label at which each frame begins. */
  readonly frameAt?: string;
  readonly settings?: Settings;
  /** If false, as in a test, storage is read from its file and never written back. */
  readonly keepsStorage?: boolean;
}

export interface Attribute extends Omit<Setting, 'type'> {
  readonly type: Setting['type'] | 'paths' | 'texts' | 'speed';
}

const MAX_SPEED = 1e6;
const MAX_MODULES = 1000;
export const MAX_TCP_PORT = 65535;

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

export const COMMON_ATTRIBUTES: readonly Attribute[] = [
  {
    name: 'program',
    type: 'path',
    summary: 'The source, binary or card image to run, or a list of sources to link. It is never written.',
  },
  {
    name: 'machine',
    type: 'text',
    summary: 'The machine to run it on. Detected if absent.',
    choices: MACHINES.map(({ description }) => description.id),
  },
  {
    name: 'dialect',
    type: 'text',
    summary: 'The assembler that the source was written for. Detected if absent.',
    choices: distinct(MACHINES.flatMap(({ language }) => language.dialects.map(({ name }) => name))),
  },
  { name: 'includePaths', type: 'paths', summary: 'Folders to search for included files.' },
  { name: 'defines', type: 'texts', summary: 'Constants for the source, each as NAME=VALUE, or NAME for 1.' },
  {
    name: 'optimizeJumps',
    type: 'flag',
    summary: 'Shorten each far jump and call whose target is near, as waterbear can.',
  },
  { name: 'stopOnEntry', type: 'flag', summary: "Stop at the program's first instruction." },
  { name: 'link', type: 'path', summary: 'The program of a second unit, plugged into the first.' },
  {
    name: 'ownCard',
    type: 'path',
    summary: 'A card for this program alone, used where `card` could be but is not set. It takes any build.',
  },
  { name: 'clock', type: 'text', summary: 'The local date and time at start, such as 1999-09-09T12:00:00.' },
  { name: 'speed', type: 'speed', summary: 'A multiple of real time, or "max".' },
  {
    name: 'frameAt',
    type: 'text',
    summary: "The label at which each frame begins. If absent, the library's wait, or else each burst of LCD writes.",
  },
  {
    name: 'silence',
    type: 'texts',
    summary: 'Caution rules not to report.',
    choices: distinct(MACHINES.flatMap(({ description }) => description.cautions.map(({ rule }) => rule))),
  },
];

/** Each name once, with the choices of every machine that has it. */
export const MACHINE_ATTRIBUTES: readonly Attribute[] = distinct(
  MACHINES.flatMap(({ settings }) => settings.map(({ name }) => name)),
).map((name) => {
  const all = MACHINES.flatMap(({ settings }) => settings.filter((setting) => setting.name === name));
  return { ...all[0], choices: all[0].choices && distinct(all.flatMap(({ choices }) => choices ?? [])) };
});

/** The ports of all the machines. */
export const PORTS: readonly Port[] = MACHINES.flatMap(({ port }) => port ?? []);

const ATTRIBUTES = [...COMMON_ATTRIBUTES, ...MACHINE_ATTRIBUTES];

/**
 * Checks raw attributes and makes paths absolute. Clients add attributes of their own, so an unknown name is an error
 * only if it is a typo away from one of ours; the others come back as `ignored`.
 */
export function readOptions(raw: object, host: Host): { options: LaunchOptions; ignored: string[] } {
  const common: Record<string, unknown> = {};
  const settings: Record<string, unknown> = {};
  const ignored: string[] = [];
  for (const [name, value] of Object.entries(raw) as [string, unknown][]) {
    // Clients give every debugger `args: []`.
    if (value === undefined || value === null || (name === 'args' && isEmptyList(value))) continue;
    const attribute = ATTRIBUTES.find((known) => known.name === name);
    if (attribute?.name === 'program' && Array.isArray(value)) {
      Object.assign(
        common,
        linked(
          value.map((path) => String(checked(attribute, path, host))),
          host,
        ),
      );
      continue;
    }
    if (attribute) {
      (COMMON_ATTRIBUTES.includes(attribute) ? common : settings)[name] = checked(attribute, value, host);
      continue;
    }
    const suggestion = didYouMean(
      name,
      ATTRIBUTES.map((known) => known.name),
    );
    if (suggestion) throw new InputError(`unknown launch attribute '${name}'${suggestion}`);
    ignored.push(name);
  }
  readDefines((common as Partial<LaunchOptions>).defines ?? []);
  if (typeof common.program !== 'string') {
    throw new InputError("the launch attribute 'program' is missing; set it to a source, binary or card image");
  }
  return { options: { ...common, program: common.program, settings: settings as Settings }, ignored };
}

/** Those that `program` names. */
export function filesOf({ program, modules }: Pick<LaunchOptions, 'program' | 'modules'>): readonly string[] {
  return modules ?? [program];
}

function linked(paths: readonly string[], host: Host): Partial<LaunchOptions> {
  if (paths.length > MAX_MODULES) throw new InputError(`'program' may list at most ${MAX_MODULES} files`);
  const keys = paths.map((path) => host.keyOf(path));
  const repeated = paths.find((_, index) => keys.indexOf(keys[index]) < index);
  if (repeated !== undefined) throw new InputError(`'program' lists ${repeated} twice`);
  return { program: paths.at(-1), ...(paths.length > 1 && { modules: paths }) };
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

export function checkedSpeed(value: unknown): Speed {
  if (value === 'max' || (typeof value === 'number' && value > 0 && value <= MAX_SPEED)) return value;
  throw new InputError(`'speed' must be a number above 0 or "max", not ${JSON.stringify(value)}`);
}

export function checkChoice({ name, choices }: Attribute, value: unknown): void {
  if (!choices || choices.some((choice) => choice === value)) return;
  throw new InputError(`'${name}' cannot be ${JSON.stringify(value)}; use one of ${choices.join(', ')}`);
}

/** What was plainly meant by a value in quotes, in another case, or without its list. Anything else stays as it is. */
function meant({ name, type, choices, tcpPorts = {} }: Attribute, value: unknown): unknown {
  if (name === 'args' && Array.isArray(value)) return value.join(' ');
  if (name === 'defines' && typeof value === 'object' && value !== null && !Array.isArray(value))
    return Object.entries(value).map(
      ([key, each]) => `${key}=${typeof each === 'boolean' ? Number(each) : String(each)}`,
    );
  if (typeof value !== 'string') return value;
  if (type === 'paths' || type === 'texts') return [value];
  const key = nameKey(value);
  if (type === 'flag' && (key === 'true' || key === 'false')) return key === 'true';
  if (type === 'speed' && key === 'max') return key;
  const tcpPort = Object.entries(tcpPorts).find(([known]) => nameKey(known) === key);
  if (tcpPort) return tcpPort[1];
  if (type === 'speed' || type === 'number' || type === 'port') {
    const number = type === 'speed' ? value.replace(/(?<=\d)x$/i, '') : value;
    return key === '' || Number.isNaN(Number(number)) ? value : Number(number);
  }
  if (name === 'machine') return findMachine(value)?.description.id ?? value;
  return choices?.find((choice) => nameKey(String(choice)) === key) ?? value;
}

function checked(attribute: Attribute, given: unknown, host: Host): unknown {
  const { name, type } = attribute;
  const value = meant(attribute, given);
  const wrong = (wanted: string): InputError =>
    new InputError(`'${name}' must be ${wanted}, not ${JSON.stringify(value)}`);
  switch (type) {
    case 'speed':
      return checkedSpeed(value);
    case 'paths':
    case 'texts':
      if (!Array.isArray(value)) throw wrong('a list');
      return value.map((item) => checked({ ...attribute, type: type === 'paths' ? 'path' : 'text' }, item, host));
    case 'path':
      if (typeof value !== 'string' || value === '' || value.includes('\0')) throw wrong('a path');
      return host.resolve(value);
    case 'text':
      if (typeof value !== 'string') throw wrong('a string');
      break;
    case 'number':
      if (typeof value !== 'number' || !Number.isFinite(value)) throw wrong('a number');
      break;
    case 'port':
      if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= MAX_TCP_PORT) break;
      throw wrong(`${Object.keys(attribute.tcpPorts ?? {}).join(', ')} or a TCP port from 1 to ${MAX_TCP_PORT}`);
    case 'flag':
      if (typeof value !== 'boolean') throw wrong('true or false');
  }
  checkChoice(attribute, value);
  return value;
}
