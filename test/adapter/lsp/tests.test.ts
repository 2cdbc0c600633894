import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import type { TestResult } from '../../../adapter/messages';
import { example } from '../../support/files';
import { TestEditor } from '../../support/test-editor';

describe('tests in the language server', () => {
  it('answers while a long one runs, and cancels it', async () => {
    const files = { ...example('vms-starter'), 'long.ptest': `program main.s\ntest long\n${'wait 600\n'.repeat(500)}` };
    const { connection, folder } = await TestEditor.with(files);
    const path = join(folder, 'long.ptest');
    const source = new CancellationTokenSource();
    const running = connection.sendRequest<TestResult>('pocket/runTest', { path, name: 'long' }, source.token);
    for (let count = 0; count < 5; count++) {
      assert.deepEqual(await connection.sendRequest('pocket/tests', { path }), { tests: [{ name: 'long', line: 2 }] });
    }
    source.cancel();
    assert.match((await running).failure!.message, /cancelled/);
  });
});
