import { GIFEncoder } from 'gifenc';
import { isSame, joined, viewOf } from '../../core/machine/bytes';
import { indexed } from './palette';
import { around, levelsOf, type Area, type Painter } from './picture';

// A GIF counts time in hundredths of a second. Viewers slow down any frame shorter than two.
const TICKS_PER_SECOND = 100;
const SHORTEST_DELAY = 2;
const LONGEST_DELAY = 0xffff;
const LOOP_FOREVER = 0;
const KEEP_FRAME = 1;
/** Where a frame's left and top edges are in its bytes: after its graphic control extension and a separator. */
const POSITION = 9;

/** Encodes as it goes, and only the part of each frame that has changed. */
export class GifRecorder {
  private readonly encoder = GIFEncoder({ auto: false });
  private readonly chunks: Uint8Array[] = [];
  private shown: Uint8Array | undefined = undefined;
  private pending: { levels: Uint8Array; tick: number } | undefined = undefined;
  private firstSeconds: number | undefined = undefined;
  private lastTick = 0;

  constructor(private readonly painter: Painter) {
    this.encoder.writeHeader();
  }

  /** `seconds` is the time at which the picture appears, on any clock that does not go back. */
  add(shades: Float32Array, seconds: number): void {
    const tick = (this.lastTick = Math.round((seconds - (this.firstSeconds ??= seconds)) * TICKS_PER_SECOND));
    const levels = levelsOf(shades);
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
      levels: new Uint8Array(),
      tick: 0,
    };
    this.write(levels, Math.max(SHORTEST_DELAY, this.lastTick - tick));
    this.encoder.finish();
    this.chunks.push(this.encoder.bytes());
    return joined(this.chunks);
  }

  private write(levels: Uint8Array, ticks: number): void {
    const { painter, encoder } = this;
    for (let left = ticks; left > 0; left -= LONGEST_DELAY) {
      const area = this.shown ? changedArea(painter, this.shown, levels) : painter.whole;
      const { palette, indexes } = painter.paintIndexed?.(levels, area) ?? indexed(painter.paint(levels, area));
      encoder.writeFrame(indexes, area.width, area.height, {
        first: this.shown === undefined,
        palette: palette.map((colour) => [colour >> 16, (colour >> 8) & 0xff, colour & 0xff]),
        colorDepth: Math.log2(palette.length),
        delay: (Math.min(left, LONGEST_DELAY) * 1000) / TICKS_PER_SECOND,
        dispose: KEEP_FRAME,
        repeat: LOOP_FOREVER,
      });
      const bytes = encoder.bytes();
      encoder.reset();
      // gifenc has no option for a frame's position.
      if (this.shown) viewOf(bytes).setUint32(POSITION, area.x | (area.y << 16), true);
      this.chunks.push(bytes);
      this.shown = levels;
    }
  }
}

/** One pixel at least, since a frame cannot be empty. */
function changedArea(painter: Painter, before: Uint8Array, after: Uint8Array): Area {
  let changed: Area | undefined;
  for (let cell = 0; cell < after.length; cell++) {
    const area = before[cell] === after[cell] ? undefined : painter.areaOf(cell);
    if (area) changed = around(changed, area);
  }
  return changed ?? { x: 0, y: 0, width: 1, height: 1 };
}
