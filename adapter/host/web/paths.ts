// In a browser a path is a URI with nothing escaped, such as `tmp:/my game/main.s`. A `file:` URI is a plain path.
import { URI, Utils } from 'vscode-uri';
import type { Paths } from '../system';

const PARTS = /^(?:([a-z][\w+.-]+):(?:\/\/([^/]*))?(?=\/|$))?(.*)$/is;

function uriOf(path: string): URI {
  const [, scheme = 'file', authority = '', rest] = PARTS.exec(path.replaceAll('\\', '/')) ?? [];
  return URI.from({ scheme, authority, path: `/${rest}`.replace(/^\/+/, '/') });
}

function pathOf({ scheme, authority, path }: URI): string {
  return scheme === 'file' ? path : `${scheme}:${authority && `//${authority}`}${path}`;
}

const hasScheme = (path: string): boolean => PARTS.exec(path)?.[1] !== undefined;

/** A name that starts with a slash stays on its folder's file system, since that is how VS Code writes `${workspaceFolder}`. */
function resolve(folder: string, ...names: string[]): string {
  const step = (base: URI, name: string): URI =>
    hasScheme(name) ? uriOf(name) : Utils.resolvePath(base, name.replaceAll('\\', '/'));
  return pathOf(Utils.resolvePath(names.reduce(step, uriOf(folder)), '.'));
}

export const WEB_PATHS: Paths = {
  separator: '/',
  resolve,
  folderOf: (path) => resolve(path, '..'),
  nameOf: (path) => Utils.basename(uriOf(path)),
  isAbsolute: (path) => hasScheme(path) || /^[/\\]/.test(path),
  keyOf: (path) => resolve(path),
  toUri: (path) => uriOf(path).toString(),
  fromUri(text) {
    const uri = URI.parse(text);
    return uri.path.startsWith('/') ? pathOf(uri) : undefined;
  },
};
