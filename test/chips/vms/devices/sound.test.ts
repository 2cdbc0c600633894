import assert from 'node:assert/strict';
import { pitchOf, type TestMachine } from '../../../support/test-machine';
import { bare, QUARTZ_CYCLES_PER_SECOND } from '../bare';

const PIN = 'mov #$80,p1fcr | clr1 p1,7 | mov #$80,p1ddr';
const tone = (reload: number, compare: number) =>
  `${PIN} | mov #${reload},t1lr | mov #${compare},t1lc | mov #$50,t1cnt | playing:`;

/** Samples P17 once a cycle, and returns how long each of the next pulses stays low. The CPU must be halted. */
function lowTimes(vms: TestMachine, pulses: number, period: number) {
  return Array.from({ length: pulses }, () => {
    let low = 0;
    for (let cycle = 0; cycle < period; cycle++) if (vms.step().register('P1') < 0x80) low++;
    return low;
  });
}

function assertPitch(vms: TestMachine, hertz: number) {
  const pitch = pitchOf(vms.run(0.05).listen(0.5).subarray(4800));
  assert.ok(Math.abs(pitch / hertz - 1) < 0.002, `${pitch} Hz, not ${hertz}`);
}

describe('VMS sound (manual 15 to 17)', () => {
  it('plays the frequencies of Fig. 15-4', () => {
    assertPitch(bare(tone(0xe0, 0xf0)), 170.67);
    assertPitch(bare(tone(0xf8, 0xfc)), 682.67);
    assertPitch(bare(tone(0xfe, 0xff)), 2730.67);
  });

  it('follows the system clock', () => {
    assertPitch(bare(`mov #$81,ocr | ${tone(0x40, 0xa0)}`), 879236 / 6 / 192);
  });

  it('plays a program that toggles the latch', () => {
    assertPitch(bare('mov #$80,p1ddr | again: not1 p1,7 | br again'), QUARTZ_CYCLES_PER_SECOND / 6);
  });

  for (const [title, body] of [
    ['with the latch at 1', `${tone(0xe0, 0xf0)} set1 p1,7`],
    ['with P17 as an input', `${tone(0xe0, 0xf0)} mov #0,p1ddr`],
    ['with the pulse function off', `${tone(0xe0, 0xf0)} mov #0,p1fcr`],
    ['with T1LC at or under T1LR', tone(0xe0, 0xe0)],
    ['once the timer stops', `${tone(0xe0, 0xf0)} mov #0,t1cnt`],
  ]) {
    it(`is silent ${title}`, () => {
      assert.deepEqual(new Set(bare(body).run(0.05).listen(0.1)), new Set([0]));
    });
  }

  it('is low for T1LC − T1LR of every 256 − T1LR cycles', () => {
    assert.deepEqual(lowTimes(bare(`${tone(0xc0, 0xd0)} set1 pcon,0`).run(0.1), 2, 64), [16, 16]);
  });

  it('halves its low time in the sample of chapter 16', () => {
    const vms = bare(`${PIN} | mov #$80,t1lc | mov #$d4,t1cnt | set1 pcon,0`).run(0.1);
    assert.deepEqual(lowTimes(vms, 1, 256), [128]);
    vms.machine.writeRegister('T1LC', 0x40);
    assert.deepEqual(lowTimes(vms.run(0.1), 1, 256), [64]);
  });

  it('takes a new T1LC at the next overflow, and only with ELDT1C', () => {
    const changed = (control: string) => {
      const vms = bare(`${tone(0xc0, 0xd0)} ${control} | mov #$ff,t1lc | set1 pcon,0`).runTo('playing');
      // Three instructions use 4 of the first pulse's cycles.
      return [...lowTimes(vms.step(3), 1, 59), ...lowTimes(vms, 2, 64)];
    };
    assert.deepEqual(changed('nop'), [11, 63, 63]);
    assert.deepEqual(changed('clr1 t1cnt,4'), [11, 16, 16]);
  });

  /** Stopped just before a large interval begins. */
  function mode3(t1hr: number, t1lc: number, t1hc: number) {
    const vms = bare(
      `${PIN} | mov #${t1hr},t1hr | mov #${t1lc},t1lc | mov #${t1hc},t1hc | mov #$f0,t1cnt | set1 pcon,0`,
    );
    while (vms.register('T1H') !== 0xff || vms.register('T1L') !== 0xff) vms.step();
    return vms;
  }

  it('spreads the stretched pulses of mode 3 as in Fig. 17-3', () => {
    assert.deepEqual(lowTimes(mode3(0xf8, 10, 3 << 5), 8, 256), [10, 11, 10, 11, 10, 11, 10, 10]);
    assert.deepEqual(lowTimes(mode3(0xf8, 10, 4 << 5), 8, 256), [11, 10, 11, 10, 11, 10, 11, 10]);
    assert.deepEqual(lowTimes(mode3(0xf8, 10, 5 << 5), 8, 256), [11, 10, 11, 11, 11, 10, 11, 10]);
  });

  it('is low for 64 × T1LC + T1HC steps in the 14-bit sample of 4.3.4', () => {
    assert.deepEqual(lowTimes(mode3(0xc0, 3, 0xb4), 1, 1 << 14), [64 * 3 + (0xb4 >> 2)]);
  });
});
