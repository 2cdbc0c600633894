// The LC8670's arithmetic, for every input, against a model that uses plain numbers and no bit tricks.
import assert from 'node:assert/strict';
import { VmsMachine } from '../../../../core/chips/vms/machine';
import { ACC, B, C, PSW } from '../../../../core/chips/vms/sfr';

interface Registers {
  acc: number;
  b: number;
  c: number;
  cy: boolean;
  ac: boolean;
  ov: boolean;
}

/** Changes the registers as the instruction does. Its operand, if it has one, is B. */
type Model = (registers: Registers) => void;

const signed = (byte: number) => (byte < 128 ? byte : byte - 256);
const wrapped = (value: number) => (value + 256) % 256;

const sum =
  (sign: number, usesCarry: boolean): Model =>
  (r) => {
    const carry = Number(usesCarry && r.cy);
    const whole = r.acc + sign * (r.b + carry);
    const low = (r.acc % 16) + sign * ((r.b % 16) + carry);
    const withSigns = signed(r.acc) + sign * (signed(r.b) + carry);
    r.acc = wrapped(whole);
    r.cy = whole < 0 || whole > 255;
    r.ac = low < 0 || low > 15;
    r.ov = withSigns < -128 || withSigns > 127;
  };

const bitwise =
  (rule: (first: boolean, second: boolean) => boolean): Model =>
  (r) => {
    let result = 0;
    for (let bit = 1; bit < 256; bit *= 2) if (rule(r.acc % (2 * bit) >= bit, r.b % (2 * bit) >= bit)) result += bit;
    r.acc = result;
  };

const compare: Model = (r) => (r.cy = r.acc < r.b);

const multiply: Model = (r) => {
  const product = (r.acc * 256 + r.c) * r.b;
  r.b = Math.floor(product / 65536);
  r.acc = Math.floor(product / 256) % 256;
  r.c = product % 256;
  r.cy = false;
  r.ov = r.b !== 0;
};

const divide: Model = (r) => {
  const dividend = r.acc * 256 + r.c;
  r.cy = false;
  r.ov = r.b === 0;
  if (r.b === 0) return void (r.acc = 255);
  const quotient = Math.floor(dividend / r.b);
  r.acc = Math.floor(quotient / 256);
  r.c = quotient % 256;
  r.b = dividend - quotient * r.b;
};

const WITHOUT_C: [string, number[], Model][] = [
  ['ADD', [0x83, 0x02], sum(1, false)],
  ['ADDC', [0x93, 0x02], sum(1, true)],
  ['SUB', [0xa3, 0x02], sum(-1, false)],
  ['SUBC', [0xb3, 0x02], sum(-1, true)],
  ['AND', [0xe3, 0x02], bitwise((first, second) => first && second)],
  ['OR', [0xd3, 0x02], bitwise((first, second) => first || second)],
  ['XOR', [0xf3, 0x02], bitwise((first, second) => first !== second)],
  ['INC', [0x63, 0x02], (r) => (r.b = wrapped(r.b + 1))],
  ['DEC', [0x73, 0x02], (r) => (r.b = wrapped(r.b - 1))],
  ['DBNZ', [0x53, 0x02, 0], (r) => (r.b = wrapped(r.b - 1))],
  ['BE', [0x33, 0x02, 0], compare],
  ['BNE', [0x43, 0x02, 0], compare],
  ['ROL', [0xe0], (r) => (r.acc = ((r.acc * 2) % 256) + Math.floor(r.acc / 128))],
  ['ROR', [0xc0], (r) => (r.acc = Math.floor(r.acc / 2) + (r.acc % 2) * 128)],
  ['ROLC', [0xf0], (r) => ([r.acc, r.cy] = [((r.acc * 2) % 256) + Number(r.cy), r.acc >= 128])],
  ['RORC', [0xd0], (r) => ([r.acc, r.cy] = [Math.floor(r.acc / 2) + Number(r.cy) * 128, r.acc % 2 === 1])],
];

/** RAMBK0 and IRBK, which no arithmetic changes. */
const BANK_BITS = 0x1a;
const statusOf = ({ cy, ac, ov }: Registers, banks: number) => (cy ? 128 : 0) + (ac ? 64 : 0) + (ov ? 4 : 0) + banks;

/** Returns what checks the instruction on one input, with all of PSW's bits set beforehand, or none. */
function checker(bytes: number[], model: Model) {
  const machine = new VmsMachine({ rom: Uint8Array.from(bytes), flash: new Uint8Array() });
  const [cells, cpu, position] = [machine['cells'], machine['cpu'], machine['program'].state];
  machine['bus'].selectView();
  return (acc: number, b: number, c: number, isSet: boolean) => {
    const expected = { acc, b, c, cy: isSet, ac: isSet, ov: isSet };
    const banks = isSet ? BANK_BITS : 0;
    cells[ACC] = acc;
    cells[B] = b;
    cells[C] = c;
    cells[PSW] = statusOf(expected, banks);
    position.pc = machine.clock.budget = 0;
    cpu.run();
    model(expected);
    const isRight = cells[ACC] === expected.acc && cells[B] === expected.b && cells[C] === expected.c;
    if (!isRight || cells[PSW] !== statusOf(expected, banks)) assert.fail(JSON.stringify({ acc, b, c, isSet }));
  };
}

describe("the LC8670's arithmetic", () => {
  for (const [mnemonic, bytes, model] of WITHOUT_C) {
    it(`${mnemonic} agrees with the model for every ACC, operand and carry`, () => {
      const check = checker(bytes, model);
      for (let input = 0; input < 0x20000; input++) check(input & 0xff, (input >> 8) & 0xff, 0x5a, input > 0xffff);
    });
  }

  for (const [mnemonic, opcode, model] of [
    ['MUL', 0x30, multiply],
    ['DIV', 0x40, divide],
  ] as const) {
    it(`${mnemonic} agrees with the model for every ACC, B and C`, () => {
      const check = checker([opcode], model);
      for (let input = 0; input < 0x1000000; input++) {
        check(input >> 16, (input >> 8) & 0xff, input & 0xff, input % 7 < 3);
      }
    });
  }
});
