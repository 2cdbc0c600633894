import { PORTS } from '../../../core/launch/options';
import { InputError } from '../../../core/machine/errors';
import type { Command } from './command';

export const PORT_COMMANDS: readonly Command[] = PORTS.map(({ name, title }) => ({
  usage: `${name} [log on|off | send BYTES]`,
  summary: `Say who is on the ${title}, log its messages decoded, or send one in hex.`,
  choices: () => ['log', 'send'],
  run({ session }, rest) {
    const link = session.port;
    if (link?.port.name !== name) throw new InputError(`this machine has no ${title}`);
    if (rest === '') return link.status;
    const [, verb, operand] = /^(\S+)\s*(.*)$/s.exec(rest) ?? [];
    if (verb === 'send') return link.send(operand);
    if (verb !== 'log' || !['', 'on', 'off'].includes(operand)) {
      throw new InputError(`say '${name} log on', '${name} log off', or '${name} send' and the bytes`);
    }
    link.isLogging = operand !== 'off';
    return `Messages on the ${title} are ${link.isLogging ? '' : 'not '}logged.`;
  },
}));
