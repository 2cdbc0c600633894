import assert from 'node:assert/strict';
import { EM73880, out, program, run, SLOW } from './support';

const nest = (depth: number) => `LDL #${depth - 1} / nest: LCALL deeper / deeper: DECL / SBR nest`;

// The rule, a program that breaks it, and one like it that does not.
const CASES = [
  ['stack-overflow', nest(14), nest(13)],
  ['stack-underflow', 'RET', 'LCALL sub / LBR done / sub: RET'],
  ...[
    '77H',
    '7AH',
    '54H',
    '63H,3FH',
    '6EH,0',
    '6EH,2FH',
    '6EH,80H',
    '6EH,0A5H',
    '6FH,20H',
    '6FH,50H',
    '6FH,0D0H',
    '4EH,1',
    '55H,0,0',
  ].map((bytes) => ['undefined-opcode', `DATA ${bytes}`, 'NOP']),
  ['reserved-mode', `${SLOW} / ${out(25, 4)}`, `${SLOW} / ${out(25, 7)}`],
  ['reserved-mode', `${out(25, 12)} / ${SLOW}`, out(25, 12)],
  ['reserved-mode', `${SLOW} / ${out(28, 0b1000)}`, `${SLOW} / ${out(28, 0b0100)}`],
  ['reserved-mode', `${out(31, 0b1010)} / ${SLOW}`, `${out(31, 0b1001)} / ${SLOW}`],
  ['reserved-mode', `${SLOW} / ${out(30, 1)}`, `${SLOW} / ${out(30, 0b1100)}`],
  ['reserved-mode', `${SLOW} / OUT #0,P5`, `${SLOW} / OUT #7,P5`],
  ['reserved-mode', out(19, 0b0100), `${SLOW} / ${out(19, 0b0100)}`],
  ['reserved-value', 'OUT #6,P5', 'OUT #5,P5'],
  ['reserved-value', out(16, 0b0111), out(16, 0b0110)],
  ['reserved-value', out(16, 0b1000), out(16, 0)],
  ['reserved-value', out(19, 0b1100), out(19, 0b0011)],
  ['reserved-value', out(22, 1), out(22, 8)],
  ['reserved-value', out(25, 9), out(25, 3)],
  ['reserved-value', out(27, 6), out(27, 5)],
  ['reserved-value', `${out(24, 0)} / OUTA P23 / ${out(30, 1)}`, `${out(24, 0)} / OUTA P23`],
  ['unused-port', 'OUT #0,P0', 'INA P0'],
  ['unused-port', 'INA P6', 'OUTA P6'],
  ['unused-port', out(26, 0), out(27, 0)],
  ['unused-port', 'LDL #12 / SEPL', 'LDL #3 / SEPL'],
  ['beyond-ram', 'LDH #15 / LDL #4 / LDAM', 'LDH #15 / LDL #3 / STAM / LDAM'],
  ['uninitialised-read', 'LDA 10H', 'EXA 10H / LDA 10H'],
  ['uninitialised-read', 'SET 5,1 / TT 5,2', 'SET 5,1 / TT 5,1'],
  ['uninitialised-read', 'LDH #1 / LDL #0 / ANDM #3 / LDAM', 'LDH #1 / LDL #0 / ANDM #3 / ORM #3 / LDAM'],
  ['beyond-ram', 'LDH #15 / LDL #12 / STAM', 'STA 0FCH'],
  ['beyond-ram', 'LDA 0F7H', 'LDA 0F6H'],
  ['lcd-pair-access', 'EXHL 3CH', 'EXHL 40H'],
  ['lcd-duty-change', `${out(27, 8)} / ${out(27, 9)}`, `${out(27, 8)} / ${out(27, 0)} / ${out(27, 9)}`],
  ['unstable-count', `${out(31, 8)} / INA P10`, `${out(31, 8)} / ${out(31, 0)} / INA P10`],
];

describe('EM73880 cautions', () => {
  for (const [rule, wrong, right] of CASES) {
    it(`${rule}: ${wrong}`, () => {
      assert.deepEqual(program(wrong).run(0.005).cautions, [rule]);
      assert.deepEqual(program(right).run(0.005).cautions, []);
      assert(EM73880.description.cautions.some((known) => known.rule === rule));
    });
  }

  it('stack-pointer-unset', () => {
    assert.deepEqual(run('LCALL 2 / NOP').step(2).cautions, ['stack-pointer-unset']);
    assert.deepEqual(run('LDIA #12 / STASP / LCALL 5').step(3).cautions, []);
  });

  it('missing-handler', () => {
    const interrupted = (entry: string) =>
      run(`LBR start / ${entry} / ORG 10H / start: STASP / CLP P8,2 / EICIL 3FH`).step(5);
    assert.deepEqual([interrupted('').cautions, interrupted('RTI').cautions], [['missing-handler'], []]);
  });

  it('names the instruction and the cause', () => {
    const unit = program(`${out(28, 0b1000)} / LDIA #12 / slow: OUTA P22`).run(0.001);
    const slow = unit.symbol('slow');
    assert(slow.kind === 'label');
    const message = 'timer A at fs/8 (P28) does not work in SLOW mode';
    assert.deepEqual(unit.events, [{ kind: 'caution', rule: 'reserved-mode', message, at: slow.location }]);
  });
});
