// fast-png decodes still images. It composes animations wrongly, and cannot undo interlacing below 8 bits a
// sample, so each pass of each frame is handed to it as a still.
import { decode, type DecodedPng } from 'fast-png';
import { zlibSync } from 'fflate';
import { inflate } from '../../machine/inflate';
import { animate, damaged, type Image, type Patch, type Rectangle } from './image';

const SIGNATURE_BYTES = 8;
/** Its length, type and CRC. */
const CHUNK_OVERHEAD = 12;
/** Its place in the header. */
const INTERLACING = 12;
const MAX_CHUNKS = 100_000;
const DISPOSALS = ['keep', 'clear', 'restore'] as const;
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** The pixels of one pass: the first, and the distance to the next. */
type Pass = readonly [left: number, top: number, across: number, down: number];

const ONE_PASS: readonly Pass[] = [[0, 0, 1, 1]];
// prettier-ignore
const ADAM7: readonly Pass[] = [
  [0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2],
];

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

interface Frame extends Rectangle {
  readonly disposal: Patch['disposal'];
  readonly blends: boolean;
  readonly parts: Uint8Array[];
}

export function decodePng(bytes: Uint8Array): Image {
  const chunks = chunksOf(bytes);
  const [{ type, data: header }] = chunks;
  if (type !== 'IHDR') throw damaged();
  const [width, height, pixelBits] = [word(header, 0), word(header, 4), header[8] * CHANNELS[header[9]]];
  const colours = ['PLTE', 'tRNS'].flatMap((wanted) => chunks.find((chunk) => chunk.type === wanted) ?? []);

  const still = (columns: number, rows: number, filtered: Uint8Array): DecodedPng => {
    const resized = header.slice().fill(0, INTERLACING);
    viewOf(resized).setUint32(0, columns);
    viewOf(resized).setUint32(4, rows);
    const content = [
      { type: 'IDAT', data: zlibSync(filtered, { level: 0 }) },
      { type: 'IEND', data: new Uint8Array() },
    ];
    return decode(fileOf(bytes.subarray(0, SIGNATURE_BYTES), [{ type, data: resized }, ...colours, ...content]));
  };

  const draw = (frame: Frame, canvas: Uint8Array): void => {
    // 8 bytes a pixel at most, and a filter byte for each row of each pass.
    let rest = inflate(frame.parts, 'zlib', (frame.width * 8 + 7) * frame.height);
    for (const [left, top, across, down] of header[INTERLACING] === 0 ? ONE_PASS : ADAM7) {
      const [columns, rows] = [Math.ceil((frame.width - left) / across), Math.ceil((frame.height - top) / down)];
      if (columns <= 0 || rows <= 0) continue;
      const length = rows * (1 + Math.ceil((columns * pixelBits) / 8));
      if (!rest || rest.length < length) throw damaged();
      const png = still(columns, rows, rest.subarray(0, length));
      rest = rest.subarray(length);
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < columns; x++) {
          const at = ((frame.y + top + y * down) * width + frame.x + left + x * across) * 4;
          const pixel = pixelOf(png, x, y);
          canvas.set(frame.blends ? over(pixel, canvas.subarray(at, at + 4)) : pixel, at);
        }
      }
    }
  };

  const patches = framesOf(chunks, width, height).map((frame): Patch => ({
    ...frame,
    draw: (canvas) => draw(frame, canvas),
  }));
  return animate(width, height, patches);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function word(bytes: Uint8Array, at: number): number {
  return viewOf(bytes).getUint32(at);
}

function chunksOf(bytes: Uint8Array): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE_BYTES; chunks.at(-1)?.type !== 'IEND';) {
    const end = at + CHUNK_OVERHEAD + word(bytes, at);
    if (end > bytes.length || chunks.length > MAX_CHUNKS) throw damaged();
    chunks.push({ type: String.fromCharCode(...bytes.subarray(at + 4, at + 8)), data: bytes.slice(at + 8, end - 4) });
    at = end;
  }
  return chunks;
}

/** With no CRCs, which the decoder does not check. */
function fileOf(signature: Uint8Array, chunks: readonly Chunk[]): Uint8Array {
  const file = new Uint8Array(chunks.reduce((sum, { data }) => sum + CHUNK_OVERHEAD + data.length, SIGNATURE_BYTES));
  file.set(signature);
  let at = SIGNATURE_BYTES;
  for (const { type, data } of chunks) {
    viewOf(file).setUint32(at, data.length);
    file.set(
      Array.from(type, (letter) => letter.charCodeAt(0)),
      at + 4,
    );
    file.set(data, at + 8);
    at += CHUNK_OVERHEAD + data.length;
  }
  return file;
}

/** In an animation, image data before the first frame control is a poster, and no frame. */
function framesOf(chunks: readonly Chunk[], width: number, height: number): Frame[] {
  const isAnimated = chunks.some(({ type }) => type === 'fcTL');
  const frames: Frame[] = isAnimated ? [] : [{ x: 0, y: 0, width, height, disposal: 'keep', blends: false, parts: [] }];
  for (const { type, data } of chunks) {
    if (type === 'fcTL') {
      const [width, height, x, y] = [4, 8, 12, 16].map((at) => word(data, at));
      frames.push({ x, y, width, height, disposal: DISPOSALS[data[24]] ?? 'keep', blends: data[25] === 1, parts: [] });
    } else if (type === 'IDAT' || type === 'fdAT') {
      frames.at(-1)?.parts.push(data.subarray(type === 'fdAT' ? 4 : 0));
    }
  }
  return frames;
}

function pixelOf({ data, width, depth, channels, palette, transparency }: DecodedPng, x: number, y: number): number[] {
  const largest = 2 ** depth - 1;
  const packed = (): number =>
    (data[y * Math.ceil((width * depth) / 8) + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & largest;
  const at = (y * width + x) * channels;
  const samples = depth < 8 ? [packed()] : Array.from(data.subarray(at, at + channels));
  if (palette && channels === 1) {
    const [red, green, blue, alpha = 0xff] = palette[samples[0]];
    return [red, green, blue, alpha];
  }
  const scaled = samples.map((sample) => Math.round((sample * 0xff) / largest));
  const isKeyed = transparency !== undefined && samples.every((sample, channel) => sample === transparency[channel]);
  const alpha = channels % 2 === 0 ? scaled[channels - 1] : isKeyed ? 0 : 0xff;
  return channels < 3 ? [scaled[0], scaled[0], scaled[0], alpha] : [scaled[0], scaled[1], scaled[2], alpha];
}

function over(top: readonly number[], bottom: Uint8Array): ArrayLike<number> {
  if (top[3] === 0) return bottom;
  const showing = (bottom[3] * (0xff - top[3])) / 0xff;
  const alpha = top[3] + showing;
  const colour = [0, 1, 2].map((channel) => (top[channel] * top[3] + bottom[channel] * showing) / alpha);
  return [...colour, alpha].map(Math.round);
}
