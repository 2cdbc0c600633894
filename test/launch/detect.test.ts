import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { isSource } from '../../core/launch/detect';
import { buildSource } from '../../core/launch/launch';
import { folderWith } from '../support/files';

function built(source: string, others = {}) {
  return buildSource({ program: join(folderWith({ 'main.s': source, ...others }), 'main.s') }, new FileHost(NODE));
}

describe('telling the machine from a source', () => {
  for (const [machine, source] of [
    ['vms', ' nop\n'],
    ['vms', 'start mov #1,acc\n br start\n'],
    ['em73880', 'LDIA #1101B\nOUTA P30\n'],
    ['sm5m2', 'LAX 4\nLBLX 0EH\nOUT\n'],
    ['pc-e500', ' include part.s\n end\n'],
    ['pc-e500', ' ORG 0BE000H\nL: CALL L\n END\n'],
    ['sc62015', '; pocket: machine=sc62015\n nop\n'],
  ]) {
    it(`takes ${JSON.stringify(source)} for ${machine}`, () => {
      const { definition, build } = built(source, { 'part.s': ' org $be000\n mv a,1\n retf\n end\n' });
      assert.deepEqual(
        [definition.description.id, build.diagnostics.filter(({ severity }) => severity === 'error')],
        [machine, []],
      );
    });
  }

  it('does not take a tiny ROM image for one', () => {
    const folder = folderWith({ 'a.bin': Uint8Array.of(0x31, 0x20, 0x7a, 0x83), 'b.bin': ' nop ; é\n' });
    assert.deepEqual(
      ['a.bin', 'b.bin'].map((name) => isSource(join(folder, name), new FileHost(NODE))),
      [false, true],
    );
  });

  it('says that it had to guess, when the build fails', () => {
    assert.match(built(' nop\n what\n').build.diagnostics[0].notes[0].message, /taken to be 'vms'.*pocket: machine=/);
  });
});
