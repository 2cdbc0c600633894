// Which backups are kept. Every list here is in order of time, newest first.

/**
 * Why a copy was made: before a routine `save` to a card or a program's file, before the `loss` of a user's data, or
 * before an `output`, such as a build, was written again.
 */
export type BackupKind = 'save' | 'loss' | 'output';

export interface Backup {
  readonly path: string;
  /** The same for all the copies of one file. */
  readonly original: string;
  /** When the copy was made, in milliseconds since 1970. */
  readonly time: number;
  readonly kind: BackupKind;
  /** Of its content. */
  readonly digest: string;
}

/** Each kind has its own limits, so that no kind can push out another. `count` is for a file, and `bytes` for a folder. */
export const LIMITS: Record<BackupKind, { count: number; bytes: number }> = {
  save: { count: 20, bytes: 128 << 20 },
  loss: { count: 50, bytes: 128 << 20 },
  output: { count: 20, bytes: 32 << 20 },
};

/** The first and last copy of each day are kept for this long. */
const DAILY_MILLISECONDS = 31 * 24 * 60 * 60 * 1000;

/** Of one file's copies of one kind, those that are too many. */
export function overCount(copies: readonly Backup[]): Backup[] {
  const [{ kind, time: now }] = copies;
  const dayOf = (backup: Backup | undefined): string => (backup ? new Date(backup.time).toDateString() : '');
  const digests = [...new Set(copies.map(({ digest }) => digest))].slice(0, LIMITS[kind].count);
  const newest = digests.map((wanted) => copies.find(({ digest }) => digest === wanted));
  // The first file that an output replaced is the likeliest to have been the user's own.
  const first = kind === 'output' ? copies.at(-1) : undefined;
  return copies.filter((backup, index) => {
    const bordersDay = dayOf(backup) !== dayOf(copies[index - 1]) || dayOf(backup) !== dayOf(copies[index + 1]);
    const isDaily = bordersDay && now - backup.time <= DAILY_MILLISECONDS;
    return !newest.includes(backup) && !isDaily && backup !== first;
  });
}

/**
 * Of a folder's copies of one kind, those that do not fit. Room goes to the newest copy, then to each file's first and
 * last, and then to the rest. A newest copy that exceeds the limit by itself is kept too, until the next one is made.
 */
export function overSize(copies: readonly Backup[], sizes: readonly number[]): Backup[] {
  const last = new Map(copies.toReversed().map((backup) => [backup.original, backup]));
  const first = new Map(copies.map((backup) => [backup.original, backup]));
  const sizeOf = new Map(copies.map((backup, index) => [backup, sizes[index]]));
  let room = LIMITS[copies[0].kind].bytes;
  const surplus: Backup[] = [];
  for (const backup of new Set([copies[0], ...first.values(), ...last.values(), ...copies])) {
    const size = sizeOf.get(backup) ?? 0;
    if (size <= room) room -= size;
    else if (backup !== copies[0]) surplus.push(backup);
  }
  return surplus;
}
