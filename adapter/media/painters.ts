// Chooses how a machine's frames are drawn. A layout is drawn by resvg, or by the client where there is none: resvg would
// add half to the extension's size, and has no fonts in a browser.
import { fromBase64 } from '../../core/machine/bytes';
import { decodeImage } from '../../core/asm/images/decode';
import type { MachineDescription } from '../../core/machine/description';
import { InputError } from '../../core/machine/errors';
import {
  cellNamed,
  elementsOf,
  PART,
  withAttributes,
  type Attributes,
  type LayoutElement,
} from '../../core/machine/layout-elements';
import type { Rasterise, System } from '../host/system';
import { LAYOUT_PICTURE } from '../messages';
import { DotPainter } from './dot-painter';
import { LayoutPainter, type Drawing, type LayoutSource } from './layout-painter';
import { LEVELS, type Painter } from './picture';

/** The drawings that a client sent in `pocket/drawn`, not yet validated. */
export type Drawings = Readonly<Record<string, unknown>>;

interface Look {
  /** The longer side, in pixels. */
  readonly side: number;
  /** The style that is added to the whole drawing. */
  readonly root: string;
  /** The style that is added to a cell's shapes, for a shade from 0 to 1. */
  cell(shade: number): string;
}

const { side, litOpacity, unlitOpacity } = LAYOUT_PICTURE;
const WITH_ARTWORK: Look = {
  side,
  root: '',
  cell: (shade) => `opacity:${unlitOpacity + shade * (litOpacity - unlitOpacity)}`,
};
const SEGMENTS_ONLY: Look = {
  side: 400,
  root: 'visibility:hidden',
  cell: (shade) => (shade > 0 ? 'visibility:visible;opacity:1' : 'display:none'),
};

/** A layout that cannot be drawn gives the grid, and a warning. */
export async function painterFor(
  description: MachineDescription,
  system: System,
  warn: (text: string) => void,
  drawings?: Drawings,
): Promise<Painter> {
  const { screen, face } = description;
  if (face.artwork === undefined) return new DotPainter(screen, face);
  try {
    const rasterise = drawings ? undefined : await system.rasteriser?.();
    const source = drawings ? decoding(drawings) : rasterise && rasterising(description, face.artwork, rasterise);
    if (source) return new LayoutPainter(source);
    warn('the picture shows the grid of cells; the layout is drawn by the LCD panel, if in sight, or the npm package');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the picture shows the grid of cells, as the layout cannot be drawn: ${error.message}`);
  }
  return new DotPainter(screen, face);
}

/** Paints only the segments, which is several times as quick. Undefined if there is no layout, or no way to draw it. */
export async function segmentPainterFor(description: MachineDescription, system: System): Promise<Painter | undefined> {
  const { artwork } = description.face;
  const rasterise = artwork === undefined ? undefined : await system.rasteriser?.();
  if (artwork === undefined || !rasterise) return undefined;
  return new LayoutPainter(rasterising(description, artwork, rasterise, SEGMENTS_ONLY));
}

function decoding(drawings: Drawings): LayoutSource | undefined {
  const drawCell = (litCell?: number): Drawing | undefined => {
    const text = drawings[litCell ?? 'unlit'];
    const bytes = typeof text === 'string' ? fromBase64(text) : undefined;
    const image = bytes && decodeImage(bytes);
    return image && { width: image.width, height: image.height, pixels: image.frames[0] };
  };
  const unlit = drawCell();
  return unlit && { width: unlit.width, height: unlit.height, drawCell };
}

/** Throws an `InputError` if the layout cannot be drawn. */
function rasterising(
  { screen, face }: MachineDescription,
  artwork: string,
  rasterise: Rasterise,
  look = WITH_ARTWORK,
): LayoutSource {
  const [root, ...elements] = elementsOf(artwork, '');
  const [width, height] = [face.width, face.height].map((length) =>
    Math.max(1, Math.round((length * look.side) / Math.max(face.width, face.height))),
  );
  const shapes = elements.flatMap((element) => {
    const [segment, common] = cellNamed(element.attributes[PART] ?? element.attributes.id) ?? [Infinity, 0];
    return segment < screen.width && common < screen.height ? [{ element, cell: common * screen.width + segment }] : [];
  });
  const viewBox = root.attributes.viewBox ?? viewBoxOf(root.attributes, face.width, face.height);
  const draw = (shadeOf: (cell: number) => number, size = { width: `${width}`, height: `${height}` }): Drawing => {
    const styled = shapes.map(({ element, cell }) => restyled(element, look.cell(shadeOf(cell))));
    return rasterise(withAttributes(artwork, [restyled(root, look.root, { viewBox, ...size }), ...styled]));
  };
  // One pixel is enough to find any error now.
  draw(() => 0, { width: '1', height: '1' });
  return {
    width,
    height,
    drawCell: (lit) =>
      lit === undefined || shapes.some(({ cell }) => cell === lit) ? draw((cell) => Number(cell === lit)) : undefined,
    drawFrame: (levels) => draw((cell) => (levels[cell] ?? 0) / (LEVELS - 1)),
  };
}

function restyled(element: LayoutElement, style: string, others: Attributes = {}): [LayoutElement, Attributes] {
  const own = element.attributes.style?.replace(/[;\s]*$/, ';').replace(/^;/, '') ?? '';
  return [element, { ...others, style: own + style }];
}

/** A drawing with no `viewBox` is in pixels, whatever unit its size has. */
function viewBoxOf({ width = '' }: Attributes, across: number, down: number): string {
  const perUnit: Partial<Record<string, number>> = { in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, pc: 16 };
  const scale = perUnit[width.trim().slice(-2)] ?? 1;
  return `0 0 ${across * scale} ${down * scale}`;
}
