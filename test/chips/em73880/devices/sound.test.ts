import assert from 'node:assert/strict';
import { pitchOf } from '../../../support/test-machine';
import { out, program, secondsTo, SLOW } from '../support';

const sound = (control: number, divisor: number, volume = 15) =>
  `${out(24, divisor >> 4)} / ${out(23, divisor & 15)} / ${out(17, volume)} / ${out(30, control)}`;
const loudness = (samples: Int16Array) => Math.hypot(...samples) / Math.sqrt(samples.length);

/** With a base of fc/32 and this tone value, a half period lasts 40 samples, near enough. */
const SLOW_TONE = 119;

/** The output in the middle of each half period, from the generator's start. */
function halves(mode: number, count: number) {
  const half = (32 * (SLOW_TONE + 1)) / 4.6e6;
  const samples = program(sound(0b1100 | mode, SLOW_TONE))
    .runTo('done')
    .listen(half * (count + 1));
  let level = 1;
  return Array.from({ length: count }, (_, index) => {
    const at = Math.round(index * half * 48000);
    const jump = index === 0 ? 0 : samples[at + 3] - samples[at - 3];
    return Math.abs(jump) > 5000 ? (level = Number(jump > 0)) : level;
  });
}

describe('EM73880 sound', () => {
  it('divides each base clock', () => {
    [4, 8, 16, 32].forEach((divisor, base) => {
      const pitch = pitchOf(
        program(sound((base << 2) | 1, 199))
          .run(0.05)
          .listen(0.2),
      );
      assert(Math.abs(pitch - 4.6e6 / divisor / 200 / 2) < 1, `${pitch} Hz`);
    });
  });

  it('holds P24 until P23 is written', () => {
    const unit = program(`${out(24, 1)} / half: ${out(23, 2)}`);
    assert.deepEqual([unit.runTo('half').register('TF'), unit.runTo('done').register('TF')], [0xff, 0x12]);
  });

  it('is as loud as its volume', () => {
    const [silent, soft, loud] = [0, 4, 12].map((volume) => loudness(program(sound(0b1101, 49, volume)).listen(0.1)));
    assert.deepEqual([silent, Math.round((10 * loud) / soft)], [0, 30]);
  });

  it('makes noise by x^9 + x^4 + 1', () => {
    const bits = halves(0b10, 1100).filter((_, index) => index % 2 === 0);
    assert(bits.every((bit, index) => index < 9 || bit === (bits[index - 9] ^ bits[index - 5])));
    assert.equal(bits.slice(0, 511).filter(Boolean).length, 256);
  });

  it('gates the tone with the noise', () => {
    const gated = halves(0b10, 100).map((bit, index) => (index % 2 === 0 ? bit : 0));
    assert.deepEqual(halves(0b11, 100), gated);
  });

  it('is silent without the fast clock', () => {
    assert.equal(
      loudness(
        program(`${sound(0b1101, 49)} / ${SLOW}`)
          .run(0.01)
          .listen(0.1),
      ),
      0,
    );
  });
});

describe('EM73880 speech', () => {
  const point = (address: number) => [6, 10, 14, 18].map((shift) => `OUT #${(address >> shift) & 15},P6`).join(' / ');
  /** 600 samples of a square wave with a period of 12. */
  const phraseAt = (address: number) =>
    `SECTION speech / ORG ${address} / ${'DB 255,255,255,255,255,255,1,1,1,1,1,1 / '.repeat(50)} SECTION rom`;
  const speak = (rate: number, address = 0x24680) =>
    `${phraseAt(address)} / LDIA #1 / EXAE / EICIL 0 / ${point(address)} / OUT #${rate},P5`;

  it('plays from the address in P6 at each rate, and interrupts at the end', () => {
    [3, 4, 6, 8, 9, 12].forEach((divisor, rate) => {
      const samplesPerSecond = 4.6e6 / 64 / divisor;
      const unit = program(speak(rate)).runTo('done');
      assert.equal(unit.register('P5'), 8 | rate);
      assert.equal(Math.round(secondsTo(unit, 'spi') * samplesPerSecond), 601);
      assert.equal(unit.register('P5'), rate);
      const pitch = pitchOf(program(speak(rate)).runTo('done').listen(0.02));
      assert(Math.abs(pitch / (samplesPerSecond / 12) - 1) < 0.01, `${pitch} Hz`);
    });
  });

  it('rewinds the address latches on a write to P5, and after four writes', () => {
    assert.equal(program('OUT #1,P6 / OUT #7,P5 / OUT #2,P6').runTo('done').register('SPA'), 2 * 64);
    assert.equal(
      program(`${point(0x400)} / OUT #3,P6`)
        .runTo('done')
        .register('SPA'),
      0x400 + 3 * 64,
    );
  });

  it('ends at once when switched off, or when the fast clock stops', () => {
    for (const end of ['OUT #7,P5', SLOW]) assert(secondsTo(program(`${speak(5)} / ${end}`), 'spi') < 0.001);
  });

  it('ends at the end of the ROM', () => {
    const last = 160 * 1024 - 64;
    const full = `SECTION speech / ORG ${last} / DB "${'x'.repeat(64)}" / SECTION rom / LDIA #1 / EXAE / EICIL 0`;
    const samples = (address: number) =>
      Math.round(
        (secondsTo(program(`${full} / ${point(address)} / OUT #5,P5`).runTo('done'), 'spi') * 4.6e6) / 64 / 12,
      );
    assert.deepEqual([samples(last), samples(0x3ffc0)], [65, 1]);
  });

  it('gives the buzzer back to the tone', () => {
    const unit = program(`${sound(0b1101, 49)} / ${speak(0)}`).runTo('spi');
    assert(Math.abs(pitchOf(unit.listen(0.2)) - 1437.5) < 1);
  });
});
