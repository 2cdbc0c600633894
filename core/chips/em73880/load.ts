import { debugInfoOf } from '../../asm/assemble';
import type { LoadRequest } from '../definition';
import { programRange, type DebugInfo } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import { locate } from '../../machine/location';
import { loadLayout } from '../../machine/segment-lcd';
import { inRegister, type Unit } from '../../machine/unit';
import { CHIP, describe } from './description';
import { ENTRIES, readImage, romsOf, type Roms } from './formats/image';
import { Em73880 } from './machine';
import { maskOptions } from './mask-options';
import { ROM, SPEECH, TABLES } from './spaces';

const TITLE = 'Program';
const ENTRY_LOCATIONS = Array.from(ENTRIES.keys(), (address) => locate(ROM, address));

export function load({ program, settings, host }: LoadRequest): Unit {
  const options = maskOptions(settings);
  const roms = 'build' in program ? romsOf(program.build) : readImage(program);
  if (roms.program.length === 0) throw new InputError(`${program.path} puts nothing in the program ROM`);
  const { exterior, warnings } = loadLayout(CHIP, settings.layout, program.path, host);
  const machine = new Em73880(describe(exterior, options.hasCrystal), options, roms);
  return {
    machine,
    programs: ['build' in program ? debugInfoOf(program.build, TITLE, ENTRY_LOCATIONS) : withoutSource(roms)],
    warnings,
    heldAddresses: () => [
      inRegister(machine, 'DP', locate(ROM, TABLES)),
      inRegister(machine, 'SPA', locate(SPEECH, 0)),
    ],
  };
}

function withoutSource({ program, speech }: Roms): DebugInfo {
  const ranges = [programRange(locate(ROM, 0), program), programRange(locate(SPEECH, 0), speech)];
  return { title: TITLE, isFirmware: false, ranges, entries: ENTRY_LOCATIONS, lines: [], symbols: [] };
}
