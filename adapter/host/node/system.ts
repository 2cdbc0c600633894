import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { afterTimeout, type System } from '../system';
import { tuneForCores } from './engine';
import { NODE_FILES } from './files';
import { listen } from './listener';
import { NODE_PATHS } from './paths';
import { loadRasteriser } from './rasteriser';

/** This module runs from dist/ when bundled, and from adapter/host/node/ in tests. */
const IS_BUNDLED = basename(__dirname) !== 'node';

export const NODE: System = {
  files: NODE_FILES,
  paths: NODE_PATHS,
  get workingFolder() {
    return process.cwd();
  },
  get homeFolder() {
    return homedir();
  },
  shippedFolder: resolve(__dirname, IS_BUNDLED ? '..' : '../../..', 'core/chips'),
  builtFile(name) {
    const path = join(__dirname, name);
    return IS_BUNDLED && existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  },
  sha256: (bytes) => createHash('sha256').update(bytes).digest('hex'),

  withFiles: (work) => new Promise((resolve) => resolve(work())),
  now: () => Date.now(),
  soon(action) {
    const immediate = setImmediate(action);
    return () => clearImmediate(immediate);
  },
  after: afterTimeout,
  tuneForCores,
  listen: (tcpPort) => listen(tcpPort, resolve(__dirname, IS_BUNDLED ? '.' : '../../../dist', 'cli.js')),
  rasteriser: () =>
    loadRasteriser(
      resolve(__dirname, IS_BUNDLED ? 'resvg.wasm' : '../../../node_modules/@resvg/resvg-wasm/index_bg.wasm'),
    ),
};
