import type { MachineDefinition } from '../definition';
import { LANGUAGE } from './asm/language';
import { type } from './boards/keyboard';
import { BARE_CHIP, PC_E500 } from './description';
import { ROM_SOURCE } from './built-in-rom';
import { isObject, OUTPUTS } from './formats/object';
import { sourceOf } from './asm/disassembly';
import { loadBareChip, loadPcE500, PC_E500_SETTINGS } from './load';

export const machines: readonly MachineDefinition[] = [
  {
    description: PC_E500,
    language: LANGUAGE,
    settings: PC_E500_SETTINGS,
    outputs: OUTPUTS,
    wantsMoreInlining: true,
    firmware: ROM_SOURCE,
    recognises: isObject,
    load: loadPcE500,
    disassemble: (program, _host, log) => sourceOf(program, PC_E500.id, log),
    type,
  },
  {
    description: BARE_CHIP,
    language: LANGUAGE,
    settings: [],
    outputs: OUTPUTS,
    wantsMoreInlining: true,
    // The two share their object formats, and a file is far more likely to be for the PC-E500.
    recognises: () => false,
    load: loadBareChip,
    disassemble: (program, _host, log) => sourceOf(program, BARE_CHIP.id, log),
  },
];
