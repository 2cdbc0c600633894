import fc from 'fast-check';
import assert from 'node:assert/strict';
import { WaveFile } from 'wavefile';
import { samplesOf } from '../../core/asm/samples';
import { InputError } from '../../core/machine/errors';
import { fuzz } from '../support/fuzz';

const FORMAT = { rate: 8000, top: 30, room: 8000 };

function wav(channels: number[][], depth = '16', rate = 8000) {
  const wave = new WaveFile();
  wave.fromScratch(channels.length, rate, depth, channels);
  return wave;
}

const tone = (hertz: number) => Array.from({ length: 22050 }, (_, at) => Math.sin((2 * Math.PI * hertz * at) / 44100));
const read = (wave: WaveFile, format = FORMAT) => [...samplesOf(wave.toBuffer(), format)];

describe('samples from a WAV file', () => {
  for (const [depth, levels] of [
    ['8', [0, 128, 255]],
    ['16', [-32768, 0, 32767]],
    ['24', [-0x800000, 0, 0x7fffff]],
    ['32f', [-3, 0, 1]],
  ] as const) {
    it(`spans the range at depth ${depth}`, () => assert.deepEqual(read(wav([[...levels]], depth)), [0, 15, 30]));
  }

  it('expands mu-law', () => {
    const wave = wav([[-32000, 0, 32000, 0]]);
    wave.toMuLaw();
    assert.deepEqual(read(wave), [0, 15, 30, 15]);
  });

  it('mixes channels', () => {
    const [left, right] = [Array(2).fill(1), [1, -1]];
    assert.deepEqual(read(wav([left, right], '32f')), [30, 15]);
  });

  it('keeps length and pitch at another rate', () => {
    const samples = read(wav([tone(440)], '32f', 44100));
    const rises = samples.filter((level, at) => level > 15 && samples[at - 1] <= 15);
    assert.equal(samples.length, 4000);
    assert(Math.abs(rises.length - 220) <= 1);
  });

  it('filters out what the new rate cannot carry', () => {
    const middle = read(wav([tone(9000)], '32f', 44100)).slice(200, -200);
    assert(middle.every((level) => Math.abs(level - 15) <= 1));
  });

  it('says when a recording is too long', () => {
    const wave = wav([tone(440)], '32f', 44100);
    assert.throws(() => read(wave, { ...FORMAT, room: 2000 }), /lasts 0.50 s, and there is room for only 0.25 s/);
  });

  it('passes over a damaged cue chunk', () => {
    const cue = Buffer.from('cue \x04\0\0\0\xff\xff\xff\xff', 'latin1');
    assert.deepEqual([...samplesOf(Buffer.concat([wav([[0, 0]]).toBuffer(), cue]), FORMAT)], [15, 15]);
  });

  it('answers any damage with samples in range or a refusal', () => {
    const whole = wav([Array(40).fill(1000)], '16', 11025).toBuffer();
    const edits = fc.array(fc.tuple(fc.nat(47), fc.nat(255)), { maxLength: 3 });
    const property = fc.property(edits, fc.nat(whole.length), (changes, cut) => {
      const file = whole.slice(0, whole.length - cut);
      for (const [at, byte] of changes) file[at] = byte;
      try {
        assert(samplesOf(file, FORMAT).every((level) => level <= FORMAT.top));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, fuzz(500));
  });
});
