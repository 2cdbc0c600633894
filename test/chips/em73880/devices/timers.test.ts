import assert from 'node:assert/strict';
import { out, program, secondsTo, SLOW } from '../support';

const FS = 32768;
const FC = 4.6e6;
const ENABLE = 'LDIA #15 / EXAE / EICIL 0';
const preset = (value: number) => `${out(11, value >> 4)} / ${out(10, value & 15)}`;

/** Interrupts a second, over several of them. */
function rateOf(body: string, entry: string) {
  const unit = program(`${body} / ${ENABLE}`).runTo(entry).runTo(entry);
  let seconds = 0;
  for (let count = 0; count < 4; count++) seconds += secondsTo(unit, entry);
  return 4 / seconds;
}

function assertNear(actual: number, expected: number) {
  assert(Math.abs(actual / expected - 1) < 0.01, `${actual} is not near ${expected}`);
}

describe('EM73880 timers', () => {
  it('run the time base at each rate', () => {
    const rates = { 4: 4096, 5: 2048, 6: 1024, 7: 2, 12: 16384, 13: 512, 14: 128, 15: 32 };
    for (const [value, rate] of Object.entries(rates)) assertNear(rateOf(out(25, Number(value)), 'tbi'), rate);
  });

  it('leave the time base off for the other values', () => {
    for (const value of [0, 3, 8, 11])
      assert.equal(
        program(`${out(25, value)} / ${SLOW}`)
          .run(1)
          .register('IL'),
        0,
      );
  });

  it('count each rate of timers A and B', () => {
    const countIn = (seconds: number, port: number, rate: number) =>
      program(`${out(port, 0b1000 | rate)} / ${port === 28 && rate === 0 ? 'NOP' : SLOW}`)
        .run(seconds + 1e-5)
        .register(port === 28 ? 'TA' : 'TB');
    assert.deepEqual([countIn(0.25, 28, 0), ...[1, 2, 3].map((rate) => countIn(2, 28, rate))], [1024, 512, 32, 2]);
    assert.deepEqual(
      [1, 2, 3].map((rate) => countIn(2, 29, rate)),
      [2048, 128, 8],
    );
  });

  it('carry on from 0 after an overflow', () => {
    const unit = program(`LDIA #15 / STATBH / STATBM / ${out(29, 0b1001)}`).run(15.5 / 1024);
    assert.deepEqual([unit.register('TB'), unit.register('IL')], [0xfff, 0]);
    assert.deepEqual([unit.run(3 / 1024).register('TB'), unit.register('IL')], [2, 0b100]);
  });

  it('show the program the count of the moment', () => {
    const unit = program(`${out(28, 0b1000)} / wait: LDATAM / CMPIA #2 / SBR wait`);
    assertNear(secondsTo(unit, 'done'), 32 / 4096);
  });

  it('count rising edges on their own pins', () => {
    const unit = program(`${out(28, 4)} / ${out(29, 4)} / ${preset(0xfe)} / ${out(31, 4)}`).runTo('done');
    const counts = () => ['TA', 'TB', 'HTC', 'IL'].map((name) => unit.register(name));
    unit.hold('p8.1').run(0.001);
    assert.deepEqual(counts(), [0, 0, 0xfe, 0]);
    unit.hold('p8.1', false).press('p4.1', 0.001);
    assert.deepEqual(counts(), [0, 1, 0xff, 0]);
    unit.press('p4.1', 0.001).press('p8.3', 0.001);
    assert.deepEqual(counts(), [1, 1, 0xfe, 0x10]);
  });

  it('measure a high pulse on timer B and the high-speed counter', () => {
    const unit = program(`${out(29, 0b1101)} / ${out(31, 0b1101)}`)
      .hold('p8.1')
      .hold('p4.1')
      .run(0.01);
    unit
      .hold('p8.1', false)
      .hold('p4.1', false)
      .run(1 / 64)
      .hold('p8.1')
      .hold('p4.1')
      .run(0.01);
    assert.deepEqual([unit.register('TB'), unit.register('HTC')], [16, 128]);
  });

  it('reload the high-speed counter at each rate', () => {
    [FS, FS / 4, FC / 16, FC / 64].forEach((pulses, rate) =>
      assertNear(rateOf(`${preset(256 - 100)} / ${out(31, 0b1000 | rate)}`, 'htci'), pulses / 100),
    );
  });

  it('hold P11 until P10 is written', () => {
    const unit = program(`${out(11, 5)} / half: ${out(10, 6)}`);
    assert.deepEqual([unit.runTo('half').register('HT'), unit.runTo('done').register('HT')], [0, 0x56]);
  });

  it('read the stopped high-speed counter through P10 and P11', () => {
    const unit = program(`${preset(0x9a)} / ${out(31, 4)} / ${out(31, 0)} / INA P10 / STA 0 / INA P11 / STA 1`);
    assert.deepEqual(unit.runTo('done').memory('ram', 0, 2), [0xa, 9]);
  });

  it('clock timer B from the high-speed counter', () => {
    const unit = program(`${preset(256 - 5)} / ${out(29, 0b1000)} / LDIA #2 / EXAE / EICIL 0 / ${out(31, 0b1010)}`);
    assert(Math.abs(secondsTo(unit.runTo('done'), 'trgb') - (4096 * 5 * 16) / FC) < 1e-5);
  });

  it('give no pulses at a rate that SLOW mode lacks', () => {
    const unit = program(`${SLOW} / ${out(25, 4)} / ${out(28, 0b1000)} / ${out(31, 0b1011)}`).run(1);
    assert.deepEqual(
      ['IL', 'TA', 'HTC'].map((name) => unit.register(name)),
      [0, 0, 0],
    );
  });
});
