// The command as users install it, away from the checkout and its node_modules.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith, ROOT } from '../support/files';

/** Through the shell, since on Windows npm and what it installs are batch files. */
const shell = (cwd: string, command: string) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
const git = (cwd: string, ...args: string[]) => execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** A repository of the files as they are now, committed or not. */
function repository() {
  const folder = folderWith();
  const files = git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name !== '' && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(folder, file));
  }
  git(folder, 'init');
  git(folder, 'add', '.');
  git(folder, '-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgsign=false', 'commit', '-m', 'Test');
  return folder;
}

function checkInstalledFrom(source: string) {
  const project = folderWith({ 'package.json': '{}' });
  shell(project, `npm install --no-audit --no-fund --prefer-offline "${source}"`);
  const installed = join(project, 'node_modules/pocket-debug');
  assert.ok(existsSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt')));

  const command = join('node_modules', '.bin', 'pocket-debug');
  const starters = readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('-starter'));
  assert.ok(starters.includes('vms-starter'));
  for (const starter of starters) {
    const run = JSON.parse(
      shell(project, `${command} run "${join(installed, 'examples', starter, 'main.s')}" --seconds 2 --json`),
    );
    assert.equal(`${run.machine}-starter`, starter);
    assert.match(run.screen.join(''), /#/, `${starter} draws nothing`);
  }
  checkApi(project);
}

/** By `import` and by `require`, and with its types. */
function checkApi(project: string) {
  const script = `async function play() {
    const vms = await launch({ program: 'node_modules/pocket-debug/examples/vms-starter/main.s' });
    await vms.run(0.5);
    vms.press('left');
    await vms.run({ until: 'face_x == 1' });
    console.log(vms.value('face_x'), vms.screen().length, (await vms.png())[1]);
    await vms.close();
  }
  play();`;
  const imported = `import { launch } from 'pocket-debug';\n${script}`;
  writeFileSync(join(project, 'play.mjs'), imported);
  writeFileSync(join(project, 'play.cjs'), `const { launch } = require('pocket-debug');\n${script}`);
  for (const file of ['play.mjs', 'play.cjs']) assert.equal(shell(project, `node ${file}`).trim(), '1 32 80');

  const misuse =
    "\n// @ts-expect-error A value is a number.\nlaunch({ program: '' }).then((vms) => vms.value('a').length);";
  writeFileSync(join(project, 'play.mts'), imported + misuse);
  shell(project, `node "${require.resolve('typescript/bin/tsc')}" --noEmit --strict --module nodenext play.mts`);
}

describe('the installed command', () => {
  it('runs every starter and serves its API, installed from `npm pack`', () => {
    const folder = folderWith();
    shell(ROOT, `npm pack --pack-destination "${folder}"`);
    checkInstalledFrom(join(folder, readdirSync(folder)[0]));
  });

  it('runs every starter and serves its API, installed from a git URL', () => {
    checkInstalledFrom(`git+${pathToFileURL(repository()).href}`);
  });
});
