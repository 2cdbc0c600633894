// The files here are written byte by byte, as the Standard MIDI File specification has them.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readMidi } from '../../core/asm/midi';
import { packTune } from '../../core/chips/vms/asm/tune-packing';
import { InputError } from '../../core/machine/errors';
import { build } from '../chips/vms/library/support';
import { fuzz } from '../support/fuzz';

const ascii = (text: string) => [...Buffer.from(text)];
const on = (wait: number, key: number, channel = 0) => [wait, 0x90 + channel, key, 64];
const off = (wait: number, key: number, channel = 0) => [wait, 0x80 + channel, key, 0];
const note = (key: number, ticks: number, channel = 0) => [...on(0, key, channel), ...off(ticks, key, channel)];
const track = (events: number[]) => [...ascii('MTrk'), 0, 0, 0, events.length + 4, ...events, 0, 0xff, 0x2f, 0];
/** With 15 ticks to a beat at the default 120 beats a minute, a tick is a frame. */
const file = (...tracks: number[][]) =>
  Uint8Array.from([
    ...ascii('MThd'),
    0,
    0,
    0,
    6,
    0,
    tracks.length > 1 ? 1 : 0,
    0,
    tracks.length,
    0,
    15,
    ...tracks.flatMap(track),
  ]);

function included(midi: Uint8Array, options = '') {
  const { images, diagnostics } = build(` .org $123\n .include tune "a.mid" ${options}\n ld acc`, { 'a.mid': midi });
  return {
    bytes: [...(images.at(0)?.bytes.subarray(0x123, -2) ?? [])],
    problems: diagnostics.map(({ message }) => message).join('\n'),
  };
}

describe('a tune from a MIDI file', () => {
  const TUNE = file([...note(60, 4), ...on(2, 72), 3, 72, 0, 5, 0xff, 1, 0]);

  it('has notes and rests, with running status and a velocity of 0 for a note’s end', () => {
    assert.deepEqual(included(TUNE), { bytes: [60, 4, 1, 2, 72, 3, 1, 5, 0], problems: '' });
  });

  it('is transposed, timed for another frame rate, and repeated', () => {
    const { bytes } = included(TUNE, 'transpose=-12, rate=60, repeat="yes"');
    assert.deepEqual(bytes, [48, 8, 1, 4, 60, 6, 1, 10, 2, 0x23, 1]);
  });

  it('follows the tempo in another track, and does not drift', () => {
    const slower = [4, 0xff, 0x51, 3, 0x0a, 0x2c, 0x2b]; // 666,667 us to a beat: 4/3 of a frame to a tick
    const notes = [...note(60, 4), ...note(61, 1), ...note(62, 1), ...note(63, 1)];
    assert.deepEqual(included(file(slower, notes)), { bytes: [60, 4, 61, 1, 62, 2, 63, 1, 0], problems: '' });
  });

  it('splits a long note, and takes a slight overlap for legato', () => {
    const midi = file([...on(0, 60), 0x82, ...on(44, 62), ...off(1, 60), ...off(4, 62)]);
    assert.deepEqual(included(midi), { bytes: [60, 255, 60, 45, 62, 5, 0], problems: '' });
  });

  it('chooses among tracks and channels', () => {
    const midi = file([], note(60, 1), [...note(61, 2, 3), ...note(62, 3, 4)]);
    assert.match(included(midi).problems, /^the file has 3 tracks with notes, and only the first is played/);
    assert.deepEqual(included(midi, 'track=3'), { bytes: [1, 2, 62, 3, 0], problems: '' });
    assert.equal(included(midi, 'track=4').problems, 'the file has 3 tracks with notes');
  });

  for (const [events, bytes, warning] of [
    [
      [...on(30, 60), ...on(0, 67), ...note(64, 2), ...off(0, 60), ...off(0, 67)],
      [1, 30, 67, 2],
      /chord.*2 notes, from 1.00 s/,
    ],
    [
      [...note(20, 1), ...note(21, 1), ...note(108, 1), ...note(109, 1)],
      [1, 1, 21, 1, 108, 1, 1, 1],
      /above C8.*2 notes/,
    ],
    [[...note(60, 0), ...note(61, 1)], [61, 1], /shorter than a frame/],
  ] as const) {
    it(`warns of ${warning.source.split('.')[0]}`, () => {
      const result = included(file([...events]));
      assert.deepEqual(result.bytes, [...bytes, 0]);
      assert.match(result.problems, warning);
    });
  }

  it('refuses what it cannot read, by name', () => {
    assert.match(included(Uint8Array.from(ascii('RIFF'))).problems, /must be a standard MIDI file/);
    assert.match(included(TUNE.with(9, 2)).problems, /format 2/);
    assert.match(included(TUNE.with(12, 0xe7)).problems, /SMPTE/);
    assert.match(included(file([])).problems, /0 tracks with notes/);
    for (let length = 4; length < TUNE.length - 1; length++)
      assert.throws(() => readMidi(TUNE.subarray(0, length)), /cut short/);
  });

  it('gives playable bytes or a plain error, however it is damaged', () => {
    const check = (changes: [number, number][]) => {
      try {
        const damaged = changes.reduce((bytes, [at, value]) => bytes.with(at, value), TUNE);
        const { bytes } = packTune(readMidi(damaged), { transpose: 0, rate: 30 });
        assert(bytes.every((byte) => Number.isInteger(byte) && byte > 0 && byte < 256));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    };
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(TUNE.length - 1), fc.nat(255)), { maxLength: 4 }), check),
      fuzz(2000),
    );
  });
});
