// The files here follow Tiled's pages on the TMX and JSON map formats.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { readTiledMap } from '../../core/asm/tiled/map';
import { InputError } from '../../core/machine/errors';
import { build, pictureOf } from '../chips/vms/library/support';
import { folderWith, type Files } from '../support/files';
import { fuzz } from '../support/fuzz';
import { TestEditor } from '../support/test-editor';

/** An L with a dot beside its top, and a block. */
const TILES = pictureOf(['#.#.####', '#...####', '#...####', '##..####']);
const [L, BLOCK, BLANK] = ['a88c', 'ffff', '0000'];
const [ACROSS, DOWN, DIAGONAL] = [0x80000000, 0x40000000, 0x20000000];
const SOLID = '<properties><property name="solid" type="bool" value="true"/></properties>';
const SET = `name="set" tilewidth="4" tileheight="4" columns="2"><image source="tiles.png"/><tile id="1">${SOLID}</tile></tileset>`;
const JSON_SET = {
  tilewidth: 4,
  tileheight: 4,
  image: 'tiles.png',
  tiles: [{ id: 1, properties: [{ name: 'solid', type: 'bool', value: true }] }],
};

const padded = (gids: number[]) => [...gids, ...new Array<number>(96 - gids.length).fill(0)];
const layer = (gids: number[], attributes = '', inside = '') =>
  `<layer name="ground" ${attributes}>${inside}<data encoding="csv">\n${padded(gids).join()}\n</data></layer>`;
const tmx = (layers: string, set = `<tileset firstgid="1" ${SET}`) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<map orientation="orthogonal" width="12" height="8" tilewidth="4" tileheight="4" infinite="0">\n${set}\n${layers}\n</map>\n`;
const tmj = (data: object, set: object = JSON_SET) =>
  JSON.stringify({
    ...{ orientation: 'orthogonal', width: 12, height: 8, tilewidth: 4, tileheight: 4, infinite: false },
    tilesets: [{ firstgid: 1, ...set }],
    layers: [{ type: 'tilelayer', visible: true, opacity: 1, ...data }],
  });
const PLAIN = tmx(layer([1, 0, 2]));

function read(map: string | Uint8Array, files: Files = {}) {
  return readTiledMap(join(folderWith({ map, 'tiles.png': TILES, ...files }), 'map'), new FileHost(NODE));
}

/** The first cells, each as its number, its rows in hex, and a ! if it is solid. */
const cellsOf = (map: string | Uint8Array, count: number, files?: Files) =>
  read(map, files)
    .map.cells.slice(0, count)
    .map(
      ({ number, rows, isSolid }) => `${number}:${rows.map((row) => row.toString(16)).join('')}${isSolid ? '!' : ''}`,
    );

const problems = (map: string, options = '') =>
  build(` .include map "a.tmx" ${options}`, { 'a.tmx': map, 'tiles.png': TILES }).diagnostics.map(
    ({ severity, message }) => `${severity}: ${message}`,
  );

describe('a map from Tiled', () => {
  const binary = Buffer.from(Uint32Array.from(padded([1, 0, 2])).buffer);
  const base64 = (bytes: Buffer, compression = '') =>
    tmx(`<layer><data encoding="base64" ${compression}>\n   ${bytes.toString('base64')}\n  </data></layer>`);
  const elements = padded([1, 0, 2]).map((gid) => (gid ? `<tile gid="${gid}"/>` : '<tile/>'));
  const FORMS: Record<string, string | Uint8Array> = {
    CSV: PLAIN,
    'CSV with CRLF and a BOM': `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${PLAIN}`, 'utf16le'),
    XML: tmx(`<layer><data>${elements.join('')}</data></layer>`),
    Base64: base64(binary),
    zlib: base64(deflateSync(binary), 'compression="zlib"'),
    gzip: base64(gzipSync(binary), 'compression="gzip"'),
    'a .tsx in another folder': tmx(layer([1, 0, 2]), '<tileset firstgid="1" source="Sets\\a.tsx"/>'),
    JSON: tmj({ data: padded([1, 0, 2]) }),
    'JSON with zlib and a .tsj': tmj(
      { encoding: 'base64', compression: 'zlib', data: deflateSync(binary).toString('base64') },
      { source: 'a.tsj' },
    ),
  };
  for (const [form, map] of Object.entries(FORMS)) {
    it(`is read as ${form}`, () => {
      const files = {
        'sets/a.tsx': `<tileset ${SET.replace('tiles.png', '../tiles.png')}`,
        'a.tsj': JSON.stringify(JSON_SET),
      };
      assert.deepEqual(cellsOf(map, 3, files), [`1:${L}`, `0:${BLANK}`, `2:${BLOCK}!`]);
    });
  }

  it('flips and rotates tiles', () => {
    // A quarter turn clockwise is the diagonal flip and then the one across.
    const gids = [ACROSS, DOWN, DIAGONAL, DIAGONAL + ACROSS].map((flags) => flags + 1);
    assert.deepEqual(cellsOf(tmx(layer(gids)), 4), ['1:5113', '1:c88a', '1:f180', '1:f810']);
  });

  it('lays layers over one another, and takes a hidden one for collisions alone', () => {
    const clear = SET.replace('<image ', '<image trans="ffffff" ');
    const sets = `<tileset firstgid="1" ${SET}<tileset firstgid="3" ${clear}`;
    const hidden = `<group visible="0" offsetx="3">${layer([0, 0, 2])}${layer([0, 0, 0, 1], '', SOLID)}</group>`;
    const map = tmx(layer([2, ACROSS + 1, 1]) + layer([1, 3]) + hidden, sets);
    assert.deepEqual(cellsOf(map, 4), [`1:${L}!`, '3:f99f', `1:${L}!`, `0:${BLANK}!`]);
  });

  it('finds tiles within a margin and spacing, and sees through transparent dots', () => {
    const isOpaque = (x: number, y: number) => x === 7 && y === 2;
    const data = Uint8Array.from({ length: 11 * 6 * 2 }, (_, at) =>
      at % 2 && isOpaque((at >> 1) % 11, Math.floor(at / 22)) ? 255 : 0,
    );
    const map = tmx(layer([2]), `<tileset firstgid="1" margin="1" spacing="1" ${SET}`);
    assert.deepEqual(cellsOf(map, 1, { 'tiles.png': encode({ width: 11, height: 6, channels: 2, data }) }), [
      '2:0400!',
    ]);
  });

  for (const [from, to, problem] of [
    ['orthogonal', 'isometric', 'error: the map is isometric, and only orthogonal'],
    ['infinite="0"', 'infinite="1"', 'error: the map is infinite'],
    ['tileheight="4" inf', 'tileheight="8" inf', "error: the map's tiles are 4 x 8, and must be"],
    ['width="12"', 'width="99999"', 'error: a map may have 49152 cells'],
    ['width="12"', 'width="13"', "error: the layer 'ground' is damaged: it should have 104 tiles"],
    ['"csv"', '"base64" compression="zstd"', "error: the layer 'ground' is compressed with zstd"],
    ['name="ground"', 'name="sky" parallaxx="0.5"', "error: the layer 'sky' has a parallax factor"],
    ['<image source="tiles.png"/>', '', "error: the tile set 'set' is a collection of images"],
    ['<image ', '<tileoffset y="2"/><image ', "error: the tile set 'set' has a drawing offset"],
    ['tiles.png', 'lost.png', "error: cannot find 'lost.png', which a.tmx names"],
    ['tiles.png', 'a.tmx', 'error: a.tmx: an image must be a PNG'],
    ['1,0,2', '1,0,3', "error: the tile set 'set' has no tile 2"],
    ['</map>', '', 'error: this is not a whole map from Tiled'],
    ['</map>', '<group>'.repeat(99), 'error: a map may nest at most 64 levels deep'],
    ['</map>', `${layer([]).repeat(32)}</map>`, 'error: a map may have 32 tile layers at most'],
    ['</map>', '<objectgroup name="foes"/></map>', "warning: the layer 'foes' has objects"],
    ['</tile>', '<animation/></tile>', 'warning: the map has animated tiles'],
  ]) {
    it(`gets the ${problem}`, () => {
      assert.deepEqual(
        problems(PLAIN.replace(from, to)).map((each) => each.slice(0, problem.length)),
        [problem],
      );
    });
  }

  it('takes none of a picture’s options', () => {
    assert.deepEqual(problems(PLAIN), []);
    assert.match(problems(PLAIN, 'tile=8')[0], /are for pictures/);
  });

  it('is refused plainly however it is damaged', () => {
    const junk = fc.constantFrom('', '-1', '1e99', 'null', '[]', '{}', '"', '<', '0', 'true', '[[1]]');
    const check = (map: string, at: number, put: string) => {
      const words = map.replace(/(,0)+/, (zeros) => zeros.replaceAll(',', '_')).split(/(?<=\W)|(?=\W)/);
      try {
        read(
          words
            .with(at % words.length, put)
            .join('')
            .replaceAll('_', ','),
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    };
    fc.assert(fc.property(fc.constantFrom(PLAIN, FORMS.JSON as string), fc.nat(), junk, check), fuzz(300));
  });

  it('shows in a hover', async () => {
    const editor = await TestEditor.with({
      'main.s': 'a: .include map "a.tmx"\n ld acc',
      'a.tmx': PLAIN,
      'tiles.png': TILES,
    });
    assert.match(JSON.stringify(await editor.ask('hover', 'main.s', '"a.t|mx"')), /(data:image\/png|█).*48 × 32/);
  });
});
