// Which way a machine's frames are drawn.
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
import { fromBase64 } from '../host/text';
import { LAYOUT_PICTURE } from '../messages';
import { DotPainter } from './dot-painter';
import { LayoutPainter, type DrawLayout } from './layout-painter';
import type { Painter } from './picture';

/** A client's own, as in `pocket/drawn`. They are not checked yet. */
export type Drawings = Readonly<Record<string, unknown>>;

/** The longer side in pixels, and the styles that are added to the drawing and to its cells. */
const WHOLE = {
  side: LAYOUT_PICTURE.side,
  root: '',
  lit: `opacity:${LAYOUT_PICTURE.litOpacity}`,
  unlit: `opacity:${LAYOUT_PICTURE.unlitOpacity}`,
};
const BARE: typeof WHOLE = {
  side: 400,
  root: 'visibility:hidden',
  lit: 'visibility:visible;opacity:1',
  unlit: 'display:none',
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
    const draw = drawings ? decoding(drawings) : rasterise && rasterising(description, face.artwork, rasterise);
    const backdrop = draw?.();
    if (draw && backdrop) return new LayoutPainter(backdrop, draw);
    warn('the picture shows the grid of cells; the layout is drawn by the LCD panel, if in sight, or the npm package');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the picture shows the grid of cells, as the layout cannot be drawn: ${error.message}`);
  }
  return new DotPainter(screen, face);
}

/** Of the segments alone, which is several times as quick. Undefined if there is no layout, or no way to draw it. */
export async function segmentPainterFor(description: MachineDescription, system: System): Promise<Painter | undefined> {
  const { artwork } = description.face;
  const rasterise = artwork === undefined ? undefined : await system.rasteriser?.();
  if (artwork === undefined || !rasterise) return undefined;
  const draw = rasterising(description, artwork, rasterise, BARE);
  const backdrop = draw();
  return backdrop && new LayoutPainter(backdrop, draw);
}

function decoding(drawings: Drawings): DrawLayout {
  return (litCell) => {
    const text = drawings[litCell ?? 'unlit'];
    const bytes = typeof text === 'string' ? fromBase64(text) : undefined;
    const image = bytes && decodeImage(bytes);
    return image && { width: image.width, height: image.height, pixels: image.frames[0] };
  };
}

function rasterising(
  { screen, face }: MachineDescription,
  artwork: string,
  rasterise: Rasterise,
  look = WHOLE,
): DrawLayout {
  const [root, ...elements] = elementsOf(artwork, '');
  const [width, height] = [face.width, face.height].map((length) =>
    String(Math.max(1, Math.round((length * look.side) / Math.max(face.width, face.height)))),
  );
  const shapes = elements.flatMap((element) => {
    const [segment, common] = cellNamed(element.attributes[PART] ?? element.attributes.id) ?? [Infinity, 0];
    return segment < screen.width && common < screen.height ? [{ element, cell: common * screen.width + segment }] : [];
  });
  const viewBox = root.attributes.viewBox ?? viewBoxOf(root.attributes, face.width, face.height);
  return (litCell) => {
    if (litCell !== undefined && !shapes.some(({ cell }) => cell === litCell)) return undefined;
    const styled = shapes.map(({ element, cell }) => restyled(element, cell === litCell ? look.lit : look.unlit));
    return rasterise(withAttributes(artwork, [restyled(root, look.root, { viewBox, width, height }), ...styled]));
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
