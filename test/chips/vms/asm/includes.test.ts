import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { GifWriter } from 'omggif';
import { InputError } from '../../../../core/machine/errors';
import { decodeImage } from '../../../../core/asm/images/decode';
import { fuzz } from '../../../support/fuzz';
import { bytesOf, complaintOf, hexOf, imageOf } from './support';

const [BLACK, WHITE, CLEAR] = [
  [0, 0, 0, 255],
  [255, 255, 255, 255],
  [255, 255, 255, 0],
];

function png(width: number, height: number, pixel: (index: number) => number[]) {
  const data = Uint8Array.from(Array.from({ length: width * height }, (_, index) => pixel(index)).flat());
  return encode({ width, height, data });
}

const words = (...values: number[]) => values.flatMap((value) => [value >>> 24, value >> 16, value >> 8, value]);
const rows = (...bytes: number[]) => [...deflateSync(Buffer.from(bytes))];

/** For what the encoder does not write. The CRCs are left as zeros. */
function rawPng(width: number, height: number, depth: number, colour: number, ...chunks: [string, number[]][]) {
  const all: typeof chunks = [['IHDR', [...words(width, height), depth, colour, 0, 0, 0]], ...chunks, ['IEND', []]];
  const body = all.flatMap(([type, data]) => [...words(data.length), ...Buffer.from(type), ...data, 0, 0, 0, 0]);
  return Uint8Array.from([...Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...body]);
}

type GifFrame = [x: number, width: number, pixels: number[], disposal?: number];

/** Colours 0 to 3 are black, white, red and transparent. */
function gif(width: number, height: number, ...frames: GifFrame[]) {
  const buffer = new Uint8Array(0x10000);
  const writer = new GifWriter(buffer, width, height, { palette: [0, 0xffffff, 0xff0000, 0x00ff00] });
  for (const [x, w, pixels, disposal] of frames) writer.addFrame(x, 0, w, height, pixels, { transparent: 3, disposal });
  return buffer.slice(0, writer.end());
}

/** 9 x 2, as ImageMagick saves them: `#.#.....#` over `.#######.`. */
const SAVED = {
  'a 1-bit BMP':
    'Qk1uAAAAAAAAADYAAAAoAAAACQAAAAIAAAABABgAAAAAADgAAAAAAAAAAAAAAAAAAAAAAAAA////AAAAAAAAAAAAAAAAAAAAAAAAAAAA////AAAAAP///wAAAP///////////////////wAAAAA=',
  'an OS/2 BMP':
    'Qk1SAAAAAAAAABoAAAAMAAAACQACAAEAGAD///8AAAAAAAAAAAAAAAAAAAAAAAAAAAD///8AAAAA////AAAA////////////////////AAAAAA==',
  'a run-length BMP':
    'Qk1OBAAAAAAAADYEAAAoAAAACQAAAAIAAAABAAgAAQAAABgAAAAAAAAAAAAAAAABAAAAAQAAgAAAAP///wAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEBBwABAQMAAAABAAEBAQAFAQQAAAAAAQ==',
  'a 24-bit BMP':
    'Qk1uAAAAAAAAADYAAAAoAAAACQAAAAIAAAABABgAAAAAADgAAAAAAAAAAAAAAAAAAAAAAAAA////AAAAAAAAAAAAAAAAAAAAAAAAAAAA////AAAAAP///wAAAP///////////////////wAAAAA=',
  'a 16-bit BMP':
    'Qk2yAAAAAAAAAIoAAAB8AAAACQAAAAIAAAABABAAAwAAACgAAAAAAAAAAAAAAAAAAAAAAAAAAPgAAOAHAAAfAAAAAAAAAEJHUnMAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAAA//8AAAAAAAAAAAAAAAAAAP//AAAAAP//AAD/////////////AAAAAA==',
  'a BMP with alpha':
    'Qk3SAAAAAAAAAIoAAAB8AAAACQAAAAIAAAABACAAAwAAAEgAAAAAAAAAAAAAAAAAAAAAAAAAAAD/AAD/AAD/AAAAAAAA/0JHUnMAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAAP8AAAD/AAAA/wAAAP8AAAD/AAAA/wAAAP8AAAAAAAAA/wAAAAAAAAD/AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAD/',
  'an interlaced 1-bit PNG':
    'iVBORw0KGgoAAAANSUhEUgAAAAkAAAACAQAAAAHVKvvoAAAAE0lEQVQI12NgYGhgcGD4wNDQAAAKywKxrBGNHgAAAABJRU5ErkJggg==',
};

const sprite = (image: Uint8Array, options = '') => bytesOf(` .include sprite "i" ${options}`, { files: { i: image } });

describe('an include that is missing', () => {
  it('hides the errors that it causes, even those above it', () => {
    const source = [' call draw', ' wait 3', ' .byte 8/SIZE', ' .include "lib.i"', ' .include "gone.i"'];
    assert.match(complaintOf(source, { files: { 'lib.i': ' inc score' } }), /^5:12: error: cannot find 'gone.i'/);
  });
});

describe('including other kinds of file', () => {
  it('takes bytes as they are', () => {
    assert.equal(bytesOf(' .include bytes "d.bin"', { files: { 'd.bin': Uint8Array.of(0, 0x1a, 0xff) } }), '00 1A FF');
    assert.match(complaintOf(' .include byte "d"'), /'byte' is not a kind of include; use one of asm, cpp, bytes/);
  });

  it('leaves transparent dots light, whatever their colour', () => {
    const art = png(3, 1, (index) => (index === 1 ? BLACK : [0, 0, 0, 0]));
    assert.equal(sprite(art), '03 01 40');
    assert.equal(sprite(art, 'type="masked"'), '03 01 BF 40');
  });

  it('warns of white art on a transparent ground, which leaves nothing to see', () => {
    const files = { i: png(2, 1, (index) => (index === 1 ? WHITE : [0, 0, 0, 0])) };
    assert.match(complaintOf(' .include sprite "i"', { files }), /warning: .*light or transparent/);
  });

  for (const [kind, base64] of Object.entries(SAVED)) {
    it(`reads ${kind}`, () => assert.equal(sprite(Buffer.from(base64, 'base64')), '09 02 A0 80 7F 00'));
  }

  it('takes constants from C', () => {
    const header = [
      '#ifndef H',
      '#define H',
      '/* a',
      '#define A 9 */ #define A 0x10 // b',
      '# define B (A /**/ + 1)',
      '#endif',
    ];
    assert.equal(bytesOf([' .include cpp "c.h"', ' .byte A,B'], { files: { 'c.h': header.join('\n') } }), '10 11');
    assert.match(complaintOf(' .include cpp "c.h"', { files: { 'c.h': '#define A  1+Z' } }), /^1:14: error: 'Z'/);
    assert.match(complaintOf(' .include cpp "c.h"', { files: { 'c.h': '#if X' } }), /warning: this line is ignored/);
  });

  describe('sprites', () => {
    it('packs size, mask and picture', () => {
      const image = png(3, 1, (index) => [BLACK, WHITE, CLEAR][index]);
      assert.equal(sprite(image, 'type="masked"'), '03 01 3F 80');
      assert.equal(sprite(image, 'header="no", type="simple"'), '80');
      assert.equal(sprite(png(9, 1, (index) => [127 + (index & 1), 127 + (index & 1), 127, 255])), '09 01 AA 80');
    });

    it('may be taller than 255 only without the size bytes', () => {
      const files = { i: png(8, 256, () => BLACK) };
      assert.equal(imageOf(' .include sprite "i" header="no"', { files }).length, 256);
      assert.match(complaintOf(' .include sprite "i"', { files }), /at most 255, and this is 8 x 256/);
    });

    it('reads grey, indexed and 16-bit PNGs', () => {
      assert.equal(sprite(rawPng(3, 2, 1, 0, ['IDAT', rows(0, 0b01000000, 0, 0b10100000)])), '03 02 A0 40');
      const palette: [string, number[]][] = [
        ['PLTE', [255, 255, 255, 0, 0, 0]],
        ['tRNS', [0]],
      ];
      assert.equal(sprite(rawPng(2, 1, 4, 3, ...palette, ['IDAT', rows(0, 0x01)]), 'type="masked"'), '02 01 BF 40');
      assert.equal(sprite(rawPng(2, 1, 16, 0, ['IDAT', rows(0, 0xff, 0, 0, 0xff)])), '02 01 40');
    });

    it('keeps the colour of a pixel that tRNS makes transparent, however small the image', () => {
      const image = rawPng(2, 1, 8, 2, ['tRNS', [0, 255, 0, 0, 0, 255]], ['IDAT', rows(0, 255, 0, 255, 1, 2, 3)]);
      assert.deepEqual([...decodeImage(image).frames[0]], [255, 0, 255, 0, 1, 2, 3, 255]);
    });

    it('composes the frames of a GIF', () => {
      const image = gif(3, 1, [0, 3, [0, 1, 1]], [1, 2, [3, 0], 3], [1, 1, [0], 2], [2, 1, [1]]);
      assert.equal(sprite(image, 'header="no", type="masked"'), '1F 80 1F A0 1F C0 5F 80');
    });

    it('composes the frames of a PNG, without its poster', () => {
      const control = (x: number, width: number, blend: number): [string, number[]] => [
        'fcTL',
        [...words(0, width, 1, x, 0, 0), 0, blend],
      ];
      const frame = (...pixels: number[][]): [string, number[]] => [
        'fdAT',
        [...words(0), ...rows(0, ...pixels.flat())],
      ];
      const poster: [string, number[]] = ['IDAT', rows(0, ...WHITE, ...WHITE, ...WHITE)];
      const frames = [control(0, 3, 0), frame(BLACK, BLACK, WHITE), control(1, 2, 1), frame(CLEAR, BLACK)];
      assert.equal(
        sprite(rawPng(3, 1, 8, 6, poster, ...frames, control(0, 1, 0), frame(CLEAR)), 'header="no"'),
        'C0 E0 60',
      );
    });

    it('names a wrong option', () => {
      assert.match(complaintOf(' .include sprite "i" heder="no"'), /did you mean 'header'/);
      assert.match(complaintOf(' .include sprite "i" type="x"'), /expected "masked" or "simple"/);
    });
  });

  describe('icons', () => {
    const icon = gif(
      32,
      32,
      [0, 32, Array.from({ length: 1024 }, (_, index) => [2, 3, 1][index] ?? 1)],
      [0, 1, Array(32).fill(0)],
    );
    const colourful = (count: number) => (index: number) =>
      [0, 4, 8].map((bit) => (((index % count) >> bit) & 15) * 17).concat(255);

    it('fills the header from 40h, with colours in order of appearance', () => {
      const image = imageOf(' .include icon "i.gif" speed=16', { files: { 'i.gif': icon } });
      assert.equal(image.length, 64 + 2 * 512);
      assert.equal(hexOf(image.subarray(0, 7)), '02 00 10 00 00 00 00');
      assert.equal(hexOf(image.subarray(32, 42)), '00 FF 00 00 FF FF 00 F0 00 00');
      assert.equal(hexOf([image[64], image[65], image[64 + 512]]), '01 22 31');
    });

    for (const [colours, type, length] of [
      [16, 3, 32 + 2016],
      [17, 2, 512 + 4032],
      [257, 1, 8064],
    ]) {
      it(`gives an eyecatch of ${colours} colours type ${type}`, () => {
        const image = imageOf(' .include icon "i" eyecatch="e"', {
          files: { i: icon, e: png(72, 56, colourful(colours)) },
        });
        assert.deepEqual([image[2], image[4], image.length], [10, type, 64 + 1024 + length]);
        assert.equal(hexOf(image.subarray(64 + 1024, 64 + 1028)), '00 F0 00 F1');
      });
    }

    it('says what is wrong with an image', () => {
      const fault = (i: Uint8Array | string) => complaintOf(' .include icon "i"', { files: { i } });
      assert.match(fault(png(32, 32, colourful(17))), /at most 16 colours, and this has 17/);
      assert.match(fault(png(16, 32, () => BLACK)), /must be 32 x 32, and this is 16 x 32/);
      assert.match(fault('JFIF'), /must be a PNG, a GIF or a BMP/);
      assert.match(fault(icon.subarray(0, 60)), /damaged or cut short/);
      assert.match(fault(rawPng(1e9, 1e9, 8, 6)), /1000000000 x 1000000000, which is more than a program has room/);
      assert.match(fault(rawPng(32, 32, 8, 0, ['IDAT', rows(0, 1, 2)])), /damaged or cut short/);
      assert.match(fault(rawPng(1, 1, 8, 0, ['IDAT', [...deflateSync(Buffer.alloc(1e6))]])), /damaged/);
    });
  });

  it('decodes or refuses any damaged image, in silence', () => {
    const pixels = Array.from({ length: 64 }, (_, index) => (index * index) % 4);
    const originals = [gif(8, 8, [0, 8, pixels], [0, 8, pixels]), png(8, 8, (index) => [index, 0, 0, 255])];
    originals.push(...Object.values(SAVED).map((base64) => new Uint8Array(Buffer.from(base64, 'base64'))));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.property(fc.constantFrom(...originals), edits, (original, changes) => {
      const bytes = original.slice();
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const { log } = console;
      const logged: unknown[] = [];
      console.log = (message) => logged.push(message);
      try {
        const { width, height, frames } = decodeImage(bytes);
        assert.equal(frames[0].length, width * height * 4);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      } finally {
        console.log = log;
      }
      assert.deepEqual(logged, []);
    });
    fc.assert(property, fuzz(1500));
  });
});
