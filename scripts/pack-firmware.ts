// Assembles the machines' ROMs into dist/.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileHost, packedName } from '../adapter/host/file-host';
import { NODE } from '../adapter/host/node/system';
import { packFirmware } from '../core/asm/firmware';
import { MACHINES } from '../core/chips/registry';

for (const { firmware } of MACHINES) {
  if (firmware) writeFileSync(join('dist', packedName(firmware.folder)), packFirmware(firmware, new FileHost(NODE)));
}
