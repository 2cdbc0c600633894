import assert from 'node:assert/strict';
import fc from 'fast-check';
import { iocs, pocket } from '../support';

const COMMANDS =
  '<> < > = <= >= + - * / ^ exp sin cos tan asin acos atan deg dms abs floor sign random sqrt log ln'.split(' ');
const ZERO = Array(15).fill(0);

/** From text such as `-1.5e3`. A final `d` makes it a double. */
function operand(text: string) {
  const [, minus, whole, fraction, exponent = '0', double] = /^(-?)(\d+)\.?(\d*)(?:e([-+]?\d+))?(d?)$/.exec(text)!;
  const digits = (whole + fraction).replace(/^0+/, '');
  const power = digits ? Number(exponent) + digits.length - fraction.length - 1 : 0;
  const pairs = digits.padEnd(24, '0').match(/../g)!;
  return [(minus ? 8 : 0) | (double ? 1 : 0), power & 0xff, 0, ...pairs.map((pair) => parseInt(pair, 16))];
}

function textOf([flags, exponent, , ...pairs]: number[]) {
  const digits = pairs.map((pair) => pair.toString(16).padStart(2, '0')).join('');
  return `${flags & 8 ? '-' : ''}${digits[0]}.${digits.slice(1)}e${(exponent << 24) >> 24}`;
}

/** `2 sqrt` or `1 / 3`, with the operands where they overlap what a service borrows. */
function calculate(line: string) {
  const [first, name, second] = line.split(' ');
  const bytes = second ? [...operand(second), ...operand(first)] : [...operand(first), ...ZERO];
  const code = `mv ($ec),$a0 | mv il,30 | mvl (bp+0),[operands] | ${iocs(9, 0x41 + COMMANDS.indexOf(name))}`;
  const unit = pocket(code, `operands: db ${bytes.join()}`).runTo('done');
  assert.deepEqual([unit.register('BP'), unit.cautions], [second ? 0xaf : 0xa0, []]);
  const error = unit.register('F') & 1 ? unit.register('A') : undefined;
  return { error, bytes: unit.memory('internal', unit.register('BP'), 15) };
}

const cases = (text: string) => text.split(/[;\n]/).map((each) => each.trim().split(' → '));

describe('PC-E500 ROM: floating point', () => {
  it('keeps exact results exact', () => {
    const exact = `12 + 0.5 → 12.5; 1 - 1 → 0; 0.1 - 100 → -99.9; 1.5 * -8 → -12; 1 / 8 → 0.125; 0 * -3 → 0
      1 / 3 → 0.33333333333333; 2d / 3 → 0.666666666666666666666666d; 1e-60 * 1e-60 → 0; 1e40 + 1 → 1e40
      1 < 2 → -1; 1 > 2 → 0; 2 = 2 → -1; 2 <> 2 → 0; -2 <= -1 → -1; -2 >= -1 → 0; 2 >= 2 → -1
      2 ^ 10 → 1024; -2 ^ 3 → -8; 2 ^ -2 → 0.25; 4d ^ 0.5 → 2d; -1 ^ 101 → -1; 0 ^ 0.5 → 0; 7 ^ 0 → 1
      0 exp → 1; -2000 exp → 0; 1 ln → 0; 1000d log → 3d; 1e-5 log → -5; 144d sqrt → 12d; 1e-7 sqrt → 3.1622776601683e-4; 0 sqrt → 0
      30d sin → 0.5d; -90 sin → -1; 180 sin → 0; 3.6e50 sin → 0; 60 cos → 0.5; 180d cos → -1d; 45 tan → 1
      1d atan → 45d; -1 asin → -90; 0.5 asin → 30; -1 acos → 180; 1 acos → 0; -0.5d acos → 120d
      36.09055 dms → 36.052598; -12.3045 deg → -12.5125; -3 abs → 3; -1.5 floor → -2; 1.5 floor → 1; -0.01 floor → -1
      -4 floor → -4; 1e40 floor → 1e40; -7 sign → -1; 0 sign → 0`;
    for (const [line, result] of cases(exact))
      assert.deepEqual(calculate(line), { error: undefined, bytes: operand(result) }, line);
  });

  it('gives 21 digits of the well-known constants', () => {
    const known = `2d sqrt → 1.41421356237309504880; 1d exp → 2.71828182845904523536; 2d ln → 6.93147180559945309417
      2d log → 3.01029995663981195213; 60d sin → 8.66025403784438646763; 1d sin → 1.74524064372835128194
      2d atan → 6.34349488229220106484; 100d exp → 2.68811714181613544841`;
    for (const [line, digits] of cases(known)) assert.equal(textOf(calculate(line).bytes).slice(0, 22), digits, line);
  });

  it("agrees with the host's arithmetic to 12 digits", () => {
    const degree = Math.PI / 180;
    const functions: Record<string, (x: number) => number> = {
      exp: Math.exp,
      sin: (x) => Math.sin(x * degree),
      cos: (x) => Math.cos(x * degree),
      atan: (x) => Math.atan(x) / degree,
      ln: Math.log,
      sqrt: Math.sqrt,
      '^ 1.7': (x) => x ** 1.7,
      '/ -7.3': (x) => x / -7.3,
    };
    const numbers = fc.tuple(fc.integer({ min: 1, max: 89_999_999 }), fc.integer({ min: -14, max: -6 }));
    const property = fc.property(numbers, ([digits, exponent]) => {
      const x = `${digits}e${exponent}`;
      for (const [name, expected] of Object.entries(functions)) {
        const result = Number(textOf(calculate(`${x} ${name}`).bytes));
        assert(Math.abs(result / expected(Number(x)) - 1) < 1e-12, `${x} ${name} gave ${result}`);
      }
    });
    fc.assert(property, { seed: 500, numRuns: 8 });
  });

  it("fails with the command's number", () => {
    for (const [line] of cases(
      '1 / 0; 9e99 * 10; 0 ln; -1 sqrt; 90 tan; 1.1 asin; -2 acos; 231 exp; -8 ^ 0.5; 0 ^ -1',
    )) {
      assert.equal(calculate(line).error, 0x41 + COMMANDS.indexOf(line.split(' ')[1]), line);
    }
  });

  it('throws a die', () => {
    const roll = `roll: mv il,15 | mvl (bp+0),[six] | ${iocs(9, 0x58)} | mv [x++],(bp+3) | dec y | jrnz roll`;
    const unit = pocket(`mv x,$bf000 | mv y,60 | ${roll}`, `six: db ${operand('6').join()}`).runTo('done');
    assert.deepEqual([...new Set(unit.memory('memory', 0xbf000, 60))].sort(), [0x10, 0x20, 0x30, 0x40, 0x50, 0x60]);
  });
});
