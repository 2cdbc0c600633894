import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatDiagnostic } from '../../core/asm/diagnostics';
import { MACHINES } from '../../core/chips/registry';
import { withGeneratedParts } from '../../scripts/manifest';
import { ROOT } from '../support/files';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const { contributes } = manifest;

describe('package.json', () => {
  it('is in step with the registry', () => {
    const generated = JSON.parse(JSON.stringify(withGeneratedParts(manifest)));
    assert.deepEqual(manifest, generated, 'package.json is out of date; run `npm run manifest`');
  });

  it('has a grammar and snippets for every language, and those that they share', () => {
    const languages = [...new Set(MACHINES.map(({ language }) => language.id))];
    const served = (files: { language: string }[]) => files.map(({ language }) => language);
    assert.deepEqual(served(contributes.grammars), [...languages, 'ptest', undefined]);
    assert.deepEqual(served(contributes.snippets), [...languages, ...languages]);
  });

  it('names only commands and files that exist', () => {
    const declared = [...contributes.commands.map(({ command }) => command), 'workbench.action.debug.restart'];
    const used = [...Object.values(contributes.menus).flat(), ...contributes.keybindings];
    for (const { command } of used) assert.ok(declared.includes(command), command);
    const pages = contributes.walkthroughs[0].steps.map(({ media }) => media.markdown);
    for (const file of [manifest.icon, ...pages]) assert.ok(existsSync(join(ROOT, file)), file);
  });

  for (const file of ['/home/zoë/my game/main.s', 'C:\\Users\\Zoë\\main.s']) {
    it(`has a problem matcher that reads an error in ${file}, and not its excerpt or notes`, () => {
      const place = { file, line: 12, column: 5, length: 3 };
      const printed = formatDiagnostic({
        ...place,
        severity: 'error',
        message: "unknown name 'foo'",
        sourceText: '    foo ; a.s:1:2: error: only a comment',
        notes: [{ ...place, message: 'included from here' }],
      });
      const { pattern } = contributes.problemMatchers[0];
      const matches = printed.split('\n').flatMap((line) => {
        const match = new RegExp(pattern.regexp).exec(line);
        return match ? [['file', 'line', 'column', 'severity', 'message'].map((part) => match[pattern[part]])] : [];
      });
      assert.deepEqual(matches, [[file, '12', '5', 'error', "unknown name 'foo'"]]);
    });
  }
});
