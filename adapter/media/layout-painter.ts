// A layout as the panel shows it. Drawing SVG is slow, so an animation's frames are put together from one drawing with
// no cell lit and one with each cell lit alone.
import { CLEAR, LEVELS, around, type Area, type Painter } from './picture';

/** Red, green, blue and alpha for each pixel. The colours are not multiplied by alpha. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

export interface LayoutSource {
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** The layout with one cell lit, or none. Undefined for a cell that it has no shape for. */
  drawCell(litCell?: number): Drawing | undefined;
  /** A whole frame in one drawing, where that is possible. */
  drawFrame?(levels: Uint8Array): Drawing;
}

/** What lighting a cell changes. */
interface Layer {
  readonly area: Area;
  /** Red, green and blue for each pixel of the area. */
  readonly changes: Int16Array;
}

export class LayoutPainter implements Painter {
  readonly whole: Area;
  private backdrop: Uint8Array | undefined = undefined;
  /** A cell is drawn when it first lights. */
  private readonly layers = new Map<number, Layer | undefined>();

  constructor(private readonly source: LayoutSource) {
    this.whole = { x: 0, y: 0, width: source.width, height: source.height };
  }

  private get unlit(): Uint8Array {
    return (this.backdrop ??= onGlass(this.source.drawCell()?.pixels ?? new Uint8Array()));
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

  paintStill(levels: Uint8Array): Uint8Array | undefined {
    const drawing = this.source.drawFrame?.(levels);
    return drawing && onGlass(drawing.pixels);
  }

  private layerOf(cell: number): Layer | undefined {
    if (!this.layers.has(cell)) {
      const drawing = this.source.drawCell(cell);
      const fits = drawing?.width === this.whole.width && drawing.height === this.whole.height;
      this.layers.set(cell, fits ? this.changesIn(onGlass(drawing.pixels)) : undefined);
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

/** Red, green and blue for each pixel. Where a layout is transparent, the glass shows. */
function onGlass(pixels: Uint8Array): Uint8Array {
  const colours = new Uint8Array((pixels.length / 4) * 3);
  for (let from = 0, to = 0; from < pixels.length; from += 4) {
    const alpha = pixels[from + 3];
    colours[to++] = alpha === 0xff ? pixels[from] : blend(CLEAR[0], pixels[from], alpha);
    colours[to++] = alpha === 0xff ? pixels[from + 1] : blend(CLEAR[1], pixels[from + 1], alpha);
    colours[to++] = alpha === 0xff ? pixels[from + 2] : blend(CLEAR[2], pixels[from + 2], alpha);
  }
  return colours;
}

function blend(under: number, over: number, alpha: number): number {
  return Math.round(under + ((over - under) * alpha) / 0xff);
}
