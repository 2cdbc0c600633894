import { WaveFile } from 'wavefile';
import { SAMPLE_RATE } from '../../core/machine/speaker';

/** One channel of 16 bits. */
export function encodeWav(chunks: Int16Array[]): Uint8Array {
  const samples = new Int16Array(chunks.reduce((total, { length }) => total + length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    samples.set(chunk, filled);
    filled += chunk.length;
  }
  const wave = new WaveFile();
  wave.fromScratch(1, SAMPLE_RATE, '16', samples);
  return wave.toBuffer();
}
