import { GifWriter } from 'omggif';
import { isSame, joined } from '../../core/machine/bytes';
import type { Screen } from '../../core/machine/description';
import { enlarged, levelsOf, PALETTE, scaleOf, wholeOf, type Area } from './picture';

// A GIF counts time in hundredths of a second. Viewers slow down any frame shorter than two.
const TICKS_PER_SECOND = 100;
const SHORTEST_DELAY = 2;
const LONGEST_DELAY = 0xffff;
const LOOP_FOREVER = 0;
const KEEP_FRAME = 1;
/** Room for headers, and for pixels that do not compress: a code has 12 bits at most. */
const roomFor = (pixels: number): number => 1024 + pixels * 2;

/** Encodes as it goes, and only the part of each frame that has changed. */
export class GifRecorder {
  private readonly buffer: Uint8Array;
  private readonly writer: GifWriter;
  private readonly chunks: Uint8Array[] = [];
  private shown: Uint8Array | undefined = undefined;
  private pending: { levels: Uint8Array; tick: number } | undefined = undefined;
  private firstSeconds: number | undefined = undefined;
  private lastTick = 0;

  constructor(private readonly screen: Screen) {
    const [width, height] = [screen.width, screen.height].map((dots) => dots * scaleOf(screen));
    const palette = PALETTE.map(([red, green, blue]) => (red << 16) | (green << 8) | blue);
    this.buffer = new Uint8Array(roomFor(width * height));
    this.writer = new GifWriter(this.buffer, width, height, { palette, loop: LOOP_FOREVER });
  }

  /** `seconds` is the time at which the picture appears, on any clock that does not go back. */
  add(shades: Float32Array, seconds: number): void {
    const tick = (this.lastTick = Math.round((seconds - (this.firstSeconds ??= seconds)) * TICKS_PER_SECOND));
    const levels = levelsOf(this.screen, shades);
    const { pending } = this;
    if (pending && isSame(levels, pending.levels)) return;
    if (pending && tick - pending.tick < SHORTEST_DELAY) {
      pending.levels = levels;
      return;
    }
    if (pending) this.write(pending.levels, tick - pending.tick);
    this.pending = { levels, tick };
  }

  finish(): Uint8Array {
    const { levels, tick } = this.pending ?? {
      levels: new Uint8Array(this.screen.width * this.screen.height),
      tick: 0,
    };
    this.write(levels, Math.max(SHORTEST_DELAY, this.lastTick - tick));
    this.writer.end();
    this.drain();
    return joined(this.chunks);
  }

  private write(levels: Uint8Array, ticks: number): void {
    const { screen } = this;
    const scale = scaleOf(screen);
    for (let left = ticks; left > 0; left -= LONGEST_DELAY) {
      const area = this.shown ? changedArea(screen, this.shown, levels) : wholeOf(screen);
      // The package's types ask for an array, but it only indexes.
      const pixels = enlarged(screen, levels, area) as unknown as number[];
      this.writer.addFrame(area.x * scale, area.y * scale, area.width * scale, area.height * scale, pixels, {
        delay: Math.min(left, LONGEST_DELAY),
        disposal: KEEP_FRAME,
      });
      this.shown = levels;
      this.drain();
    }
  }

  private drain(): void {
    this.chunks.push(this.buffer.slice(0, this.writer.getOutputBufferPosition()));
    this.writer.setOutputBufferPosition(0);
  }
}

/** One dot at least, since a frame cannot be empty. */
function changedArea({ width, height }: Screen, before: Uint8Array, after: Uint8Array): Area {
  let [left, top, right, bottom] = [width - 1, height - 1, 0, 0];
  for (let dot = 0; dot < after.length; dot++) {
    if (before[dot] === after[dot]) continue;
    const x = dot % width;
    bottom = Math.floor(dot / width);
    top = Math.min(top, bottom);
    left = Math.min(left, x);
    right = Math.max(right, x);
  }
  return { x: left, y: top, width: Math.max(1, right - left + 1), height: Math.max(1, bottom - top + 1) };
}
