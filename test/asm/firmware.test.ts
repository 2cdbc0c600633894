import assert from 'node:assert/strict';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { firmwareOf, packFirmware, unpackFirmware } from '../../core/asm/firmware';
import { MACHINES } from '../../core/chips/registry';

describe('packed firmware', () => {
  for (const firmware of MACHINES.flatMap((machine) => machine.firmware ?? [])) {
    it(`is what ${firmware.folder} assembles to`, () => {
      const host = new FileHost({ ...NODE, builtFile: () => undefined });
      const { images, lines, symbols } = firmwareOf(firmware, host);
      const unpacked = unpackFirmware(packFirmware(firmware, host), host);
      assert.deepEqual(unpacked, { images, lines, symbols: JSON.parse(JSON.stringify(symbols)) });
    });
  }
});
