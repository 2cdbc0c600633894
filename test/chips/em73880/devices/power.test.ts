import assert from 'node:assert/strict';
import { out, program, secondsOf, secondsTo, SLOW } from '../support';

const idle = (tick: number) => `${SLOW} / ${out(19, 0b0100 | tick)}`;
const stop = (warmUp: number) => out(16, 0b0100 | warmUp);
const SLOW_CYCLE = 8 / 32768;

describe('EM73880 operating modes', () => {
  it('take 8 clocks a cycle, fast or slow', () => {
    const unit = program(`fast: NOP / a: ${SLOW} / slow: NOP / b: ${out(22, 0)} / again: NOP / c: NOP`);
    const cycle = (from: string, to: string) => 8 / secondsTo(unit.runTo(from), to);
    assert.deepEqual(
      [cycle('fast', 'a'), cycle('slow', 'b'), cycle('again', 'c')].map(Math.round),
      [4.6e6, 32768, 4.6e6],
    );
  });

  it('show in P14', () => {
    const unit = program(`wait: TFP P14,1 / SBR wait / stable: ${SLOW}`);
    assert.equal(unit.register('P14'), 0);
    assert.equal(unit.runTo('stable').register('P14'), 0b010);
    assert.equal(unit.runTo('done').register('P14'), 0b011);
  });

  it('wake from IDLE at each tick, and set WKS until P14 is written', () => {
    [1, 0.5, 1 / 64].forEach((period, index) => {
      const unit = program(`${idle(index + 1)} / woken: OUT #0,P14`).runTo('woken');
      assert(secondsOf(unit) >= period && secondsOf(unit) < period + SLOW_CYCLE);
      assert.deepEqual([unit.register('P14') & 5, unit.step().register('P14') & 5], [5, 1]);
    });
  });

  it('keep the LCD and time base going in IDLE, but not the timers', () => {
    const unit = program(`${out(27, 8)} / STA 20H / ${out(25, 7)} / ${out(29, 0b1010)} / ${idle(0)}`).run(60);
    assert.equal(unit.machine.activity, 'halted');
    assert.deepEqual([unit.screen[3][0], unit.register('IL'), unit.register('TB')], ['#', 0b10, 0]);
  });

  it('wake from IDLE by P0 or P8, but not by P4 or a release', () => {
    for (const pin of ['p0.3', 'p8.0']) {
      const unit = program(idle(0)).hold('p0.1').run(0.1).hold('p0.1', false).press('p4.0');
      assert.equal(unit.machine.activity, 'halted');
      assert.deepEqual([unit.hold(pin).machine.activity, unit.register('P14')], ['executing', 0b011]);
    }
  });

  it('wake only by the pins of the mask option', () => {
    const unit = program(idle(0), { wakePins: 'p8, P0.1' }).run(0.1);
    assert.equal(unit.press('p0.0').machine.activity, 'halted');
    assert.equal(unit.press('p0.1').machine.activity, 'executing');
    assert.equal(program(idle(0), { wakePins: 'none' }).run(0.1).press('p8.0').machine.activity, 'halted');
  });

  it('wake on the rising edge of a pin with a pull-down', () => {
    const unit = program(idle(0), { pullDownPins: 'P0.0' }).run(0.1);
    assert.equal(unit.register('P0'), 0b1110);
    assert.deepEqual([unit.hold('p0.0').register('P0'), unit.machine.activity], [0b1111, 'executing']);
  });

  it('refuse a pin that cannot have an option', () => {
    assert.throws(() => program('NOP', { wakePins: 'P4.0' }), /'wakePins' cannot have 'P4.0'; list any of P0.0, /);
    assert.throws(() => program('NOP', { pullDownPins: 'P8' }), /'pullDownPins' cannot have 'P8'/);
  });

  it('stop everything in STOP, and go on in SLOW mode after the warm-up', () => {
    [1 << 12, 1 << 10, 1 << 14].forEach((periods, warmUp) => {
      const unit = program(`${out(27, 8)} / STA 20H / ${out(25, 7)} / ${stop(warmUp)}`, { watchdog: true }).run(10);
      assert.deepEqual([unit.screen[3][0], unit.register('IL'), unit.cautions], ['.', 0, []]);
      assert(Math.abs(secondsTo(unit.hold('p8.0'), 'done') - periods / 32768) < 1e-9);
      assert.deepEqual([unit.screen[3][0], unit.register('P14')], ['#', 0b011]);
    });
  });

  it('account for the time in each mode', () => {
    const { machine } = program(`${idle(1)} / ${stop(0)}`).run(3);
    const seconds = machine.powerUsage!().map((ticks) => Math.round(ticks / machine.description.ticksPerSecond));
    assert.deepEqual(seconds, [0, 0, 1, 2]);
  });
});

describe('the EM73880 watchdog', () => {
  it('resets the chip after 0.75 s, even in IDLE', () => {
    const unit = program(idle(0), { watchdog: true }).runTo('start');
    assert(Math.abs(secondsTo(unit, 'start') - 0.75) < SLOW_CYCLE);
    assert.equal(unit.register('P14'), 0);
  });

  it('is cleared only by a 0 in bit 3', () => {
    const feeding = (value: number) =>
      program(`${SLOW} / loop: ${out(21, value)} / SBR loop`, { watchdog: true }).run(0.76);
    assert.deepEqual([feeding(0).cautions, feeding(8).cautions], [[], ['watchdog-reset']]);
  });

  it('is a mask option', () => {
    assert.deepEqual(program(SLOW).run(5).cautions, []);
  });
});
