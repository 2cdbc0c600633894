import assert from 'node:assert/strict';
import { chip, ran, registers } from '../support';

/** Code, then the registers that it must leave. F is 2 x Z + C. */
const RESULTS: [string, Record<string, number>][] = [
  ['mv ba,$1234 | mv a,5', { BA: 0x1205 }],
  ['mv i,$1234 | mv il,5', { I: 5 }],
  ['mv i,$12ff | inc il', { I: 0, F: 2 }],
  ['mv x,$fedcba', { X: 0xedcba }],
  ['mv ba,$1234 | ex a,b', { BA: 0x3412 }],
  ['mv ba,$1234 | mv a,b', { BA: 0x1212 }],
  ['mv ba,$1234 | mv b,a', { BA: 0x3434 }],
  ['mv x,$abcde | mv i,$1234 | ex x,i', { X: 0x1234, I: 0xbcde }],
  ['mv y,$fffff | mv ba,7 | mv y,ba', { Y: 7 }],
  ['mv a,$ff | add a,1', { A: 0, F: 3 }],
  ['mv a,1 | sub a,2', { A: 0xff, F: 1 }],
  ['sc | mv a,1 | adc a,1', { A: 3, F: 0 }],
  ['sc | mv a,1 | sbc a,0', { A: 0, F: 2 }],
  ['sc | mv a,0 | sbc a,$ff', { A: 0, F: 3 }],
  ['mv ba,$ffff | mv il,1 | add ba,il', { BA: 0, F: 3 }],
  ['mv x,$ffff | mv a,1 | add x,a', { X: 0x10000, F: 0 }],
  ['mv x,0 | mv a,1 | sub x,a', { X: 0xfffff, F: 1 }],
  ['mv ba,1 | mv x,$b1000 | add ba,x', { BA: 0x1001, F: 0 }],
  ['mv x,$123ff | mv a,1 | addb x,a', { X: 0x12300, F: 3 }],
  ['sc | mv x,$fffff | inc x', { X: 0, F: 3 }],
  ['mv ba,0 | dec ba', { BA: 0xffff, F: 0 }],
  ['sc | mv a,$f0 | and a,$0f', { A: 0, F: 3 }],
  ['mv a,$f0 | or a,$3c | xor a,$0f', { A: 0xf3, F: 0 }],
  ['mv a,$f0 | test a,$0f', { A: 0xf0, F: 2 }],
  ['mv a,1 | cmp a,2', { A: 1, F: 1 }],
  ['mvw (0),$0100 | mvw (2),$00ff | cmpw (0),(2)', { F: 0 }],
  ['mvp (0),$100005 | mv x,5 | cmpp (0),x', { F: 0 }],
  ['mv a,$81 | ror a', { A: 0xc0, F: 1 }],
  ['mv a,$81 | rol a', { A: 0x03, F: 1 }],
  ['sc | mv a,$02 | shr a', { A: 0x81, F: 0 }],
  ['rc | mv a,$80 | shl a', { A: 0, F: 3 }],
  ['sc | mv a,$12 | swap a', { A: 0x21, F: 1 }],
  ['mv ($ec),$ff | pmdf ($ec),2', { BP: 1, F: 0 }],
  ['mv u,$100 | mv x,$12345 | pushu x | popu il | popu ba', { I: 0x45, BA: 0x0123, U: 0x100 }],
  ['mv a,0 | cmp a,1 | pushs f | cmp a,0 | pops f', { F: 1 }],
  ['mv (IMR),$83 | pushu imr | mv a,(IMR) | popu imr', { A: 0x03, IMR: 0x83 }],
  ['mv (IMR),$80 | pushs imr | mv a,(IMR)', { A: 0x80 }],
  ['mv x,$200 | mv ba,$1234 | mv [x++],ba | mv a,[--x]', { X: 0x201, A: 0x12 }],
  ['mv a,9 | mv [$00001],a | mv x,$fffff | mv il,[x+2]', { I: 9, X: 0xfffff }],
  ['mv a,9 | mv [$1fe],a | mvp (0),$f00200 | mv il,[(0)-2]', { I: 9 }],
];

/** Code, then the internal bytes from $10 and the flags that it must leave. These start as 12 34 56 78 90 01. */
const BLOCKS: [string, string, number?][] = [
  ['mv il,3 | mvl ($11),($10)', '121212129001'],
  ['mv il,3 | mvld ($13),($12)', '121234569001'],
  ['mv il,2 | exl ($10),($14)', '900156781234'],
  ['exp ($10),($13)', '789001123456'],
  ['mv x,$203 | mv il,3 | mvl [--x],($12) | mv il,3 | mvl ($13),[x++]', '123456123456'],
  ['mv il,2 | mvl [$200],($10) | mv x,$202 | mv il,2 | mvl ($15),[--x]', '123456781234'],
  ['mvp (0),$200 | mv il,2 | mvl [(0)+1],($10) | mv x,$205 | mv il,2 | mvl ($12),[x-4]', '123412349001'],
  ['sc | mv il,2 | adcl ($13),($13)', '123456f02001', 1],
  ['sc | mv il,2 | sbcl ($10),($10)', '000056789001', 2],
  ['mv a,$ff | mv il,3 | adcl ($10),a', '113556789001', 0],
  ['sc | mv il,2 | dadl ($11),($13)', '691256789001', 0],
  ['mv il,2 | dsbl ($11),($13)', '555656789001', 1],
  ['mv a,$22 | mv il,3 | dadl ($13),a', '123457009001', 0],
  ['mv il,3 | dsrl ($10)', '012345789001', 0],
  ['mv il,3 | dsll ($12)', '234560789001', 0],
];

/** Setting up, an instruction, and its cycles in the manual. */
const CYCLES: [string, string, number][] = [
  ['nop', 'nop', 1],
  ['nop', 'mv il,1', 3],
  ['nop', 'mv a,(bp+1)', 3],
  ['nop', 'mv a,(1)', 4],
  ['nop', 'mv x,[y]', 6],
  ['nop', 'mv x,[y++]', 7],
  ['nop', 'mv a,[--y]', 5],
  ['nop', 'mv a,[y-1]', 6],
  ['nop', 'mvw (bp),[--y]', 10],
  ['nop', 'mv a,[(bp)]', 9],
  ['nop', 'mv a,[(bp)+1]', 11],
  ['sc', 'jrc done', 3],
  ['rc', 'jrc done', 2],
  ['sc', 'jpc done', 4],
  ['sc', 'jpnc done', 3],
  ['nop', 'callf done', 8],
  ['mv il,5', 'wait', 6],
  ['mv il,0', 'wait', 65537],
  ['mv il,5', 'exl (bp),(bp+8)', 20],
  ['mv il,5', 'mvl (bp),[--x]', 17],
  ['mv il,5', 'mvl (bp),[(bp+8)+1]', 22],
  ['nop', 'ir', 12],
];

describe('SC62015 instructions', () => {
  for (const [code, expected] of RESULTS) {
    it(code, () => assert.deepEqual(registers(ran(code), Object.keys(expected).join(' ')), Object.values(expected)));
  }

  for (const [code, bytes, flags] of BLOCKS) {
    it(code, () => {
      const unit = ran(`mvp ($10),$563412 | mvp ($13),$019078 | ${code}`);
      assert.equal(Buffer.from(unit.memory('internal', 0x10, 6)).toString('hex'), bytes);
      assert.deepEqual(registers(unit, 'I F'), [0, flags ?? 0]);
    });
  }

  for (const [before, instruction, cycles] of CYCLES) {
    it(`takes ${cycles} cycles for ${instruction} after ${before}`, () => {
      const unit = chip(`${before} | ${instruction}`).step();
      const start = unit.machine.clock.cycles;
      assert.equal(unit.step().machine.clock.cycles - start, cycles);
    });
  }

  it('reaches internal memory in each pair of modes', () => {
    const firsts = { '(1)': 0x01, '(bp+1)': 0x11, '(px+1)': 0x21, '(bp+px)': 0x30 };
    const seconds = { '(2)': 0x02, '(bp-2)': 0x0e, '(py+2)': 0x42, '(bp+py)': 0x50 };
    for (const [first, target] of Object.entries(firsts)) {
      for (const [second, source] of Object.entries(seconds)) {
        const unit = ran(`mvp ($ec),$402010 | mv (${source}),7 | mv ${first},${second}`);
        assert.deepEqual(unit.memory('internal', target), [7], `${first},${second}`);
      }
    }
  });

  it("gives a lone source operand the PRE byte's first mode", () => {
    assert.equal(ran('mv ($ec),$10 | mv ($11),7 | mv (1),9 | pre_off | pre $22 | mv a,(1)').register('A'), 7);
  });

  it('pushes 2 bytes for a near call and 3 for a far one', () => {
    const unit = ran('mv s,$300 | call near | near: callf far | far: nop');
    assert.deepEqual(unit.memory('memory', 0x2fb, 5), [0x0b, 0x00, 0x01, 0x07, 0x00]);
  });

  it('keeps the program counter inside its page, even in mid-instruction', () => {
    const unit = chip('dw $0012 | start: mv ba,$340a | mv [$1fffe],ba | jp $fffe');
    unit.machine.writeRegister('PC', unit.symbol('start').value);
    assert.deepEqual(registers(unit.step(4), 'BA PC'), [0x1234, 0x10001]);
  });

  it('leaves the page through a register or internal memory', () => {
    assert.equal(chip('mv x,$54321 | jp x').step(2).register('PC'), 0x54321);
    assert.equal(chip('mvp (0),$f54321 | jp (0)').step(2).register('PC'), 0x54321);
  });

  it('follows the reset vector on RESET', () => {
    assert.deepEqual(registers(chip('inc a | reset').step(3), 'A PC'), [2, 0x10002]);
  });
});
