// The command as users install it, away from the checkout and its node_modules.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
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
}

describe('the installed command', () => {
  it('runs every starter, installed from `npm pack`', () => {
    const folder = folderWith();
    shell(ROOT, `npm pack --pack-destination "${folder}"`);
    checkInstalledFrom(join(folder, readdirSync(folder)[0]));
  });

  it('runs every starter, installed from a git URL', () => {
    checkInstalledFrom(`git+${pathToFileURL(repository()).href}`);
  });
});
