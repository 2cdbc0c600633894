import assert from 'node:assert/strict';
import { CALL } from '../../../core/machine/call-stack';
import { locate } from '../../../core/machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../../core/machine/probe';
import { RAM, ROM } from '../../../core/chips/sm5m2/spaces';
import { after, assertRegisters, start, startImage } from './support';

/** Each case starts with A = 9, X = 3, B = 12H, SB = 45H, C = 0 and M = 6. */
const CASES: [statements: string, changes: Record<string, number>][] = [
  ['NOP', {}],
  ['ADX 6', { A: 15 }],
  ['ADX 7', { A: 0, skip: 1 }],
  ['ADX 10', { A: 3, skip: 1 }],
  ['LAX 0CH', { A: 12 }],
  ['LBLX 7', { B: 0x17 }],
  ['LBMX 5', { B: 0x52 }],
  ['RM 1', { M: 4 }],
  ['SM 3', { M: 14 }],
  ['TM 2', { skip: 1 }],
  ['TM 0', {}],
  ['LDA 3', { A: 6, B: 0x22 }],
  ['EXC 1', { A: 6, M: 9, B: 0x02 }],
  ['EXCI 2', { A: 6, M: 9, B: 0x33 }],
  ['EXCD 0', { A: 6, M: 9, B: 0x11 }],
  ['LBLX 15 | EXCI 0', { A: 0, B: 0x10, skip: 1 }],
  ['LBLX 0 | EXCD 0', { A: 0, B: 0x1f, skip: 1 }],
  ['LBLX 1 | EXCD 0', { A: 0, B: 0x10 }],
  ['INCB', { B: 0x13 }],
  ['LBLX 15 | INCB', { B: 0x10, skip: 1 }],
  ['LBLX 1 | DECB', { B: 0x10 }],
  ['LBLX 0 | DECB', { B: 0x1f, skip: 1 }],
  ['SC', { C: 1 }],
  ['SC | RC', {}],
  ['TC', {}],
  ['SC | TC', { C: 1, skip: 1 }],
  ['IE', { IME: 1 }],
  ['IE | ID', {}],
  ['EXAX', { A: 3, X: 9 }],
  ['ATX', { X: 9 }],
  ['EXBM', { A: 1, B: 0x92 }],
  ['EXBL', { A: 2, B: 0x19 }],
  ['EX', { B: 0x45, SB: 0x12 }],
  ['TABL', {}],
  ['LAX 2 | TABL', { A: 2, skip: 1 }],
  ['TAM', {}],
  ['LAX 6 | TAM', { A: 6, skip: 1 }],
  ['COMA', { A: 6 }],
  ['SC | ADD', { A: 15, C: 1 }],
  ['ADD | ADD', { A: 5 }],
  ['ADC', { A: 15 }],
  ['SC | ADC', { A: 0, C: 1, skip: 1 }],
  ['SC | LAX 1 | ADC', { A: 8 }],
];

function activities(source: string, steps: number) {
  const unit = start(source);
  return Array.from({ length: steps }, (_, step) => (step > 0 ? unit.step() : unit).machine.activity[0]).join('');
}

describe('the SM5M2 CPU', () => {
  for (const [statements, changes] of CASES) {
    it(`runs ${statements}`, () => {
      const before = { A: 9, X: 3, B: 0x12, SB: 0x45, C: 0, M: 6, IME: 0, skip: 0 };
      const unit = start(statements);
      for (const [name, value] of Object.entries(before)) unit.machine.writeRegister(name, value);
      unit.step(statements.split('|').length);
      const { M, ...registers } = { ...before, ...changes };
      assertRegisters(unit, registers);
      assert.deepEqual(unit.memory('ram', 0x12), [M]);
    });
  }

  it('skips a whole two-byte instruction, in two cycles', () => {
    const unit = after('SC | TC | TL 200H');
    assert.equal(unit.machine.clock.cycles, 4);
    assert.equal(activities('SC | TC | TL 200H | NOP', 4), 'eese');
  });

  it('obeys only the first LAX of a run, and shows the others as skipped', () => {
    assertRegisters(after('LAX 1 | LAX 2 | LAX 3'), { A: 1 });
    assertRegisters(after('TR in | LAX 1 | in: LAX 2 | LAX 3'), { A: 2 });
    assertRegisters(after('LAX 1 | NOP | LAX 3 | LBLX 1 | LBLX 2'), { A: 3, BL: 2 });
    assert.equal(activities('LAX 1 | LAX 2 | LAX 3 | NOP', 4), 'esse');
  });

  it('does not begin a run with a LAX that a test skips', () => {
    assertRegisters(after('SC | TC | LAX 1 | LAX 2'), { A: 2 });
    assertRegisters(after('RC | TC | LAX 1 | LAX 2'), { A: 1 });
  });

  it('jumps and calls across pages', () => {
    const unit = start(
      'TL far | page 1 | NOP | NOP | entry: RTNS | page 2FH | far: CALL sub | sub: TRS entry | NOP | RTN',
    );
    assertRegisters(unit.step(), { PC: 0xbc0, SP: 0 });
    assertRegisters(unit.step(2), { PC: 0x42, SP: 2, SR1: 0xbc3, SR2: 0xbc2 });
    assert.deepEqual(unit.machine.calls.at(1), {
      cause: CALL,
      site: locate(ROM, 0xbc2),
      entry: locate(ROM, 0x42),
      level: 2,
    });
    assertRegisters(unit.step(), { PC: 0xbc3, SP: 1, skip: 1 });
    assertRegisters(unit.step(2), { PC: 0xbc2, SP: 0 });
    assert.equal(unit.machine.calls.depth, 0);
    assert.equal(unit.machine.clock.cycles, 8);
  });

  it('stays in its page after step 3F', () => {
    assertRegisters(start('TL 17FH | org 17FH | NOP').step(2), { PC: 0x140 });
    assertRegisters(start('TL 17FH | org 17FH | TR 141H').step(2), { PC: 0x141 });
    assertRegisters(start('TL 17EH | org 17EH | CALL 0').step(2), { SR1: 0x140 });
    assertRegisters(start('TL 17FH | org 140H | db 34H | org 17FH | db 0E2H, 99H').step(2), { PC: 0x234 });
  });

  it('looks up page 4 with PAT, by two bits of X', () => {
    const unit = start('LAX 6 | ATX | LAX 7 | PAT | org 127H | db 0A5H').step(4);
    assertRegisters(unit, { X: 10, A: 5, PC: 5, SP: 0 });
    assert.equal(unit.machine.clock.cycles, 5);
  });

  it('loses the oldest return address to a fifth call', () => {
    const unit = start('CALL 2 | CALL 4 | CALL 6 | CALL 8 | CALL 10').step(5);
    assertRegisters(unit, { SP: 4, SR1: 10, SR2: 8, SR3: 6, SR4: 4 });
  });

  it('has RAM at 130 addresses', () => {
    const { machine } = startImage(Uint8Array.of(0));
    const addresses = Array.from({ length: 256 }, (_, address) => locate(RAM, address));
    for (const location of addresses) machine.poke(location, 0xff);
    assert.equal(addresses.filter((location) => machine.peek(location) === 15).length, 130);
    assertRegisters(after('LBMX 6 | LAX 5 | EXC 0 | LDA 0'), { A: 0 });
  });

  it('reports watched reads and writes', () => {
    const unit = start('LB 12H | LAX 5 | EXC 0 | SM 1 | TR $');
    const watches = (unit.machine.probe.watches = unit.machine.description.spaces.map(
      ({ size }) => new Uint8Array(size),
    ));
    watches[RAM][0x12] = WATCH_READ | WATCH_WRITE;
    const location = locate(RAM, 0x12);
    assert.deepEqual(unit.run(0.01).events, [
      { kind: 'read', location, value: 0, at: locate(ROM, 3) },
      { kind: 'write', location, before: 0, value: 5, at: locate(ROM, 3) },
      { kind: 'write', location, before: 5, value: 7, at: locate(ROM, 4) },
    ]);
  });

  it('says what B selects for the next instruction', () => {
    const unit = start('LB 1DH | TM 0 | OUT');
    assert.equal(unit.step(2).machine.remark?.(), 'M is ram[0x1D]');
    assert.equal(unit.step().machine.remark?.(), 'BL selects RD');
  });

  for (const [oscillator, rf, cycles] of [
    ['crystal', 0, 16384],
    ['crystal', 4, 8192],
    ['rc', 0, 35000],
    ['rc', 4, 17500],
  ] as const) {
    it(`runs ${cycles} cycles a second from the ${oscillator} with RF = ${rf}`, () => {
      const unit = after(`LBLX RF | LAX ${rf} | OUT`, { oscillator });
      assert.equal(unit.run(1).machine.clock.cycles - 3, cycles);
    });
  }
});
