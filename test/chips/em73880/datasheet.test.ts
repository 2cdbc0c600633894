// The datasheet's program examples, each checked against what its text says.
import assert from 'node:assert/strict';
import { pitchOf } from '../../support/test-machine';
import { program, run, secondsOf, secondsTo } from './support';

describe("the EM73880 datasheet's examples", () => {
  it('looks up a table', () => {
    const unit = run(
      'LDIA #07h; / STADPL / STADPM / STADPH / LDL #00h; / LDH #03h; / LDAX / STAMI / LDAXI / STAM / ORG 1777H / DATA 56H;',
    ).step(10);
    assert.deepEqual(unit.memory('ram', 0x30, 2), [6, 5]);
    assert.equal(unit.register('DP'), 0x778);
  });

  it('stores to the zero page and clears a bit there', () => {
    const unit = run('STD #0Fh, 0Eh / STD #07h, 03h / CLR 0Eh,2').step(3);
    assert.deepEqual([unit.memory('ram', 3), unit.memory('ram', 0xe)], [[7], [0b1011]]);
  });

  it('sets ZF and SF through a run of additions, and leaves CF', () => {
    for (const [setup, carry] of [
      ['TTCFS', 1],
      ['TFCFC', 0],
    ] as const) {
      const unit = run(`${setup} / LDIA #00h / LDIA #03h / ADDA #05h / ADDA #0Dh / ADDA #0Eh`).step();
      const flags = Array.from({ length: 5 }, () => `${unit.step().register('ZF')}${unit.register('SF')}`);
      assert.deepEqual(flags, ['11', '01', '01', '00', '00']);
      assert.deepEqual([unit.register('A'), unit.register('CF')], [3, carry]);
    }
  });

  it('adds and subtracts as in the ALU tables', () => {
    const outcome = (source: string) => ['A', 'CF', 'ZF'].map((name) => run(source).step(5).register(name));
    const sum = (left: number, right: number) => outcome(`LDIA #${left} / STAM / LDIA #${right} / TFCFC / ADCAM`);
    const difference = (left: number, right: number) =>
      outcome(`LDIA #${left} / STAM / LDIA #${right} / TTCFS / SBCAM`);
    assert.deepEqual([sum(3, 4), sum(7, 15), sum(0, 0), sum(8, 8)].join(' '), '7,0,0 6,1,0 0,0,1 0,1,1');
    assert.deepEqual([difference(8, 4), difference(7, 15), difference(9, 9)].join(' '), '4,1,0 8,0,0 0,1,1');
  });

  it('rotates a 1 into the top of A', () => {
    assert.equal(run('LDIA #0110B / TTCFS; / RRCA;').step(3).register('A'), 0b1011);
  });

  it('uses HL as two registers and as a pointer', () => {
    assert.equal(run('LDL #05h; / LDH #0Dh;').step(2).register('HL'), 0xd5);
    assert.deepEqual(run('LDL #5h; / LDH #3h; / STDMI #0Ah;').step(3).memory('ram', 0x35), [0xa]);
  });

  it('sets P4.0 through L', () => {
    assert.equal(run('OUT #0,P4 / LDL #00h; / SEPL').step(3).register('P4'), 1);
  });

  it('counts events with timer A', () => {
    const unit = program('LDIA #0100B; / OUTA P28;').runTo('done');
    assert.equal(unit.press('p8.3', 0.001).press('p8.3', 0.001).register('TA'), 2);
  });

  it('interrupts after 60 ms', () => {
    const unit = program(`LDIA #0100B; / EXAE; / EICIL 110111B; / LDIA #0AH; / STATAL; / LDIA #00H; / STATAM;
      LDIA #0FH; / STATAH; / LDIA #1000B; / OUTA P28;`);
    assert(Math.abs(secondsTo(unit, 'trga') - (246 * 8) / 32768) < 1e-5);
    assert.equal(Math.round(secondsOf(unit) * 1000), 60);
  });

  it('measures a pulse with timer A', () => {
    const unit = program('LDIA #1100b; / OUTA P28;').hold('p8.3').run(0.01);
    unit
      .hold('p8.3', false)
      .run(100 / 4096)
      .hold('p8.3')
      .run(0.01);
    assert.equal(unit.register('TA'), 100);
  });

  it('enables INT0 and timer A', () => {
    const unit = program('LDIA #1100B; / EXAE; / EICIL 111111B / LDIA #1000B / OUTA P28').runTo('done');
    unit.hold('p8.2').runTo('int0', 0.001).runTo('trga', 1.01);
    assert.equal(unit.register('MASK'), 0b1100);
  });

  it('sounds the tone that its formula gives: 143.75 kHz / 50 / 2', () => {
    const unit = program(`LDIA #1101B / OUTA P30 / LDIA #0111B / OUTA P17
      LDIA #0011B / OUTA P24 / LDIA #0001B / OUTA P23`).run(0.01);
    assert(Math.abs(pitchOf(unit.listen(0.5)) - 1437.5) < 0.5);
  });

  it('sets the watchdog to 1.75 s', () => {
    const unit = program('LDIA #0001B / OUTA P21;', { watchdog: true }).runTo('done');
    assert(Math.abs(secondsTo(unit, 'start') - 1.75) < 1e-5);
  });

  it('turns the LCD on at 1/4 duty', () => {
    const unit = program('LDIA #0FH / STA 20H / LDIA #0001B / OUTA P27 / off: LDIA #1001B / OUTA P27');
    const firstColumn = () => unit.screen.map((row) => row[0]).join('');
    unit.runTo('off');
    assert.equal(firstColumn(), '....');
    unit.runTo('done');
    assert.deepEqual([firstColumn(), unit.cautions], ['####', []]);
  });
});
