// pngjs decodes still images. It knows nothing of animations, so each frame is handed to it as a file of its own.
import { Buffer } from 'buffer';
import { zlibSync } from 'fflate';
import { PNG } from 'pngjs';
import { joined, latin1, viewOf } from '../../machine/bytes';
import { inflate } from '../../machine/inflate';
import { animate, damaged, type Image, type Patch, type Rectangle } from './image';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
/** A chunk's length, type and CRC. */
const CHUNK_OVERHEAD = 12;
const MAX_CHUNKS = 100_000;
const DISPOSALS = ['keep', 'clear', 'restore'] as const;
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

interface Frame extends Rectangle {
  readonly disposal: Patch['disposal'];
  readonly blends: boolean;
  readonly parts: Uint8Array[];
}

export function isPng(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

export function decodePng(bytes: Uint8Array): Image {
  const chunks = chunksOf(bytes);
  const [{ type, data: header }] = chunks;
  if (type !== 'IHDR') throw damaged();
  const [width, height] = [word(header, 0), word(header, 4)];

  const decode = (frame: Frame, wanted: readonly string[]): Uint8Array => {
    const resized = header.slice();
    viewOf(resized).setUint32(0, frame.width);
    viewOf(resized).setUint32(4, frame.height);
    const file = fileOf([
      { type, data: resized },
      ...wanted.flatMap((each) => chunks.find((chunk) => chunk.type === each) ?? []),
      { type: 'IDAT', data: checkedData(frame, header) },
      { type: 'IEND', data: new Uint8Array() },
    ]);
    return PNG.sync.read(file, { checkCRC: false }).data;
  };

  const draw = (frame: Frame, canvas: Uint8Array): void => {
    const pixels = decode(frame, ['PLTE', 'tRNS']);
    // pngjs turns the colour that tRNS makes transparent into black, but an icon's palette holds that colour.
    const colours = chunks.some((chunk) => chunk.type === 'tRNS') ? decode(frame, ['PLTE']) : pixels;
    for (let index = 0; index < frame.width * frame.height; index++) {
      const at = ((frame.y + Math.floor(index / frame.width)) * width + frame.x + (index % frame.width)) * 4;
      const pixel = [...colours.subarray(4 * index, 4 * index + 3), pixels[4 * index + 3]];
      canvas.set(frame.blends ? over(pixel, canvas.subarray(at, at + 4)) : pixel, at);
    }
  };

  const patches = framesOf(chunks, width, height).map((frame): Patch => ({
    ...frame,
    draw: (canvas) => draw(frame, canvas),
  }));
  return animate(width, height, patches);
}

/** pngjs sets no limit on what an interlaced image inflates to, and misses that any other is cut short. */
function checkedData({ parts, width, height }: Frame, header: Uint8Array): Uint8Array {
  const [depth, colourType, , , isInterlaced] = header.subarray(8);
  const least = isInterlaced ? 0 : height * (1 + Math.ceil((width * depth * CHANNELS[colourType]) / 8));
  // 8 bytes a pixel at most, and a filter byte for each row of each of the 7 passes.
  const data = inflate(parts, 'zlib', (width * 8 + 7) * height);
  if (!data || data.length < least) throw damaged();
  return zlibSync(data.subarray(0, least || data.length), { level: 0 });
}

function word(bytes: Uint8Array, at: number): number {
  return viewOf(bytes).getUint32(at);
}

function chunksOf(bytes: Uint8Array): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== 'IEND';) {
    const end = at + CHUNK_OVERHEAD + word(bytes, at);
    if (end > bytes.length || chunks.length > MAX_CHUNKS) throw damaged();
    chunks.push({ type: String.fromCharCode(...bytes.subarray(at + 4, at + 8)), data: bytes.slice(at + 8, end - 4) });
    at = end;
  }
  return chunks;
}

/** The CRCs are left as zeros. */
function fileOf(chunks: readonly Chunk[]): Buffer {
  const parts = chunks.flatMap(({ type, data }) => {
    const head = Buffer.from(`....${type}`, 'latin1');
    head.writeUInt32BE(data.length, 0);
    return [head, data, new Uint8Array(4)];
  });
  return Buffer.from(joined([Buffer.from(SIGNATURE, 'latin1'), ...parts]));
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

function over(top: readonly number[], bottom: Uint8Array): ArrayLike<number> {
  if (top[3] === 0) return bottom;
  const showing = (bottom[3] * (0xff - top[3])) / 0xff;
  const alpha = top[3] + showing;
  const colour = [0, 1, 2].map((channel) => (top[channel] * top[3] + bottom[channel] * showing) / alpha);
  return [...colour, alpha].map(Math.round);
}
