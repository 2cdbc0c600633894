// A segment LCD with no artwork: a square for each crossing of a segment line and a common.
import type { Box, Screen } from '../../../adapter/messages';
import { centredText, fittingSize, grown, rect, svg } from '../dom';

/** In cells. */
const LABEL_COLUMNS = 2;
const LABEL_ROWS = 0.8;
const BAND_GAP = 0.4;

/** Draws into `area`, and adds its squares to `cells`. A long row is folded into bands if that makes them larger. */
export function segmentGrid(screen: Screen, area: Box, cells: Map<SVGElement, number>): SVGGElement {
  const bandHeight = screen.height + LABEL_ROWS + BAND_GAP;
  const layouts = [1, 2, 3].map((bands) => {
    const columns = Math.ceil(screen.width / bands);
    const [across, down] = [columns + LABEL_COLUMNS, bands * bandHeight - BAND_GAP];
    return { columns, across, down, size: Math.min(area[2] / across, area[3] / down) };
  });
  const { columns, across, down, size } = layouts.reduce((best, next) => (next.size > best.size ? next : best));
  const [left, top] = [area[0] + (area[2] - across * size) / 2, area[1] + (area[3] - down * size) / 2];

  const grid = svg('g', { class: 'segment-grid' });
  const label = (text: string, box: Box): void =>
    grid.append(centredText(text, box, fittingSize(text, box[2], size * 0.5), 'grid-label'));
  for (let segment = 0; segment < screen.width; segment++) {
    const startsBand = segment % columns === 0;
    const x = left + (LABEL_COLUMNS + (segment % columns)) * size;
    const bandTop = top + Math.floor(segment / columns) * bandHeight * size;
    if (startsBand) label('SEG', [left, bandTop, LABEL_COLUMNS * size, LABEL_ROWS * size]);
    label(String(segment), [x, bandTop, size, LABEL_ROWS * size]);
    for (let common = 0; common < screen.height; common++) {
      const y = bandTop + (LABEL_ROWS + common) * size;
      if (startsBand) label(`COM${common}`, [left, y, LABEL_COLUMNS * size, size]);
      const square = rect(grown([x, y, size, size], -size * 0.08), { class: 'ink', rx: size * 0.12 });
      square.append(svg('title', {}, `SEG${segment} COM${common}`));
      cells.set(square, common * screen.width + segment);
      grid.append(square);
    }
  }
  return grid;
}
