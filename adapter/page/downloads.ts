// What the Files dialog lists.
import type { Game } from './game';
import type { Backup } from './save-store';
import type { Saves } from './saves';
import { filesOf } from './start';
import type { MachineDefinition } from '../../core/chips/definition';
import { localTime } from '../../core/machine/calendar';

interface Download {
  readonly label: string;
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly canRestore?: boolean;
}

export function downloadsOf(game: Game, definition: MachineDefinition, saves: Saves): Download[] {
  const { title } = definition.description;
  const extension = definition.outputs.find((format) => 'overCard' in format)?.extensions[0] ?? '.bin';
  const cardName = (suffix: string): string => `${game.downloadName}-${suffix}${extension}`;
  const files = filesOf(game, definition, localTime(new Date()));
  const backups = saves.backups.map((backup, index) => ({
    time: backup.time ?? 0,
    label: labelOf(backup),
    name: cardName(`earlier-${index + 1}`),
    bytes: backup.card,
    canRestore: saves.canRestore(backup.card),
  }));
  return [
    ...Array.from(files, ([name, bytes]) => ({ label: `The game, for the ${title}`, name, bytes })),
    ...(saves.card ? [{ label: `Your saves, as a ${title} card`, name: cardName('saves'), bytes: saves.card }] : []),
    ...backups.reverse().sort((first, second) => second.time - first.time),
  ];
}

function labelOf({ time, reason }: Backup): string {
  if (time === undefined) return 'Earlier saves';
  return `Earlier saves, ${new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}. ${reason}`;
}
