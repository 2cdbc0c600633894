import assert from 'node:assert/strict';
import { bare, linked, periodOf, QUARTZ_CYCLES_PER_SECOND, ran, WAIT } from '../bare';

const T0 = { t0l: 'clr1 t0cnt,1 | reti', t0h: 'clr1 t0cnt,3 | reti' };
const T1 = { t1: 'clr1 t1cnt,1 | clr1 t1cnt,3 | reti' };
const BASE = { base: 'clr1 btcr,1 | clr1 btcr,3 | reti' };
const FAST = 'mov #$90,ocr';

describe('VMS timer 0 (manual 4.2)', () => {
  for (const [title, setup, label, period] of [
    ['mode 0, high half', 'mov #$ff,t0prr | mov #$50,t0hr | mov #$c4,t0cnt', 'on_t0h', 176],
    ['mode 0, low half', 'mov #$f0,t0prr | mov #$f6,t0lr | mov #$41,t0cnt', 'on_t0l', 16 * 10],
    ['mode 0, slowest', 'mov #$84,t0cnt', 'on_t0h', 256 * 256],
    ['mode 1, high half', 'mov #$fe,t0prr | mov #$50,t0hr | mov #$d4,t0cnt', 'on_t0h', 2 * 176],
    ['mode 2', 'mov #$ff,t0prr | mov #$70,t0hr | mov #$0f,t0lr | mov #$e4,t0cnt', 'on_t0h', 65536 - 0x700f],
    ['mode 2, by the low flag', 'mov #$fd,t0prr | mov #$fe,t0hr | mov #$80,t0lr | mov #$e1,t0cnt', 'on_t0l', 3 * 384],
  ] as const) {
    it(`has a period of ${period} cycles in ${title}`, () => {
      assert.equal(periodOf(bare(`${FAST} | ${setup} | ${WAIT}`, T0), label), period);
    });
  }

  it('neither reloads nor flags T0L when it carries into T0H', () => {
    const vms = ran('mov #$ff,t0prr | mov #$fe,t0lr | mov #$e0,t0cnt | nop | nop | nop');
    assert.deepEqual(
      ['T0L', 'T0H', 'T0CNT'].map((name) => vms.register(name)),
      [1, 1, 0xe0],
    );
  });

  it('gives a consistent 16-bit count to the reading sequence of 4.2.4, wherever the carry falls', () => {
    // The manual tests T0L a third time where this tests ACC, and so misses a carry between the two.
    const read = `ld t0l | st $20 | ld t0h | st $21 | ld t0l | bp acc,7,done | bn $20,7,done
      st $20 | ld t0h | st $21`;
    for (let start = 0xf8; start <= 0xff; start++) {
      const [low, high] = ran(`mov #$ff,t0prr | mov #${start},t0lr | mov #$e0,t0cnt | ${read}`).memory('ram1', 0x20, 2);
      // The first read of T0L is in cycle 1, and the second in cycle 5.
      assert.ok([1, 5].includes(high * 256 + low - start), `from ${start}: ${high}, ${low}`);
    }
  });

  it('reloads when it is stopped, and ignores writes to the count', () => {
    const vms = ran('mov #$ff,t0prr | mov #9,t0lr | set1 t0cnt,6 | mul | clr1 t0cnt,6 | mov #1,t0l');
    assert.equal(vms.register('T0L'), 9);
  });

  function plugged(times: number, setup: string) {
    const vms = linked(setup, '').run(0.02);
    for (let time = 0; time < times; time++) {
      vms.setSwitch('unplugged', true).run(0.002).setSwitch('unplugged', false).run(0.002);
    }
    return ['T0H', 'T0L', 'T0CNT'].map((name) => vms.register(name));
  }

  it('counts the chosen edges of the chosen pin in mode 1', () => {
    assert.deepEqual(plugged(3, 'mov #$40,i23cr | mov #1,isl | mov #$50,t0cnt'), [0, 3, 0x50]);
    assert.deepEqual(plugged(3, 'mov #$c0,i23cr | mov #1,isl | mov #$50,t0cnt'), [0, 6, 0x50]);
    assert.deepEqual(plugged(3, 'mov #$cc,i23cr | mov #0,isl | mov #$50,t0cnt'), [0, 0, 0x50]);
  });

  it('counts edges over 16 bits in mode 3', () => {
    const setup = 'mov #$40,i23cr | mov #1,isl | mov #$fe,t0lr';
    assert.deepEqual(plugged(3, `${setup} | mov #$50,t0hr | mov #$f0,t0cnt`), [0x51, 0x01, 0xf0]);
    assert.deepEqual(plugged(3, `${setup} | mov #$ff,t0hr | mov #$f0,t0cnt`), [0xff, 0xff, 0xfa]);
  });
});

describe('VMS timer 1 (manual 4.3)', () => {
  for (const [title, setup, period] of [
    ['mode 0, high half', 'mov #$50,t1hr | mov #$c4,t1cnt', 176],
    ['mode 0, low half', 'mov #$41,t1cnt', 256],
    ['mode 2', 'mov #$50,t1hr | mov #$e4,t1cnt', 45056],
    ['mode 2, chained', 'mov #$f9,t1hr | mov #$f0,t1lr | mov #$e4,t1cnt', 7 * 16],
    ['mode 2, by the low flag', 'mov #$c0,t1lr | mov #$e1,t1cnt', 64],
    ['mode 2, at the double rate', 'mov #$f9,t1hr | mov #$f1,t1lr | mov #$64,t1cnt', (7 * 15) / 2],
  ] as const) {
    it(`has a period of ${period} cycles in ${title}`, () => {
      assert.equal(periodOf(bare(`${FAST} | ${setup} | ${WAIT}`, T1), 'on_t1'), period);
    });
  }

  it('sets its flags with the interrupts off', () => {
    assert.equal(bare('mov #$c0,t1cnt').run(0.1).register('T1CNT'), 0xca);
  });
});

describe('VMS base timer (manual 4.4)', () => {
  const secondsOf = (setup: string) => periodOf(bare(`${FAST} | ${setup} | ${WAIT}`, BASE), 'on_base') / 1e6;

  for (const [btcr, ticks] of Object.entries({
    41: 16384,
    c1: 64,
    44: 32,
    54: 128,
    64: 512,
    74: 2048,
    c4: 32,
    d4: 128,
    e4: 2,
    f4: 8,
  })) {
    it(`interrupts every ${ticks} quartz periods with BTCR = ${btcr}h`, () => {
      assert.ok(Math.abs(secondsOf(`mov #$${btcr},btcr`) - ticks / 32768) < 0.5e-6);
    });
  }

  it('can count cycles or the prescaler', () => {
    assert.equal(secondsOf('mov #$10,isl | mov #$54,btcr'), 128e-6);
    assert.equal(secondsOf('mov #$30,isl | mov #$fd,t0prr | mov #$54,btcr'), 384e-6);
  });

  it('starts from 0 after a stop', () => {
    const vms = bare('mov #$40,btcr | again: mul | dbnz 0,again | clr1 btcr,6 | restart: set1 btcr,6').runTo('restart');
    assert.equal(vms.run(0.49).register('BTCR') & 2, 0);
    assert.equal(vms.run(0.02).register('BTCR') & 2, 2);
  });

  it('keeps time while the system clock keeps changing', () => {
    const body = 'mov #$41,btcr | set1 ie,7 | again: mov #$81,ocr | mov #$a1,ocr | mov #$01,ocr | br again';
    assert.equal(bare(body, { base: 'clr1 btcr,1 | inc b | reti' }).run(10.1).register('B'), 20);
  });
});

describe('VMS system clock (manual 5.2)', () => {
  const rateOf = (ocr: string, rcFrequency?: number) => {
    const vms = bare(`mov #$${ocr},ocr | set1 pcon,0`, {}, { rcFrequency }).step(2);
    const start = vms.machine.clock.cycles;
    return Math.round((vms.run(100).machine.clock.cycles - start) / 100);
  };

  it('divides each oscillator by 6 or 12', () => {
    const rates = ['a3', '23', '81', '01', '90', '10', 'b0'].map((ocr) => rateOf(ocr));
    assert.deepEqual(rates, [5461, 2731, 146539, 73270, 1e6, 5e5, 1e6]);
  });

  it('takes the RC frequency as a setting', () => {
    assert.equal(rateOf('81', 600_000), 100_000);
  });

  it('accounts for the time on each clock, and halted', () => {
    const spin = (name: string) => `${name}: dbnz 0,${name}`;
    const vms = bare(`${spin('slow')} | mov #$81,ocr | ${spin('fast')} | mov #$a3,ocr | set1 pcon,0`).run(1);
    const { description, clock } = vms.machine;
    const usage = vms.machine.powerUsage!();
    const seconds = (title: string) =>
      usage[description.battery!.modes.findIndex((mode) => mode.title === title)] / description.ticksPerSecond;
    // The boot code adds 2 cycles of RC at 1/12, and 8 of quartz.
    assert.equal(Math.round(seconds('Quartz clock') * QUARTZ_CYCLES_PER_SECOND), 8 + 512 + 2 + 1);
    assert.equal(Math.round((seconds('RC clock') * 879236) / 6), 4 + 512 + 2);
    assert.ok(seconds('Halted on the quartz clock') > 0.9);
    assert.equal(
      usage.slice(0, description.battery!.modes.length).reduce((sum, ticks) => sum + ticks),
      clock.time,
    );
  });
});
