// `pocket-debug card`. Each change is worked out in memory, and then replaces the file in one step.
import { Option, type Command } from 'commander';
import { isSource } from '../../core/launch/detect';
import { isZip } from '../../core/launch/zip';
import { formatCalendarTime, localTime } from '../../core/machine/calendar';
import type { CardEntry, CardImage } from '../../core/machine/cards';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { NODE } from '../host/node/system';
import { Backups, type Backup } from '../host/saving/backups';
import { StorageKeeper } from '../host/saving/keeper';
import { CARD_SYSTEMS } from '../host/saving/stakes';
import { GuardedHost, writeFile } from '../host/saving/write';
import { deliver, presentAt } from '../tools/deliver';
import { timeOf } from './attributes';
import { EXIT, UsageError } from './console';
import type { Define } from './define';

interface Flags {
  readonly clock?: string;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly name?: string;
  readonly type?: string;
  readonly output: string;
}

/** What `card restore --json` prints. */
interface Restorable {
  readonly number: number;
  readonly time: string;
  readonly beforeLoss: boolean;
  readonly files: readonly string[];
  readonly path: string;
}

const CLOCK = ['--clock <time>', 'The time to stamp it with, such as 1999-09-09T12:00:00. Now if absent.'] as const;

export const define: Define = (command, console) => {
  const [cards] = CARD_SYSTEMS;
  const host = new GuardedHost(NODE);
  const warn = (message: string): void => console.warn(message);
  const open = (card: string): CardImage => {
    console.followStyleOf(card);
    return { path: host.resolve(card), bytes: host.readBytes(host.resolve(card)) };
  };
  const replace = ({ path, bytes }: CardImage, changed: Uint8Array, done: string): void => {
    new StorageKeeper(host, { path, original: bytes }).keep(changed, {}).forEach(warn);
    console.print(`${done}; ${plural(cards.list({ path, bytes: changed }, host).freeBlocks, 'block')} free.`);
  };
  const described = ({ path, time, isBeforeLoss }: Backup, number: number): Restorable => ({
    number,
    time: formatCalendarTime(localTime(new Date(time))),
    beforeLoss: isBeforeLoss,
    files: cards.filesOn(presentAt(host, path), host).map(({ name }) => name),
    path,
  });
  const verb = (name: string, description: string): Command =>
    command.command(name).description(description).argument('<card>');

  command.description('Work on a memory card image.');

  verb('format', 'Make a blank card. A name ending in .dcm gives Nexus byte order.')
    .option('--force', 'Overwrite the file if it exists.')
    .option(...CLOCK)
    .action((card: string, flags: Flags) => {
      const path = host.resolve(card);
      const blank = cards.format(path, timeOf(flags));
      if (!flags.force && presentAt(host, path).some((byte) => byte !== 0)) {
        throw new InputError(`${card} already exists; add --force to erase it`);
      }
      writeFile(host, [path, blank]).forEach(warn);
      console.print(`Formatted ${card}; ${plural(cards.list({ path, bytes: blank }, host).freeBlocks, 'block')} free.`);
    });

  verb('ls', 'List the files on a card.')
    .option('--json', 'Print them as JSON.')
    .action((card: string, flags: Flags) => {
      const { entries, freeBlocks } = cards.list(open(card), host);
      if (flags.json) return console.printJson(entries);
      if (entries.length > 0) console.print(row('Name', 'Type', 'Blocks', 'Modified', 'Description'));
      for (const entry of entries) console.print(rowOf(entry));
      console.print(`${plural(entries.length, 'file')}; ${plural(freeBlocks, 'block')} free.`);
    });

  verb('add', 'Put .vms, .vmi or .dci files on a card, all or none. Saves are moved aside if a game needs the room.')
    .argument('<file...>')
    .option('--name <name>', 'Its name on the card.')
    .addOption(new Option('--type <type>', 'What it is, in place of what it looks like.').choices(cards.types))
    .option(...CLOCK)
    .action((card: string, files: string[], flags: Flags) => {
      if (flags.name !== undefined && files.length > 1) throw new UsageError('--name goes with one file');
      const options = { ...flags, time: timeOf(flags), warn };
      for (const file of flags.type === undefined ? files : []) {
        const path = host.resolve(file);
        const problem = isSource(path, host) ? 'text; build it' : isZip(host.readBytes(path)) && 'a zip; unpack it';
        if (problem) throw new InputError(`${file} is ${problem} first, or give --type to add it as it is`);
      }
      const image = open(card);
      const namesOn = (bytes: Uint8Array): string[] =>
        cards.list({ ...image, bytes }, host).entries.map(({ name }) => name);
      const changed = files.reduce(
        (bytes, file) => cards.add({ ...image, bytes }, host.resolve(file), host, options),
        image.bytes,
      );
      const before = namesOn(image.bytes);
      const added = namesOn(changed).filter((name) => !before.includes(name));
      replace(image, changed, `Added ${added.join(', ')}`);
    });

  verb('extract', 'Copy a file off a card.')
    .argument('<name>')
    .requiredOption('-o, --output <file>', 'A .dci, a .vmi (with its .vms beside it), or else the bare content.')
    .action((card: string, name: string, flags: Flags) => {
      deliver([...cards.extract(open(card), name, host.resolve(flags.output), host)], host, console, { isUsers: true });
    });

  verb('rm', 'Delete a file from a card.')
    .argument('<name>')
    .action((card: string, name: string) => {
      const image = open(card);
      replace(image, cards.remove(image, name, host), `Removed ${name}`);
    });

  verb('restore', "List a card's backups, newest first, or put one of them back.")
    .argument('[backup]', 'Its number in the list, or its file.')
    .option('--json', 'Print the list as JSON.')
    .action((card: string, choice: string | undefined, flags: Flags) => {
      console.followStyleOf(card);
      const path = host.resolve(card);
      const backups = new Backups(host, path).list().map((backup, index) => described(backup, index + 1));
      if (choice === undefined) {
        if (flags.json) return console.printJson(backups);
        for (const { number, time, beforeLoss, files, path: copy } of backups) {
          const when = `${time.replace('T', ' ')}${beforeLoss ? ', before a loss' : ''}`;
          console.print(
            `${String(number).padStart(3)}  ${when}: ${files.join(', ') || 'no files'}\n     ${console.shown(copy)}`,
          );
        }
        const advice = backups.length > 0 ? `; 'card restore ${card} NUMBER' puts one back` : '';
        return console.print(`${plural(backups.length, 'backup')}${advice}.`);
      }
      const isChosen = (backup: Restorable): boolean =>
        choice === String(backup.number) || host.nameOf(choice) === host.nameOf(backup.path);
      const chosen = backups.find(isChosen);
      if (!chosen) throw new InputError(`${card} has no backup '${choice}'; 'card restore ${card}' lists those it has`);
      writeFile(host, [path, host.readBytes(chosen.path)]).forEach(warn);
      console.print(`Restored ${card} as it was before ${chosen.time.replace('T', ' ')}.`);
    });

  verb('check', 'Look for broken, looped or crossed chains, lost blocks and bad CRCs.').action((card: string) => {
    const problems = cards.check(open(card), host);
    for (const problem of problems) console.fail(new InputError(problem), card);
    if (console.exitCode === EXIT.done) console.print(`${card} has no problems.`);
  });

  verb('convert', 'Copy a card, into Nexus byte order if the new name ends in .dcm, and else out of it.')
    .requiredOption('-o, --output <file>', 'Where to write.')
    .action((card: string, flags: Flags) => {
      const path = host.resolve(flags.output);
      deliver([[path, cards.convert(open(card), path)]], host, console);
    });
};

function rowOf({ name, type, blocks, modified = '', description = '' }: CardEntry): string {
  return row(name, type, String(blocks), modified.replace('T', ' '), description);
}

function row(name: string, type: string, blocks: string, modified: string, description: string): string {
  const line = `${name.padEnd(12)}  ${type.padEnd(4)}  ${blocks.padStart(6)}  ${modified.padEnd(19)}  ${description}`;
  return line.replace(/[\t\n]/g, '?').trimEnd();
}
