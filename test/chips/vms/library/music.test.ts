import assert from 'node:assert/strict';
import { pitchOf, type TestMachine } from '../../../support/test-machine';
import { assertWellBehaved } from '../bios/support';
import { game, including } from './support';

const hertz = (key: number) => 440 * 2 ** ((key - 69) / 12);
const keyOf = (pitch: number) => 69 + 12 * Math.log2(pitch / 440);

/** `each` runs in every frame. */
const playing = (tune: string, each = '') =>
  game(
    ` point tune\n callf start_music\nframe: ${each}\nheard: callf next_frame\n br frame`,
    `${including('music')}\ntune: .byte ${tune}`,
  );

/** The key that is heard in each frame, or 0. */
function keysHeard(unit: TestMachine, frames: number) {
  return Array.from({ length: frames }, () => {
    const pitch = pitchOf(unit.runTo('heard').run(0.008).listen(0.02));
    return pitch === 0 ? 0 : Math.round(keyOf(pitch));
  });
}

describe('the library’s music', () => {
  it('plays each of a piano’s keys within 12 cents', () => {
    const keys = Array.from({ length: 88 }, (_, at) => 21 + at);
    const unit = playing(`${keys.map((key) => `${key},12`).join()},0`);
    for (const key of keys) {
      while (unit.runTo('heard').variable('music_note') !== key);
      const pitch = pitchOf(unit.run(0.05).listen(0.25));
      assert(Math.abs(keyOf(pitch) - key) < 0.12, `${pitch} Hz is not ${hertz(key)} Hz`);
    }
    assertWellBehaved(unit);
    assert.deepEqual(
      ['KEY_A0', 'KEY_C4', 'KEY_FS5', 'KEY_C8'].map((name) => unit.symbol(name).value),
      [21, 60, 78, 108],
    );
  });

  it('parts equal notes, rests, and ends', () => {
    assert.deepEqual(
      keysHeard(playing('60,3, 60,2, NOTE_REST,1, 100,1, 76,1, TUNE_END'), 10),
      [60, 60, 0, 60, 60, 0, 100, 76, 0, 0],
    );
  });

  it('goes on in time after an effect, over notes of each kind', () => {
    for (const key of [60, 76, 100]) {
      const beep = 'ld frame_count\n bne #1,.on\n beep NOTE_A5, 2\n.on: bne #5,heard\n beep NOTE_C6, 2';
      const unit = playing(`${key},4, 62,2, 64,3\n tune_repeat tune`, beep);
      assert.deepEqual(keysHeard(unit, 10), [key, 81, 81, key, 62, 84, 84, 64, 64, key]);
      assertWellBehaved(unit);
    }
  });

  it('waits while the sound is paused, and stops when told to', () => {
    const each = 'ld frame_count\n and #2\n st sound_paused\n bn frame_count,3,heard\n callf stop_music';
    assert.deepEqual(keysHeard(playing('60,4, 62,99, 0', each), 10), [60, 60, 60, 0, 0, 60, 62, 0, 0, 0]);
  });

  it('is silent in sleep, and takes up its note on waking', () => {
    const unit = playing('60,200, 0').run(0.2).press('sleep').run(0.2);
    assert.equal(pitchOf(unit.listen(0.1)), 0);
    assert.deepEqual(keysHeard(unit.press('sleep'), 2), [60, 60]);
    assertWellBehaved(unit);
  });
});
