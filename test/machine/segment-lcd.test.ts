import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { InputError } from '../../core/machine/errors';
import { loadLayout, parseLayout, plainExterior } from '../../core/machine/segment-lcd';
import { folderWith } from '../support/files';
import { fuzz } from '../support/fuzz';

const pins = Array.from({ length: 12 }, (_, bit) => ({ name: `p0.${bit}`, label: `P0.${bit}`, keys: [`F${bit + 1}`] }));
const chip = {
  segments: 32,
  commons: 4,
  pins,
  matrix: { outputs: ['p4.0'], inputs: ['p0.1'] },
  segmentAddress: (segment: number) => 32 + segment,
};
const svg = (inside = '', size = 'viewBox="0 0 300 200"') => `<svg ${size}><path id="seg31-com3"/>${inside}</svg>`;
const parse = (text: string) => parseLayout(chip, text, 'toy.svg');

describe('a segment LCD', () => {
  it('has a key on its plain face for each pin, below the glass', () => {
    const { face, buttons } = plainExterior(chip);
    assert.equal(new Set(buttons.map(({ box }) => box.join())).size, pins.length);
    for (const [x, y, width, height] of buttons.map(({ box }) => box)) {
      assert(x > 0 && x + width < face.width && y > face.glass[1] + face.glass[3] && y + height < face.height);
    }
  });

  it("takes MAME's, BrickEmuPy's and Inkscape's names, once and for all", () => {
    const inside =
      '<g><title> 1.2.3 </title></g><path id="35_1" d="a&amp;b"/><g id="g7" inkscape:label="button-P4.0-p0.1"/><g id="btnLeft"/>';
    const { exterior, warnings } = parse(svg(inside));
    const { artwork = '' } = exterior.face;
    assert.deepEqual(artwork.match(/(?<=data-part=")[^"]*/g), ['seg18-com3', 'seg3-com1', 'button-P4.0-p0.1']);
    assert.deepEqual([exterior.buttons.map(({ name }) => name), warnings], [['p4.0-p0.1'], []]);
    assert.equal(parse(artwork).exterior.face.artwork, artwork);
  });

  it('warns of such a name that the chip lacks, as it was written', () => {
    const { warnings } = parse(svg('<g><title>2.0.0</title></g><g id="64_0"/><g id="button-p0.1-p4.0"/>'));
    assert.match(warnings.join('\n'), /'2.0.0' is outside.*\n.*'64_0' is outside.*\n.*names no key of a matrix/);
  });

  it('warns of a duplicate that was renamed in Inkscape, and kept the id of another cell', () => {
    const inside = '<g id="seg0-com0" inkscape:label="seg0_com0 a"/><g id="seg0-com0-7" inkscape:label="seg1-com0"/>';
    assert.match(
      parse(svg(inside)).warnings.join('\n'),
      /^.*'seg0-com0-7' has the label 'seg1-com0'; the id counts.*$/,
    );
  });

  it('takes its size from the viewBox, or else from width and height', () => {
    const sizes = ['viewBox="5,5 30.5 20" width="100%"', 'width="30.5mm" height="20mm"'].map((size) => {
      const { width, height } = parse(`<?xml version="1.0"?><!-- <b> -->${svg('', size)}`).exterior.face;
      return [width, height];
    });
    assert.deepEqual(sizes, Array(2).fill([30.5, 20]));
  });

  it("has the layout's buttons, with their keys and labels", () => {
    const inside = `<g id='button-p0.2' data-key="KeyA, Space" data-label="Up &amp; away"/><g id="button-p0.0"/>`;
    const { exterior, warnings } = parse(svg(`${inside}<!-- <g id="button-p0.1"/> -->`));
    assert.deepEqual(warnings, []);
    assert.deepEqual(
      exterior.buttons.map(({ name, label, keys }) => [name, label, keys]),
      [
        ['p0.2', 'Up & away', ['KeyA', 'Space']],
        ['p0.0', 'P0.0', ['F1']],
      ],
    );
  });

  it('keeps every pin if the layout draws no button', () => {
    assert.equal(parse(svg()).exterior.buttons.length, pins.length);
  });

  it('warns of ids that the chip does not have', () => {
    const { warnings } = parse('<svg viewBox="0 0 1 1"><g id="seg32-com0"/><g id="button-fire"/></svg>');
    assert.match(warnings.join('\n'), /will show nothing\n.*ends at seg31-com3\n.*'button-fire' names no input pin/);
  });

  it('refuses what is no SVG', () => {
    assert.throws(() => parse('hello'), /toy.svg is not an SVG file: it has no <svg> element/);
    assert.throws(() => parse('<html><svg/></html>'), /does not start with an <svg>/);
    assert.throws(() => parse(svg().slice(0, -6)), /ends before/);
    assert.throws(() => parse(svg('', 'width="100%"')), /give its <svg> element a viewBox/);
    assert.throws(() => parse(svg('<g>'.repeat(300))), /at most 256 levels/);
  });

  it('uses the setting, else a layout.svg beside the program, else the plain face', () => {
    const folder = folderWith({ 'layout.svg': svg('<g/>'), 'other.svg': svg(), 'plain/main.s': '' });
    const artwork = (setting: string | undefined, program: string) =>
      loadLayout(chip, setting, join(folder, program), new FileHost(NODE)).exterior.face.artwork;
    assert.equal(artwork(join(folder, 'other.svg'), 'main.s'), svg());
    assert.equal(artwork(undefined, 'main.s'), svg('<g/>'));
    assert.equal(artwork(undefined, 'plain/main.s'), undefined);
    assert.throws(() => artwork(join(folder, 'lost.svg'), 'main.s'), /no such file/);
  });

  it('answers any damage with a layout or a refusal', () => {
    const whole = svg('<g id="button-p0.1" data-key="KeyA"><![CDATA[x]]></g>');
    const property = fc.property(fc.nat(whole.length), fc.nat(9), fc.string(), (at, cut, text) => {
      try {
        assert(parse(whole.slice(0, at) + text + whole.slice(at + cut)).exterior.face.width > 0);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, fuzz(500));
  });
});
