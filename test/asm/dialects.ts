// The seven dialects, for tests of what they all have.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import type { Build } from '../../core/asm/assemble';
import { buildSource, type ProgramOptions } from '../../core/launch/launch';
import { folderWith } from '../support/files';

/** `use` is an instruction that takes `%` as a data address, and `jump` one that goes to it. */
export const DIALECTS = [
  { machine: 'vms', dialect: 'waterbear', use: 'inc %', jump: 'jmpf %', equ: ' =' },
  { machine: 'vms', dialect: 'aslc86k', use: 'inc %', jump: 'jmpf %', equ: ' =' },
  { machine: 'vms', dialect: 'sega', use: 'inc %', jump: 'jmpf %', equ: ' equ' },
  { machine: 'pc-e500', dialect: 'xasm', use: 'inc (#%)', jump: 'jpf %', equ: ': equ' },
  { machine: 'pc-e500', dialect: 'e500asm', use: 'inc (%)', jump: 'jpf %', equ: ' equ' },
  { machine: 'em73880', dialect: 'em73880', use: 'lda %', jump: 'lbr %', equ: ' equ' },
  { machine: 'sm5m2', dialect: 'sm5m2', use: 'lb %', jump: 'tl %', equ: ' equ' },
];

const program = join(folderWith({ 'main.s': '' }), 'main.s');

/** `libraryPart` takes the place of pocket/common.s. */
export function built(
  source: string | string[],
  options: Partial<ProgramOptions> = {},
  running?: Build,
  libraryPart?: string,
) {
  const text = [source].flat().join('\n');
  const host = new (class extends FileHost {
    override readText(path: string) {
      const own = path === program ? text : path.endsWith('common.s') ? libraryPart : undefined;
      return own === undefined ? super.readText(path) : { text: own, encoding: 'utf-8' as const };
    }
  })(NODE);
  return buildSource({ program, ...options }, host, running).build;
}

export const messagesOf = ({ diagnostics }: Build) =>
  diagnostics.map(({ line, severity, message }) => `${line}: ${severity}: ${message}`);

export function clean(source: string | string[], options?: Partial<ProgramOptions>) {
  const build = built(source, options);
  assert.deepEqual(messagesOf(build), []);
  return build;
}

export const bytesIn = ({ images }: Build) => [...(images[0]?.bytes.subarray(images[0].start) ?? [])];

export const valuesIn = ({ symbols }: Build) => Object.fromEntries(symbols.map(({ name, value }) => [name, value]));

/** Asserts that the source gets exactly one message, and that it matches. */
export function expectMessage(source: string | string[], options: Partial<ProgramOptions>, pattern: RegExp) {
  const messages = messagesOf(built(source, options));
  assert.equal(messages.length, 1, `${[source].flat().join('\n')}\n${messages.join('\n')}`);
  assert.match(messages[0], pattern);
}
