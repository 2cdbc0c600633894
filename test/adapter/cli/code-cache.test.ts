import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CLI, folderWith, ROOT } from '../../support/files';

describe('the saved bytecode', () => {
  it('is accepted by the node that built it', () => {
    const script = `
      const { cacheIn, compileProgram } = require('./adapter/cli/code-cache');
      const folder = process.argv[1];
      console.log(compileProgram(folder, require('node:fs').readFileSync(cacheIn(folder))).script.cachedDataRejected);`;
    const args = ['--require', 'tsx/cjs', '--eval', script, dirname(CLI)];
    assert.match(execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }), /false/);
  });

  it('is not needed', () => {
    const folder = join(folderWith({}), 'dist');
    mkdirSync(folder);
    for (const name of ['cli.js', 'program.js']) copyFileSync(join(dirname(CLI), name), join(folder, name));
    assert.match(execFileSync(process.execPath, [join(folder, 'cli.js'), '--help'], { encoding: 'utf8' }), /^Usage/);
  });
});
