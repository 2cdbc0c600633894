import { debugInfoOf } from '../../asm/assemble';
import type { LoadRequest } from '../definition';
import { programRange, type DebugInfo } from '../../machine/debug-info';
import { locate } from '../../machine/location';
import { loadLayout } from '../../machine/segment-lcd';
import { inRegister, type Unit } from '../../machine/unit';
import { batteryFor, CHIP, DESCRIPTION } from './description';
import { imageOf, partsOf, wholeRoms } from './formats/image';
import { Sm5m2 } from './machine';
import { maskOptionsOf } from './mask-options';
import { entriesOf, MELODY, ROM, VOICE } from './spaces';

export function load({ program, settings, host }: LoadRequest): Unit {
  const parts = partsOf('build' in program ? { path: program.path, bytes: imageOf(program.build) } : program);
  const entries = entriesOf(parts.rom).map(({ address }) => locate(ROM, address));
  const ranges = [
    programRange(locate(ROM, 0), parts.rom),
    programRange(locate(MELODY, 0), parts.melody),
    programRange(locate(VOICE, 0), parts.voice),
  ];
  const info: DebugInfo =
    'build' in program
      ? debugInfoOf(program.build, 'Program', entries)
      : { title: 'Program', isFirmware: false, ranges, entries, lines: [], symbols: [] };
  const { exterior, warnings } = loadLayout(CHIP, settings.layout, program.path, host);
  const options = maskOptionsOf(settings);
  const battery = batteryFor(options.hasRcOscillator);
  const machine = new Sm5m2({ ...DESCRIPTION, ...exterior, battery }, wholeRoms(parts), options);
  return {
    machine,
    programs: [info],
    warnings,
    heldAddresses: () => [inRegister(machine, 'MP', locate(MELODY, 0)), inRegister(machine, 'VP', locate(VOICE, 0))],
  };
}
