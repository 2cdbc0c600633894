import assert from 'node:assert/strict';
import { machines } from '../../../core/chips/sm5m2';
import snippets from '../../../syntaxes/sm5m2.snippets.json';
import grammar from '../../../syntaxes/sm5m2.tmLanguage.json';
import { build } from './support';

describe("the SM5M2's editor files", () => {
  it('colour every mnemonic and directive', () => {
    const { instructionSet, dialects } = machines[0].language;
    const words = [
      ...instructionSet.forms.map(({ mnemonic }) => mnemonic),
      ...dialects[0].directives.map(({ name }) => name),
    ];
    const known = grammar.patterns.flatMap(({ begin = '' }) => begin.replaceAll('\\b', ' ').split(/[^\w=]+/));
    assert.deepEqual(
      words.filter((word) => !known.includes(word.toLowerCase())),
      [],
    );
  });

  for (const [name, { body }] of Object.entries(snippets)) {
    it(`have a snippet '${name}' that builds`, () => {
      const defaults = new Map([['0', 'NOP']]);
      const source = body
        .join('\n')
        .replace(/\$\{(\d)(?::([^}]*)|\|(\w+)[^}]*)\}|\$(\d)/g, (_, field, text, choice, again) => {
          if (field) defaults.set(field, text ?? choice);
          return defaults.get(field ?? again)!;
        });
      const names = ['variable', 'table', 'tune', 'phrase'].map((each) => ` ifndef ${each}\n${each} equ 0\n endif`);
      assert.deepEqual(build([source, ...names].join('\n')).diagnostics, []);
    });
  }
});
