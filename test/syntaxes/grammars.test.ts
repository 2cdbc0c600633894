import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MACHINES } from '../../core/chips/registry';
import { ROOT } from '../support/files';

const RUNNER = join(ROOT, 'node_modules/vscode-tmgrammar-test/dist/unit.js');

describe('grammars', () => {
  for (const id of new Set([...MACHINES.map(({ language }) => language.id), 'ptest'])) {
    it(`scopes the ${id} samples as they are annotated`, () => {
      const samples = readdirSync(__dirname).filter((name) => name.startsWith(`${id}.`));
      assert.notDeepEqual(samples, [], `there is no test/syntaxes/${id}.*.s`);
      const args = [RUNNER, ...samples.map((name) => `test/syntaxes/${name}`)];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
      assert.equal(status, 0, stdout + stderr);
    });
  }
});
