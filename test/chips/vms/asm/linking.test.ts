import assert from 'node:assert/strict';
import { listingOf } from '../../../../core/asm/listing';
import { build, complaintOf, complaints, hexOf, imageOf } from './support';

/** Each is a file, with bars between its statements. */
function link(...texts: string[]) {
  const modules = texts.map((_, index) => (index === texts.length - 1 ? 'main.s' : `part${index}.asm`));
  const sources = texts.map((text) => ` ${text.replaceAll(' | ', '\n ')}`);
  const files = Object.fromEntries(modules.map((name, index) => [name, sources[index]]));
  return build(files['main.s'], { files, modules });
}

function valuesIn(...texts: string[]) {
  const built = link(...texts);
  assert.deepEqual(complaints(built), []);
  return Object.fromEntries(built.symbols.map(({ name, value }) => [name, value]));
}

describe('linking', () => {
  it('starts the second file at 200h, unless the first ends later, and leaves no gap after that', () => {
    assert.deepEqual(valuesIn('nop', 'x: dc "abc"', 'cseg | y: nop'), { x: 0x200, y: 0x203 });
    assert.deepEqual(valuesIn('org 300h | nop', 'x: nop'), { x: 0x301 });
  });

  it('lists each line once in a file that is given a header', () => {
    const listing = listingOf(link('public main | extern _game_end | org 280h | main: jmpf _game_end | end'));
    assert.deepEqual(listing.match(/main: jmpf| end$/gm), ['main: jmpf', ' end']);
  });

  it("says how to reach another file's name", () => {
    assert.match(complaints(link('call f', 'public f | f: ret'))[0], /needs 'public' there, and 'extern' here/);
  });

  it('takes org as an offset, and lets variables follow one another', () => {
    assert.deepEqual(valuesIn('dseg | ds 16 | cseg | nop', 'dseg | v: ds 1 | cseg | org 10h | x: nop'), {
      v: 16,
      x: 0x210,
    });
  });

  it('moves a segment that would straddle a page, unless it is free', () => {
    const placeOf = (opening: string, size: number) => valuesIn('nop', 'ds 1840h', `${opening} | x: ds ${size}`).x;
    assert.equal(placeOf('cseg', 0x7d4), 0x2000);
    assert.equal(placeOf('cseg inblock', 0x5c0), 0x1a40);
    assert.equal(placeOf('cseg free', 0x7d4), 0x1a40);
    assert.equal(placeOf('', 0x7d4), 0x1a40);
    assert.deepEqual(valuesIn('org 0ffch | nop', 'cseg | x: jmpo y | ds 9 | y: nop'), { x: 0x1000, y: 0x100b });
  });

  it('keeps names and macros to their files, and takes the far way to an import', () => {
    const one = 'extern far,dseg:v | m macro | db 1 | endm | x: callo far | m | ld v | db x';
    const two = 'public far,v | m macro | db 2 | endm | dseg | ds 5 | v: ds 1 | cseg | far: m | x: dw x';
    const { bytes } = link(one, two).images[0];
    assert.equal(hexOf([...bytes.subarray(0, 7), ...bytes.subarray(0x200)]), '20 02 00 01 02 05 00 02 02 01');
    assert.deepEqual(valuesIn(one, two), { 'part0.x': 0, v: 5, far: 0x200, 'main.x': 0x201 });
  });

  it('names each fault once', () => {
    const faultOf = (...texts: string[]) => complaints(link(...texts)).join('\n');
    assert.equal(faultOf('extern x | call x | br x', 'x: nop'), "1:9: error: 'x' is imported, but no file exports it");
    assert.equal(faultOf('public x | x:', 'public x | x:'), "1:9: error: 'x' is exported twice");
    assert.equal(faultOf('public x', 'nop'), "1:9: warning: 'x' is exported, but this file does not define it");
    assert.match(faultOf('public x | x set 1', 'nop'), /^1:9: error: 'x' cannot be exported/);
    assert.match(faultOf('nop', 'nop | org 0 | nop'), /^3:2: error: this overwrites what is already at 0200h$/);
    assert.match(faultOf('dseg | ds 200', 'dseg | ds 200'), /^2:2: error: RAM is full/);
    assert.match(faultOf('ife 1', 'nop'), /^1:2: error: 'ife' is never closed$/);
    assert.match(
      faultOf('nop', 'public int_T1 | int_T1: reti'),
      /^2:2: warning: 'int_T1' is exported, but nothing leads to it/,
    );
  });

  it('lists every file', () => {
    const rows = listingOf(link('nop | ; one', '; two', 'ret | ; three'))
      .split('\n')
      .slice(1);
    assert.deepEqual(
      rows.filter(Boolean).map((row) => row.split(' ').at(-1)),
      ['part0.asm:', 'nop', 'one', 'part1.asm:', 'two', 'main.s:', 'ret', 'three'],
    );
  });
});

describe('the header for a file that is built alone', () => {
  const game = (...handlers: string[]) => [
    ` public main,${handlers.join()}`,
    ' extern _game_end',
    ' org 280h',
    'main: nop',
    ...handlers.map((name) => `${name}: nop`),
  ];

  it("leads to the samples' three handlers", () => {
    const image = imageOf(game('int_T0H', 'int_P3', 'int_BaseTimer'));
    const at = (start: number, length: number) => hexOf(image.subarray(start, start + length));
    assert.deepEqual([at(0x23, 3), at(0x4b, 3), at(0x139, 6)], ['21 02 81', '21 02 82', '20 02 83 71 08 B0']);
  });

  it('warns of any other', () => {
    assert.match(complaintOf(game('int_T1')), /warning: 'int_T1' is exported, but nothing leads to it/);
  });
});
