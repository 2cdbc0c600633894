// A layout's rasters, from which the adapter makes its pictures.
import { LAYOUT_PICTURE, type LayoutDrawings, type MachineDescription } from '../../../adapter/messages';
import { html } from '../dom';
import { Artwork } from './artwork';

/** Undefined without a layout. An SVG that is drawn as an image can fetch nothing. */
export async function drawingsOf(description: MachineDescription): Promise<LayoutDrawings | undefined> {
  if (description.face.artwork === undefined) return undefined;
  const { picture, sheet, cells, aspect, displays } = new Artwork(description.face.artwork, description);
  const [width, height] = [aspect, 1 / aspect].map((share) =>
    Math.max(1, Math.round(LAYOUT_PICTURE.side * Math.min(1, share))),
  );
  picture.setAttribute('width', String(width));
  picture.setAttribute('height', String(height));
  const rules = new Text([...sheet.cssRules].map(({ cssText }) => cssText).join('\n'));
  const serializer = new XMLSerializer();
  // The page's policy allows no style element, so this one exists only in the text.
  const style = `<style>${serializer.serializeToString(rules)}</style>`;
  const canvas = html('canvas', { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true });

  const drawings: LayoutDrawings = {};
  for (const cell of [undefined, ...new Set(cells.values())]) {
    const shades = new Uint8Array(description.screen.width * description.screen.height);
    if (cell !== undefined) shades[cell] = 0xff;
    for (const display of displays) display.draw(shades);
    const text = serializer.serializeToString(picture).replace(/<\/svg>$/, (end) => style + end);
    const image = html('img', { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
    await image.decode();
    context?.clearRect(0, 0, width, height);
    context?.drawImage(image, 0, 0, width, height);
    drawings[cell ?? 'unlit'] = canvas.toDataURL().split(',')[1];
  }
  return drawings;
}
