import assert from 'node:assert/strict';
import fc from 'fast-check';
import { OUTPUTS } from '../../../../core/chips/sc62015/formats/object';
import { build, bytesOf, hexOf, messagesOf } from '../support';

const e500asm = (code: string) => `; pocket: dialect=e500asm | org $bf000 | ${code}`;

describe('the e500asm dialect', () => {
  const FILES = { 'data.bin': 'abcd', 'last.inc': ' db 1\n end\n', 'names.inc': 'IMR EQU $FB\n' };
  const CASES = {
    'mv a,($20) | mv a,(bp+$20) | mv a,#5': '30802080200805',
    "db 12,$1F,&1F,0x1F,1Fh,0B8h,0b101,'A','\\n'": '0c1f1f1f1fb805410a',
    'a.b equ later+1 | c: EQU 2 | later = 3 | .db A.B,c': '0402',
    'db 1+2*3,1<<2+1,6&3^1,-5>>63,5>>63,(1<<40)>>39,~0,7%4': '070803ff0002ff03',
    'db low($bf123),high($bf123),bank($bf123) | dp $,*': '23f10b03f00b03f00b',
    'defb "a\\r\\0\\\\\\"\\xB1;ｲ" | word -2': '610d005c22b13bb2feff',
    'jr +5 | jr -5 | jr $': '120513051302',
    'mvl ($10),[x]': '3056841000',
    'db 1 | align 4,$ff | space 2,7 | align 2 | assert $-$bf000': '01ffffff0707',
    'incbin "data.bin",1,2 | incbin "data.bin",3': '626364',
    'include "names.inc" | db imr | include "last.inc" | not read': 'fb01',
  };
  for (const [code, bytes] of Object.entries(CASES)) it(code, () => assert.equal(bytesOf(e500asm(code), FILES), bytes));

  it('fills the gaps between ORGs in an object file', () => {
    const [file] = OUTPUTS[1]
      .write(build(e500asm('db 1 | org $bf004 | db 2 | org $bf002 | db 3')), 'a', undefined!)
      .values();
    assert.equal(hexOf(file), '05000000f00b0100030002');
  });

  it('warns of a value that fits the instruction, but not its register', () => {
    const { diagnostics } = build(e500asm('mv x,$fffff | mv y,-1 | mvp ($10),$123456 | mv u,$1bf000'));
    assert.deepEqual(
      diagnostics.map(({ severity, message }) => `${severity} ${message}`),
      ['warning U has 20 bits, so this loads $BF000'],
    );
  });

  it('refuses what does not fit', () => {
    const refusals = {
      'mv a,256': /a byte goes from -128 to 255/,
      'db -129': /a byte goes/,
      'mv a,[x+300]': /a byte goes/,
      'jp $a0000': /stays in its 64 KB page/,
      'db 1 | org $bf000 | db 2': /overwrites/,
      'assert later-1 | later = 1': /assertion 'later-1' has failed/,
      'db "円"': /does not fit in one byte/,
    };
    for (const [code, message] of Object.entries(refusals)) {
      const [first] = build(e500asm(code)).diagnostics;
      assert.match(`${first.severity} ${first.message}`, new RegExp(`^error .*${message.source}`), code);
    }
  });

  it('is detected, in an included file too, unless the source has what only XASM has', () => {
    const sources = [
      'n equ 1',
      'n = 1',
      'defb 1',
      '.org 0',
      'include "names.inc"',
      'n: equ 1',
      'space: nop',
      'macro word | endm | word',
    ];
    const dialects = sources.map((source) => build(source, FILES).dialect.name);
    assert.deepEqual(dialects, [...Array(5).fill('e500asm'), ...Array(3).fill('xasm')]);
  });

  it('answers any soup of its words with diagnostics', () => {
    const words =
      'db ds align incbin assert org mvl jr = equ n n: $ * & # ( ) [x] , " \' \\ - << / 0 63 0xffffffff low |'.split(
        ' ',
      );
    const soup = fc.array(fc.constantFrom(...words), { maxLength: 12 });
    fc.assert(
      fc.property(soup, (parts) => Array.isArray(messagesOf(e500asm(parts.join(' '))))),
      { seed: 500, numRuns: 100 },
    );
  });
});
