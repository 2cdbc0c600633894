// resvg, as WebAssembly: it can reach no file and no network.
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../../../core/machine/errors';
import type { Rasterise } from '../system';
import { tuneForRasteriser } from './engine';

/** Text is set in the first of these that the computer has. */
const FONTS = [
  '/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf',
  '/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf',
  '/usr/share/fonts/TTF/DejaVuSans.ttf',
  '/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf',
  '/System/Library/Fonts/Supplemental/Verdana.ttf',
  `${process.env.SystemRoot ?? 'C:/Windows'}/Fonts/verdana.ttf`,
];

let loading: Promise<void> | undefined;

export async function loadRasteriser(wasmPath: string): Promise<Rasterise | undefined> {
  if (!existsSync(wasmPath)) return undefined;
  tuneForRasteriser();
  await (loading ??= initWasm(readFileSync(wasmPath)));
  const font = FONTS.find((path) => existsSync(path));
  const fontBuffers = font === undefined ? [] : [readFileSync(font)];
  return (svg) => {
    try {
      const document = new Resvg(svg, { font: { fontBuffers } });
      const image = document.render();
      const drawing = { width: image.width, height: image.height, pixels: unmultiplied(image.pixels) };
      image.free();
      document.free();
      return drawing;
    } catch (error) {
      throw new InputError((error as Error).message);
    }
  };
}

function unmultiplied(pixels: Uint8Array): Uint8Array {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha === 0 || alpha === 0xff) continue;
    for (let part = at; part < at + 3; part++) pixels[part] = (pixels[part] * 0xff) / alpha;
  }
  return pixels;
}
