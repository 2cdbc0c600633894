import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { buildSource } from '../../core/launch/launch';
import { folderWith } from '../support/files';

function warningsOn(source: string, machine = 'vms') {
  const program = join(folderWith({ 'main.s': `${source}\n nop\n` }), 'main.s');
  const { diagnostics } = buildSource({ program, machine }, new FileHost(NODE)).build;
  return diagnostics.map(({ severity, line, column, message }) => `${line}:${column}: ${severity}: ${message}`);
}

describe('a pocket: comment', () => {
  for (const [source, expected] of Object.entries({
    'score = $10 ; pocket: word': /^1:23: warning: 'word' is not a type, such as u8/,
    'score = $10 ; the best; pocket: unsigned int': /'unsigned' is not a type/,
    'score = $10 ; pocket: u8[SIZE]': /count is a decimal number/,
    'score = $10 ; pocket: u8[0]': /from 1 up/,
    'score = $10 ; pocket: bcd[7]': /from 1 to 6 cells, not 7/,
    '; pocket: u16\nscore = $10': /^1:11: .*on the line of its variable's name/,
    '; pocket: machine=vms dialet=sega': /^1:23: .*'dialet' is not a setting; did you mean 'dialect'/,
  })) {
    it(`is warned of in: ${source}`, () => {
      const warnings = warningsOn(source);
      assert.equal(warnings.length, 1);
      assert.match(warnings[0], expected);
    });
  }

  it('is left alone when it is right, or only prose', () => {
    const lines = [
      '; pocket: machine=vms dialect=waterbear',
      '; Pocket: a puzzle',
      'coins = $10 ; what is in the pocket: gold',
      'best = $12 ; Pocket: S16BE [ 2 ], the newest first',
    ];
    assert.deepEqual(warningsOn(lines.join('\n')), []);
    assert.deepEqual(warningsOn(' SECTION ram\nscore: DS 7 ; pocket: bcd\n SECTION rom', 'em73880'), []);
  });
});
