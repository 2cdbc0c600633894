// Opens the example in VS Code with this extension loaded, or plays it in the terminal where there is no VS Code.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

const EXAMPLE = 'examples/vms-game/main.s';

const { env, platform } = process;

function findVsCode() {
  // Over SSH or in a container there is no screen to open a window on.
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY && !env.WSL_DISTRO_NAME) return undefined;
  const folders = [
    // The `code` of a remote terminal cannot load an extension under development.
    ...(env.PATH ?? '').split(delimiter).filter((folder) => folder !== '' && !folder.endsWith('remote-cli')),
    ...['/', homedir()].map((root) => join(root, 'Applications/Visual Studio Code.app/Contents/Resources/app/bin')),
    ...[env.LOCALAPPDATA && join(env.LOCALAPPDATA, 'Programs'), env.ProgramFiles]
      .filter(Boolean)
      .map((root) => join(root, 'Microsoft VS Code/bin')),
  ];
  return ['code', 'code-insiders', 'codium']
    .flatMap((name) => folders.map((folder) => join(folder, platform === 'win32' ? `${name}.cmd` : name)))
    .find((path) => existsSync(path));
}

function openIn(code) {
  const args = [`--extensionDevelopmentPath=${resolve('.')}`, resolve('examples'), resolve(EXAMPLE)];
  // Windows runs a .cmd only through the shell, which splits at spaces.
  const { status } =
    platform === 'win32'
      ? spawnSync([code, ...args].map((word) => `"${word}"`).join(' '), { stdio: 'inherit', shell: true })
      : spawnSync(code, args, { stdio: 'inherit' });
  return status === 0;
}

function playInTerminal() {
  console.log(`Found no VS Code to open, so here is ${EXAMPLE} in the terminal.\n`);
  const args = ['dist/cli.js', 'play', EXAMPLE];
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
  console.log(`
To debug it in VS Code, make the extension and install it:

  npm run package
  code --install-extension pocket-debug.vsix

Then open ${EXAMPLE} and press F5.`);
}

const code = findVsCode();
if (code && openIn(code)) console.log(`Opened ${EXAMPLE} in VS Code. Press F5 there.`);
else playInTerminal();
