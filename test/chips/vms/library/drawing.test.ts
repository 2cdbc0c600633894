import assert from 'node:assert/strict';
import { encode } from 'fast-png';
import fc from 'fast-check';
import { FLASH, RAM1 } from '../../../../core/chips/vms/spaces';
import { fuzz } from '../../../support/fuzz';
import { assertShows, assertWellBehaved, isBlank, poke } from '../bios/support';
import { game } from './support';

const drawn = (body: string, rest = '') =>
  game(` callf clear_screen\n${body}\n callf show_screen`, rest).runTo('done').run(0.05);

/** Draws with a routine again and again, on stripes, with what the test has put in memory. */
function easel(routine: string) {
  const unit = game(
    `again: mov #$c6,acc
 callf fill_screen
 point picture
 callf ${routine}
 st $10
 callf show_screen
 callf next_frame
shown: br again`,
    'picture: ds 8000',
  ).runTo('shown');
  return (x: number, y: number, mode: number, bytes: number[] = []) => {
    poke(unit, FLASH, unit.symbol('picture').value, bytes);
    poke(unit, RAM1, unit.symbol('pen_x').value, [x & 255, y & 255, mode]);
    poke(unit, RAM1, 0, [1, 2, 3, 4]);
    unit.runTo('shown');
    assertWellBehaved(unit);
    assert.deepEqual(unit.memory('ram1', 0, 4), [1, 2, 3, 4]);
    assert.deepEqual(unit.memory('ram1', unit.symbol('pen_x').value, 3), [x & 255, y & 255, mode]);
    return { screen: unit.screen, touched: unit.memory('ram1', 0x10)[0] !== 0 };
  };
}

/** `paint` gives a dot's new darkness, or undefined to pass it by. */
function expected(paint: (x: number, y: number, wasDark: boolean) => boolean | undefined) {
  let touched = false;
  const dot = (x: number, y: number) => {
    const wasDark = ((0xc6 << (x % 8)) & 0x80) !== 0;
    const isDark = paint(x, y, wasDark);
    touched ||= wasDark && isDark !== undefined;
    return (isDark ?? wasDark) ? '#' : '.';
  };
  const screen = Array.from({ length: 32 }, (_, y) => Array.from({ length: 48 }, (_, x) => dot(x, y)).join(''));
  return { screen, touched };
}

const inked = (mode: number, wasDark: boolean) => [true, false, !wasDark][mode];
const place = fc.oneof(
  { arbitrary: fc.integer({ min: -12, max: 50 }), weight: 4 },
  fc.integer({ min: -128, max: 127 }),
);
const size = fc.oneof({ arbitrary: fc.nat(20), weight: 4 }, fc.nat(160));

/** Rows of noise in whole bytes, filled up with `spare`. */
function plane(width: number, height: number, seed: number, spare: boolean) {
  const isSet = (x: number, y: number) => Math.sin(seed + x * 12.9898 + y * y * 78.233) > 0.3;
  const stride = Math.ceil(width / 8);
  const bytes = Array.from({ length: stride * height }, (_, at) =>
    [0, 1, 2, 3, 4, 5, 6, 7]
      .map((bit) => (at % stride) * 8 + bit)
      .reduce((byte, x) => byte * 2 + Number(x < width ? isSet(x, Math.floor(at / stride)) : spare), 0),
  );
  return { bytes, at: (x: number, y: number) => (x >= 0 && x < width && y >= 0 && y < height ? isSet(x, y) : spare) };
}

describe('the library’s drawing', () => {
  it('clears, and fills rows', () => {
    assert(isBlank(drawn(' mov #$ff,acc\n callf fill_screen\n callf clear_screen')));
    const { screen } = drawn(' mov #15,c\n mov #3,b\n mov #$f0,acc\n callf fill_rows');
    const rows = Array.from({ length: 32 }, (_, y) => (y >= 15 && y < 18 ? '####....' : '........').repeat(6));
    assert.deepEqual(screen, rows);
  });

  it('draws and reads a dot anywhere', () => {
    const [draw, read] = [easel('draw_dot'), easel('read_dot')];
    const property = fc.property(place, place, fc.nat(2), (left, top, mode) => {
      const wanted = expected((x, y, wasDark) => (x === left && y === top ? inked(mode, wasDark) : undefined));
      assert.deepEqual(draw(left, top, mode), wanted);
      assert.deepEqual(read(left, top, mode), { ...expected(() => undefined), touched: wanted.touched });
    });
    fc.assert(property, fuzz(200));
  });

  it('clips a sprite of any size at any place, in each mode, and tells what it touched', () => {
    const draw = easel('draw_sprite');
    const property = fc.property(place, place, size, size, fc.nat(2), fc.nat(), (left, top, w, h, mode, seed) => {
      const { bytes, at } = plane(w, h, seed, false);
      const wanted = expected((x, y, wasDark) => (at(x - left, y - top) ? inked(mode, wasDark) : undefined));
      assert.deepEqual(draw(left, top, mode, [w, h, ...bytes]), wanted);
    });
    fc.assert(property, fuzz(400));
  });

  it('hides what is behind a masked sprite', () => {
    const draw = easel('draw_masked_sprite');
    const property = fc.property(place, place, size, size, fc.nat(2), fc.nat(), (left, top, w, h, mode, seed) => {
      const [mask, noise] = [plane(w, h, seed, true), plane(w, h, seed + 1, false)];
      const picture = noise.bytes.map((byte, at) => byte & ~mask.bytes[at]);
      const wanted = expected((x, y) => (mask.at(x - left, y - top) ? undefined : noise.at(x - left, y - top)));
      assert.deepEqual(draw(left, top, mode, [w, h, ...mask.bytes, ...picture]), wanted);
    });
    fc.assert(property, fuzz(200));
  });

  it('takes the sprites that the assembler makes of a PNG', () => {
    const data = Uint8Array.of(0, 0, 0, 255, 255, 255, 255, 255, 255, 255, 255, 0);
    const unit = game(
      ' mov #$c6,acc\n callf fill_screen\n pen 4, 0\n draw_masked masked\n pen 3, 1\n draw plain\n callf show_screen',
      'masked: .include sprite "a.png" type="masked"\nplain: .include sprite "a.png"',
      {},
      { 'a.png': encode({ width: 3, height: 1, data, channels: 4 }) },
    ).run(0.1);
    assert.deepEqual([unit.screen[0].slice(0, 8), unit.screen[1].slice(0, 8)], ['##..#.#.', '##.#.##.']);
  });

  it('prints lines of text, in capitals, with a ? for what it lacks', () => {
    const unit = drawn(' pen 3, 2\n print "Az 09\\n`{~\\t_!"');
    assertShows(unit, 'AZ 09', '????_!');
    assert.deepEqual([unit.screen[2].slice(0, 10), unit.screen[8].slice(0, 6)], ['....#..###', '...##.']);
    assert.deepEqual([unit.variable('pen_x'), unit.variable('pen_y')], [3 + 6 * 4, 8]);
    assertWellBehaved(unit);
  });

  it('clips a text however long it is', () => {
    const text = 'W'.repeat(80) + '\\nW'.repeat(50);
    assert.deepEqual(
      drawn(` pen 30, 14\n print "${text}"`).screen,
      drawn(` pen 30, 14\n print "WWWWW\\nW\\nW"`).screen,
    );
  });

  for (const [value, digits, text] of [
    [0, 0, '0'],
    [7, 3, '007'],
    [255, 1, '255'],
    [2560, 2, '2560'],
    [65535, 1, '65535'],
    [1000, 6, '001000'],
  ] as const) {
    it(`prints ${value} in ${digits} digits as ${text}`, () => {
      const macro = value > 255 ? 'print_word' : 'print_byte';
      const unit = drawn(` mov #${value & 255},$10\n mov #${value >> 8 || 99},$11\n ${macro} $10, ${digits}`);
      assert.deepEqual(unit.screen, drawn(` print "${text}"`).screen);
    });
  }
});
