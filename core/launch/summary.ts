import type { Launched } from '../chips/definition';
import { plural } from '../machine/format';
import type { Host } from '../machine/host';

/** Such as `Built main.s (1536 bytes, 3 blocks) for the Dreamcast VMS.` */
export function launchSummary({ definition: { description, cards }, programs, units }: Launched, host: Host): string {
  const sizes = programs.map((program, unit) => {
    const bytes = units[unit].programs[0].ranges.reduce((sum, { length }) => sum + length, 0);
    const blocks = cards ? `, ${plural(Math.ceil(bytes / cards.blockBytes), 'block')}` : '';
    return `${host.nameOf(program.path)} (${plural(bytes, 'byte')}${blocks})`;
  });
  return `${'build' in programs[0] ? 'Built' : 'Loaded'} ${sizes.join(' and ')} for the ${description.title}.`;
}
