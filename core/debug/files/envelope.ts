// What saved states and recorded inputs share: a format name, a version, and the programs that they belong to.
import type { Launched } from '../../chips/definition';
import { contains, type MachineDescription } from '../../machine/description';
import type { Location } from '../../machine/location';
import type { Host } from '../../machine/host';
import { InputError } from '../../machine/errors';

/** Of both kinds of file. A new one is needed when a machine's `state` changes, or the timing of its hardware. */
export const VERSION = 3;

export interface FileKind {
  readonly format: string;
  /** For messages, such as `a saved state`. */
  readonly title: string;
}

export type Json = Readonly<Partial<Record<string, unknown>>>;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function damaged(path: string, what: string): InputError {
  return new InputError(`${path} is damaged: ${what}`);
}

export function envelope({ format }: FileKind, launched: Launched, host: Host): Json {
  return {
    format,
    version: VERSION,
    machine: launched.definition.description.id,
    programs: fingerprints(launched, host),
  };
}

export function openEnvelope({ format, title }: FileKind, text: string, path: string): Json {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    throw new InputError(`${path} is not ${title}: it is not JSON, or it is cut short`);
  }
  if (!isObject(content) || content.format !== format) throw new InputError(`${path} is not ${title}`);
  if (!Array.from({ length: VERSION }, (_, index): unknown => index + 1).includes(content.version)) {
    const found = JSON.stringify(content.version);
    throw new InputError(`${path} has format version ${found}, and this Pocket Debug reads versions up to ${VERSION}`);
  }
  return content;
}

/** Throws unless the file is for these machines. By unit, returns the file's fingerprint where it is of another build. */
export function otherBuilds(
  { machine, programs }: Json,
  launched: Launched,
  host: Host,
  path: string,
): (string | undefined)[] {
  const { id } = launched.definition.description;
  if (machine !== id) throw new InputError(`${path} is for the machine ${JSON.stringify(machine)}, not "${id}"`);
  const ours = fingerprints(launched, host);
  if (!Array.isArray(programs) || !programs.every((each) => typeof each === 'string'))
    throw damaged(path, 'it names no program');
  if (programs.length !== ours.length) {
    throw new InputError(
      `${path} was made ${programs.length > 1 ? 'with' : 'without'} a linked unit; set 'link' to match`,
    );
  }
  return programs.map((fingerprint, unit) => (fingerprint === ours[unit] ? undefined : fingerprint));
}

export function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

export function isLocation(value: unknown, description: MachineDescription): value is Location {
  return isCount(value) && value < 2 ** 31 && contains(description, value);
}

/** A source and the plain binary built from it have the same fingerprint. */
function fingerprints({ programs, units }: Launched, host: Host): string[] {
  return programs.map((program, unit) => {
    const parts = 'bytes' in program ? [program.bytes] : program.build.images.map(({ bytes }) => bytes);
    return units[unit].programs[0].fingerprint ?? parts.map((bytes) => host.sha256(bytes)).join('+');
  });
}
