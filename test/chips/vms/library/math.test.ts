import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fuzz } from '../../../support/fuzz';
import { build, bytesOf, including, repeating, word } from './support';

const REST = `${including('math')}\n .var left u16\n .var right u16\n .var result`;
const words = fc.oneof(
  fc.nat(0xffff),
  fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0x8001, 0xff00, 0xffff, 300),
);
const signed = (value: number, bits: number) => (value << (32 - bits)) >> (32 - bits);
const running = (body: string, rest = '') => repeating(body, `${REST}\n${rest}`);

describe('the library’s arithmetic', () => {
  const MODELS: Record<string, (left: number, right: number) => number> = {
    'mov16 left, right': (left) => left,
    'mov16i -300, right': () => -300,
    'add16 left, right': (left, right) => right + left,
    'add16i 1000-1, right': (_, right) => right + 999,
    'add16i -2, right': (_, right) => right - 2,
    'sub16 left, right': (left, right) => right - left,
    'sub16i 999, right': (_, right) => right - 999,
    'neg16 right': (_, right) => -right,
    'mul_fixed left, right': (left, right) => Math.floor((signed(left, 16) * signed(right, 16)) / 256),
    'step_fixed left, right\n st right+1': (left, right) => left + (right & 255),
  };
  for (const [line, model] of Object.entries(MODELS)) {
    it(`works out ${line.split('\n')[0]}`, () => {
      const run = running(line);
      const check = (left: number, right: number) =>
        assert.equal(word(run({ left: bytesOf(left), right: bytesOf(right) }), 'right'), model(left, right) & 0xffff);
      fc.assert(fc.property(words, words, check), fuzz(200));
    });
  }

  for (const [compare, bits, constant] of [
    ['cmp8 left, right', 8],
    ['cmp8i left, -128', 8, 0x80],
    ['cmp16 left, right', 16],
    ['cmp16i left, 300', 16, 300],
  ] as const) {
    it(`branches after ${compare}`, () => {
      const branches = 'beq bneq blo bhs bhi bls blt bge bgt ble'.split(' ');
      const lines = branches.map(
        (branch, at) => `mov #1,taken+${at}\n ${compare}\n ${branch} .t${at}\n dec taken+${at}\n.t${at}:`,
      );
      const run = running(lines.join('\n '), ' .var taken [10]');
      const check = (left: number, right: number) => {
        const unit = run({ left: bytesOf(left), right: bytesOf(right) });
        const [a, b] = [left % 2 ** bits, constant ?? right % 2 ** bits];
        const [c, d] = [signed(a, bits), signed(b, bits)];
        const expected = [a === b, a !== b, a < b, a >= b, a > b, a <= b, c < d, c >= d, c > d, c <= d];
        assert.deepEqual(unit.memory('ram1', unit.symbol('taken').value, 10), expected.map(Number));
      };
      fc.assert(fc.property(words, words, check), fuzz(600));
    });
  }

  it('reaches the fields of a struct through R0', () => {
    const body = 'mov #pairs[1],0\n ld_field Pair.one\n st_field Pair.two\n st result\n point_field Pair.one\n inc @r1';
    const unit = running(
      body,
      ' .struct Pair\n .var one\n .var two\n .ends\n .var pairs Pair[2]',
    )({ pairs: [1, 2, 3, 4] });
    assert.deepEqual([unit.memory('ram1', unit.symbol('pairs').value, 4), unit.variable('result')], [[1, 2, 4, 3], 3]);
  });

  it('jumps through a table', () => {
    const cases = Array.from({ length: 128 }, (_, at) => at);
    const run = running(
      'callf choose',
      `choose: ld left\n jump_through table\ntable:\n${cases.map((at) => ` .word case${at}`).join('\n')}
${cases.map((at) => `case${at}: mov #${255 - at},result\n ret`).join('\n')}`,
    );
    for (const at of cases) assert.equal(run({ left: [at] }).variable('result'), 255 - at);
  });

  it('refuses a constant that is too large for a word', () => {
    const { diagnostics } = build(`${REST}\n mov16i 70000, left`);
    assert.match(diagnostics.map(({ line, message }) => `${line}: ${message}`).join(), /^5: .*does not fit in a word$/);
  });
});
