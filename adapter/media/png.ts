import { encode } from 'fast-png';
import type { Screen } from '../../core/machine/description';
import { enlarged, levelsOf, PALETTE, scaleOf, wholeOf } from './picture';

export function encodePng(screen: Screen, shades: Float32Array): Uint8Array {
  const scale = scaleOf(screen);
  const pixels = enlarged(screen, levelsOf(screen, shades), wholeOf(screen));
  const data = new Uint8Array(pixels.length * 3);
  pixels.forEach((level, at) => data.set(PALETTE[level], at * 3));
  return encode({ width: screen.width * scale, height: screen.height * scale, channels: 3, depth: 8, data });
}
