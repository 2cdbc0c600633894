import assert from 'node:assert/strict';
import { annunciatorsOf, darkDots, fcs, iocs, pocket, registers, textOf } from '../support';

const run = (code: string, after = '') => pocket(code, after).runTo('done');
const screen = (command: number) => iocs(0, command);
const at = (column: number, row: number) => `mvw (bx),${row * 256 + column}`;
const TEXT = 'mv x,text | mv y,text_end-text';
const text = (bytes: string) => `text: db ${bytes} | text_end:`;
const printed = (bytes: string, then = 'nop') => textOf(run(`${TEXT} | ${fcs(0, 4)} | ${then}`, text(bytes)));
const FOUR_ROWS = "'a',13,10,'b',13,10,'c',13,10,'d'";

describe('PC-E500 ROM: text', () => {
  it('draws a character, and moves on', () => {
    const unit = run(`${at(0, 0)} | mv a,'T' | ${screen(0x41)} | mv a,(bl)`);
    const rows = unit.screen.slice(0, 8).map((row) => row.slice(0, 6));
    assert.deepEqual(rows, ['#####.', ...Array(6).fill('..#...'), '......']);
    assert.equal(unit.register('A'), 1);
  });

  it('has a different shape for every character, on every part of the glass', () => {
    const all = Array.from({ length: 95 }, (_, index) => 32 + index);
    assert.equal(printed(all.join()).join(''), String.fromCharCode(...all));
  });

  it('draws in reverse', () => {
    assert.equal(darkDots(run(`or [$bfca1],$40 | ${at(39, 3)} | mv a,' ' | ${screen(0x41)}`)).length, 48);
  });

  it('stops a string at the right edge, with the rest in X and Y', () => {
    const unit = run(`${at(37, 1)} | ${TEXT} | ${screen(0x42)}`, text("'abcde'"));
    assert.equal(textOf(unit)[1].trim(), 'abc');
    assert.deepEqual([unit.register('F') & 1, ...registers(unit, 'X Y')], [1, unit.symbol('text').value + 3, 2]);
  });

  it('refuses a place off the screen', () => {
    for (const command of [0x41, 0x44, 0x49, 0x55, 0x56]) {
      const unit = run(`${at(0, 4)} | mv a,'x' | ${screen(command)}`);
      assert.deepEqual([unit.register('F') & 1, unit.register('A'), darkDots(unit)], [1, 1, []]);
    }
  });

  it('wraps and scrolls as a console', () => {
    const full = 'x'.repeat(40);
    assert.deepEqual(printed(`'gone',13,10,'${full}',13,10,'${full}y',13,10,'z'`), [full, full, 'y', 'z']);
  });

  it('obeys control codes', () => {
    assert.deepEqual(printed("'old',12,'ab',8,'c',$1f,'d',$1e,$1c,'e',11,'f'"), ['fc  e', '  d', '', '']);
  });

  it('moves the console', () => {
    assert.equal(textOf(run(`${at(2, 3)} | ${screen(0x44)} | mv a,'q' | ${screen(0x0d)}`))[3], '  q');
  });

  it('scrolls and clears', () => {
    assert.deepEqual(printed(FOUR_ROWS, `mv a,2 | ${screen(0x47)}`), ['c', 'd', '', '']);
    assert.deepEqual(printed(FOUR_ROWS, `mv a,1 | ${screen(0x48)}`), ['', 'a', 'b', 'c']);
    assert.deepEqual(printed(FOUR_ROWS, `mv a,0 | ${screen(0x48)}`), ['a', 'b', 'c', 'd']);
    assert.deepEqual(printed(FOUR_ROWS, `mv a,255 | ${screen(0x47)}`), ['', '', '', '']);
    assert.deepEqual(printed(FOUR_ROWS, `${at(0, 2)} | ${screen(0x49)}`), ['a', 'b', '', 'd']);
    assert.deepEqual(printed(FOUR_ROWS, `${at(1, 0)} | mv a,79 | ${screen(0x52)}`), ['a', '', 'c', 'd']);
    assert.deepEqual(printed(FOUR_ROWS, screen(0x51)), ['', '', '', '']);
  });

  it('sets a group of annunciators', () => {
    const unit = run(`mv (bl),1 | mv a,4 | ${screen(0x46)} | mv (bl),0 | mv a,1 | ${screen(0x46)}`);
    assert.deepEqual(annunciatorsOf(unit), ['PRO', 'CAPS', 'DE', 'G', 'BATT']);
  });

  it('blinks the cursor while it waits for a key, and takes it away after', () => {
    const unit = pocket(`mv a,$28 | ${screen(0x45)} | ${fcs(1, 5)}`);
    assert.deepEqual(darkDots(unit.run(0.25)), ['0,7', '1,7', '2,7', '3,7', '4,7']);
    assert.deepEqual(darkDots(unit.run(0.5)), []);
    assert.equal(darkDots(unit.run(0.5)).length, 5);
    assert.deepEqual(darkDots(unit.press('a')), []);
  });
});

describe('PC-E500 ROM: graphics', () => {
  const point = (x: number, y: number) => `mv x,${x} | mv y,${y}`;
  const dot = (x: number, y: number, mode: number) => `${point(x, y)} | mv a,${mode} | ${screen(0x4c)}`;
  const shape = (command: number, [x, y, toX, toY]: number[]) =>
    `${point(x, y)} | mvw (bx),${toX} | mvw (dx),${toY} | ${screen(command)}`;

  it('sets, clears and inverts dots, and ignores those off the screen', () => {
    const dots = [
      dot(0, 0, 0),
      dot(0, 1, 0),
      dot(0, 1, 1),
      dot(5, 5, 1),
      dot(239, 31, 2),
      dot(240, 0, 0),
      dot(3, -1, 0),
    ];
    assert.deepEqual(darkDots(run(dots.join(' | '))), ['0,0', '239,31']);
  });

  it('reads dots', () => {
    const read = (x: number, y: number) => run(`${dot(130, 20, 0)} | ${point(x, y)} | ${screen(0x4d)}`).register('A');
    assert.deepEqual([read(130, 20), read(130, 21), read(130, 32)], [1, 0, 0xff]);
  });

  it('writes and reads 8 dots across two rows', () => {
    const unit = run(`${point(70, 5)} | mv a,$89 | ${screen(0x4a)} | mv y,6 | ${screen(0x4b)}`);
    assert.deepEqual([darkDots(unit), unit.register('A')], [['70,5', '70,8', '70,12'], 0x44]);
  });

  it('draws lines in any direction, clipped and patterned', () => {
    assert.deepEqual(darkDots(run(shape(0x4e, [3, 0, 0, 1]))), ['2,0', '3,0', '0,1', '1,1']);
    assert.deepEqual(darkDots(run(shape(0x4e, [1, 1, -300, -300]))), ['0,0', '1,1']);
    assert.deepEqual(darkDots(run(shape(0x4e, [7, 7, 7, 7]))), ['7,7']);
    assert.deepEqual(darkDots(run(`mv ba,$8001 | mv [$bfc2a],ba | ${shape(0x4e, [0, 0, 0, 20])}`)), [
      '0,0',
      '0,15',
      '0,16',
    ]);
  });

  it('fills a box from any two corners', () => {
    assert.deepEqual(darkDots(run(shape(0x4f, [120, 1, 119, -5]))), ['119,0', '120,0', '119,1', '120,1']);
  });

  it('reads and writes a row in the order of the chips', () => {
    const row = (number: number, command: number) => `mv x,buffer | mv (bh),${number} | ${screen(command)}`;
    const unit = run(`${dot(119, 8, 0)} | ${dot(238, 9, 0)} | ${row(1, 0x55)} | ${row(3, 0x56)}`, 'buffer: ds 240');
    assert.deepEqual(unit.memory('memory', unit.symbol('buffer').value + 119, 3), [1, 0, 2]);
    assert.deepEqual(darkDots(unit), ['119,8', '238,9', '119,24', '238,25']);
  });
});
