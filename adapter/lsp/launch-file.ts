// What launch.json says of a program and no source does: the files that it is linked with, and its defines.
import { readOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import type { Host } from '../../core/machine/host';

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** A pattern and not a parser, so that a file that is being typed still gives its lists. */
const LIST = /"program"\s*:\s*\[((?:[\s,]|"[^"\n]*")*)\]/g;

export function launchFileIn(root: string, host: Host): string {
  return host.resolve('.vscode/launch.json', root);
}

/** The first list that has the file, with that spelled as it is here. */
export function linkedFiles(file: string, roots: readonly string[], host: Host): string[] | undefined {
  const list = roots
    .flatMap((root) => listsIn(root, host))
    .find((paths) => paths.some((path) => host.isSameFile(path, file)) && paths.every((path) => host.exists(path)));
  return list && [...new Set(list.map((path) => (host.isSameFile(path, file) ? file : path)))];
}

/** Those of the first configuration that names the program, or else of the first that runs whichever file is open. */
export function definesFor(program: string, roots: readonly string[], host: Host): readonly string[] | undefined {
  const all = roots.flatMap((root) =>
    configurationsIn(root, host).map(({ program: written, defines }) => ({
      paths: [written]
        .flat()
        .flatMap((path) => (typeof path === 'string' && !path.includes('${file') ? pathIn(root, path, host) : [])),
      defines,
    })),
  );
  const { defines } =
    all.find(({ paths }) => paths.some((path) => host.isSameFile(path, program))) ??
    all.find(({ paths }) => paths.length === 0) ??
    {};
  return readOptions({ program, defines }, host).options.defines;
}

function configurationsIn(root: string, host: Host): Record<string, unknown>[] {
  let configurations: unknown;
  try {
    configurations = (JSON.parse(codeIn(root, host).replace(/,(?=\s*[\]}])/g, '')) as Record<string, unknown> | null)
      ?.configurations;
  } catch {
    // The editor shows what is wrong with the file.
  }
  const all = Array.isArray(configurations) ? (configurations as (Record<string, unknown> | null)[]) : [];
  return all.filter((each): each is Record<string, unknown> => each?.type === 'pocket');
}

function listsIn(root: string, host: Host): string[][] {
  return Array.from(codeIn(root, host).matchAll(LIST), ([, items]) =>
    Array.from(items.matchAll(/"([^"]+)"/g), ([, written]) => pathIn(root, written, host)),
  );
}

function pathIn(root: string, written: string, host: Host): string {
  return host.resolve(written.replace(/\\+/g, '/').replace('${workspaceFolder}', '.'), root);
}

/** launch.json without its comments. */
function codeIn(root: string, host: Host): string {
  const path = launchFileIn(root, host);
  try {
    const { text } = host.exists(path) ? host.readText(path) : { text: '' };
    return text.replace(STRING_OR_COMMENT, (match) => (match.startsWith('"') ? match : ''));
  } catch (error) {
    if (error instanceof InputError) return '';
    throw error;
  }
}
