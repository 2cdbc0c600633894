// The command on Windows' Node, under Wine. POCKET_WINDOWS_NODE names a node.exe.
import assert from 'node:assert/strict';
import { execSync, spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, folderWith, ROOT } from '../support/files';
import { vmsProgram } from '../support/vms-program';

const NODE = process.env.POCKET_WINDOWS_NODE;
const SAVING = ' clr1 ie,7\n mov #0,$7d\n mov #7,$7e\n mov #0,$7f\n mov #$5a,$80\n call write_page\ndone: br done';

describe('the command under Wine', () => {
  const folder = folderWith({
    'my game é/main.s': vmsProgram(' .include "LIB\\Save.i"').replaceAll('\n', '\r\n'),
    'my game é/lib/save.i': SAVING,
    'broken.s': ' br nowhere\r\n',
  });
  // A new Wine folder says that it is Windows 7, which Node would refuse.
  const env = { ...process.env, WINEPREFIX: folderWith(), WINEDEBUG: '-all', NODE_SKIP_PLATFORM_CHECK: '1' };

  /** Node cannot open a pipe that comes from outside Wine, so it prints to a file. */
  function pocket(...args: string[]) {
    const log = join(folderWith(), 'log');
    const file = openSync(log, 'w');
    const { status } = spawnSync('wine', [NODE!, CLI, ...args], { cwd: folder, env, stdio: ['ignore', file, file] });
    closeSync(file);
    return { status, output: readFileSync(log, 'utf8') };
  }

  before(function () {
    if (NODE === undefined || spawnSync('wine', ['--version']).error) this.skip();
    execSync('npm run --silent build', { cwd: ROOT });
    assert.equal(pocket('--version').status, 0);
  });

  // Wine writes to its folder until its server has ended.
  after(() => void spawnSync('wineserver', ['--wait'], { env }));

  it('builds, and names the place of an error', () => {
    assert.match(pocket('build', 'my game é\\main.s').output, /Wrote my game é\\main\.vms/);
    assert(existsSync(join(folder, 'my game é/main.vms')));
    const { status, output } = pocket('build', 'broken.s');
    assert.equal(status, 1);
    assert.match(output, /^broken\.s:1:5: error: 'nowhere' is not defined/);
  });

  it('keeps a save on a card, and replaces that card', () => {
    assert.equal(pocket('card', 'format', 'card.vmu').status, 0);
    const { status, output } = pocket('run', 'my game é\\main.s', '--seconds', '1', '--card', 'card.vmu');
    assert.equal(status, 0, output);
    assert.equal(readFileSync(join(folder, 'card.vmu'))[0x700], 0x5a);
  });
});
