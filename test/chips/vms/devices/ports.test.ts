import assert from 'node:assert/strict';
import { bare, linked, ran } from '../bare';

describe('VMS buttons (manual 4.1.2, 4.8)', () => {
  it('pulls one bit of P3 low for each button', () => {
    const vms = bare('mov #$ff,p3 | again: ld p3 | br again');
    const seen = ['up', 'down', 'left', 'right', 'a', 'b', 'mode', 'sleep'].map((name) => {
      const pins = vms.hold(name).run(0.01).register('ACC');
      vms.hold(name, false);
      return pins;
    });
    assert.deepEqual(seen, [0xfe, 0xfd, 0xfb, 0xf7, 0xef, 0xdf, 0xbf, 0x7f]);
  });

  it('keeps the pins out of the latch in a bit operation', () => {
    const vms = bare('mov #$ff,p3 | set1 p3,0 | mov #4,p3int').hold('a').runTo('done');
    assert.equal(vms.register('P3INT'), 6);
  });

  it('keeps setting the flag while a button is down', () => {
    const vms = bare('mov #$ff,p3 | mov #4,p3int | again: clr1 p3int,1 | br again');
    assert.equal(vms.hold('b').run(0.01).register('P3INT'), 6);
    assert.equal(vms.hold('b', false).run(0.01).register('P3INT'), 4);
  });

  it('ends a HALT, as in Fig. 4-57', () => {
    const vms = bare('mov #$ff,p3 | mov #5,p3int | set1 ie,7 | set1 pcon,0', { p3: 'mov #0,p3int | reti' }).run(1);
    assert.equal(vms.machine.activity, 'halted');
    assert.equal(vms.press('sleep').machine.activity, 'executing');
  });

  it('sets no flag without P32INT, or for a pin whose latch is 0', () => {
    assert.equal(ran('mov #$ff,p3 | mov #1,p3int').hold('a').register('P3INT'), 1);
    assert.equal(ran('mov #$ef,p3 | mov #4,p3int').hold('a').register('P3INT'), 4);
  });
});

describe('VMS external interrupts (manual 4.1.3, 4.7)', () => {
  it('shows docking, the battery and the link in P7', () => {
    const vms = linked('again: ld p7 | br again', '');
    const after = (name: string, on: boolean) => vms.setSwitch(name, on).run(0.01).register('ACC');
    const seen = [after('docked', false), after('docked', true), after('docked', false), after('unplugged', true)];
    assert.deepEqual([...seen, after('low-battery', true)], [0xfa, 0xf3, 0xfa, 0xf2, 0xf0]);
    assert.ok(vms.partner.machine.isSwitchOn('unplugged'));
  });

  /** Whether the flag is set with the pin low, after it rises, while it is high, and after it falls. */
  function flags(mode: number, pin: 0 | 1) {
    const control = mode << (2 + 4 * pin);
    const vms = bare('');
    const drive = (high: boolean) => vms.setSwitch(pin ? 'low-battery' : 'docked', pin ? !high : high);
    const flag = () => (vms.register('I01CR') >> (1 + 4 * pin)) & 1;
    drive(false);
    return [false, true, true, false].map((high) => {
      vms.machine.writeRegister('I01CR', control);
      drive(high);
      return flag();
    });
  }

  for (const pin of [0, 1] as const) {
    it(`detects either edge or either level on INT${pin}`, () => {
      assert.deepEqual(flags(0, pin), [0, 0, 0, 1]);
      assert.deepEqual(flags(1, pin), [1, 1, 0, 1]);
      assert.deepEqual(flags(2, pin), [0, 1, 0, 0]);
      assert.deepEqual(flags(3, pin), [0, 1, 1, 1]);
    });
  }

  it('interrupts both units through INT3 when they are parted', () => {
    const vms = linked('mov #$40,i23cr', 'mov #$50,i23cr | set1 ie,7 | set1 pcon,0', {
      base: 'clr1 i23cr,5 | inc b | reti',
    });
    vms.run(0.01).setSwitch('unplugged', true).run(0.01);
    assert.deepEqual([vms.register('I23CR'), vms.partner.register('B')], [0x60, 1]);
  });

  it('filters a pulse shorter than ISL asks for out of INT3', () => {
    const afterGap = (seconds: number) => {
      const vms = linked('mov #2,isl | mov #$40,i23cr', '').run(0.02);
      return vms.setSwitch('unplugged', true).run(seconds).setSwitch('unplugged', false).run(0.02).register('I23CR');
    };
    // 64 cycles are 11.7 ms.
    assert.deepEqual([afterGap(0.011), afterGap(0.013)], [0x40, 0x60]);
  });
});

describe('VMS work RAM (manual 4.9)', () => {
  it('steps its 9-bit address after each access, and wraps', () => {
    const vms = ran('set1 vsel,4 | mov #$ff,vrmad1 | mov #1,vrmad2 | mov #7,vtrbf | mov #8,vtrbf | ld vtrbf');
    assert.deepEqual([...vms.memory('wram', 0x1ff), ...vms.memory('wram', 0)], [7, 8]);
    assert.deepEqual([vms.register('VRMAD2'), vms.register('VRMAD1')], [0, 2]);
  });

  it('stays put without INCE', () => {
    const vms = ran('mov #5,vrmad1 | mov #7,vtrbf | inc vtrbf | ld vtrbf');
    assert.deepEqual([vms.register('ACC'), vms.register('VRMAD1')], [8, 5]);
  });

  it('does not step for the debugger', () => {
    const vms = ran('set1 vsel,4');
    vms.machine.writeRegister('VTRBF', 9);
    assert.deepEqual([vms.register('VTRBF'), vms.register('VRMAD1')], [9, 0]);
  });

  it('is lost on docking', () => {
    assert.deepEqual(ran('mov #7,vtrbf').setSwitch('docked', true).memory('wram', 0), [0]);
  });
});
