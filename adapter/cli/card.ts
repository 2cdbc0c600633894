// `pocket-debug card`. Each change is worked out in memory, and then replaces the file in one step.
import { Option, type Command } from 'commander';
import type { CardEntry } from '../../core/machine/cards';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { NODE } from '../host/node/system';
import { GuardedHost, writeFile } from '../host/saving/write';
import { CardFile, CARDS } from '../tools/card';
import { presentAt } from '../tools/deliver';
import { timeOf } from './attributes';
import { EXIT, UsageError } from './console';
import type { Define } from './define';

interface Flags {
  readonly clock?: string;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly name?: string;
  readonly replace?: boolean;
  readonly type?: string;
  readonly output: string;
}

const CLOCK = ['--clock <time>', 'The time to stamp it with, such as 1999-09-09T12:00:00. Now if absent.'] as const;

export const define: Define = (command, console) => {
  const host = new GuardedHost(NODE);
  const open = (card: string): CardFile => {
    console.followStyleOf(card);
    return new CardFile(host, host.resolve(card), console);
  };
  const verb = (name: string, description: string): Command =>
    command.command(name).description(description).argument('<card>');

  command.description('Work on a memory card image.');

  verb('format', 'Make a blank card. A name ending in .dcm gives Nexus byte order.')
    .option('--force', 'Overwrite the file if it exists.')
    .option(...CLOCK)
    .action((card: string, flags: Flags) => {
      const path = host.resolve(card);
      const blank = CARDS.format(path, timeOf(flags));
      if (!flags.force && presentAt(host, path).some((byte) => byte !== 0)) {
        throw new InputError(`${card} already exists; add --force to erase it`);
      }
      writeFile(host, [path, blank]).forEach((warning) => console.warn(warning));
      console.print(`Formatted ${card}; ${plural(CARDS.list({ path, bytes: blank }, host).freeBlocks, 'block')} free.`);
    });

  verb('ls', 'List the files on a card.')
    .option('--json', 'Print them as JSON.')
    .action((card: string, flags: Flags) => {
      const { entries, freeBlocks } = CARDS.list(open(card).read(), host);
      if (flags.json) return console.printJson(entries);
      if (entries.length > 0) console.print(row('Name', 'Type', 'Blocks', 'Modified', 'Description'));
      for (const entry of entries) console.print(rowOf(entry));
      console.print(`${plural(entries.length, 'file')}; ${plural(freeBlocks, 'block')} free.`);
    });

  verb('add', 'Put .vms, .vmi or .dci files on a card, all or none. Saves are moved aside if a game needs the room.')
    .argument('<file...>')
    .option('--name <name>', 'Its name on the card.')
    .option('--replace', 'Replace a file of the same name, saves and all. The card is backed up first.')
    .addOption(new Option('--type <type>', 'What it is, in place of what it looks like.').choices(CARDS.types))
    .option(...CLOCK)
    .action((card: string, files: string[], flags: Flags) => {
      if (flags.name !== undefined && files.length > 1) throw new UsageError('--name goes with one file');
      open(card).add(
        files.map((file) => host.resolve(file)),
        { ...flags, time: timeOf(flags), typeOption: '--type' },
      );
    });

  verb('extract', 'Copy a file off a card.')
    .argument('<name>')
    .requiredOption('-o, --output <file>', 'A .dci, a .vmi (with its .vms beside it), or else the bare content.')
    .action((card: string, name: string, flags: Flags) => open(card).extract(name, host.resolve(flags.output)));

  verb('rm', 'Delete a file from a card.')
    .argument('<name>')
    .action((card: string, name: string) => open(card).remove(name));

  verb('restore', "List a card's backups, newest first, or put one of them back.")
    .argument('[backup]', 'Its number in the list, or its file.')
    .option('--json', 'Print the list as JSON.')
    .action((card: string, choice: string | undefined, flags: Flags) => {
      if (choice !== undefined) return open(card).restore(choice);
      const backups = open(card).backups();
      if (flags.json) return console.printJson(backups);
      for (const { number, time, beforeLoss, files, path: copy } of backups) {
        const when = `${time.replace('T', ' ')}${beforeLoss ? ', before a loss' : ''}`;
        console.print(
          `${String(number).padStart(3)}  ${when}: ${files.join(', ') || 'no files'}\n     ${console.shown(copy)}`,
        );
      }
      const advice = backups.length > 0 ? `; 'card restore ${card} NUMBER' puts one back` : '';
      console.print(`${plural(backups.length, 'backup')}${advice}.`);
    });

  verb('check', 'Look for broken, looped or crossed chains, lost blocks and bad CRCs.').action((card: string) => {
    const problems = CARDS.check(open(card).read(), host);
    for (const problem of problems) console.fail(new InputError(problem), card);
    if (console.exitCode === EXIT.done) console.print(`${card} has no problems.`);
  });

  verb('convert', 'Copy a card, into Nexus byte order if the new name ends in .dcm, and else out of it.')
    .requiredOption('-o, --output <file>', 'Where to write.')
    .action((card: string, flags: Flags) => open(card).convert(host.resolve(flags.output)));
};

function rowOf({ name, type, blocks, modified = '', description = '' }: CardEntry): string {
  return row(name, type, String(blocks), modified.replace('T', ' '), description);
}

function row(name: string, type: string, blocks: string, modified: string, description: string): string {
  const line = `${name.padEnd(12)}  ${type.padEnd(4)}  ${blocks.padStart(6)}  ${modified.padEnd(19)}  ${description}`;
  return line.replace(/[\t\n]/g, '?').trimEnd();
}
