import assert from 'node:assert/strict';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { machineNamed } from '../../core/launch/detect';
import { readOptions } from '../../core/launch/options';

const read = (attributes: object) => {
  const { options } = readOptions({ program: 'main.s', ...attributes }, new FileHost(NODE));
  return { ...options, ...options.settings } as Record<string, unknown>;
};

describe('launch attributes', () => {
  it('are taken as people type them', () => {
    for (const [name, typed, meant] of [
      ['speed', '2', 2],
      ['speed', '0.5x', 0.5],
      ['speed', 'MAX', 'max'],
      ['machine', 'VMS', 'vms'],
      ['machine', 'vmu', 'vms'],
      ['machine', 'PCE500', 'pc-e500'],
      ['dialect', 'Waterbear', 'waterbear'],
      ['boot', 'Menu', 'menu'],
      ['stopOnEntry', 'False', false],
      ['rcFrequency', '600000', 600000],
      ['silence', 'Stack-Overflow', ['stack-overflow']],
    ] as const) {
      assert.deepEqual(read({ [name]: typed })[name], meant, `${name}: ${typed}`);
    }
    assert.equal(machineNamed('VMU').description.id, 'vms');
  });

  it('are refused when they mean nothing', () => {
    for (const speed of ['', 'fast', '-1', '2,5']) assert.throws(() => read({ speed }), /'speed' must be a number/);
    assert.throws(() => read({ machine: 'gameboy' }), /cannot be "gameboy"; use one of vms/);
    assert.throws(() => read({ stopOnEntry: 'maybe' }), /true or false/);
  });

  it('may start a path at the home folder', () => {
    const { program, card, includePaths } = read({ program: '~/a.s', card: '~/a.vmu', includePaths: ['~/lib'] });
    const home = (name: string) => join(homedir(), name);
    assert.deepEqual([program, card, includePaths], [home('a.s'), home('a.vmu'), [home('lib')]]);
  });
});
