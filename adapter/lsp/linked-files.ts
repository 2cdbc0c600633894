// No source says which files it is linked with. A `program` list in launch.json does.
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

function listsIn(root: string, host: Host): string[][] {
  const path = launchFileIn(root, host);
  try {
    const { text } = host.exists(path) ? host.readText(path) : { text: '' };
    const code = text.replace(STRING_OR_COMMENT, (match) => (match.startsWith('"') ? match : ''));
    return Array.from(code.matchAll(LIST), ([, items]) =>
      Array.from(items.matchAll(/"([^"]+)"/g), ([, written]) =>
        host.resolve(written.replace(/\\+/g, '/').replace('${workspaceFolder}', '.'), root),
      ),
    );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
