// Recordings for speech ROMs, whose makers' codecs are not documented: plain unsigned samples.
import { WaveFile } from 'wavefile';
import { InputError } from '../machine/errors';

export interface SampleFormat {
  /** Samples a second. */
  readonly rate: number;
  /** The largest value. Silence is half of it. */
  readonly top: number;
  /** The most samples that there is room for. */
  readonly room: number;
}

interface WaveHeader {
  readonly numChannels: number;
  readonly sampleRate: number;
}

const LOWEST_RATE = 1000;
const HIGHEST_RATE = 384000;
const MAX_CHANNELS = 8;
const LOBES = 3;
/** The format tags of integer, floating-point, A-law and mu-law samples. */
const PLAIN_FORMATS = [1, 3, 6, 7];
const EXTENSIBLE_FORMAT = 0xfffe;
/** A RIFF header, a 16-byte format chunk from offset 20, and the head of a data chunk whose size is at offset 40. */
const BARE_HEADER = 'RIFF\0\0\0\0WAVEfmt \x10\0\0\0'.padEnd(36, '\0') + 'data\0\0\0\0';

/** A WAV file's sound, mixed down to one channel and resampled. */
export function samplesOf(file: Uint8Array, { rate, top, room }: SampleFormat): Uint8Array {
  const { sound, sampleRate } = decode(file);
  const length = Math.floor((sound.length * rate) / sampleRate);
  if (length === 0) throw new InputError('this WAV file holds no sound');
  if (length > room) {
    const seconds = (count: number): string => `${(count / rate).toFixed(2)} s`;
    throw new InputError(`this recording lasts ${seconds(length)}, and there is room for only ${seconds(room)}`);
  }
  const stride = sampleRate / rate;
  return Uint8Array.from({ length }, (_, at) => {
    const level = stride === 1 ? sound[at] : levelAt(sound, at * stride, Math.max(stride, 1));
    return Math.round(((clip(level) + 1) / 2) * top);
  });
}

/** Levels from -1 to 1. */
function decode(file: Uint8Array): { sound: Float64Array; sampleRate: number } {
  try {
    const wave = new WaveFile(soundAlone(file));
    const { numChannels, sampleRate } = wave.fmt as WaveHeader;
    if (numChannels < 1 || numChannels > MAX_CHANNELS) throw new Error(`it has ${numChannels} channels`);
    if (sampleRate < LOWEST_RATE || sampleRate > HIGHEST_RATE) throw new Error(`its sample rate is ${sampleRate} Hz`);
    if (wave.bitDepth === '8a') wave.fromALaw();
    if (wave.bitDepth === '8m') wave.fromMuLaw();
    const isFloat = wave.bitDepth === '32f' || wave.bitDepth === '64';
    const fullScale = isFloat ? 1 : 2 ** (Math.ceil(Number(wave.bitDepth) / 8) * 8 - 1);
    // Of all the depths, only 8 bits is unsigned.
    const silence = wave.bitDepth === '8' ? fullScale : 0;
    const interleaved = wave.getSamples(true);
    const sound = new Float64Array(Math.floor(interleaved.length / numChannels));
    for (let at = 0; at < sound.length * numChannels; at++) {
      sound[Math.floor(at / numChannels)] += clip((interleaved[at] - silence) / fullScale) / numChannels;
    }
    return { sound, sampleRate };
  } catch (error) {
    const reason = (error as Error).message.replace(/\.$/, '');
    throw new InputError(`this is not a WAV file that can be read (${reason})`);
  }
}

/** The file without its other chunks: wavefile trusts the counts in them, and a damaged one would keep it for hours. */
function soundAlone(file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const tag = (at: number): string => String.fromCharCode(...file.subarray(at, at + 4));
  if (tag(0) !== 'RIFF' || tag(8) !== 'WAVE') throw new Error('it has no RIFF WAVE header');
  const chunk = (name: string): Uint8Array => {
    for (let at = 12, size; at + 8 <= file.length; at += 8 + size + (size & 1)) {
      size = view.getUint32(at + 4, true);
      if (size > 0 && tag(at) === name) return file.subarray(at + 8, at + 8 + size);
    }
    throw new Error(`it has no ${name.trim()} chunk`);
  };
  const [format, data] = [chunk('fmt '), chunk('data')];
  const word = (at: number): number => format[at] | (format[at + 1] << 8);
  const formatTag = word(word(0) === EXTENSIBLE_FORMAT ? 24 : 0);
  if (!PLAIN_FORMATS.includes(formatTag)) throw new Error('it is compressed; save it as PCM');
  const bare = new Uint8Array(BARE_HEADER.length + data.length);
  bare.set(Array.from(BARE_HEADER, (character) => character.charCodeAt(0)));
  bare.set(format.subarray(0, 16), 20);
  bare.set(data, BARE_HEADER.length);
  const fields = new DataView(bare.buffer);
  fields.setUint16(20, formatTag, true);
  fields.setUint32(40, data.length, true);
  return bare;
}

/**
 * Lanczos interpolation, with its kernel widened to filter out what the new rate cannot carry.
 * wavefile's own resampler takes seconds over a full ROM, and the editor builds after each keystroke.
 */
function levelAt(sound: Float64Array, position: number, width: number): number {
  const last = Math.min(sound.length - 1, position + LOBES * width);
  let sum = 0;
  let weights = 0;
  for (let at = Math.max(0, Math.ceil(position - LOBES * width)); at <= last; at++) {
    const angle = (Math.PI * (at - position)) / width;
    const weight = angle === 0 ? 1 : (LOBES * Math.sin(angle) * Math.sin(angle / LOBES)) / (angle * angle);
    sum += weight * sound[at];
    weights += weight;
  }
  return sum / weights;
}

function clip(level: number): number {
  return Math.max(-1, Math.min(1, level || 0));
}
