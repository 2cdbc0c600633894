import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { afterTimeout, FileError, type Files, type System } from '../system';
import { decode } from '../text';
import { WEB_PATHS } from './paths';
import { RemoteFiles, type Remote } from './remote-files';

/** The extension's own files. They can be had at once, so a ROM's source can be read at any time. */
export interface Package {
  readonly folder: string;
  /** Those under core/chips, from there. A web server does not list its folders. */
  readonly shipped: readonly string[];
  read(path: string): Uint8Array | undefined;
}

export function webSystem(remote: Remote, workingFolder: string, own: Package): System {
  const editors = new RemoteFiles(remote);
  const shippedFolder = WEB_PATHS.resolve(own.folder, 'core/chips');
  return {
    files: withShipped(editors, shippedFolder, own),
    paths: WEB_PATHS,
    workingFolder,
    homeFolder: undefined,
    shippedFolder,
    builtFile(name) {
      const bytes = own.read(WEB_PATHS.resolve(own.folder, 'dist', name));
      return bytes && decode(bytes, 'utf-8');
    },
    sha256: (bytes) => bytesToHex(sha256(bytes)),
    withFiles: (work, trusted) => editors.withFiles(work, trusted),
    now: () => editors.now(),
    soon: soonByMessage(),
    after: afterTimeout,
    tuneForCores: () => undefined,
  };
}

function withShipped(editors: Files, folder: string, own: Package): Files {
  const paths = own.shipped.map((name) => `${folder}/${name}`);
  const isShipped = (path: string): boolean => `${path}/`.startsWith(`${folder}/`);
  const under = (path: string): string[] =>
    paths.flatMap((each) => (each.startsWith(`${path}/`) ? [each.slice(path.length + 1)] : []));
  return {
    stat(path) {
      if (!isShipped(path)) return editors.stat(path);
      const kind = paths.includes(path) ? 'file' : under(path).length > 0 ? 'folder' : undefined;
      return kind && { kind, size: 0, modified: 0 };
    },
    list(path) {
      if (!isShipped(path)) return editors.list(path);
      const entries = new Map(under(path).map((rest) => [rest.split('/')[0], rest.includes('/')]));
      return Array.from(entries, ([name, isFolder]) => ({ name, isFolder, isFile: !isFolder }));
    },
    read(path, most) {
      const bytes = isShipped(path) ? own.read(path) : editors.read(path, most);
      if (!bytes) throw new FileError('it could not be downloaded');
      return bytes;
    },
    sizesOf: (paths) => editors.sizesOf(paths),
    realPath: (path) => editors.realPath(path),
    checkWritable: (path) => editors.checkWritable(path),
    exclusively: (path, action) => editors.exclusively(path, action),
    replace: (path, content) => editors.replace(path, content),
    append: (path, content) => editors.append(path, content),
    copy: (from, to) => editors.copy(from, to),
    makeFolder: (path) => editors.makeFolder(path),
    remove: (path) => editors.remove(path),
  };
}

/** A browser delays a chain of timers by 4 ms each, which would halve the top speed. It does not delay a message. */
function soonByMessage(): System['soon'] {
  const waiting: { action?: () => void }[] = [];
  let sender: MessagePort | undefined;
  return (action) => {
    if (!sender) {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => waiting.shift()?.action?.();
      sender = port2;
    }
    const entry: (typeof waiting)[number] = { action };
    waiting.push(entry);
    sender.postMessage(undefined);
    return () => delete entry.action;
  };
}
