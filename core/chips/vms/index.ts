import type { BinaryProgram, MachineDefinition } from '../definition';
import { localTime } from '../../machine/calendar';
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { disassembleGame } from './asm/disassembly';
import { LANGUAGE } from './asm/language';
import { DESCRIPTION } from './description';
import { BIOS_SOURCE, BOOTS } from './firmware';
import { CARDS } from './formats/card-system';
import { isContainer } from './formats/containers';
import { openBinary } from './formats/content';
import { inBlocks } from './formats/fields';
import { OUTPUTS } from './formats/outputs';
import { load } from './load';
import { link, type VmsMachine } from './machine';
import { MAPLE_PORT } from './maple/bridge';

const VMS: MachineDefinition = {
  description: DESCRIPTION,
  aliases: ['vmu'],
  language: LANGUAGE,
  settings: [
    { name: 'bios', type: 'path', summary: 'A ROM dump of your own, in place of the built-in one.' },
    {
      name: 'boot',
      type: 'text',
      choices: Object.keys(BOOTS),
      summary: "Start in the game, in the BIOS's menu, or at its screen for setting the clock.",
    },
    { name: 'card', type: 'path', summary: 'A card image that keeps saves between runs. Made if it is missing.' },
    { name: 'replaceGame', type: 'flag', summary: 'Replace the game that is on the card, saves and all.' },
    { name: 'rcFrequency', type: 'number', summary: 'The RC oscillator in hertz, which varies from unit to unit.' },
    {
      name: MAPLE_PORT.name,
      type: 'port',
      tcpPorts: { A: 37393, B: 37394, C: 37395, D: 37396 },
      summary: 'Be the card of a Dreamcast emulator such as Flycast: its controller port, A to D, or a TCP port.',
    },
  ],
  outputs: OUTPUTS,
  cards: CARDS,
  firmware: BIOS_SOURCE,
  port: MAPLE_PORT,
  recognises: isContainer,
  codeOf(program, host) {
    const game = gameIn(program, host);
    return game && inBlocks(game);
  },
  load,
  link: (first, second) => link(first as VmsMachine, second as VmsMachine),

  disassemble(program, host, log) {
    const game = gameIn(program, host);
    if (!game) throw new InputError(`${program.path} holds no game, only data`);
    return disassembleGame(game, log);
  },
};

function gameIn(program: BinaryProgram, host: Host): Uint8Array | undefined {
  return openBinary(program, host, localTime(new Date(0))).game?.data;
}

export const machines: readonly MachineDefinition[] = [VMS];
