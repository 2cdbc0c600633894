import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import { assemble, type Build } from '../../../../core/asm/assemble';
import { formatDiagnostic } from '../../../../core/asm/diagnostics';
import { Sources } from '../../../../core/asm/source';
import { hex } from '../../../../core/machine/format';
import { LANGUAGE } from '../../../../core/chips/vms/asm/language';
import { folderWith, type Files } from '../../../support/files';

export interface Options {
  dialect?: string;
  files?: Files;
  includePaths?: string[];
  /** The files to link, main.s among them. */
  modules?: string[];
  optimizeJumps?: boolean;
}

/** A list is the lines of main.s. */
export type Source = string | string[] | Uint8Array;

export function build(source: Source, { dialect, files, includePaths = [], modules, optimizeJumps }: Options = {}) {
  const folder = folderWith({ ...files, 'main.s': Array.isArray(source) ? source.join('\n') : source });
  const paths = includePaths.map((path) => join(folder, path));
  const linked = modules?.map((name) => join(folder, name));
  const sources = new Sources(new FileHost(NODE, folder), join(folder, 'main.s'), paths, linked);
  return assemble(LANGUAGE, sources, { dialect, optimizeJumps });
}

export function hexOf(bytes: ArrayLike<number>) {
  return Array.from(bytes, (byte) => hex(byte)).join(' ');
}

/** The image of a source that must build with no error or warning. */
export function imageOf(source: Source, options?: Options) {
  const { diagnostics, images } = build(source, options);
  assert.deepEqual(diagnostics.map(formatDiagnostic), []);
  return images[0]?.bytes ?? new Uint8Array();
}

export function bytesOf(source: Source, options?: Options) {
  return hexOf(imageOf(source, options));
}

export function complaints({ diagnostics }: Build) {
  return diagnostics.map(({ line, column, severity, message }) => `${line}:${column}: ${severity}: ${message}`);
}

/** The one thing that is wrong with a source. */
export function complaintOf(source: Source, options?: Options) {
  const all = complaints(build(source, options));
  assert.equal(all.length, 1, all.join('\n'));
  return all[0];
}
