import assert from 'node:assert/strict';
import { pitchOf, type TestMachine } from '../../../support/test-machine';
import { chip, CYCLES_PER_SECOND, ran, registers } from '../support';

const VECTOR = 'mv x,handler | mv [$ffffa],x';
/** Counts in Y. */
const COUNTER = 'handler: inc y | mv (ISR),0 | reti';

const send = (unit: TestMachine, text: string) => (unit.launched.rig.schedule(0, { kind: 'text', text }), unit);
const runToCycle = (unit: TestMachine, cycle: number) =>
  unit.run((cycle - unit.machine.clock.cycles) / CYCLES_PER_SECOND);

describe('SC62015 interrupts', () => {
  it('saves IMR, the flags and the address in 12 cycles, and clears IRM but not ISR', () => {
    const unit = chip(`${VECTOR} | mv s,$300 | sc | mv (IMR),$81 | mv (ISR),1 | here: nop`, COUNTER).step(6);
    assert.equal(unit.machine.activity, 'interrupting');
    const start = unit.machine.clock.cycles;
    assert.equal(unit.step().machine.clock.cycles - start, 12);
    assert.deepEqual(unit.memory('memory', 0x2fb, 5), [0x81, 1, unit.symbol('here').value & 0xff, 0, 1]);
    assert.deepEqual(registers(unit, 'PC IMR ISR'), [unit.symbol('handler').value, 1, 1]);
    assert.deepEqual(registers(unit.runTo('done'), 'S IMR F Y'), [0x300, 0x81, 1, 1]);
  });

  it('needs both IRM and the mask of the source', () => {
    for (const mask of [0x7f, 0xfe])
      assert.equal(ran(`${VECTOR} | mv (IMR),${mask} | mv (ISR),1 | nop`, COUNTER).register('Y'), 0);
  });

  it('goes by the old mask right after a write to IMR', () => {
    const unit = chip(`${VECTOR} | mv (ISR),1 | mv (IMR),$81 | inc a | inc a`, COUNTER).runTo('handler');
    assert.equal(unit.register('A'), 1);
    assert.equal(ran(`${VECTOR} | mv (ISR),1 | mv (IMR),$81 | mv (IMR),0 | nop`, COUNTER).register('Y'), 1);
  });

  it('interrupts again straight after RETI', () => {
    const unit = chip(`${VECTOR} | mv (IMR),$81 | mv (ISR),1 | inc a`, 'handler: inc y | reti').run(0.001);
    assert.equal(unit.register('A'), 0);
    assert(unit.register('Y') > 10);
  });

  it('takes IR whatever the mask, saving its own address', () => {
    const unit = chip(`${VECTOR} | here: ir`, 'handler: mv x,[s+2] | jr done').runTo('done');
    assert.equal(unit.register('X'), unit.symbol('here').value);
  });

  it('reports each of the seven sources', () => {
    const causes: [string, (unit: TestMachine) => unknown][] = [
      ['nop', () => 0],
      ['nop', () => 0],
      ['nop', (unit) => unit.hold('ki3')],
      ['nop', (unit) => unit.hold('on')],
      ['mv (UCR),$78 | mv (TXD),0', () => 0],
      ['mv (UCR),$78', (unit) => send(unit, 'x')],
      ['nop', (unit) => unit.setSwitch('irq', true)],
    ];
    causes.forEach(([code, cause], source) => {
      const unit = chip(`${VECTOR} | mv (IMR),${0x80 | (1 << source)} | ${code}`, COUNTER);
      unit.machine.probe.wantsInterrupts = true;
      cause(unit);
      assert.equal(unit.runTo('handler').events.find((event) => event.kind === 'interrupt')?.source, source);
    });
  });
});

describe('SC62015 timers', () => {
  for (const [control, mask, count] of [
    [0, 0x81, 1025],
    [2, 0x81, 256],
    [0, 0x82, 8],
    [4, 0x82, 2],
  ]) {
    it(`interrupts ${count} times in 4.1 s with SCR ${control} and IMR ${mask}`, () => {
      assert.equal(chip(`${VECTOR} | mv (SCR),${control} | mv (IMR),${mask}`, COUNTER).run(4.101).register('Y'), count);
    });
  }

  it('restarts on TCL only if LCC says so', () => {
    const after = (control: number) =>
      ran(`mv (LCC),${control} | mv i,2000 | wait | tcl | mv i,2000 | wait`).register('ISR');
    assert.deepEqual([after(2), after(1)], [1, 0]);
  });

  it('stops the slow timer while VDDC is set', () => assert.equal(chip('mv (SCR),8').run(1).register('ISR'), 1));
});

describe('SC62015 standby and reset', () => {
  it('halts until the slow timer, with the fast one stopped and whatever the mask', () => {
    const unit = chip('halt').run(0.4);
    assert.deepEqual([unit.machine.activity, ...registers(unit, 'ISR SSR')], ['halted', 0, 4]);
    assert.equal(unit.runTo('done').machine.clock.cycles, CYCLES_PER_SECOND / 2);
  });

  it('stays off until a key', () => {
    for (const key of ['on', 'ki0']) {
      const unit = chip('off').run(5);
      assert.equal(unit.machine.activity, 'halted');
      assert.equal(unit.hold(key).machine.activity, 'executing');
    }
  });

  it('wakes on IRQ only with ISE', () => {
    const after = (control: number) => chip(`mv (SCR),${control} | off`).run(1).setSwitch('irq', true).machine.activity;
    assert.deepEqual([after(0), after(0x80)], ['halted', 'executing']);
  });

  it('falls through when a request is waiting', () => {
    assert.equal(ran('mv (ISR),2 | halt | off').machine.clock.cycles, 8);
  });

  it('clears the control registers on reset, and keeps the rest', () => {
    const unit = chip('mv a,5 | mv (AMC),$8f | mv (UCR),$78 | mv (IMR),$7f | mv (SCR),$12 | mv (LCC),$80 | off').run(1);
    unit.launched.rig.schedule(0, { kind: 'reset' });
    assert.deepEqual(registers(unit, 'PC A AMC UCR USR IMR SCR LCC SSR'), [0x10000, 5, 0x0f, 0, 0x18, 0, 0, 0x80, 0]);
  });
});

describe('SC62015 ports', () => {
  it('requests KEYI again for as long as a key is down', () => {
    assert.deepEqual(registers(chip('mv (ISR),0').hold('ki2').runTo('done'), 'KI ISR'), [4, 4]);
  });

  it('reads on the E port what either side drives high', () => {
    const unit = ran('mvw (EOL),$8001');
    unit.machine.writeRegister('EIL', 0x10);
    assert.deepEqual([...registers(unit, 'EIL EIH'), ...unit.screen], [0x11, 0x80, '#..............#']);
  });

  it('sees the tape input only when BZ enables it', () => {
    const seen = (control: number) => ran(`mv (SCR),${control}`).setSwitch('ci', true).register('SSR');
    assert.deepEqual([seen(0), seen(0x40)], [0, 2]);
  });

  it('sounds both tones, and a pin that the program toggles', () => {
    assert.equal(pitchOf(ran('mv (SCR),$20').listen(0.2).subarray(4800)), 2000);
    assert.equal(pitchOf(ran('mv (SCR),$30').listen(0.2).subarray(4800)), 4000);
    // 5 + 3 + 373 + 3 cycles to each half.
    const toggled = chip('again: xor (SCR),$10 | mv i,372 | wait | jr again').listen(0.2);
    assert.equal(Math.round(pitchOf(toggled.subarray(4800))), 1000);
  });
});

describe('SC62015 UART', () => {
  it('sends a character in ten bit times, and the next with no gap', () => {
    // 1200 baud is 640 cycles a bit.
    const unit = chip("mv (UCR),$38 | mv (TXD),'h' | poll: test (USR),8 | jrz poll | mv (TXD),'i'");
    const at = (cycle: number) => [runToCycle(unit, cycle).register('USR'), unit.output];
    assert.deepEqual(at(600), [0x10, '']);
    assert.deepEqual(at(7600), [0x00, '']);
    assert.deepEqual(at(7700), [0x08, 'h']);
    assert.deepEqual(at(14100), [0x18, 'hi']);
  });

  it('counts parity and stop bits, and cuts to seven bits', () => {
    const unit = chip('mv (UCR),$33 | mv (TXD),$c1');
    assert.equal(runToCycle(unit, 1280 + 11 * 640 - 10).output, '');
    assert.equal(runToCycle(unit, 1280 + 11 * 640 + 10).output, 'A');
  });

  it('sends nothing during a break', () => assert.equal(chip('mv (UCR),$f8 | mv (TXD),65').run(0.1).output, ''));

  it('echoes text that was typed before it was turned on', () => {
    const unit = chip('mv i,9999 | wait | mv (UCR),$68 | poll: test (USR),$20 | jrz poll | mv (TXD),(RXD) | jr poll');
    assert.equal(send(unit, 'Hello ｱ').run(0.1).output, 'Hello ｱ');
    assert.deepEqual(unit.cautions, []);
  });

  it('keeps RXR when the debugger looks at RXD', () => {
    const unit = send(ran('mv (UCR),$78'), 'x').run(0.01);
    assert.deepEqual([...unit.memory('internal', 0xf9), ...registers(unit, 'RXD USR')], [0x78, 0x78, 0x38]);
  });

  it('flags overrun, framing and parity errors', () => {
    const errors = (cause: (unit: TestMachine) => TestMachine) =>
      cause(ran('mv (UCR),$70')).run(0.01).register('USR') & 7;
    assert.deepEqual(
      [
        errors((unit) => send(unit, 'x')),
        errors((unit) => send(unit, 'xy')),
        errors((unit) => unit.setSwitch('break', true)),
        errors((unit) => send(unit.setSwitch('parity-error', true), 'x')),
      ],
      [0, 2, 4, 1],
    );
  });
});
