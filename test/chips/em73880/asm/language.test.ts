import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../support/files';
import { build, EM73880 } from '../support';

const { instructionSet, dialects } = EM73880.language;
const syntaxFile = (kind: string) => JSON.parse(readFileSync(join(ROOT, `syntaxes/em73880.${kind}.json`), 'utf8'));

describe('the EM73880 language', () => {
  it('has a grammar that knows every mnemonic and directive', () => {
    const rules: { begin: string }[] = syntaxFile('tmLanguage').repository.statements.patterns;
    // The last rule takes any other word as a macro.
    const known = rules.slice(0, -1).map(({ begin }) => new RegExp(`^(${begin.replace('(?i)', '')})$`, 'i'));
    const words = [
      ...instructionSet.forms.map(({ mnemonic }) => mnemonic),
      ...dialects[0].directives.map(({ name }) => name),
    ];
    assert.deepEqual(
      words.filter((word) => !known.some((pattern) => pattern.test(word))),
      [],
    );
  });

  it('has snippets that build', () => {
    const names = 'saved_a EQU 0\nsaved_hl EQU 4\ntable EQU 1234H\nhello EQU 24680H';
    for (const { prefix, body } of Object.values<{ prefix: string; body: string[] }>(syntaxFile('snippets'))) {
      const source = body.join('\n').replace(/\$\{\d:([^}]*)\}|\$0/g, '$1');
      assert.deepEqual(build(`${names}\n${source}`).diagnostics, [], prefix);
    }
  });

  it('says in its help what SF becomes', () => {
    const help = instructionSet.forms.find(({ mnemonic }) => mnemonic === 'SUBA');
    const effect = 'A ← k − A. SF ← no borrow';
    assert.deepEqual(help, { mnemonic: 'SUBA', operands: ['#k'], effect, flags: 'ZF SF', bytes: '2', cycles: '2' });
  });
});
