// A disassembly builds to a file like the one it came from, often under that name. A comment tells the two apart.
import type { Sources } from '../../core/asm/source';
import type { Host } from '../../core/machine/host';

const DIGEST_DIGITS = 16;

function commentOn(binary: Uint8Array, host: Host): string {
  return `; Disassembled from the file whose SHA-256 begins ${host.sha256(binary).slice(0, DIGEST_DIGITS)}.`;
}

/** The comment goes under the first line, which names the machine. */
export function withOrigin(disassembly: string, binary: Uint8Array, host: Host): string {
  return disassembly.replace('\n', `\n${commentOn(binary, host)}\n`);
}

export function isOriginOf({ files, host }: Sources, binary: Uint8Array): boolean {
  const comment = commentOn(binary, host);
  return [...files.values()].some(({ lines }) => lines.some((line) => line.includes(comment)));
}
