import assert from 'node:assert/strict';
import type { TestMachine } from '../../../support/test-machine';
import { out, program } from '../support';

function request(unit: TestMachine, latches: number) {
  unit.launched.rig.schedule(0, { kind: 'register', name: 'IL', value: latches });
  return unit;
}

/** The entries taken, in order, when every latch is set at once. */
function entriesWith(mask: number) {
  const unit = request(program(`LDIA #${mask} / EXAE / EICIL 0`).runTo('done'), 0x3f);
  const entries = [];
  for (; unit.machine.activity === 'interrupting'; unit.step()) entries.push(unit.step().register('PC'));
  return entries;
}

describe('EM73880 interrupts', () => {
  it('are taken in order of priority', () => {
    assert.deepEqual(entriesWith(15), [0x2, 0x4, 0x6, 0x8, 0xa, 0xc]);
  });

  it('obey MASK, which INT0 has no bit in, and timer B shares with the time base', () => {
    assert.deepEqual([0, 1, 2, 4, 8].map(entriesWith), [[2], [2, 0xc], [2, 8, 0xa], [2, 6], [2, 4]]);
  });

  it('save the flags, take two cycles, and come back', () => {
    const unit = program('EICIL 0 / TTCFS / LDIA #0 / TT 0,0 / here: NOP').runTo('here');
    const { cycles } = unit.machine.clock;
    const read = () => ['PC', 'CF', 'ZF', 'SF', 'EI', 'IL', 'SP'].map((name) => unit.register(name));
    request(unit, 0x20).step();
    assert.deepEqual([read(), unit.machine.clock.cycles - cycles], [[2, 1, 1, 1, 0, 0, 11], 2]);
    assert.equal(unit.machine.calls.at(0).cause, 0);
    unit.step();
    assert.deepEqual(read(), [unit.symbol('here').value, 1, 1, 0, 1, 0, 12]);
  });

  it('latch while disabled, and come right after the instruction that allows them', () => {
    for (const allow of [
      'LDIA #2 / EXAE / wait: TTP P0,0 / SBR wait / EICIL 3FH',
      'EICIL 0 / wait: TTP P0,0 / SBR wait / LDIA #2 / EXAE',
    ]) {
      const unit = program(`${out(25, 0xd)} / ${allow} / next: NOP`).run(0.01);
      assert.equal(unit.register('IL'), 0b10);
      unit.hold('p0.0').runTo('tbi', 0.0001);
      assert.equal(unit.step().register('PC'), unit.symbol('next').value);
    }
  });

  it('latch INT0 on the falling edge only', () => {
    const unit = program('wait: TTP P8,2 / SBR wait / CIL 0').run(0.001);
    assert.equal(unit.hold('p8.2').register('IL'), 0x20);
    assert.equal(unit.run(0.001).register('IL'), 0);
    assert.equal(unit.hold('p8.2', false).run(0.001).register('IL'), 0);
  });

  it("latch INT0 on the program's own edge too", () => {
    assert.equal(program('CLP P8,2').runTo('done').register('IL'), 0x20);
  });
});
