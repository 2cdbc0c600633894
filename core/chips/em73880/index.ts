import type { MachineDefinition } from '../definition';
import { disassembleImage } from './asm/disassembly';
import { LANGUAGE } from './asm/language';
import { describe } from './description';
import { IMAGE_FORMAT } from './formats/image';
import { load } from './load';
import { SETTINGS } from './mask-options';

export const machines: readonly MachineDefinition[] = [
  {
    description: describe(),
    language: LANGUAGE,
    settings: SETTINGS,
    outputs: [IMAGE_FORMAT],
    wantsMoreInlining: true,
    // A ROM image has no header, so its machine must be named.
    recognises: () => false,
    load,
    disassemble: (program, _host, log) => disassembleImage(program, log),
  },
];
