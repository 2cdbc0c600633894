import assert from 'node:assert/strict';
import { locate } from '../../../core/machine/location';
import { RAM } from '../../../core/chips/sm5m2/spaces';
import { after, assertNear, assertRegisters, secondsOf, start } from './support';

const set = (port: string, value: number) => `LBLX ${port} | LAX ${value} | OUT`;
const HANDLERS = 'org 80H | inta: TA | NOP | RTNI | org 84H | tick: TD | NOP | RTNI';
const WAKE = 'page 3 | woken: NOP | second: TR $';
const LIT = `LB 80H | SM 0 | ${set('RF', 3)}`;

describe('SM5M2 ports', () => {
  it('latches outputs', () => {
    assertRegisters(after('LAX 12 | OUTL | LBLX P0 | LAX 5 | ANP | LAX 1 | ORP'), { P0: 5 });
    assertRegisters(after(`${set('P2', 15)} | IN`), { A: 7 });
  });

  it('reads a pin as its latch or its button, and modifies only the latch', () => {
    const unit = start(`${set('P1', 1)} | LAX 2 | ORP | INL | read: TPB 3 | TR $ | done: TR $`).hold('p1.3');
    assertRegisters(unit.runTo('read'), { A: 11 });
    assertRegisters(unit.runTo('done').hold('p1.3', false), { P1: 3 });
    assertRegisters(start('LBLX P2 | IN').hold('p2.2').step(2), { A: 4 });
  });

  it("reads INTA's level, as the datasheet's example does", () => {
    assertRegisters(start('LBLX 4 | IN').hold('inta').step(2), { A: 1 });
    assertRegisters(start('LAX 9 | LBLX 4 | IN').step(3), { A: 0 });
  });
});

describe('the SM5M2 LCD', () => {
  it('shows even segments from row 8, odd ones from row 9, and the last two from rows A and B', () => {
    const unit = after(`LB 81H | SM 0 | LB 9FH | SM 1 | LB 0A0H | SM 2 | LB 0B0H | SM 3 | ${set('RF', 3)}`);
    assert.deepEqual(
      unit.screen.map((row) => [row.indexOf('#'), row.lastIndexOf('#'), row.length]),
      [2, 31, 32, 33].map((segment) => [segment, segment, 34]),
    );
    assert.deepEqual(unit.machine.dotSource(34 + 31), { location: locate(RAM, 0x9f), bit: 1 });
  });

  it('needs both RF bits and the divider', () => {
    const shows = (more: string) => after(`${LIT} | ${more}`).screen[0][0];
    assert.deepEqual(['NOP', set('RF', 1), set('RF', 2), set('RD', 4)].map(shows), ['#', '.', '.', '.']);
  });
});

describe('the SM5M2 divider', () => {
  for (const [dividerRate, oscillator] of [
    [1, 'crystal'],
    [2, 'crystal'],
    [1, 'rc'],
  ] as const) {
    it(`overflows at ${dividerRate} Hz with the ${oscillator}`, () => {
      const unit = start('wait: TD | TR wait | seen: TR wait', { dividerRate, oscillator });
      for (const count of [1, 2, 3]) assertNear(secondsOf(unit.runTo('seen')), count / dividerRate, 0.0005);
      assertRegisters(unit, { IFD: 0 });
    });
  }

  it('gives sixteenths of a second to DTA', () => {
    assertRegisters(start('loop: DTA | TR loop').run(11.5 / 16), { A: 11 });
  });

  it('restarts the second at DR', () => {
    const unit = start('wait: TA | TR wait | DR | loop: TD | TR loop | seen: TR $').run(0.7).hold('inta');
    assertNear(secondsOf(unit.runTo('seen')), 1.7, 0.004);
  });

  it('stands still while RD2 is set', () => {
    assertRegisters(after(set('RD', 4)).run(3), { DIV: 6, IFD: 0 });
  });
});

describe('SM5M2 interrupts', () => {
  it('enters a cycle after the flag is set, in a step of its own', () => {
    const unit = start(`${set('RE', 1)} | IE | NOP | NOP | TR $ | ${HANDLERS}`)
      .step(4)
      .hold('inta');
    assert.equal(unit.machine.activity, 'executing');
    assert.equal(unit.step().machine.activity, 'interrupting');
    assertRegisters(unit.step(), { PC: 0x80, SR1: 5, IME: 0, IFA: 1 });
    assert.equal(unit.machine.calls.at(0).cause, 0);
    assertRegisters(unit.step(3), { PC: 5, IME: 1, IFA: 0 });
  });

  it('takes INTA first, and runs one instruction between the two', () => {
    const unit = start(`${set('RE', 5)} | wait: LBLX P1 | TPB 0 | TR wait | IE | one: NOP | TR $ | ${HANDLERS}`);
    unit.run(1.1).hold('inta').hold('p1.0').runTo('inta');
    assertRegisters(unit, { IFD: 1, SR1: unit.symbol('one').value });
    assertRegisters(unit.runTo('tick'), { SR1: unit.symbol('one').value + 1 });
  });

  it('needs IME and the bit in RE, and sets the flags without them', () => {
    for (const setup of [set('RE', 5), 'IE']) {
      assertRegisters(after(setup).hold('inta').run(1.1), { SP: 0, IFA: 1, IFD: 1 });
    }
  });

  it('waits for a skip or a run of LAX to end', () => {
    for (const code of ['TC | TL 0', 'LAX 1 | LAX 2']) {
      const unit = start(`${set('RE', 1)} | IE | SC | ${code} | next: TR $ | ${HANDLERS}`)
        .step(5)
        .hold('inta');
      assertRegisters(unit.runTo('inta'), { SR1: unit.symbol('next').value, skip: 0 });
    }
  });

  it('sets IFA on the rising edge only', () => {
    const unit = start('TA | NOP | TR $').hold('inta').step(2);
    assertRegisters(unit.hold('inta').hold('inta', false), { IFA: 0 });
  });
});

describe('SM5M2 standby', () => {
  it('restarts at page 3 on an overflow, without IME, and pushes nothing', () => {
    const unit = start(`${LIT} | ${set('RE', 4)} | HALT | ${WAKE}`).run(0.5);
    assert.deepEqual([unit.machine.activity, unit.screen[0][0]], ['halted', '#']);
    assertRegisters(unit.runTo('woken'), { SP: 0, IFD: 1 });
    assert.equal(secondsOf(unit), 1);
  });

  it('runs the instruction on page 3 before the interrupt', () => {
    const unit = start(`${set('RE', 4)} | IE | HALT | ${HANDLERS} | ${WAKE}`).runTo('tick');
    assertRegisters(unit, { SR1: 0xc1 });
  });

  it('sleeps through masked causes and P2, and wakes on any P1 pin', () => {
    const unit = start(`HALT | ${WAKE}`).run(0.1).hold('inta').hold('p2.0').run(2);
    assert.equal(unit.machine.activity, 'halted');
    assertRegisters(unit.hold('p1.2'), { PC: 0xc0 });
    assertRegisters(start(`HALT | ${WAKE}`).hold('p1.0').step(), { PC: 0xc0 });
  });

  it('is not entered while an enabled cause stands', () => {
    assertRegisters(
      start(`${set('RE', 1)} | HALT | NOP`)
        .hold('inta')
        .step(5),
      { PC: 5 },
    );
    const late = start(`${set('RE', 4)} | wait: TA | TR wait | STOP | next: TR $`)
      .run(1.1)
      .hold('inta');
    assert.equal(late.runTo('next').machine.activity, 'executing');
  });

  it('stops the crystal at STOP, unless the CPU has the RC oscillator', () => {
    const source = `${LIT} | ${set('RE', 4)} | STOP | ${WAKE}`;
    const unit = start(source).run(3);
    assert.deepEqual([unit.machine.activity, unit.screen[0][0], unit.register('IFD')], ['halted', '.', 0]);
    assert.equal(unit.hold('p1.0').screen[0][0], '#');
    const rc = start(source, { oscillator: 'rc' }).run(0.5);
    assert.equal(rc.screen[0][0], '#');
    assertNear(secondsOf(rc.runTo('woken')), 1, 0.0001);
  });

  it('sets IFA after STOP only if INTA stays high for 900 cycles', () => {
    for (const [cycles, IFA] of [
      [890, 0],
      [910, 1],
    ]) {
      const unit = start(`${set('RE', 1)} | STOP | ${WAKE}`).run(0.1);
      assertRegisters(unit.press('inta', cycles / 16384), { PC: 0xc1, IFA });
    }
    assertRegisters(
      start(`${set('RE', 1)} | HALT | ${WAKE}`)
        .run(0.1)
        .hold('inta'),
      { PC: 0xc0, IFA: 1 },
    );
  });
});

describe('SM5M2 reset', () => {
  const BUSY = `TR go | go: ${LIT} | ${set('RE', 5)} | ${set('RD', 9)} | ${set('P0', 7)} | CALL sub | sub: TR $`;
  const ALL = ['p1.0', 'p1.1', 'p1.2', 'p1.3'];

  it('clears what table 7 lists, keeps RAM, and starts a second later', () => {
    const unit = start(BUSY).run(1.5);
    unit.launched.rig.schedule(0, { kind: 'reset' });
    assertRegisters(unit, { PC: 0, SP: 0, P0: 0, RE: 0, RF: 0, IFD: 0, IME: 0, DIV: 0 });
    assert.deepEqual([unit.register('RD') & 13, unit.memory('ram', 0x80), unit.machine.calls.depth], [0, [1], 0]);
    assertNear(secondsOf(unit.runTo('go')), 2.5, 0.0001);
  });

  it('is held by four high P1 pins, with the mask option only', () => {
    const [plain, unit] = [{}, { resetOnP1: true }].map((settings) => start(BUSY, settings).run(0.1));
    for (const each of [plain, unit]) for (const pin of ALL) each.hold(pin);
    assertRegisters(plain, { RF: 3 });
    assertRegisters(unit.run(2), { RF: 0, PC: 0 });
    assertNear(secondsOf(unit.hold('p1.1', false).runTo('go')), 3.1, 0.001);
    assertRegisters(start(`${set('P1', 15)} | TR $`, { resetOnP1: true }).run(0.1), { PC: 0, P1: 0 });
  });
});
