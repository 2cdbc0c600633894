import assert from 'node:assert/strict';
import { pitchOf, TestMachine } from '../../../support/test-machine';
import { assertShows, assertWellBehaved, isBlank, isInGame, pressEach } from '../bios/support';
import { game, HEADER } from './support';

const LIT = ' mov #$ff,acc\n callf fill_screen\n callf show_screen';
/** Each hook counts its calls, at 10h and on. */
const HOOKS = ['exit', 'sleep', 'wake', 'low_battery']
  .map((name, at) => ` on_${name} count_${name}\ncount_${name}: inc ${0x10 + at}\n ret`)
  .join('\n');
const calls = (unit: TestMachine) => unit.memory('ram1', 0x10, 4);

describe('the library’s frames', () => {
  for (const [setting, rate] of [
    ['', 30],
    [' frame_rate 12', 12],
    [' frame_rate 60', 57],
  ] as const) {
    it(`come ${rate} times a second`, () => {
      const unit = game(setting).run(0.5);
      const before = unit.variable('frame_count');
      assert(Math.abs(unit.run(2).variable('frame_count') - before - 2 * rate) <= 1);
      assertWellBehaved(unit);
    });
  }

  it('report each edge of a button once, and not the A that started the game', () => {
    const unit = game('').hold('a').runTo('done');
    const next = () => unit.runTo('done').memory('ram1', unit.symbol('buttons_held').value, 3);
    assert.deepEqual(next(), [0x10, 0, 0]);
    unit.hold('left').hold('a', false);
    assert.deepEqual(next(), [0x04, 0x04, 0x10]);
    assert.deepEqual(next(), [0x04, 0, 0]);
  });

  it('leave on MODE and when docked, after the game’s own routine', () => {
    for (const [unit, screen] of [
      [game('', HOOKS).hold('mode'), 'CLOCK'],
      [game('', HOOKS).setSwitch('docked', true), 'DOCKED'],
      [pressEach(game('', HOOKS).run(0.1), 'sleep').setSwitch('docked', true), 'DOCKED'],
    ] as const) {
      assert.equal(calls(unit.runTo('bios_exit', 0.6))[0], 1);
      assertShows(unit.run(0.1).hold('mode', false).run(0.5), screen);
      assertWellBehaved(unit);
    }
  });

  it('sleep in silence on the quartz clock until SLEEP, and keep the time', () => {
    const unit = pressEach(game(`${LIT}\n beep NOTE_A5, 0`, HOOKS).run(0.1), 'sleep a mode');
    assert.deepEqual([isBlank(unit), pitchOf(unit.listen(3)), unit.register('OCR') & 0xb3], [true, 0, 0xa3]);
    assert.deepEqual(calls(unit), [0, 1, 0, 0]);
    pressEach(unit, 'sleep');
    assert.deepEqual([isBlank(unit), calls(unit), unit.variable('second')], [false, [0, 1, 1, 0], 5]);
    assert(Math.abs(pitchOf(unit.listen(0.1)) - 880) < 9);
    assertWellBehaved(unit);
  });

  it('sleep after two minutes with no button down, unless told to stay awake', () => {
    const unit = game(`${LIT}\n frame_rate 10`).run(60).press('b', 0.2);
    assert.deepEqual([isBlank(unit.run(110)), isBlank(unit.run(10))], [false, true]);
    assert(!isBlank(game(`${LIT}\n.loop: callf stay_awake\n callf next_frame\n br .loop`).run(130)));
  });

  it('tell of a low battery once, before the BIOS ends the game', () => {
    const unit = game('', HOOKS).run(0.1).setSwitch('low-battery', true).run(1);
    assert.deepEqual(calls(unit), [0, 0, 0, 1]);
    assert(!isInGame(unit.run(3.2)));
    assertWellBehaved(unit);
  });

  it('dismiss an interrupt that has no handler, and pass on one that has', () => {
    const timer = `${HEADER}start: mov #$81,ocr\n mov #0,t1lr\n mov #$41,t1cnt\ndone: br done\n`;
    assertWellBehaved(TestMachine.fromSource(timer).hold('a').run(0.1));
    const unit = TestMachine.fromSource(`${timer} on_t1 tick\ntick: inc $10\n clr1 t1cnt,1\n reti`);
    unit.runTo('done').run(0.1);
    assert.equal(calls(unit)[0], Math.floor(14_654 / 256));
  });
});

describe('the library’s sound', () => {
  /** The pitch in each frame, to the nearest semitone from A5. */
  function heard(unit: TestMachine, frames: number) {
    return Array.from({ length: frames }, () => {
      const hertz = pitchOf(unit.runTo('done').run(0.005).listen(0.02));
      return hertz === 0 ? '-' : Math.round(12 * Math.log2(hertz / 880));
    }).join(' ');
  }

  it('has every note within 1% of equal temperament', () => {
    const unit = game('');
    const names = 'C CS D DS E F FS G GS A AS B'.split(' ');
    for (let key = 74; key <= 96; key++) {
      const period = unit.symbol(`NOTE_${names[key % 12]}${Math.floor(key / 12) - 1}`).value;
      assert(Math.abs(146_539 / period / (440 * 2 ** ((key - 69) / 12)) - 1) < 0.01);
    }
  });

  it('beeps for the frames given, or until it is stopped', () => {
    assert.equal(heard(game(' beep NOTE_A6, 3'), 5), '12 12 12 - -');
    assert.equal(heard(game(' beep NOTE_A5, 0'), 3), '0 0 0');
    assert.equal(heard(game(' beep NOTE_A5, 0\n callf stop_sound'), 2), '- -');
  });

  it('plays a tune with rests, and a gap between two notes alike', () => {
    const unit = game(' play tune', 'tune: .byte NOTE_A5,2, NOTE_C6,3, NOTE_C6,1, NOTE_REST,1, NOTE_E5,1, TUNE_END');
    assert.equal(heard(unit, 10), '0 0 3 3 - 3 - -5 - -');
    assert.equal(unit.variable('sound_note'), 0);
    assertWellBehaved(unit);
  });

  it('repeats, across a 256-byte boundary', () => {
    const tune = ' .cnop 0,256\n ds 254\ntune: .byte NOTE_A5,1\n.loop: .byte NOTE_B5,1, NOTE_C6,1\n tune_repeat .loop';
    assert.equal(heard(game(' play tune', tune), 6), '0 2 3 2 3 2');
  });

  it('holds a tune while it is paused', () => {
    const pause = ' play tune\n mov #1,sound_paused\n callf next_frame\n callf next_frame\n mov #0,sound_paused';
    assert.equal(heard(game(pause, 'tune: .byte NOTE_A5,2, NOTE_C6,1, TUNE_END'), 4), '- 0 3 -');
  });
});

describe('the library’s random numbers', () => {
  function drawn(call: string, count: number) {
    const unit = game(`again: ${call}\ngot: br again`);
    return Array.from({ length: count }, () => unit.runTo('got').register('ACC'));
  }

  it('give each byte 256 times in the 65,536 before they repeat', () => {
    const counts = new Array(256).fill(0);
    for (const value of drawn('callf random', 65_536)) counts[value]++;
    assert.deepEqual(new Set(counts), new Set([256]));
  });

  it('cover a range evenly', () => {
    const values = drawn('mov #6,acc\n callf random_below', 3000);
    assert.equal(Math.max(...values), 5);
    for (let face = 0; face < 6; face++) assert(Math.abs(values.filter((value) => value === face).length - 500) < 75);
  });

  it('start elsewhere at another time', () => {
    const firsts = ['12:00:00', '12:00:01', '12:01:00', '13:00:00'].map((time) =>
      game(' callf seed_random\n callf random', '', { clock: `1999-09-09T${time}` })
        .runTo('done')
        .register('ACC'),
    );
    assert.equal(new Set(firsts).size, 4);
  });
});
