import assert from 'node:assert/strict';
import { locate } from '../../../../core/machine/location';
import { KEY_MATRIX } from '../../../../core/chips/sc62015/boards/keyboard';
import { LCD } from '../../../../core/chips/sc62015/spaces';
import { annunciatorsOf, darkDots, PC_E500, pocket, registers } from '../support';

const out = (address: number, ...bytes: number[]) =>
  bytes.map((byte) => `mv a,${byte} | mv [${address}],a`).join(' | ');

describe('PC-E500 memory', () => {
  it('mirrors the RAM through its window, by its size', () => {
    const code = `${out(0xbf000, 7)} | mv a,[$b7000] | mv il,[$8f000]`;
    assert.deepEqual(registers(pocket(code).runTo('done'), 'A I'), [7, 7]);
    assert.deepEqual(registers(pocket(code, '', { ram: 64 }).runTo('done'), 'A I'), [0, 7]);
    assert.deepEqual(registers(pocket(code, '', { ram: 256 }).runTo('done'), 'A I'), [0, 0]);
  });

  it('reads $FF where there is nothing', () => assert.equal(pocket('mv a,[$40000]').runTo('done').register('A'), 0xff));

  it('joins the end of the card to the start of the RAM with AMC', () => {
    const code = `${out(0x7ffff, 7)} | mv il,[$b7fff] | mv (AMC),$8f | mv a,[$b7fff]`;
    assert.deepEqual(registers(pocket(code, '', { ramCard: 64 }).runTo('done'), 'A I'), [7, 0]);
  });
});

describe('PC-E500 LCD', () => {
  it('folds each chip onto both halves of the glass', () => {
    const dot = (chip: number, page: number, column: number) =>
      `${out(chip, 0xb8 + page, 0x40 + column)} | ${out(chip + 2, 2)}`;
    const code = [dot(0x2004, 0, 3), dot(0x2008, 1, 55), dot(0xa008, 6, 55), dot(0x2ff4, 7, 3)].join(' | ');
    const unit = pocket(code).runTo('done');
    assert.deepEqual(darkDots(unit), ['3,1', '119,9', '120,17', '236,25']);
    assert.deepEqual(unit.machine.dotSource(25 * 240 + 236), { location: locate(LCD, 7 * 64 + 3), bit: 1 });
  });

  it('writes to both chips at once, and wraps within the page', () => {
    const unit = pocket(`${out(0x2000, 0xb9, 0x7f)} | ${out(0x2002, 0, 1)}`).runTo('done');
    assert.deepEqual(darkDots(unit), ['0,8', '64,8']);
  });

  it('moves the picture with the start line', () => {
    assert.deepEqual(darkDots(pocket(`${out(0x2004, 0xb8, 0x40, 0xc1)} | ${out(0x2006, 1)}`).runTo('done')), [
      '239,31',
    ]);
  });

  it('answers a read with what the last one fetched', () => {
    const code = `${out(0x2004, 0xb8, 0x40)} | ${out(0x2006, 5, 6)} | ${out(0x2004, 0x40)} | mv a,[$2007] | mv il,[$2007]`;
    assert.deepEqual(registers(pocket(code).runTo('done'), 'A I OUTER_COLUMN'), [0, 5, 2]);
  });

  it('shows nothing of a chip that is off, and says so in its status', () => {
    const unit = pocket(`${out(0x2008, 0x3e)} | mv a,[$2009] | mv il,[$2005]`).runTo('done');
    assert.deepEqual([registers(unit, 'A I'), annunciatorsOf(unit)], [[0x20, 0], []]);
  });
});

describe('PC-E500 keyboard', () => {
  const read = (code: string, ...keys: string[]) => {
    const unit = pocket(`mv (IMR),0 | ${code} | mv a,(KI)`).runTo('start');
    for (const key of keys) unit.hold(key);
    return unit.runTo('done').register('A');
  };

  it('reads the keys of every strobe that is high', () => {
    assert.equal(read('mvw (KOL),1', 'shift', 'enter'), 0x40);
    assert.equal(read('mvw (KOL),$411', 'shift', 'enter', 'p', 'w'), 0xc1);
    assert.equal(read('mvw (KOL),1 | mv (LCC),4', 'shift'), 0);
  });

  it('has a button for each key, and no host key twice', () => {
    const { buttons } = PC_E500.description;
    assert.deepEqual(buttons.map(({ name }) => name).sort(), [...KEY_MATRIX.flat(), 'on'].sort());
    const hostKeys = buttons.flatMap(({ keys }) => keys);
    assert.equal(new Set(hostKeys).size, hostKeys.length);
  });

  it('refuses to type what it has no key for', () => assert.throws(() => PC_E500.type!('é'), /no key for "é"/));
});
