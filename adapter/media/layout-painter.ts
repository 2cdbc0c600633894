// A layout as the panel shows it, put together from a drawing with no cell lit and one with each cell lit alone.
import { CLEAR, LEVELS, around, type Area, type Painter } from './picture';

/** Red, green, blue and alpha for each pixel. The colours are not multiplied by alpha. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

/** Draws the layout with one cell lit, or none. Undefined for a cell that it has no shape for. */
export type DrawLayout = (litCell?: number) => Drawing | undefined;

/** What lighting a cell changes. */
interface Layer {
  readonly area: Area;
  /** Red, green and blue for each pixel of the area. */
  readonly changes: Int16Array;
}

export class LayoutPainter implements Painter {
  readonly whole: Area;
  private readonly unlit: Uint8Array;
  /** A cell is drawn when it first lights. */
  private readonly layers = new Map<number, Layer | undefined>();

  constructor(
    backdrop: Drawing,
    private readonly draw: DrawLayout,
  ) {
    this.whole = { x: 0, y: 0, width: backdrop.width, height: backdrop.height };
    this.unlit = onGlass(backdrop);
  }

  areaOf(cell: number): Area | undefined {
    return this.layerOf(cell)?.area;
  }

  paint(levels: Uint8Array, area: Area): Int32Array {
    const stride = 3 * this.whole.width;
    const sums = new Int16Array(this.unlit);
    levels.forEach((level, cell) => {
      const layer = level > 0 ? this.layerOf(cell) : undefined;
      if (!layer) return;
      const { x, y, width, height } = layer.area;
      for (let row = y, from = 0; row < y + height; row++) {
        for (let at = row * stride + 3 * x, end = at + 3 * width; at < end; at++) {
          sums[at] += Math.round((layer.changes[from++] * level) / (LEVELS - 1));
        }
      }
    });
    const byteAt = (at: number): number => Math.max(0, Math.min(0xff, sums[at]));
    return new Int32Array(area.width * area.height).map((_, pixel) => {
      const at = (area.y + Math.floor(pixel / area.width)) * stride + 3 * (area.x + (pixel % area.width));
      return (byteAt(at) << 16) | (byteAt(at + 1) << 8) | byteAt(at + 2);
    });
  }

  private layerOf(cell: number): Layer | undefined {
    if (!this.layers.has(cell)) {
      const drawing = this.draw(cell);
      const fits = drawing?.width === this.whole.width && drawing.height === this.whole.height;
      this.layers.set(cell, fits ? this.changesIn(onGlass(drawing)) : undefined);
    }
    return this.layers.get(cell);
  }

  private changesIn(lit: Uint8Array): Layer | undefined {
    const { unlit } = this;
    const { width } = this.whole;
    let changed: Area | undefined;
    for (let at = 0; at < lit.length; at++) {
      if (lit[at] === unlit[at]) continue;
      const pixel = Math.floor(at / 3);
      changed = around(changed, { x: pixel % width, y: Math.floor(pixel / width), width: 1, height: 1 });
    }
    if (!changed) return undefined;
    const area = changed;
    const stride = 3 * area.width;
    const changes = new Int16Array(stride * area.height).map((_, index) => {
      const at = 3 * ((area.y + Math.floor(index / stride)) * width + area.x) + (index % stride);
      return lit[at] - unlit[at];
    });
    return { area, changes };
  }
}

/** Without alpha: where a layout is clear, the glass shows. */
function onGlass({ pixels }: Drawing): Uint8Array {
  const colours = new Uint8Array((pixels.length / 4) * 3);
  for (let from = 0, to = 0; from < pixels.length; from += 4) {
    const alpha = pixels[from + 3] / 0xff;
    for (let part = 0; part < 3; part++)
      colours[to++] = Math.round(CLEAR[part] + (pixels[from + part] - CLEAR[part]) * alpha);
  }
  return colours;
}
