import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fuzz } from '../../../support/fuzz';
import { build, bytesOf, canvasOf, grid, including, noise, pictureOf, repeating, word } from './support';

type Box = Record<'x' | 'y' | 'width' | 'height', number>;
const bytesOfBox = ({ x, y, width, height }: Box) => [...bytesOf(x), ...bytesOf(y), width, height];
const between = (min: number, max: number) => fc.integer({ min, max });
const clamp = (value: number, max: number) => Math.max(0, Math.min(max, value));
const VARIABLES = ' .var box Box\n .var other Box\n .var arguments [2]\n .var result\n .var flags';

for (const [size, columns, rows] of [
  [4, 300, 70],
  [8, 40, 36],
  [4, 12, 8],
]) {
  describe(`a map of ${columns} x ${rows} tiles of ${size} dots`, () => {
    const [width, height] = [columns * size, rows * size];
    const kindAt = (x: number, y: number) =>
      Math.max(0, Math.floor(noise(Math.floor(x / size), Math.floor(y / size)) * 20) - 15);
    const isDark = (x: number, y: number) =>
      kindAt(x, y) > 0 && (x % size === kindAt(x, y) - 1 || noise((x % size) + 9 * kindAt(x, y), y % size) < 0.4);
    const isInside = (x: number, y: number) => x >= 0 && y >= 0 && x < width && y < height;
    const isSolid = (x: number, y: number) => !isInside(x, y) || kindAt(x, y) > 0;
    const calling = (body: string) =>
      repeating(
        `ld map_width\n or map_width+1\n bnz open\n use_map level\nopen: use_box box\n${body}\n st result\n push psw\n pop flags`,
        `${including('map')}\n${VARIABLES}\nlevel: .include map "level.png" tile=${size}, solid="dark"`,
        { 'level.png': pictureOf(grid(width, height, isDark)) },
      );
    const boxes = fc.record({
      x: between(0, width - 1),
      y: between(0, height - 1),
      width: between(1, 18),
      height: between(1, 18),
    });

    it('is drawn from any dot', () => {
      const run = calling(' callf draw_map');
      const check = (left: number, top: number) => {
        const unit = run({ camera_x: bytesOf(left), camera_y: bytesOf(top) });
        assert.deepEqual(
          canvasOf(unit),
          grid(48, 32, (x, y) => isDark(left + x, top + y)),
        );
      };
      check(width - 48, height - 32);
      fc.assert(fc.property(between(0, width - 48), between(0, height - 32), check), fuzz(100));
    });

    it('tells the tile at a point, and whether it is solid', () => {
      const run = calling(' ld arguments+1\n st b\n ld arguments\n callf tile_at');
      const order = new Set([
        0,
        ...Array.from({ length: columns * rows }, (_, at) =>
          kindAt((at % columns) * size, Math.floor(at / columns) * size),
        ),
      ]);
      const check = (box: Box, right: number, down: number) => {
        const unit = run({ box: bytesOfBox(box), arguments: [right & 255, down & 255] });
        const [x, y] = [box.x + right, box.y + down];
        assert.deepEqual(
          [unit.variable('result'), unit.variable('flags') >= 0x80, unit.memory('ram1', 0)[0]],
          [isInside(x, y) ? [...order].indexOf(kindAt(x, y)) : 0, isSolid(x, y), unit.symbol('box').value],
        );
      };
      fc.assert(fc.property(boxes, between(-128, 127), between(-20, 20), check), fuzz(300));
    });

    for (const axis of ['x', 'y'] as const) {
      it(`stops a box that moves along ${axis} at a solid tile`, () => {
        const run = calling(` ld arguments\n callf move_box_${axis}`);
        const isStuck = (box: Box) =>
          grid(box.width, box.height, (x, y) => isSolid(box.x + x, box.y + y))
            .join()
            .includes('#');
        const check = (box: Box, distance: number) => {
          const unit = run({ box: bytesOfBox(box), arguments: [distance & 255] });
          let [moved, left] = [box, Math.abs(distance)];
          for (; left > 0; left--) {
            const next = { ...moved, [axis]: moved[axis] + Math.sign(distance) };
            if (isStuck(next)) break;
            moved = next;
          }
          const address = unit.symbol('box').value;
          assert.deepEqual(
            [unit.memory('ram1', address, 6), unit.variable('result'), unit.memory('ram1', 0)[0]],
            [bytesOfBox(moved), left, address],
          );
        };
        const distances = fc.oneof(between(-5, 5), between(-128, 127));
        fc.assert(
          fc.property(
            boxes.filter((box) => !isStuck(box)),
            distances,
            check,
          ),
          fuzz(300),
        );
      });
    }

    it('centres the camera on a box, and finds another on the screen', () => {
      const run = calling(' callf center_camera\n use_box other\n callf pen_to_box');
      const check = (box: Box, other: Box) => {
        const unit = run({ box: bytesOfBox(box), other: bytesOfBox(other) });
        const left = clamp(box.x + (box.width >> 1) - 24, width - 48);
        const top = clamp(box.y + (box.height >> 1) - 16, height - 32);
        const pen = (offset: number) => (offset < -128 || offset > 127 ? 127 : offset & 255);
        assert.deepEqual(
          [word(unit, 'camera_x'), word(unit, 'camera_y'), unit.variable('pen_x'), unit.variable('pen_y')],
          [left, top, pen(other.x - left), pen(other.y - top)],
        );
        assert.equal(unit.memory('ram1', 0)[0], unit.symbol('other').value);
      };
      fc.assert(fc.property(boxes, boxes, check), fuzz(300));
    });
  });
}

describe('two boxes', () => {
  it('overlap if they share a dot', () => {
    const run = repeating(
      'use_box box\n mov #other,1\n callf boxes_overlap\n st result',
      `${including('box')}\n${VARIABLES}`,
    );
    const side = fc.oneof(between(1, 9), between(1, 127));
    const place = fc.oneof({ arbitrary: between(250, 262), weight: 4 }, between(0, 800));
    const boxes = fc.record({ x: place, y: place, width: side, height: side });
    const check = (a: Box, b: Box) => {
      const unit = run({ box: bytesOfBox(a), other: bytesOfBox(b) });
      const overlaps = a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
      assert.equal(unit.variable('result') !== 0, overlaps);
      assert.deepEqual(unit.memory('ram1', 0, 2), [unit.symbol('box').value, unit.symbol('other').value]);
    };
    fc.assert(fc.property(boxes, boxes, check), fuzz(1000));
  });
});

describe('a picture that cannot be a map or a sheet', () => {
  const random = (width: number, height: number) => pictureOf(grid(width, height, (x, y) => noise(x, y) < 0.5));
  for (const [include, width, height, message] of [
    ['map "a.png"', 50, 32, 'the picture is 50 x 32, which is not whole tiles of 4 x 4'],
    ['map "a.png" tile=8', 40, 32, "a map must fill the screen's 48 x 32 dots, and this is 40 x 32"],
    ['map "a.png" tile=16', 48, 32, 'expected "4" or "8"'],
    ['map "a.png"', 128, 32, 'the map has 256 different runs of 3 tiles side by side, and at most 255 fit'],
    ['map "a.png"', 48, 1024, 'a map may have 255 rows'],
    ['sheet "a.png"', 64, 8, 'a cell may be 48 x 32 at most, and this is 64 x 8; give its width and height'],
    ['sheet "a.png" width=7', 64, 8, 'the picture is 64 x 8, which is not whole cells of 7 x 8'],
    ['sheet "a.png" width=0', 64, 8, 'the width goes from 1 to 48'],
    ['sheet "a.png" width=2, height=2, mirror="yes"', 64, 8, 'a sheet may have 255 frames, and this has 256'],
  ] as const) {
    it(`says ${message}`, () => {
      const { diagnostics } = build(` .include ${include}`, { 'a.png': random(width, height) });
      assert.deepEqual(
        diagnostics.map((each) => each.message.slice(0, message.length)),
        [message],
      );
    });
  }
});
