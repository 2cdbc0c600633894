import type { CardView } from '../../../adapter/messages';
import { bytesOf } from '../base64';
import { html } from '../dom';

/** Any faster only flickers. */
const SHORTEST_FRAME_MS = 100;

/** It moves for as long as it is on the page, unless the user has asked for less motion. */
export function iconCanvas(icon: CardView['files'][number]['icon']): HTMLCanvasElement {
  const canvas = html('canvas', { class: 'icon', 'aria-hidden': 'true' });
  if (!icon) return canvas;
  canvas.width = canvas.height = icon.side;
  const frames = icon.frames.map((frame) => new ImageData(new Uint8ClampedArray(bytesOf(frame)), icon.side));
  const isStill =
    frames.length === 1 ||
    document.body.classList.contains('vscode-reduce-motion') ||
    matchMedia('(prefers-reduced-motion)').matches;
  const draw = (index: number): void => {
    canvas.getContext('2d')?.putImageData(frames[index % frames.length], 0, 0);
    const delay = Math.max(icon.frameMilliseconds, SHORTEST_FRAME_MS);
    if (!isStill) setTimeout(() => canvas.isConnected && draw(index + 1), delay);
  };
  draw(0);
  return canvas;
}
