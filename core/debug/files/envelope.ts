// What saved states and recorded inputs share: a format name, a version, and the programs that they belong to.
import { InputError } from '../../machine/errors';
import type { Target } from '../target';

/** Of both kinds of file. A new one is needed when a machine's `state` or its firmware's timing changes. */
export const VERSION = 2;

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

export function envelope({ format }: FileKind, target: Target): Json {
  return {
    format,
    version: VERSION,
    machine: target.launched.definition.description.id,
    programs: fingerprints(target),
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

export function checkFit({ machine, programs }: Json, target: Target, path: string): void {
  const { id } = target.launched.definition.description;
  if (machine !== id) throw new InputError(`${path} is for the machine ${JSON.stringify(machine)}, not "${id}"`);
  const wanted = fingerprints(target);
  if (!Array.isArray(programs)) throw damaged(path, 'it names no program');
  if (programs.length !== wanted.length) {
    throw new InputError(
      `${path} was made ${programs.length > 1 ? 'with' : 'without'} a linked unit; set 'link' to match`,
    );
  }
  const stranger = wanted.findIndex((fingerprint, index) => fingerprint !== programs[index]);
  if (stranger >= 0) {
    const name = target.host.nameOf(target.launched.programs[stranger].path);
    throw new InputError(
      `${path} does not fit ${name}: it was made with another program, or another build of this one`,
    );
  }
}

/** A source and the plain binary built from it have the same fingerprint. */
function fingerprints({ launched, host }: Target): string[] {
  return launched.programs.map((program) => {
    const parts = 'bytes' in program ? [program.bytes] : program.build.images.map(({ bytes }) => bytes);
    return parts.map((bytes) => host.sha256(bytes)).join('+');
  });
}
