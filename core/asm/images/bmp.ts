// Windows bitmaps. No package reads every kind that paint programs save: bmp-ts, the most complete, lacks OS/2 headers
// and 2-bit pixels, and makes the white of a 16-bit file grey.
import { viewOf } from '../../machine/bytes';
import { InputError } from '../../machine/errors';
import { animate, damaged, type Image } from './image';

const INFO = 14;
/** The size of OS/2's header, which has 16-bit sizes and 3 bytes to a colour. */
const CORE_HEADER_BYTES = 12;
const MASKS = 54;
const [PLAIN, RLE8, RLE4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [0, 1, 2, 3, 6];
/** By compression, the bits that a pixel may have. */
const DEPTHS = new Map([
  [PLAIN, [1, 2, 4, 8, 16, 24, 32]],
  [RLE8, [8]],
  [RLE4, [4]],
  [BIT_FIELDS, [16, 32]],
  [ALPHA_BIT_FIELDS, [16, 32]],
]);
const [END_OF_ROW, END_OF_IMAGE, MOVE] = [0, 1, 2];

export function isBmp(bytes: Uint8Array): boolean {
  return bytes[0] === 0x42 && bytes[1] === 0x4d;
}

export function decodeBmp(bytes: Uint8Array): Image {
  const view = viewOf(bytes);
  const word = (at: number): number => view.getInt32(at, true);
  const [start, headerBytes] = [word(10), word(INFO)];
  const isCore = headerBytes === CORE_HEADER_BYTES;
  const [width, signedHeight, depth, compression] = isCore
    ? [view.getUint16(18, true), view.getUint16(20, true), view.getUint16(24, true), PLAIN]
    : [word(18), word(22), view.getUint16(28, true), word(30)];
  if (!DEPTHS.get(compression)?.includes(depth)) {
    throw new InputError('this kind of BMP is not supported; save it without compression, or as a PNG');
  }
  const height = Math.abs(signedHeight);

  const colourOf = (): ((value: number) => number[]) => {
    if (depth <= 8) {
      return (index) => [
        ...[2, 1, 0].map((at) => view.getUint8(INFO + headerBytes + index * (isCore ? 3 : 4) + at)),
        0xff,
      ];
    }
    const usual = depth === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
    const masks = compression === PLAIN ? usual : [0, 4, 8].map((at) => word(MASKS + at));
    const hasAlpha =
      compression === ALPHA_BIT_FIELDS || (compression === BIT_FIELDS && INFO + headerBytes > MASKS + 12);
    const all = [...masks, hasAlpha ? word(MASKS + 12) : 0];
    return (value) =>
      all.map((mask) => (mask === 0 ? 0xff : Math.round((((value & mask) >>> 0) * 0xff) / (mask >>> 0))));
  };

  const draw = (canvas: Uint8Array): void => {
    const isPacked = compression === RLE8 || compression === RLE4;
    const values = (isPacked ? runLengthValues : plainValues)(viewOf(bytes.subarray(start)), width, height, depth);
    const colour = colourOf();
    values.forEach((value, index) => {
      // Rows go upwards, unless the height is negative.
      const row = Math.floor(index / width);
      canvas.set(colour(value), ((signedHeight < 0 ? row : height - 1 - row) * width + (index % width)) * 4);
    });
  };
  return animate(width, height, [{ x: 0, y: 0, width, height, disposal: 'keep', draw }]);
}

/** The value of pixel `x` of the row that starts at `at`. */
function valueAt(data: DataView, at: number, x: number, depth: number): number {
  const first = at + ((x * depth) >> 3);
  if (depth < 8) return (data.getUint8(first) >> (8 - depth - ((x * depth) & 7))) & ((1 << depth) - 1);
  let value = 0;
  for (let byte = 0; byte < depth / 8; byte++) value |= data.getUint8(first + byte) << (byte * 8);
  return value;
}

function plainValues(data: DataView, width: number, height: number, depth: number): Int32Array {
  const rowBytes = Math.ceil((width * depth) / 32) * 4;
  return Int32Array.from({ length: width * height }, (_, index) =>
    valueAt(data, Math.floor(index / width) * rowBytes, index % width, depth),
  );
}

/** Each code is a count and a value, or a zero and then an order or the count of the values that follow. */
function runLengthValues(data: DataView, width: number, height: number, depth: number): Int32Array {
  const values = new Int32Array(width * height);
  for (let [at, x, y] = [0, 0, 0]; y < height;) {
    const [count, order] = [data.getUint8(at), data.getUint8(at + 1)];
    at += 2;
    if (count === 0 && order === END_OF_IMAGE) break;
    if (count === 0 && order === END_OF_ROW) {
      [x, y] = [0, y + 1];
    } else if (count === 0 && order === MOVE) {
      [x, y, at] = [x + data.getUint8(at), y + data.getUint8(at + 1), at + 2];
    } else {
      // A row may be padded to 4 bytes' worth of pixels, but no further.
      if (x >= width + 8) throw damaged();
      for (let index = 0; index < (count || order); index++, x++) {
        const value = count > 0 ? valueAt(data, at - 1, index % (8 / depth), depth) : valueAt(data, at, index, depth);
        if (x < width) values[y * width + x] = value;
      }
      if (count === 0) at += Math.ceil((order * depth) / 16) * 2;
    }
  }
  return values;
}
