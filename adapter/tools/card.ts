// Work on a card, for the command line and the card editor alike. A change replaces the file in one step.
import { isSource } from '../../core/launch/detect';
import { isZip } from '../../core/launch/zip';
import { formatCalendarTime, localTime } from '../../core/machine/calendar';
import type { AddOptions, CardImage } from '../../core/machine/cards';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { Backups } from '../host/saving/backups';
import { CARD_SYSTEMS } from '../host/saving/cards';
import { StorageKeeper } from '../host/saving/keeper';
import { writeFile, type GuardedHost } from '../host/saving/write';
import { toBase64 } from '../host/text';
import type { CardView, Restorable } from '../messages';
import { deliver, presentAt, type Reporter } from './deliver';

export const [CARDS] = CARD_SYSTEMS;

/** A file that is larger than this share of a card cannot be a game or a save, so it is taken for a damaged card. */
const DAMAGED_CARD_SHARE = 0.8;

export class CardFile {
  constructor(
    private readonly host: GuardedHost,
    private readonly path: string,
    private readonly reporter: Reporter,
  ) {}

  read(): CardImage {
    return { path: this.path, bytes: this.host.readBytes(this.path) };
  }

  /** Adds all of the files, or none. `typeOption` is the name under which the user can give a `type`, if they can. */
  add(
    files: readonly string[],
    options: Omit<AddOptions, 'warn' | 'replacing'> & { replace?: boolean; typeOption?: string },
  ): void {
    const { host, reporter } = this;
    for (const file of options.type === undefined ? files : []) {
      const problem = isSource(file, host) ? 'text; build it' : isZip(host.readBytes(file)) && 'a zip; unpack it';
      const alternative = options.typeOption ? `, or give ${options.typeOption} to add it as it is` : '';
      if (problem) throw new InputError(`${reporter.shown(file)} is ${problem} first${alternative}`);
    }
    const image = this.read();
    const warn = (message: string): void => reporter.warn(message);
    const before = this.namesOn(image.bytes);
    const replaced = new Set<string>();
    const replacing = (name: string): void => {
      if (replaced.has(name) || !before.includes(name))
        throw new InputError(`two of the files are named ${name} on a card`);
      replaced.add(name);
    };
    const changed = files.reduce(
      (bytes, file) =>
        CARDS.add({ ...image, bytes }, file, host, { ...options, warn, ...(options.replace && { replacing }) }),
      image.bytes,
    );
    const added = this.namesOn(changed).filter((name) => !before.includes(name));
    const deeds = [
      ...(added.length > 0 ? [`Added ${added.join(', ')}`] : []),
      ...(replaced.size > 0 ? [`${added.length > 0 ? 'replaced' : 'Replaced'} ${[...replaced].join(', ')}`] : []),
    ];
    this.replace(image, changed, deeds.join(' and '));
  }

  extract(name: string, out: string, image = this.read()): void {
    const { host } = this;
    deliver([...CARDS.extract(image, name, out, host)], host, this.reporter, { isUsers: true });
  }

  /** In the byte order that the name `out` asks for. */
  convert(out: string): void {
    deliver([[out, CARDS.convert(this.read(), out)]], this.host, this.reporter);
  }

  remove(name: string): void {
    const image = this.read();
    this.replace(image, CARDS.remove(image, name, this.host), `Removed ${name}`);
  }

  /** Newest first. */
  backups(): Restorable[] {
    return new Backups(this.host, this.path).list().map(({ path, time, kind }, index) => ({
      number: index + 1,
      time: formatCalendarTime(localTime(new Date(time))),
      beforeLoss: kind === 'loss',
      files: this.namesOn(presentAt(this.host, path)),
      path,
    }));
  }

  /** `choice` is a backup's number or its file. */
  restore(choice: string): void {
    const { host, reporter } = this;
    const card = reporter.shown(this.path);
    const chosen = this.backups().find(
      ({ number, path }) => choice === String(number) || host.nameOf(choice) === host.nameOf(path),
    );
    if (!chosen) throw new InputError(`${card} has no backup '${choice}'; 'card restore ${card}' lists those it has`);
    const content = host.readBytes(chosen.path);
    for (const warning of writeFile(host, [this.path, content], { isUsers: true })) reporter.warn(warning);
    reporter.print(`Restored ${card} as it was before ${chosen.time.replace('T', ' ')}.`);
  }

  /** If the file cannot be read, the view has the problem and still lists the backups. */
  view(): CardView {
    const backups = this.backups();
    try {
      const image = this.asCard();
      const { entries, freeBlocks } = CARDS.list(image, this.host);
      const { icons, blocks } = CARDS.survey(image);
      const files = entries.map((entry, index) => {
        const icon = icons[index];
        return { ...entry, icon: icon && { ...icon, frames: icon.frames.map(toBase64) } };
      });
      return { isCard: CARDS.isCard(this.read().bytes), files, freeBlocks, blocks, backups };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { isCard: false, files: [], freeBlocks: 0, blocks: [], backups, problem: error.message };
    }
  }

  /** A lone game or save is put on a blank card, in memory. An empty file gives a blank card. */
  asCard(): CardImage {
    const image = this.read();
    if (CARDS.isCard(image.bytes)) return image;
    const time = localTime(new Date(this.host.system.files.stat(this.path)?.modified ?? 0));
    const blank = { path: this.path, bytes: CARDS.format('', time) };
    if (image.bytes.length > blank.bytes.length * DAMAGED_CARD_SHARE) return image;
    if (image.bytes.length === 0) return blank;
    const warn = (message: string): void => this.reporter.warn(message);
    return { ...blank, bytes: CARDS.add(blank, this.path, this.host, { time, warn }) };
  }

  private namesOn(bytes: Uint8Array): string[] {
    return CARDS.filesOn(bytes, this.host).map(({ name }) => name);
  }

  private replace({ path, bytes }: CardImage, changed: Uint8Array, done: string): void {
    const { host, reporter } = this;
    for (const warning of new StorageKeeper(host, { path, original: bytes }).keep(changed, {})) reporter.warn(warning);
    reporter.print(`${done}; ${plural(CARDS.list({ path, bytes: changed }, host).freeBlocks, 'block')} free.`);
  }
}
