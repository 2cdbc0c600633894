// A MIDI track as the keys and lengths that pocket/music.s plays.
import type { Note, Track } from '../../../asm/midi';
import { InputError } from '../../../machine/errors';
import { plural } from '../../../machine/format';

/** A0 and C8. */
const [LOWEST, HIGHEST] = [21, 108];
const REST = 1;
const LONGEST = 0xff;
const MAX_SECONDS = 3600;

export interface TuneOptions {
  /** From 1. */
  track?: number;
  /** In semitones. */
  transpose: number;
  /** Frames a second. */
  rate: number;
}

/** Pairs of a key and its length in frames, with no end mark. */
export function packTune(tracks: readonly Track[], options: TuneOptions): { bytes: number[]; warnings: string[] } {
  const { transpose, rate } = options;
  const track = tracks.at((options.track ?? 1) - 1);
  const choice = `the file has ${plural(tracks.length, 'track')} with notes`;
  if (!track) throw new InputError(choice);
  if (track.end > MAX_SECONDS) throw new InputError('a tune may last an hour at most');

  // Rounding each time, and not each length, keeps the tune from drifting.
  const frameOf = (seconds: number): number => Math.round(seconds * rate);
  const chords: Note[] = [];
  const tooShort: Note[] = [];
  const outside = track.notes.filter(({ key }) => key + transpose < LOWEST || key + transpose > HIGHEST);
  const melody: Note[] = [];
  for (const note of track.notes) {
    const last = melody.at(-1);
    if (frameOf(note.start) === frameOf(note.end)) tooShort.push(note);
    else if (last && frameOf(last.start) === frameOf(note.start)) {
      chords.push(note);
      if (note.key > last.key) melody[melody.length - 1] = note;
    } else {
      // A slight overlap is only legato.
      if (last && last.end >= note.end) chords.push(note);
      melody.push(note);
    }
  }
  if (melody.length === 0) throw new InputError('every note of the track is shorter than a frame');

  const bytes: number[] = [];
  const silent = new Set(outside);
  let frame = 0;
  const playUntil = (seconds: number, key: number): void => {
    for (const end = frameOf(seconds); frame < end; frame += bytes[bytes.length - 1]) {
      bytes.push(key, Math.min(end - frame, LONGEST));
    }
  };
  melody.forEach((note, at) => {
    playUntil(note.start, REST);
    playUntil(Math.min(note.end, melody.at(at + 1)?.start ?? Infinity), silent.has(note) ? REST : note.key + transpose);
  });
  playUntil(track.end, REST);

  const about = (notes: readonly Note[], what: string): string[] =>
    notes.length > 0 ? [`${what} (${plural(notes.length, 'note')}, from ${notes[0].start.toFixed(2)} s)`] : [];
  const warnings = [
    ...(options.track === undefined && tracks.length > 1
      ? [`${choice}, and only the first is played; choose with track=1`]
      : []),
    ...about(chords, 'the buzzer cannot play a chord, so it plays the newest or the highest note'),
    ...about(outside, 'a note below A0 or above C8 becomes a rest; move the tune with transpose='),
    ...about(tooShort, 'a note that is shorter than a frame is left out'),
  ];
  return { bytes, warnings };
}
