import assert from 'node:assert/strict';
import { annunciatorsOf, fcs, iocs, pocket, registers, textOf } from '../support';

describe('PC-E500 ROM', () => {
  it("calls the program as BASIC's CALL does", () => {
    const unit = pocket('nop').runTo('start');
    assert.equal(unit.launched.units[0].entry, unit.machine.pc);
    assert.deepEqual(registers(unit, 'IMR SCR BP S U'), [0xe3, 0x02, 0xbe, 0xbdffd, 0xbde00]);
    assert.deepEqual(unit.memory('memory', 0xbfd1a, 3), [0x00, 0xe0, 0x0b]);
    assert.deepEqual(annunciatorsOf(unit), ['BUSY', 'RUN', 'CAPS', 'DE', 'G']);
  });

  it('sleeps when the program returns, and calls it again on ON', () => {
    const unit = pocket('inc (0) | rc | retf').run(1.7);
    assert.deepEqual(
      [unit.machine.activity, annunciatorsOf(unit)[0], unit.memory('internal', 0)],
      ['halted', 'RUN', [1]],
    );
    assert.deepEqual(unit.press('on').memory('internal', 0), [2]);
  });

  it('shows the error that the program returns', () => {
    assert.equal(textOf(pocket('mv a,105 | sc | retf').run(0.2))[1], 'Error 105');
  });

  it('serves interrupts through the vectors in RAM, keeping the registers', () => {
    const hook = 'mv x,tick | mv [$bfcc9],x | mv ba,1 | mv i,2 | mv x,3 | mv y,4';
    const unit = pocket(hook, 'tick: inc (0) | mv ba,0 | mv i,0 | mv x,0 | mv y,0 | retf').run(2.2).runTo('done');
    assert.deepEqual([unit.memory('internal', 0), registers(unit, 'BA I X Y')], [[4], [1, 2, 3, 4]]);
  });

  it('serves IR, and goes on after it', () => {
    const unit = pocket('mv x,trap | mv [$bfcdb],x | ir | ir', 'trap: inc (0) | retf').runTo('done');
    assert.deepEqual(unit.memory('internal', 0), [2]);
  });

  it('keeps internal memory and the registers across a service, whatever BP is', () => {
    const fill = 'mv ($ec),0 | mv il,$d4 | mvl (0),[$fe100] | mv ba,$1234 | mv x,$56789 | mv y,$abcde';
    const unit = pocket(`${fill} | ${iocs(0, 0x51)}`).runTo('done');
    assert.deepEqual(unit.memory('internal', 0, 0xd4), unit.memory('memory', 0xfe100, 0xd4));
    assert.deepEqual(registers(unit, 'BA I X Y S'), [0x1234, 0x51, 0x56789, 0xabcde, 0xbdffd]);
  });

  it('turns off until ON', () => {
    const unit = pocket(iocs(8, 0x41)).run(3).press('a');
    assert.deepEqual([unit.machine.activity, annunciatorsOf(unit)], ['halted', []]);
    assert.equal(unit.press('on').runTo('done').register('IMR'), 0xe3);
  });

  it('names a call that it does not have, at the line that made it, and then fails it', () => {
    const unit = pocket('mv (cl),9 | mv il,$47 | here: callf iocs').run(1);
    assert.match(unit.fault!, /does not have IOCS command \$47 of device 9 \(maths\)/);
    assert.deepEqual(
      { location: unit.events[0].at },
      { location: (unit.symbol('here') as { location: number }).location },
    );
    assert.equal(unit.runTo('done').register('F') & 1, 1);
    assert.match(pocket(fcs(3, 1)).run(1).fault!, /FCS function \$01 \(on handle 3\)/);
  });

  it('stops a program that goes where there is no code', () => {
    assert.match(pocket('callf $fffd8').run(1).fault!, /went to \$FFFD8, but the built-in ROM has no routine there/);
    assert.match(pocket('callf $e1234').run(1).fault!, /went to \$E1234/);
    assert.match(pocket('jpf $30000').run(1).fault!, /went to \$30000, but there is no memory there/);
  });
});
