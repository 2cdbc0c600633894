import assert from 'node:assert/strict';
import { annunciatorsOf, fcs, iocs, pocket, registers, textOf } from '../support';

describe('PC-E500 ROM', () => {
  it("calls the program as BASIC's CALL does", () => {
    const unit = pocket('nop').runTo('start');
    assert.equal(unit.launched.units[0].entry, unit.machine.pc);
    assert.deepEqual(registers(unit, 'IMR SCR BP S U'), [0xe3, 0x02, 0xbe, 0xbdffd, 0xbddfc]);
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
    const fill = 'mv ($ec),0 | mv il,$d4 | mvl (0),[$f8200] | mv ba,$1234 | mv x,$56789 | mv y,$abcde';
    const unit = pocket(`${fill} | ${iocs(0, 0x51)}`).runTo('done');
    assert.deepEqual(unit.memory('internal', 0, 0xd4), unit.memory('memory', 0xf8200, 0xd4));
    assert.deepEqual(registers(unit, 'BA I X Y S'), [0x1234, 0x51, 0x56789, 0xabcde, 0xbdffd]);
  });

  it('turns off until ON', () => {
    const unit = pocket(iocs(8, 0x41)).run(3).press('a');
    assert.deepEqual([unit.machine.activity, annunciatorsOf(unit)], ['halted', []]);
    assert.equal(unit.press('on').runTo('done').register('IMR'), 0xe3);
  });

  it('names a call that it does not have, at the line that made it, and then fails it', () => {
    const unit = pocket('mv (cl),9 | mv il,$70 | here: callf iocs').run(1);
    assert.match(unit.fault!, /does not have IOCS command \$70 of device 9 \(maths\)/);
    assert.deepEqual(
      { location: unit.events[0].at },
      { location: (unit.symbol('here') as { location: number }).location },
    );
    assert.equal(unit.runTo('done').register('F') & 1, 1);
    assert.match(pocket(fcs(2, 6)).run(1).fault!, /FCS function \$06 on the printer/);
  });

  it('turns off after as long a wait for a key as the variable says', () => {
    const unit = pocket(`mv ba,4 | mv [$bfcbc],ba | mv a,$80 | ${iocs(1, 0x43)}`);
    assert.notDeepEqual(annunciatorsOf(unit.run(1.2)), []);
    assert.deepEqual(annunciatorsOf(unit.run(1.5)), []);
    assert.equal(unit.press('on').press('a').runTo('done').register('A'), 0x41);
  });

  it('passes the text after CALL in Shift-JIS, again at each call', () => {
    const unit = pocket('popu x | mv il,6 | mvl (0),[x++] | mv a,0 | mv [x-6],a | rc | retf', '', { args: '"ｱ円"' });
    assert.deepEqual(unit.run(0.2).press('on').memory('internal', 0, 6), [0x22, 0xb1, 0x89, 0x7e, 0x22, 0x0d]);
    assert.throws(() => pocket('nop', '', { args: 'x'.repeat(256) }), /255 bytes at most/);
  });

  it("draws through a program's own font", () => {
    const unit = pocket(`mv x,bar | mv [$bfc93],x | mv a,$a1 | ${fcs(0, 6)}`, 'bar: ds 6 | ds 6,1').runTo('done');
    assert.equal(unit.screen[0].slice(0, 7), '######.');
  });

  it('calls a driver that is linked into the chain, and finds it by name', () => {
    const driver = (device: number) =>
      `own: dp 0 | db ${device},0 | dp entry | db 'K:LM:',0 | entry: mv (0),a | mv (1),il | mv y,7 | rc | retf | name: db 'lm:'`;
    const after = (code: string, device = 20) =>
      pocket(`mv x,[$bfca2] | mv [own],x | mv x,own | mv [$bfca2],x | mv a,5 | ${code}`, driver(device)).runTo('done');
    assert.deepEqual(registers(after(iocs(20, 0x41)), 'Y S'), [7, 0xbdffd]);
    assert.deepEqual(after(fcs(0, 6), 0).memory('internal', 0, 2), [5, 0x0d]);
    assert.deepEqual(after(`mv x,name | ${iocs(0, 0)}`).memory('internal', 0xd6, 2), [20, 1]);
    const name = after(`mv x,$bf000 | mv ($d7),1 | ${iocs(20, 3)}`).memory('memory', 0xbf000, 6);
    assert.equal(String.fromCharCode(...name), 'LM:   ');
    assert.equal(after(`${iocs(5, 1)} | mv a,[x+4]`).register('A'), 0x83);
  });

  it('answers a missing device and an unknown command with errors, and runs on', () => {
    const answerTo = (code: string) => pocket(`${code} | jrnc start`).runTo('done').register('A');
    assert.deepEqual([iocs(20, 0x41), iocs(20, 1), iocs(0, 0x90)].map(answerTo), [1, 1, 3]);
  });

  it('cautions against reading a variable that it does not keep', () => {
    const cautionsOf = (code: string) => pocket(code).runTo('done').cautions;
    assert.deepEqual(cautionsOf('mv a,[$bfc10]'), ['unkept-variable']);
    assert.deepEqual(cautionsOf('mv [$bfc10],a | mv a,[$bfc10] | mv x,[$bfd17] | mv ba,[x+$14] | mv a,[$bff00]'), []);
  });

  it('stops a program that goes where there is no code', () => {
    assert.match(pocket('callf $fffd8').run(1).fault!, /went to \$FFFD8, but the built-in ROM has no routine there/);
    assert.match(pocket('callf $e1234').run(1).fault!, /went to \$E1234/);
    assert.match(pocket('jpf $30000').run(1).fault!, /went to \$30000, but there is no memory there/);
  });
});
