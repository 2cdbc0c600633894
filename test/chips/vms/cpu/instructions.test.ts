import assert from 'node:assert/strict';
import { ran } from '../bare';

/** Code, and the registers that it must leave. PSW includes RAM bank 1 and the parity of ACC. */
const CASES: [string, Record<string, number>][] = [
  ['mov #$ff,acc | mov #$ff,c | mov #$ff,b | set1 psw,7 | mul', { B: 0xfe, ACC: 0xff, C: 0x01, PSW: 0x06 }],
  ['mov #1,acc | mov #$10,c | mov #3,b | set1 psw,2 | mul', { B: 0, ACC: 3, C: 0x30, PSW: 0x02 }],
  ['mov #$55,acc | mov #$55,c | mov #3,b | mul', { B: 0, ACC: 0xff, C: 0xff, PSW: 0x02 }],
  ['mov #$80,acc | mov #0,c | mov #2,b | mul', { B: 1, ACC: 0, C: 0, PSW: 0x06 }],
  ['mov #$79,acc | mov #5,c | mov #7,b | set1 psw,7 | div', { ACC: 0x11, C: 0x49, B: 6, PSW: 0x02 }],
  ['mov #0,acc | mov #12,c | mov #4,b | div', { ACC: 0, C: 3, B: 0, PSW: 0x02 }],
  ['mov #7,acc | mov #$10,c | mov #0,b | div', { ACC: 0xff, C: 0x10, B: 0, PSW: 0x06 }],
  ['mov #$3c,acc | and #$0f | or #$81 | xor #$05', { ACC: 0x88, PSW: 0x02 }],
  ['mov #$81,acc | rol', { ACC: 0x03, PSW: 0x02 }],
  ['mov #$81,acc | ror', { ACC: 0xc0, PSW: 0x02 }],
  ['mov #$81,acc | rolc', { ACC: 0x02, PSW: 0x83 }],
  ['mov #$81,acc | rolc | rolc', { ACC: 0x05, PSW: 0x02 }],
  ['mov #$81,acc | rorc', { ACC: 0x40, PSW: 0x83 }],
  ['mov #$81,acc | rorc | rorc', { ACC: 0xa0, PSW: 0x02 }],
  ['mov #$ff,b | inc b | dec c', { B: 0, C: 0xff, PSW: 0x02 }],
  ['mov #1,acc | mov #2,b | xch b', { ACC: 2, B: 1 }],
  ['mov #$0f,b | set1 b,7 | clr1 b,0 | not1 b,1 | not1 b,4', { B: 0x9c }],
  ['inc acc | mov #$02,psw | push psw | pop b', { B: 0x03 }],
  ['mov #$03,psw', { PSW: 0x02 }],
  ['mov #$90,b | push b | pop sp', { SP: 0x90 }],
  ['push sp | pop b', { B: 0x7f, SP: 0x7f }],
  ['mov #5,b | again: inc c | dbnz b,again', { B: 0, C: 5 }],
  ['bz over | inc b | over: bnz done | inc c', { B: 0, C: 1 }],
  ['mov #4,acc | bp acc,2,over | inc b | over: bn acc,2,done | inc c', { B: 0, C: 1 }],
  ['mov #6,acc | bpc acc,2,over | inc b | over: bpc acc,2,done | inc c', { ACC: 2, B: 0, C: 1 }],
  ['mov #3,acc | be #4,done | inc b', { B: 1, PSW: 0x82 }],
  ['mov #3,acc | mov #3,c | set1 psw,7 | be c,done | inc b', { B: 0, PSW: 0x02 }],
  ['mov #3,acc | bne #2,done | inc b', { B: 0, PSW: 0x02 }],
  ['mov #$ff,acc | mov #$40,0 | mov #5,@r0 | bne @r0,#6,done | inc b', { B: 0, PSW: 0x82 }],
  ['mov #$40,1 | mov #5,@r1 | be @r1,#5,done | inc b', { B: 0, PSW: 0x02 }],
  ['mov #2,3 | mov #9,@r3 | inc @r3', { B: 10 }],
  ['mov #$1a,psw | mov #$40,$0d | mov #7,$40 | ld @r1', { ACC: 7 }],
  ['mov #<data,trl | mov #>data,trh | mov #2,acc | ldc | br done | data: .byte 7,8,9', { ACC: 9 }],
  ['mov #$ff,trl | mov #$ff,trh | mov #1,acc | ldc', { ACC: 0x21 }],
  ['mov #9,acc | ldf', { ACC: 0x21 }],
];

describe('LC8670 instructions', () => {
  for (const [code, expected] of CASES) {
    it(code, () => {
      const vms = ran(code);
      assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, vms.register(name)])), expected);
    });
  }

  it('keeps the stack in bank 0, and a pushed variable in the current bank', () => {
    const vms = ran('mov #$5a,$80 | push $80 | mov #0,$80 | pop $81');
    assert.deepEqual([vms.memory('ram0', 0x80), vms.memory('ram1', 0x80, 2)], [[0x5a], [0, 0x5a]]);
  });

  it('takes the pointers from the current bank', () => {
    const vms = ran('mov #$90,0 | clr1 psw,1 | mov #$a0,0 | mov #1,@r0 | set1 psw,1 | mov #2,@r0');
    assert.deepEqual([vms.memory('ram0', 0xa0), vms.memory('ram1', 0x90)], [[1], [2]]);
  });

  it('pushes a return address low byte first', () => {
    assert.deepEqual(ran('callf done').memory('ram0', 0x80, 2), [0x83, 0x02]);
  });

  it('reads absent bits and unused addresses as 1s', () => {
    const vms = ran('ld ocr | st 0 | ld ie | st 1 | ld xbnk | st 2 | ld p7 | st 3 | mov #0,$10a | ld $10a | st 4');
    assert.deepEqual(vms.memory('ram1', 0, 5), [0xef, 0x7c, 0xfc, 0xf2, 0xff]);
  });

  it('reads a write-only register as FFh, so a bit operation sets the other bits', () => {
    const vms = ran('mov #9,mcr | ld mcr | clr1 p1fcr,0 | mov #3,t1lr | clr1 t1lr,7');
    assert.deepEqual(
      ['ACC', 'MCR', 'P1FCR', 'T1LR'].map((name) => vms.register(name)),
      [0xff, 9, 0xfe, 0x7f],
    );
  });
});
