import assert from 'node:assert/strict';
import { WaveFile } from 'wavefile';
import { pitchOf } from '../../support/test-machine';
import { assertNear, assertRegisters, bytesOf, secondsOf, start } from './support';

/** Datasheet, table 3: the upper octave. */
// prettier-ignore
const PITCHES = {
  do7: 2114.1, si6: 1985.9, 'la#6': 1872.4, la6: 1771.2, 'sol#6': 1680.4, sol6: 1560.4,
  'fa#6': 1489.5, fa6: 1394.4, mi6: 1310.7, 're#6': 1236.5, re6: 1170.3, 'do#6': 1110.8,
};

/** The datasheet's procedure: set the pointer to 21H, start, clear RD1, wait for it, and stop. */
const PLAYER = `
  LAX 2 | ATX | LAX 1 | PRE | NOP
  LBLX 0DH | LAX 1 | OUT | TPB 1 | NOP
  LBLX 0DH | wait: TPB 1 | TR wait | LAX 0 | OUT | done: TR done
  section melody | org 21H`;
const SAMPLE_TUNE = 'notes rest/2, sol*3, la, sol*2, mi*2, do*3, re6, do*2, la*2, stop';
const PLAY = 'LBLX RD | LAX 1 | OUT';

/** The pitch in the middle of the next stretch of time. */
const pitchOver = (unit: ReturnType<typeof start>, seconds: number) => pitchOf(unit.listen(seconds).slice(1000, -400));

describe('the SM5M2 melody', () => {
  Object.entries(PITCHES).forEach(([name, hertz], index) => {
    it(`plays ${name} at ${hertz} Hz, and an octave lower`, () => {
      const lower = name.replace(/\d/, (octave) => String(Number(octave) - 1));
      const tune = `notes ${name}*4, ${lower}*4`;
      const unit = start(`${PLAYER} | ${tune}`);
      assert.deepEqual(unit.memory('melody', 0x24, 2), [0x32 + index, 0x22 + index]);
      assertNear(pitchOver(unit, 0.5), hertz, 0.5);
      assertNear(pitchOver(unit, 0.5), hertz / 2, 0.5);
    });
  });

  it("builds the datasheet's sample tune to its bytes", () => {
    const expected = Buffer.from('00272727252727' + '2A2A2222223C2222252501', 'hex');
    assert.deepEqual(bytesOf(`section melody | ${SAMPLE_TUNE}`).slice(0xc00), [...expected]);
  });

  it("plays the sample tune by the datasheet's procedure", () => {
    const unit = start(`${PLAYER} | ${SAMPLE_TUNE}`);
    assert(unit.listen(0.062).every((sample) => sample === 0));
    const [sol, la, mi, c, re] = [780.2, 885.6, 655.4, 1057, 1170.3];
    const lengths = [375, 125, 250, 250, 375, 125, 250, 250];
    [sol, la, sol, mi, c, re, c, la].forEach((hertz, at) => assertNear(pitchOver(unit, lengths[at] / 1000), hertz, 2));
    assertNear(secondsOf(unit.runTo('done')), 2.0625, 0.004);
    assertRegisters(unit, { RD: 0 });
    assert.deepEqual(unit.cautions, []);
  });

  it('plays on past a stop code, and keeps RD1 until TPB tests it', () => {
    const unit = start(`${PLAY} | wait: TA | TR wait | OUT | kept: TPB 1 | NOP | done: TR $
      section melody | notes rest, stop, la*8`).run(0.25);
    assertNear(pitchOver(unit, 0.25), 885.6, 1);
    assertRegisters(unit.hold('inta').runTo('kept'), { RD: 3 });
    assertRegisters(unit.runTo('done'), { RD: 1 });
  });

  it('holds its pointer while off or while the divider is stopped, and wraps it', () => {
    assertRegisters(start('LAX 5 | PRE | NOP | TR $').run(1), { MP: 5 });
    assertRegisters(start('LBLX RD | LAX 5 | OUT | TR $').run(1), { MP: 0 });
    assertRegisters(start(`${PLAY} | TR $`).run(16.1), { MP: 1 });
  });

  it('goes on during HALT, but not during STOP', () => {
    const heard = (standby: string) =>
      pitchOver(start(`${PLAY} | ${standby} | TR $ | section melody | notes la*8`), 0.5);
    assertNear(heard('HALT'), 885.6, 1);
    assert.equal(heard('STOP'), 0);
  });
});

describe('the SM5M2 voice', () => {
  const speak = (rd: number) =>
    `LBLX RD | LAX ${rd} | OUT | LAX word >> 12 | ATX | LAX word >> 8 & 15 | LBLX RC | OUT | LBLX P3 | LAX 8 | ORP`;
  const WAIT = 'busy: TPB 3 | TR done | TR busy | done: TR $';
  const LONG_WORD = 'section voice | word: ds 7000';

  for (const [rd, rate] of [
    [0, 7000],
    [8, 5000],
  ]) {
    it(`speaks a WAV file at ${rate} Hz, and is busy for as long`, () => {
      const wave = new WaveFile();
      const tone = Array.from({ length: 11025 }, (_, at) => Math.sin((2 * Math.PI * 440 * at) / 22050));
      wave.fromScratch(1, 22050, '32f', tone);
      const source = `${speak(rd)} | ${WAIT} | section voice | org 1201H | word: wave "a.wav", ${rate}`;
      const unit = start(source, { oscillator: 'rc' }, { 'a.wav': wave.toBuffer() });
      assertNear(pitchOver(unit, 0.4), 440, 1);
      assertRegisters(unit, { RC: 0x13, P3: 8 });
      assertNear(secondsOf(unit.runTo('done')), 0.5, 0.001);
      assertRegisters(unit, { P3: 0, VP: 0x1300 + rate / 2 });
    });
  }

  it('wraps from the last address to the first', () => {
    const unit = start(`${speak(0)} | ${WAIT} | section voice | db 1, 2, 1FH | org 0FF00H | word: ds 256`);
    assertRegisters(unit.runTo('done'), { VP: 2 });
  });

  it('stops when the program clears the flag', () => {
    assertRegisters(start(`${speak(0)} | LAX 0 | ANP | TR $ | ${LONG_WORD}`).run(0.1), { P3: 0, VP: 0 });
  });

  it('pauses in standby', () => {
    const unit = start(`${speak(0)} | HALT | page 3 | ${WAIT} | ${LONG_WORD}`).run(2);
    assertRegisters(unit, { P3: 8, VP: 0 });
    assertNear(secondsOf(unit.hold('p1.0').runTo('done')), 3, 0.001);
  });

  it('ends at once where the ROM is blank', () => {
    assertRegisters(start(`word equ 0 | ${speak(0)}`).step(11), { P3: 0 });
  });
});
