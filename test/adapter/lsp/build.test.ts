import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestEditor } from '../../support/test-editor';

describe('the build request', () => {
  async function project() {
    const editor = await TestEditor.with({ 'main.s': ' .include "a.i"\n .byte LEVEL\n', 'lib/a.i': ' ret\n' });
    const build = (request: object) =>
      editor.connection.sendRequest<{ lines: string[]; succeeded: boolean }>('pocket/build', {
        cwd: editor.folder,
        ...request,
      });
    return { build, built: () => [...readFileSync(join(editor.folder, 'out.bin'))] };
  }

  it("takes the command's arguments, or attributes and flags", async () => {
    const { build, built } = await project();
    await build({ args: ['--optimize-jumps', 'main.s', '-Ilib', '-D', 'LEVEL=1', '-o', 'out.bin'] });
    assert.deepEqual(built(), [0xa0, 1]);
    const attributes = { program: 'main.s', includePaths: ['lib'], defines: ['LEVEL=2'] };
    await build({ attributes, flags: { output: 'out.bin' } });
    assert.deepEqual(built(), [0xa0, 2]);
  });

  it('refuses an unknown option, as the command does', async () => {
    const { lines, succeeded } = await (await project()).build({ args: ['main.s', '--outptu', 'a'] });
    assert.equal(succeeded, false);
    assert.match(lines.join(), /error: unknown option '--outptu'.*Did you mean --output/s);
  });
});
