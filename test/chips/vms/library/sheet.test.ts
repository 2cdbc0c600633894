import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fuzz } from '../../../support/fuzz';
import { bytesOf, canvasOf, game, grid, including, noise, pictureOf, repeating } from './support';

const STRIPES = 'mov #$c6,acc\n callf fill_screen';
const isStripe = (x: number) => ((0xc6 << (x % 8)) & 0x80) !== 0;

describe('a sprite sheet', () => {
  const isDark = (x: number, y: number) => noise(x, y) < 0.5;
  const place = fc.oneof(
    { arbitrary: fc.integer({ min: -34, max: 50 }), weight: 6 },
    fc.integer({ min: -128, max: 127 }),
  );

  for (const [width, height] of [
    [8, 8],
    [1, 1],
    [5, 7],
    [19, 12],
    [48, 32],
  ]) {
    it(`draws any frame of ${width} x ${height}, or its mirror image, at any place with any pen`, () => {
      const run = repeating(
        `${STRIPES}\n ld frame\n draw_from cells`,
        `${including('sheet')}\n .var frame\ncells: .include sheet "cells.png" width=${width}, height=${height}, mirror="yes"`,
        { 'cells.png': pictureOf(grid(3 * width, 2 * height, isDark)) },
      );
      const check = (left: number, top: number, frame: number, mode: number) => {
        const unit = run({ pen_x: [left & 255, top & 255, mode], frame: [frame] });
        const isInked = (x: number, y: number) =>
          x >= 0 &&
          x < width &&
          y >= 0 &&
          y < height &&
          isDark((frame % 3) * width + (frame < 6 ? x : width - 1 - x), (frame % 6 < 3 ? 0 : height) + y);
        const expected = grid(48, 32, (x, y) =>
          isInked(x - left, y - top) ? [true, false, !isStripe(x)][mode] : isStripe(x),
        );
        assert.deepEqual(canvasOf(unit), expected);
      };
      fc.assert(fc.property(place, place, fc.nat(11), fc.nat(2), check), fuzz(250));
    });
  }
});

describe('a score', () => {
  const digits = canvasOf(game(' callf clear_screen\n print "0123456789"').runTo('done'));

  for (const count of [1, 2, 5, 6]) {
    it(`shows its last ${count} digits in the text's font, and hides what was there`, () => {
      const run = repeating(`${STRIPES}\n print_score score, ${count}`, `${including('score')}\n .var score u16`);
      const check = (score: number, x: number, top: number) => {
        const [text, left] = [String(score).padStart(count, '0').slice(-count), x & ~3];
        const expected = grid(48, 32, (x, y) => {
          const digit = text[(x - left) >> 2] as string | undefined;
          return digit && y >= top && y < top + 5 ? digits[y - top][4 * Number(digit) + (x % 4)] === '#' : isStripe(x);
        });
        assert.deepEqual(canvasOf(run({ score: bytesOf(score), pen_x: [x, top] })), expected);
      };
      fc.assert(fc.property(fc.nat(0xffff), fc.nat(51 - 4 * count), fc.nat(27), check), fuzz(100));
    });
  }
});
