// Installs two versions of VS Code for the end-to-end tests, and the browsers. Does nothing the second time.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CACHE, CONDA_PREFIX, findBrowser, findFirefox, findProgram, NEWER, OLDEST } from './support/paths.mjs';

/** VS Code 1.100.3, the oldest that the extension supports. It is made for Node 20. */
const VERSION = '4.100.3';
const VSCODE = OLDEST.folder;
/** VS Code 1.114. */
const NEWER_VERSION = '4.114.0';
/** For log files, the extension host's watchdog and the terminal. */
const NATIVE_MODULES = ['@vscode/spdlog', 'native-watchdog', 'node-pty'];

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });

function fail(message) {
  console.error(message);
  process.exit(1);
}

function isInstalled() {
  const manifest = join(CACHE, 'code-server/package.json');
  if (!existsSync(manifest) || JSON.parse(readFileSync(manifest, 'utf8')).version !== VERSION) return false;
  // They are built last, and for one version of Node.
  const loadAll = NATIVE_MODULES.map((name) => `require('${name}');`).join('');
  return spawnSync(process.execPath, ['-e', loadAll], { cwd: VSCODE }).status === 0;
}

function installSystemPackages(needsCompiler) {
  const tools = needsCompiler ? ['python3', 'make', 'g++'] : [];
  const missing = [
    ...(findBrowser() ? [] : ['chromium', 'fonts-dejavu-core']),
    ...(findFirefox() ? [] : ['firefox-esr']),
    ...(findProgram('rg') ? [] : ['ripgrep']),
    ...tools.filter((tool) => !findProgram(tool)),
  ];
  if (missing.length === 0) return;
  if (process.getuid() !== 0 || !findProgram('apt-get')) fail(`Install these first: ${missing.join(', ')}`);
  console.log(`Installing ${missing.join(', ')}`);
  process.env.DEBIAN_FRONTEND = 'noninteractive';
  run('.', 'apt-get', 'update', '-qq');
  run('.', 'apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...missing);
}

function installServer() {
  console.log(`Installing VS Code in ${CACHE}`);
  const folder = join(CACHE, 'code-server');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  run(folder, 'npm', 'pack', '--silent', `code-server@${VERSION}`);
  run(folder, 'tar', '-xzf', `code-server-${VERSION}.tgz`, '--strip-components=1');
  rmSync(join(folder, `code-server-${VERSION}.tgz`));

  // Not `npm ci`: the shrinkwrap lacks tslib. Scripts stay off, as ripgrep's would download a binary.
  run(VSCODE, 'npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
  symlinkSync('node_modules', join(VSCODE, 'node_modules.asar'));
  const ripgrep = join(VSCODE, 'node_modules/@vscode/ripgrep/bin/rg');
  mkdirSync(dirname(ripgrep), { recursive: true });
  symlinkSync(findProgram('rg'), ripgrep);

  // Node's own headers, where it came with them, save a download.
  const nodeFolder = dirname(dirname(process.execPath));
  const headers = existsSync(join(nodeFolder, 'include/node/node.h')) ? [`--nodedir=${nodeFolder}`] : [];
  // Not `npm rebuild`, which runs a script of node-pty that fails.
  for (const name of NATIVE_MODULES) {
    run(VSCODE, 'npm', 'explore', name, '--', 'node-gyp', 'rebuild', '--jobs', 'max', '--silent', ...headers);
  }
}

function installNewerServer() {
  const manifest = join(NEWER.folder, '../../package.json');
  if (existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === NEWER_VERSION) return;
  if (!findProgram('micromamba')) fail('Install micromamba first: the newer VS Code comes from conda-forge.');
  console.log(`Installing a newer VS Code in ${CONDA_PREFIX}`);
  rmSync(CONDA_PREFIX, { recursive: true, force: true });
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  run('.', 'micromamba', 'create', '--yes', '--prefix', CONDA_PREFIX, ...channel, `code-server=${NEWER_VERSION}`);
}

if (process.platform === 'win32') fail('The VS Code server of the end-to-end tests needs Linux, macOS or WSL.');
const wasInstalled = isInstalled();
installSystemPackages(!wasInstalled);
if (!wasInstalled) installServer();
installNewerServer();
