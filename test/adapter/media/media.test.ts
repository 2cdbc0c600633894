import assert from 'node:assert/strict';
import { decode } from 'fast-png';
import { GifReader } from 'omggif';
import { DotPainter } from '../../../adapter/media/dot-painter';
import { GifRecorder } from '../../../adapter/media/gif';
import { encodePng } from '../../../adapter/media/png';
import { drawScreen } from '../../../adapter/media/terminal';
import { wavHeader } from '../../../adapter/media/wav';
import type { Screen } from '../../../core/machine/description';

const SCREEN: Screen = {
  kind: 'dots',
  width: 4,
  height: 3,
  indicators: [{ label: 'bell', box: [0, 0, 1, 1] }],
  responseTime: 0.1,
};

const frame = (cells: string) => Float32Array.from(cells.replaceAll(' ', ''), (cell) => '.+#'.indexOf(cell) / 2);

/** Reads the middle of each dot back, by how green it is. */
function dotsOf(pixels: ArrayLike<number>, width: number, channels: number) {
  const scale = width / SCREEN.width;
  const dot = (x: number, y: number) => pixels[((y + 0.5) * scale * width + (x + 0.5) * scale) * channels + 1];
  const rows = [0, 1, 2].map((y) => [0, 1, 2, 3].map((x) => '#+.'[Math.floor(dot(x, y) / 86)]).join(''));
  return rows.join(' ');
}

function framesOf(gif: Uint8Array) {
  const reader = new GifReader(gif);
  const canvas = new Uint8Array(reader.width * reader.height * 4);
  return Array.from({ length: reader.numFrames() }, (_, index) => {
    reader.decodeAndBlitFrameRGBA(index, canvas);
    return [dotsOf(canvas, reader.width, 4), reader.frameInfo(index).delay];
  });
}

describe('media', () => {
  it('a PNG shows dark, grey and clear dots', () => {
    const { data, width, height, channels } = decode(encodePng(new DotPainter(SCREEN), frame('#... .+.. ...# #')));
    assert.equal(width / height, 4 / 3);
    assert.equal(dotsOf(data, width, channels), '#... .+.. ...#');
  });

  it('a GIF holds each picture for its time, and none too briefly for viewers', () => {
    const recorder = new GifRecorder(new DotPainter(SCREEN));
    const shown = {
      5: '#... .... ....',
      5.2: '#... .... ....',
      5.5: '#### #### ####',
      5.51: '#... ..+. ...#',
      6: '#... ..+. ....',
      7: '#... ..+. ....',
    };
    for (const time of Object.keys(shown).map(Number).sort()) recorder.add(frame(shown[time as 5]), time);
    assert.deepEqual(framesOf(recorder.finish()), [
      ['#... .... ....', 50],
      ['#... ..+. ...#', 50],
      ['#... ..+. ....', 100],
    ]);
  });

  it('a GIF can hold a picture for longer than one frame can last, or hold nothing', () => {
    const recorder = new GifRecorder(new DotPainter(SCREEN));
    for (const time of [0, 700]) recorder.add(frame('#... .... ...#'), time);
    assert.deepEqual(framesOf(recorder.finish()), [
      ['#... .... ...#', 65535],
      ['#... .... ...#', 4465],
    ]);
    assert.deepEqual(framesOf(new GifRecorder(new DotPainter(SCREEN)).finish()), [['.... .... ....', 2]]);
  });

  it('a WAV is one channel of 16 bits at 48 kHz', () => {
    const wav = Buffer.concat([wavHeader(6), Buffer.from(Int16Array.of(1, -2, 300).buffer)]);
    assert.equal(wav.toString('latin1', 0, 16), 'RIFF\x2a\0\0\0WAVEfmt ');
    assert.deepEqual([wav.readUInt16LE(22), wav.readUInt32LE(24), wav.readUInt16LE(34)], [1, 48000, 16]);
    assert.equal(wav.toString('hex', 40), '06000000' + '0100feff2c01');
    assert.equal(Buffer.from(wavHeader(2 ** 33)).readUInt32LE(40), 0xffffffff);
  });

  it('a terminal gets half blocks, or braille where it is narrow', () => {
    const shades = frame('#.#. .##. ...# #');
    const lines = (columns: number) => drawScreen(SCREEN, shades, { columns, hasColour: false });
    assert.deepEqual(lines(80), ['┌────┐', '│▀▄█ │', '│   ▀│', '└────┘', ' bell ']);
    assert.equal(lines(5)[1], '│⠑⠣│');
  });
});
