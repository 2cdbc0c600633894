import type { MachineDefinition } from '../definition';
import { LAYOUT_SETTING } from '../../machine/segment-lcd';
import { LANGUAGE } from './asm/language';
import { sourceOf } from './asm/disassembly';
import { DESCRIPTION } from './description';
import { IMAGE_FORMAT, partsOf } from './formats/image';
import { load } from './load';
import { MASK_SETTINGS } from './mask-options';

export const machines: readonly MachineDefinition[] = [
  {
    description: DESCRIPTION,
    language: LANGUAGE,
    wantsMoreInlining: true,
    settings: [LAYOUT_SETTING, ...MASK_SETTINGS],
    outputs: [IMAGE_FORMAT],
    // A raw image has no header to know it by.
    recognises: () => false,
    load,
    disassemble: (program, _host, log) => sourceOf(partsOf(program), log),
  },
];
