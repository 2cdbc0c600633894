// The notes of a MIDI file.
import { parseMidi, type MidiData, type MidiEvent } from 'midi-file';
import { InputError } from '../machine/errors';

/** Times are in seconds. */
export interface Note {
  readonly key: number;
  readonly start: number;
  end: number;
}

export interface Track {
  /** In the order in which they start. */
  readonly notes: readonly Note[];
  /** Where the track ends, which may be after its last note. */
  readonly end: number;
}

const MAX_BYTES = 1 << 20;
/** In microseconds to a beat. */
const DEFAULT_TEMPO = 500_000;

/** The tracks that have notes. One that uses several channels counts once for each. */
export function readMidi(bytes: Uint8Array): Track[] {
  const { header, tracks } = parsed(bytes);
  const { ticksPerBeat } = header;
  if (header.format === 2) throw new InputError('MIDI format 2 is not supported; export format 0 or 1');
  if (!ticksPerBeat) throw new InputError('MIDI that is timed in SMPTE frames is not supported; export it in beats');

  // A change of tempo in any track holds for all of them.
  const events = tracks.flatMap((track, index) => {
    let tick = 0;
    return track.map((event) => ({ event, index, tick: (tick += event.deltaTime) }));
  });
  const timed = tracks.map((): { event: MidiEvent; time: number }[] => []);
  let [tempo, lastTick, time] = [DEFAULT_TEMPO, 0, 0];
  for (const { event, index, tick } of events.sort((a, b) => a.tick - b.tick)) {
    time += ((tick - lastTick) * tempo) / ticksPerBeat;
    lastTick = tick;
    if (event.type === 'setTempo') tempo = event.microsecondsPerBeat;
    timed[index].push({ event, time: time / 1e6 });
  }
  return timed.flatMap(channelsOf);
}

function channelsOf(events: readonly { event: MidiEvent; time: number }[]): Track[] {
  const end = events.at(-1)?.time ?? 0;
  const channels = Array.from({ length: 16 }, (): Note[] => []);
  const held = new Map<number, Note[]>();
  for (const { event, time } of events) {
    if (event.type !== 'noteOn' && event.type !== 'noteOff') continue;
    const id = 256 * event.channel + event.noteNumber;
    const sounding = held.get(id) ?? [];
    held.set(id, sounding);
    if (event.type === 'noteOn') {
      const note = { key: event.noteNumber, start: time, end };
      sounding.push(note);
      channels[event.channel].push(note);
    } else {
      const note = sounding.shift();
      if (note) note.end = time;
    }
  }
  return channels.filter((notes) => notes.length > 0).map((notes) => ({ notes, end }));
}

function parsed(bytes: Uint8Array): MidiData {
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== 'MThd')
    throw new InputError('a tune must be a standard MIDI file');
  if (bytes.length > MAX_BYTES) throw new InputError('a MIDI file may have 1 MB at most');
  const damaged = new InputError('the MIDI file is damaged or cut short');
  let midi: MidiData;
  try {
    midi = parseMidi(bytes);
  } catch {
    throw damaged;
  }
  const isWhole = (track: MidiEvent[]): boolean =>
    track.at(-1)?.type === 'endOfTrack' && track.every(({ deltaTime }) => deltaTime >= 0);
  if (midi.tracks.length === 0 || !midi.tracks.every(isWhole)) throw damaged;
  return midi;
}
