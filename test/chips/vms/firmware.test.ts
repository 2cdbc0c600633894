import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { InputError } from '../../../core/machine/errors';
import { locate } from '../../../core/machine/location';
import { loadFirmware } from '../../../core/chips/vms/firmware';
import { RAM0, RAM1 } from '../../../core/chips/vms/spaces';
import { folderWith } from '../../support/files';
import { fuzz } from '../../support/fuzz';
import { assertWellBehaved, game, TIME } from './bios/support';

const host = new FileHost(NODE);
const load = (bios?: string) => loadFirmware(host, { bios, boot: 'game', clock: TIME });
const saved = (bytes: Uint8Array) => join(folderWith({ 'dump.bin': bytes }), 'dump.bin');
const scrambled = (rom: Uint8Array, key: number) =>
  Uint8Array.of(1, 2, 3, 4, ...rom.subarray(0, 0xf000).map((byte) => byte ^ key));

describe('VMS firmware', () => {
  it('puts each variable in its own bank', () => {
    const { symbols } = load().info;
    const locations = ['second', 'flash_high', 'r0'].map((name) => {
      const symbol = symbols.find((each) => each.name === name);
      return symbol?.kind === 'variable' ? symbol.location : 'not a variable';
    });
    assert.deepEqual(locations, [locate(RAM0, 0x1d), locate(RAM1, 0x7e), undefined]);
  });

  it('gives each unit a ROM of its own', () => {
    load().rom.fill(0);
    assert.equal(load().rom[0], 0x2a);
  });

  it('stops a game that enters our ROM where it has no entry point', () => {
    assert.match(game('change $0222').run(1).fault ?? '', /0222/);
  });

  const layouts: Record<string, (rom: Uint8Array) => Uint8Array> = {
    '64 KB': (rom) => rom,
    '60 KB': (rom) => rom.subarray(0, 0xf000),
    'scrambled with 37h': (rom) => scrambled(rom, 0x37),
    'scrambled with 43h': (rom) => scrambled(rom, 0x43),
  };
  for (const [name, layout] of Object.entries(layouts)) {
    it(`runs a game on a dump that is ${name}`, () => {
      const bios = saved(layout(load().rom));
      const { rom, info, romEntries, warnings } = load(bios);
      assert(Buffer.from(rom).equals(load().rom));
      assert.deepEqual([info.lines, romEntries, warnings], [[], undefined, []]);
      const unit = game('', { settings: { bios } }).runTo('done').run(3.2);
      assert.deepEqual(unit.memory('ram0', 0x1b, 3), [12, 0, 3]);
      assertWellBehaved(unit);
    });
  }

  it('warns of a file of the right size that does not look like a BIOS', () => {
    assert.match(load(saved(new Uint8Array(0x10000))).warnings[0], /dump\.bin may not be a VMS BIOS/);
  });

  it('loads any file of a known size, and refuses any other by name', () => {
    const sizes = [0x10000, 0xf000, 0xf004];
    const size = fc.oneof(fc.nat(0x20000), fc.constantFrom(0, ...sizes));
    const property = fc.property(size, fc.nat(255), (length, byte) => {
      const path = saved(new Uint8Array(length).fill(byte));
      if (sizes.includes(length)) assert.equal(load(path).rom.length, 0x10000);
      else
        assert.throws(
          () => load(path),
          (error) => error instanceof InputError && error.message.includes(path),
        );
    });
    fc.assert(property, fuzz(40));
  });
});
