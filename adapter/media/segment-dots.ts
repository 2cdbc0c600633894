// A layout's segments as a screen of dots, for a terminal. The rest of the artwork is left out.
import type { Screen } from '../../core/machine/description';
import { around, LEVELS, type Area, type Painter } from './picture';

/** A pixel is part of a segment if lighting that changes it by this share of the most that it changes any. */
const PART_OF_SEGMENT = 0.5;
/** Less than half, so that thin strokes survive. */
const PART_OF_DOT = 0.35;

interface Shape {
  readonly cell: number;
  readonly pixels: readonly (readonly [x: number, y: number])[];
}

export class SegmentDots {
  private fitted: { screen: Screen; dotsOfShapes: number[][] } | undefined;

  private constructor(
    private readonly original: Screen,
    private readonly shapes: readonly Shape[],
    private readonly bounds: Area,
  ) {}

  /** Undefined if no cell shows. */
  static of(screen: Screen, painter: Painter): SegmentDots | undefined {
    const cells = screen.width * screen.height;
    const shapes: Shape[] = [];
    let bounds: Area | undefined;
    for (let cell = 0; cell < cells; cell++) {
      const area = painter.areaOf(cell);
      if (!area) continue;
      shapes.push(shapeOf(cell, area, painter));
      bounds = around(bounds, area);
    }
    return bounds && new SegmentDots(screen, shapes, bounds);
  }

  /** As large as fits in so many dots. */
  draw(shades: ArrayLike<number>, mostAcross: number, mostDown: number): { screen: Screen; shades: Float32Array } {
    const { bounds } = this;
    const scale = Math.min(1, mostAcross / bounds.width, mostDown / bounds.height);
    const [width, height] = [bounds.width, bounds.height].map((length) => Math.max(1, Math.floor(length * scale)));
    if (this.fitted?.screen.width !== width || this.fitted.screen.height !== height) {
      const screen: Screen = { ...this.original, kind: 'dots', width, height, indicators: [] };
      this.fitted = { screen, dotsOfShapes: this.shapes.map((shape) => this.dotsOf(shape, screen)) };
    }
    const { screen, dotsOfShapes } = this.fitted;
    const dots = new Float32Array(width * height);
    this.shapes.forEach(({ cell }, index) => {
      for (const dot of dotsOfShapes[index]) dots[dot] = Math.max(dots[dot], shades[cell]);
    });
    return { screen, shades: dots };
  }

  /** However small a shape is, it has a dot. */
  private dotsOf({ pixels }: Shape, { width, height }: Screen): number[] {
    const { bounds } = this;
    const [across, down] = [bounds.width / width, bounds.height / height];
    const counts = new Map<number, number>();
    for (const [x, y] of pixels) {
      const dot = Math.floor((y - bounds.y) / down) * width + Math.floor((x - bounds.x) / across);
      counts.set(dot, (counts.get(dot) ?? 0) + 1);
    }
    const pixelsIn = (index: number, step: number): number => Math.ceil((index + 1) * step) - Math.ceil(index * step);
    const shares = Array.from(counts, ([dot, count]) => ({
      dot,
      share: count / (pixelsIn(dot % width, across) * pixelsIn(Math.floor(dot / width), down)),
    }));
    const enough = Math.min(
      PART_OF_DOT,
      shares.reduce((most, { share }) => Math.max(most, share), 0),
    );
    return shares.flatMap(({ dot, share }) => (share >= enough ? dot : []));
  }
}

function shapeOf(cell: number, area: Area, painter: Painter): Shape {
  const levels = new Uint8Array(cell + 1);
  const unlit = painter.paint(levels, area);
  levels[cell] = LEVELS - 1;
  const changes = painter.paint(levels, area).map((colour, at) => distance(colour, unlit[at]));
  const enough = PART_OF_SEGMENT * changes.reduce((most, change) => Math.max(most, change), 0);
  const pixels = [...changes.keys()]
    .filter((at) => changes[at] >= enough)
    .map((at) => [area.x + (at % area.width), area.y + Math.floor(at / area.width)] as const);
  return { cell, pixels };
}

function distance(first: number, second: number): number {
  return [0, 8, 16].reduce((sum, shift) => sum + Math.abs(((first >> shift) & 0xff) - ((second >> shift) & 0xff)), 0);
}
