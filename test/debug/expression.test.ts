import fc from 'fast-check';
import assert from 'node:assert/strict';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { compile } from '../../core/debug/expression/compile';
import { resultText } from '../../core/debug/expression/display';
import { Target, type Debuggee } from '../../core/debug/target';
import { InputError } from '../../core/machine/errors';
import { bitsOfType, decode, encode, TYPE_NAMES, typeNamed } from '../../core/machine/value-types';
import { fuzz } from '../support/fuzz';
import { TestMachine } from '../support/test-machine';
import { vmsProgram } from '../support/vms-program';

const SOURCE = vmsProgram(
  `
        mov #$40,pointer
        mov #9,pointer+1
        mov #$77,$40
        mov #5,acc
        set1 psw,7
.spot:  nop
here:   nop
.spot:  br here
table:  .byte 10,20,30,40`,
  { top: 'pointer = $30\nLIMIT = 200\nCY = 7\nP3 = $14c' },
);

describe('expressions', () => {
  let debuggee: Debuggee;
  const value = (text: string) => compile(text, debuggee).value();
  before(
    () =>
      ([debuggee] = new Target(TestMachine.fromSource(SOURCE).runTo('here').launched, new FileHost(NODE)).debuggees),
  );

  for (const [text, expected] of Object.entries({
    '31 + $1F + 0x1f + 1Fh + %11111 + 0b11111 + 11111b + 0o37': 8 * 31,
    '1 + 2 * 3 << 1 | 1': 15,
    '7 %10': 7,
    '-7 / 2': -3,
    '1 < 2 == 1 && !0 || 1 / 0': 1,
    '(1 && 0) + (0 && 1) * 2 + (0 && 1 / 0) * 4 + (2 && 3) * 8': 8,
    '!5 + !0 * 2': 2,
    '(1 < 1) + (2 < 1) * 2 + (1 <= 1) * 4 + (1 > 1) * 8 + (1 >= 1) * 16': 20,
    '~0 & 0xF ^ 3': 12,
    '$F0000000 >> 28': 15,
    '-16 >> 2': -4,
    '$F0000001 & ~1': 0xf0000000,
    '$80 << 24 | 1': 0x80000001,
    '$F0000000 ^ $10000000': 0xe0000000,
    '~1 | 1': -1,
    '0 ? 1 : 2 ? 3 : 4': 3,
    "'A'": 65,
    '>$1234 + <$1234': 0x12 + 0x34,
    'acc + ACC': 10,
    'CY + PSW.CY': 2,
    'LIMIT - 1': 199,
    pointer: 0x40,
    'pointer[1]': 9,
    'pointer.6 + pointer.5 * 2': 1,
    'acc.0 + acc.1 * 2 + psw.7 * 4': 5,
    '&@r2': 0x100,
    '&pointer': 0x30,
    '[pointer]': 0x77,
    '[$30] + ram1[$31]': 0x49,
    'ram0[$40] == $77': 0,
    '[$100] + sfr[$100] + sfr[0]': 15,
    P3: 0xff,
    'table[2] + flash[table + 3]': 70,
    '.spot - here': 1,
    'main.spot - here': -1,
    'PC == here': 1,
  })) {
    it(`gives ${text}`, () => assert.equal(value(text), expected));
  }

  for (const [text, message] of Object.entries({
    '': /expected a value, but the expression ends/,
    '1 +* 2': /expected a value, but found '\* 2'/,
    '(1': /expected '\)'/,
    'acc = 1': /use '=='/,
    '1 2': /expected an operator/,
    '&LIMIT': /only something in memory has an address/,
    'ram1[-1]': /ram1 has no address -0x01; it ends at 0xFF/,
    '12z': /'12z' is not a number/,
    pointr: /did you mean 'pointer'/,
    '1 % 0': /division by zero/,
    '[$200]': /no data address 0x200/,
    'ram1[256]': /ram1 has no address 0x100/,
    'process.exit(1)': /is not a type/,
    constructor: /not a register, symbol or memory space/,
  })) {
    it(`refuses '${text}'`, () => assert.throws(() => value(text), message));
  }

  it('takes 256 levels, and refuses more by name', () => {
    const nested = (levels: number) => `${'('.repeat(levels)}1${')'.repeat(levels)}`;
    assert.equal(value(nested(256)), 1);
    for (const text of [nested(257), '-'.repeat(1e6), '1+'.repeat(1e6)])
      assert.throws(() => value(text), /at most 256 levels/);
  });

  it('shows the value in hex first, then the address', () => {
    const shown = (text: string) => resultText(debuggee, compile(text, debuggee), 16);
    assert.equal(shown('pointer'), '0x40 (64) [40 09] @ ram1[0x30]');
    assert.equal(shown('LIMIT'), '0xC8 (200)');
    assert.equal(shown('-1'), '0xFFFFFFFF (-1)');
    assert.match(shown('table'), /^0x2\w\w \(\d+\) → flash\[0x0+2\w\w\]$/);
  });

  it('writes any value of any type so that it reads back, in bytes and in nibbles', () => {
    const numeric = fc.constantFrom(...TYPE_NAMES.filter((name) => name !== 'str'));
    const property = fc.property(numeric, fc.constantFrom(4, 8), fc.nat(), (name, cellBits, seed) => {
      const type = typeNamed(name, cellBits);
      const range = name === 'bcd' ? 100 : 2 ** bitsOfType(type);
      const wanted = (seed % range) - (type.kind === 'signed' ? range / 2 : 0);
      const cells = encode(type, wanted);
      assert(cells.every((cell) => cell >> cellBits === 0));
      assert.equal(
        decode(type, (index) => cells[index]),
        wanted,
      );
    });
    fc.assert(property, fuzz(300));
  });

  it('takes each type to the ends of its range, and no further', () => {
    const [s8, u16, bcd] = ['s8', 'u16', 'bcd'].map((name) => typeNamed(name, 8));
    assert.deepEqual(
      [0x7f, 0x80, 0xff].map((byte) => decode(s8, () => byte)),
      [127, -128, -1],
    );
    assert.deepEqual([encode(s8, -128), encode(u16, 65535), encode(bcd, 99)], [[0x80], [0xff, 0xff], [0x99]]);
    for (const [type, beyond] of [
      [s8, -129],
      [u16, 65536],
      [bcd, 100],
      [bcd, -1],
    ] as const) {
      assert.throws(() => encode(type, beyond), /does not fit/);
    }
  });

  it('gives a whole number or a clear error for any text', () => {
    const piece = fc.constantFrom(
      ...'acc pointer table ram1 flash 99999999999 0 $ % ( ) [ ] ? : & - * / << ! . \' PC u16( s8( bcd( str( , ,b ,c " #'.split(
        ' ',
      ),
    );
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.array(piece).map((pieces) => pieces.join('')),
    );
    const property = fc.property(text, (each) => {
      try {
        const result = compile(each, debuggee);
        assert(Number.isSafeInteger(result.value()));
        assert.match(resultText(debuggee, result, 16), (result.text ?? result.format) ? /./ : /^0x[\dA-F]+/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, fuzz(3000));
  });
});
