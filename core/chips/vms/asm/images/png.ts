// fast-png decodes still images. It composes animations wrongly, so each frame is handed to it as a still.
import { decode, type DecodedPng } from 'fast-png';
import { Unzlib } from 'fflate';
import { InputError } from '../../../../machine/errors';
import { animate, damaged, type Image, type Patch, type Rectangle } from './image';

const SIGNATURE_BYTES = 8;
/** Its length, type and CRC. */
const CHUNK_OVERHEAD = 12;
const MAX_CHUNKS = 100_000;
const DISPOSALS = ['keep', 'clear', 'restore'] as const;

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

interface Frame extends Rectangle {
  readonly disposal: Patch['disposal'];
  readonly blends: boolean;
  readonly chunks: Chunk[];
}

export function decodePng(bytes: Uint8Array): Image {
  const chunks = chunksOf(bytes);
  const [{ type, data: header }] = chunks;
  if (type !== 'IHDR') throw damaged();
  const [width, height, depth, isInterlaced] = [word(header, 0), word(header, 4), header[8], header[12] !== 0];
  if (isInterlaced && depth < 8) {
    throw new InputError('an interlaced PNG needs 8 bits a sample; save the image without interlacing');
  }
  const colours = ['PLTE', 'tRNS'].flatMap((wanted) => chunks.find((chunk) => chunk.type === wanted) ?? []);
  const patches = framesOf(chunks, width, height).map((frame): Patch => {
    const draw = (canvas: Uint8Array): void => {
      checkInflatedSize(frame);
      const resized = header.slice();
      viewOf(resized).setUint32(0, frame.width);
      viewOf(resized).setUint32(4, frame.height);
      const still = [{ type, data: resized }, ...colours, ...frame.chunks, { type: 'IEND', data: new Uint8Array() }];
      const png = decode(fileOf(bytes.subarray(0, SIGNATURE_BYTES), still));
      for (let y = 0; y < frame.height; y++) {
        for (let x = 0; x < frame.width; x++) {
          const at = ((frame.y + y) * width + frame.x + x) * 4;
          const pixel = pixelOf(png, x, y);
          canvas.set(frame.blends ? over(pixel, canvas.subarray(at, at + 4)) : pixel, at);
        }
      }
    };
    return { ...frame, draw };
  });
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
  const frames: Frame[] = isAnimated
    ? []
    : [{ x: 0, y: 0, width, height, disposal: 'keep', blends: false, chunks: [] }];
  for (const { type, data } of chunks) {
    if (type === 'fcTL') {
      const [width, height, x, y] = [4, 8, 12, 16].map((at) => word(data, at));
      frames.push({ x, y, width, height, disposal: DISPOSALS[data[24]] ?? 'keep', blends: data[25] === 1, chunks: [] });
    } else if (type === 'IDAT' || type === 'fdAT') {
      frames.at(-1)?.chunks.push({ type: 'IDAT', data: data.subarray(type === 'fdAT' ? 4 : 0) });
    }
  }
  return frames;
}

/** The decoder would inflate all that there is, and a megabyte can hold a gigabyte. */
function checkInflatedSize({ width, height, chunks }: Frame): void {
  const SLICE = 4096;
  // 8 bytes a pixel at most, and a filter byte for each row of each pass.
  let room = (width * 8 + 7) * height;
  const inflater = new Unzlib((inflated) => {
    room -= inflated.length;
    if (room < 0) throw damaged();
  });
  for (const { data } of chunks) {
    for (let at = 0; at < data.length; at += SLICE) inflater.push(data.subarray(at, at + SLICE));
  }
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
