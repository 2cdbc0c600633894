import { WaveFile } from 'wavefile';
import { viewOf } from '../../core/machine/bytes';
import { SAMPLE_RATE } from '../../core/machine/speaker';

const RIFF_SIZE = 4;
/** Past 12 hours the sizes do not fit. Players take this for "up to the end of the file". */
const MAX_SIZE = 0xffffffff;

/** What goes before so many bytes of samples: one channel of 16 bits, low byte first. */
export function wavHeader(dataBytes: number): Uint8Array {
  const wave = new WaveFile();
  wave.fromScratch(1, SAMPLE_RATE, '16', []);
  const header = wave.toBuffer();
  const view = viewOf(header);
  view.setUint32(RIFF_SIZE, Math.min(view.getUint32(RIFF_SIZE, true) + dataBytes, MAX_SIZE), true);
  view.setUint32(header.length - 4, Math.min(dataBytes, MAX_SIZE), true);
  return header;
}
