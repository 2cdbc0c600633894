import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { LANGUAGE } from '../../../../core/chips/vms/asm/language';
import { ROOT } from '../../../support/files';
import { imageOf } from './support';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

describe('what the editor and the manual say of LC8670 assembly', () => {
  const image = encode({ width: 32, height: 32, data: new Uint8Array(32 * 32 * 4) });
  const files = { 'picture.png': image, 'icon.gif': image };

  for (const [name, { body }] of Object.entries<{ body: string[] }>(
    JSON.parse(read('syntaxes/lc8670.snippets.json')),
  )) {
    it(`builds the snippet '${name}'`, () => {
      const text = body.join('\n').replace(/\\(\$)|\$\{\d[:|](\w+),\w+\|\}|\$\{\d:([^}]*)\}|\$0/g, '$1$2$3');
      imageOf([text, 'table:', 'pressed:'], { files });
    });
  }

  it('builds every sample in docs/assembly.md', () => {
    const samples = [...read('docs/assembly.md').matchAll(/```asm\r?\n([^]*?)```/g)];
    assert.ok(samples.length > 0);
    for (const [, sample] of samples) imageOf(sample, { files });
  });

  it('colours every mnemonic, directive and register', () => {
    const grammar = JSON.parse(read('syntaxes/lc8670.tmLanguage.json'));
    const patterns: { begin?: string; match?: string; name?: string; beginCaptures?: object }[] = [
      ...grammar.patterns,
      ...grammar.repository.operands.patterns,
    ];
    const colours = (scope: RegExp, text: string) =>
      patterns
        .filter(({ name, beginCaptures }) => scope.test(name ?? JSON.stringify(beginCaptures)))
        .some(({ begin, match }) => new RegExp((begin ?? match)!.replace('(?i)', ''), 'iy').test(text));
    for (const { mnemonic } of LANGUAGE.instructionSet.forms) assert.ok(colours(/keyword/, mnemonic), mnemonic);
    for (const { name } of LANGUAGE.dialects[0].directives) {
      assert.ok(colours(/keyword/, `${name} x`) || colours(/keyword/, `x ${name} 1`), name);
    }
    for (const { name } of LANGUAGE.builtIns.filter(({ name }) => name === name.toUpperCase())) {
      assert.ok(colours(/register|flag/, name), name);
    }
  });
});
