// Small programs in cases/, each run as a user would.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GifReader } from 'omggif';
import { decodeImage } from '../../core/asm/images/decode';
import { shell } from '../adapter/cli/command';
import { TestMachine } from '../support/test-machine';
import { hexOf, registers, textOf } from './sc62015/support';

const FOLDER = join(__dirname, 'cases');
const FILES = Object.fromEntries(readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name))]));

const unitOf = (name: string, settings = {}) => TestMachine.fromFile(join(FOLDER, name), { settings }).run(1);
const shownBy = (name: string, settings = {}) => textOf(unitOf(name, settings)).join('');

function withDrive() {
  const sh = shell(FILES);
  mkdirSync(join(sh.folder, 'DIR'));
  return { ...sh, all: () => readdirSync(sh.folder, { recursive: true }) };
}

describe('small programs for the PC-E500', () => {
  it('echo the text after CALL', () => {
    assert.deepEqual([shownBy('echo.s', { args: 'HELLO' }), shownBy('echo.s')], ['[HELLO]', '[]']);
    assert.deepEqual(
      shell(FILES).json('run echo.s -s 1 --args HELLO').screen,
      unitOf('echo.s', { args: 'HELLO' }).screen,
    );
  });

  it('write a note, which is kept only in a folder that is named', () => {
    const sh = withDrive();
    const before = sh.all();
    sh.ok('run note.s -s 3');
    assert.deepEqual([shownBy('note.s'), sh.all()], ['HI', before]);
    assert.deepEqual(sh.json('run note.s -s 3 --drive DIR').screen, unitOf('note.s').screen);
    assert.equal(sh.text('DIR/NOTE.TXT'), 'HI');
  });

  it('cannot write above that folder', () => {
    const sh = withDrive();
    const before = sh.all();
    sh.ok('run above.s -s 3 --drive DIR');
    assert.deepEqual([shownBy('above.s'), sh.all()], ['Error 1', before]);
  });

  it('add in floating point', () => assert.deepEqual(registers(unitOf('sum.s'), 'BA IL BP'), [0x5012, 1, 0x4f]));

  it('read the system variables', () => {
    const unit = unitOf('variables.s');
    const expected = [unit.symbol('font').value, unit.symbol('screen_header').value, 0x3a45];
    assert.deepEqual([registers(unit, 'X Y BA'), unit.cautions], [expected, []]);
  });

  it('probe for a drive', () =>
    assert.deepEqual([shownBy('probe.s'), unitOf('probe.s').fault], ['Error 1', undefined]));

  it('read the BASIC key', () => assert.equal(unitOf('key.s').press('basic').register('BA'), 0x0500));

  it('print katakana', () => {
    const rows = unitOf('kana.s').screen.slice(0, 7);
    assert.deepEqual(
      rows.map((row) => row.slice(0, 18)),
      [
        '#####.....#...#...',
        '....#....#..#####.',
        '..#.#..##...#...#.',
        '..##..#.#.......#.',
        '..#.....#.......#.',
        '..#.....#......#..',
        '.#......#....##...',
      ],
    );
  });

  it('build in the e500asm dialect', () => {
    const sh = shell(FILES);
    sh.ok('build plain.asm -o plain.bin');
    assert.equal(hexOf(sh.bytes('plain.bin').subarray(6)), '30cc102a076f6b');
  });
});

describe('small programs for the SM5M2', () => {
  it('may end a page with a NOP that nothing reaches', () => {
    const source = FILES['spare-nop.s'].toString();
    assert.equal(shell(FILES).exits(0, 'build spare-nop.s -o nop.bin').stderr, '');
    for (const reaching of [source.replace('TR      leave', 'TR 3FH'), source.replace('3DH', '3CH\n TC')]) {
      assert.throws(() => TestMachine.fromSource(reaching), /runs off the end of page 00H/);
    }
  });

  it('have a battery estimate, and keep RAM through a reset', () => {
    const { json } = shell(FILES);
    assert.equal(json('run one-shape.s -s 3 --battery 1').battery.milliamps.toFixed(3), '0.030');
    assert.equal(json('run one-shape.s -s 3 --battery 1 --oscillator rc').battery.milliamps.toFixed(3), '0.015');
    assert.deepEqual(
      [1.9, 3].map((end) => json(`run one-shape.s -s ${end} --press reset@1`).registers.X),
      [1, 2],
    );
  });

  for (const layout of ['disc', 'disc-mame', 'disc-brick', 'disc-inkscape']) {
    it(`are drawn in ${layout}.svg`, () => {
      const sh = shell(FILES);
      const { stderr } = sh.exits(0, `run one-shape.s -s 3 --layout ${layout}.svg --png a.png --gif a.gif`);
      assert.doesNotMatch(stderr, /\.svg|layout/);
      const [png, gif] = [decodeImage(sh.bytes('a.png')), new GifReader(sh.bytes('a.gif'))];
      assert.deepEqual([png.width, gif.width], [png.height, gif.height]);
      const middle = 4 * (png.width + 1) * (png.width / 2);
      const canvas = new Uint8Array(png.frames[0].length);
      const filmed = Array.from({ length: gif.numFrames() }, (_, frame) => {
        gif.decodeAndBlitFrameRGBA(frame, canvas);
        return canvas[middle + 1];
      });
      // The backdrop's green is D2: bare in the corner, and under black at 94% when lit and 6% when not.
      const greens = [png.frames[0][1], png.frames[0][middle + 1], filmed.at(-1)!, filmed[0]];
      [210, 12.6, 12.6, 197.4].forEach((green, index) => assert(Math.abs(greens[index] - green) < 2, greens.join()));
    });
  }

  it('scan a key matrix', () => {
    const { memory } = shell(FILES).json('run scan.s -s 3 --layout matrix.svg --press p0.1-p1.2@0+4 --dump ram');
    assert.match(memory.ram, /^0?00?4/);
  });
});
