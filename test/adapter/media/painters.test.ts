import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { NODE } from '../../../adapter/host/node/system';
import { DotPainter } from '../../../adapter/media/dot-painter';
import { painterFor } from '../../../adapter/media/painters';
import { indexed } from '../../../adapter/media/palette';
import { encodePng, rowsInPicture } from '../../../adapter/media/png';
import { MACHINES } from '../../../core/chips/registry';
import { CHIP, DESCRIPTION } from '../../../core/chips/sm5m2/description';
import { frameLength } from '../../../core/machine/description';
import { parseLayout } from '../../../core/machine/segment-lcd';
import { example, folderWith } from '../../support/files';
import { TestClient } from '../../support/test-client';

const toyOf = (inside: string) => ({
  ...DESCRIPTION,
  ...parseLayout(CHIP, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">${inside}</svg>`, 'toy.svg').exterior,
});
const CELL = '<rect id="seg0-com0" x="1" width="1" height="1"/>';
const pngOf = (...data: number[]) =>
  Buffer.from(encode({ width: 2, height: 1, channels: 3, data: Uint8Array.from(data) }));

describe('pictures', () => {
  it('show each indicator in a place of its own, below the dots', () => {
    for (const { screen, face } of MACHINES.map(({ description }) => description)) {
      const painter = new DotPainter(screen, face);
      const pictures = screen.indicators.map((_, index) => {
        const shades = new Float32Array(frameLength(screen));
        shades[screen.width * screen.height + index] = 1;
        if (index === 0) assert.doesNotMatch(rowsInPicture(screen, encodePng(painter, shades), 'a.png').join(), /#/);
        const pixels = painter.paint(
          Uint8Array.from(shades, (shade) => 15 * shade),
          painter.whole,
        );
        return pixels.findIndex((colour) => colour !== pixels[0]);
      });
      assert.equal(new Set([-1, ...pictures]).size, screen.indicators.length + 1);
    }
  });

  it("are made of a client's drawings, at each cell's shade", async () => {
    const drawings = {
      unlit: pngOf(9, 9, 9, 150, 150, 150).toString('base64'),
      0: pngOf(9, 9, 9, 0, 0, 0).toString('base64'),
    };
    const painter = await painterFor(toyOf(CELL), NODE, assert.fail, drawings);
    assert.deepEqual([...painter.paint(Uint8Array.of(5), painter.whole)], [0x090909, 0x646464]);
  });

  it('show the same in a PNG, which is drawn at once, as in a frame of a GIF', async () => {
    const painter = await painterFor(
      toyOf(`<rect width="1" height="1" fill="red" opacity=".5"/>${CELL}`),
      NODE,
      assert.fail,
    );
    for (const level of [0, 5, 15]) {
      const { data } = decode(encodePng(painter, Float32Array.of(level / 15)));
      const frame = painter.paint(Uint8Array.of(level), painter.whole);
      const gapAt = (at: number) => Math.abs(data[at] - ((frame[Math.floor(at / 3)] >> (16 - 8 * (at % 3))) & 0xff));
      assert(data.length === 3 * frame.length && data.every((_, at) => gapAt(at) <= 2));
    }
  });

  it('are asked of a client that has offered to draw, which may decline', async () => {
    const client = await TestClient.stoppedAtEntry('', { files: example('sm5m2-starfall') });
    await client.ask('pocket/subscribe', { drawsLayouts: true });
    const widthFrom = async (drawings?: object) => {
      client.once('pocket/draw', () => void client.ask('pocket/drawn', { drawings }));
      await client.console('save png toy.png');
      return decode(readFileSync(join(client.folder, 'toy.png'))).width;
    };
    assert.equal(await widthFrom({ unlit: pngOf(9, 9, 9, 0, 0, 0).toString('base64') }), 2);
    assert.equal(await widthFrom(), 640);
  });

  it('fall back to the grid, and say why', async () => {
    const warnings: string[] = [];
    const warn = (text: string) => warnings.push(text);
    assert((await painterFor(toyOf(CELL), { ...NODE, rasteriser: undefined }, warn)) instanceof DotPainter);
    assert((await painterFor(toyOf(`${CELL}<g a=b/>`), NODE, warn)) instanceof DotPainter);
    assert.match(warnings.join('\n'), /or the npm package\n.*the layout cannot be drawn/);
  });

  it('take nothing from a file that a layout names', async () => {
    const folder = folderWith({ 'red.png': pngOf(255, 0, 0, 255, 0, 0) });
    const painter = await painterFor(
      toyOf(`<image href="${folder}/red.png" width="2" height="1"/>${CELL}`),
      NODE,
      assert.fail,
    );
    assert(!painter.paint(new Uint8Array(), painter.whole).includes(0xff0000));
  });

  it('keep near to their colours when a GIF cannot hold them all', () => {
    const pixels = Int32Array.from({ length: 1024 }, (_, at) => ((at & 0xff) << 8) | (at >> 8));
    const { palette, indexes } = indexed(pixels);
    assert(
      palette.length <= 256 && pixels.every((colour, at) => Math.abs((colour >> 8) - (palette[indexes[at]] >> 8)) < 4),
    );
  });
});
