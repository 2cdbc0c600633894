import assert from 'node:assert/strict';
import { CAUSES, Interrupts } from '../../../../core/chips/vms/devices/interrupts';
import { bare, ran, WAIT, type Handlers } from '../bare';

const START = 'set1 ie,7 | mov #$41,t1cnt';
const INCS = 'inc b | '.repeat(6);
const COUNTS_INCS = { t1: 'mov #0,t1cnt | ld b | reti' };

describe('VMS interrupt timing, as measured on real units', () => {
  it('reads a counter after its first step', () => {
    assert.equal(ran(`mov #$fd,t1lr | ${START} | ld t1l | mov #0,t1cnt`).register('ACC'), 0xfe);
    assert.equal(ran('mov #5,t1lr | set1 t1cnt,6 | nop | nop | ld t1l').register('ACC'), 8);
  });

  it('shows an overflow to the very next instruction', () => {
    assert.equal(ran('mov #$ff,t1lr | mov #$41,t1cnt | ld t1cnt').register('ACC'), 0x43);
  });

  it('runs 2 instructions before the handler with T1LR = FFh, and 3 with FEh', () => {
    assert.equal(ran(`mov #$ff,t1lr | ${START} | ${INCS}`, COUNTS_INCS).register('ACC'), 2);
    assert.equal(ran(`mov #$fe,t1lr | ${START} | ${INCS}`, COUNTS_INCS).register('ACC'), 3);
  });

  it('samples before the overflow that an instruction reads', () => {
    assert.equal(ran(`mov #$ff,t1lr | ${START} | ld t1cnt | ${INCS}`, COUNTS_INCS).register('ACC'), 1);
  });

  it('shows a reload value at once in a stopped counter', () => {
    assert.equal(ran('mov #2,t1lr | ld t1l').register('ACC'), 2);
  });

  it('reaches a handler in 8 cycles from HALT, and 9 from a polling loop', () => {
    const t1 = 'push acc | ld t1l | seen: br seen';
    assert.equal(bare(`${START} | set1 pcon,0`, { t1 }).runTo('seen').register('ACC'), 8);
    const polling = `${START} | low: bn t1l,7,low | high: bp t1l,7,high`;
    assert.equal(bare(polling, { t1 }).runTo('seen').register('ACC'), 9);
  });

  it('accepts a sampled request whose flag has just been cleared', () => {
    assert.equal(ran(`${START} | set1 t1cnt,1 | clr1 t1cnt,1`, { t1: 'inc c | reti' }).register('C'), 1);
  });

  for (const [register, delay] of Object.entries({ ie: 1, ip: 1, pcon: 1, ext: 1, sp: 0, ocr: 0, t0cnt: 0, btcr: 0 })) {
    it(`${delay ? 'waits' : 'does not wait'} for another instruction after a write to ${register}`, () => {
      const body = `${START} | ld ${register} | set1 t1cnt,1 | st ${register} | ${INCS}`;
      assert.equal(ran(body, COUNTS_INCS).register('ACC'), delay);
    });
  }

  it('re-enters a bare RETI after every instruction', () => {
    const vms = ran(`mov #3,t1cnt | set1 ie,7 | ${INCS} clr1 ie,7`, { t1: 'inc c | reti' });
    assert.deepEqual([vms.register('B'), vms.register('C')], [6, 6]);
  });
});

describe('VMS interrupt priorities', () => {
  const RAISE = {
    int0: 'mov #$03,i01cr',
    int1: 'mov #$30,i01cr',
    t0l: 'mov #$03,t0cnt',
    base: 'mov #$03,btcr',
    t0h: 'mov #$0c,t0cnt',
    t1: 'mov #$03,t1cnt',
    sio0: 'mov #$03,scon0',
    sio1: 'mov #$03,scon1',
    maple: 'mov #4,$160 | mov #4,$161',
    p3: 'mov #$03,p3int',
  };
  const clear = (name: keyof Handlers) => RAISE[name].replace(/#\$?\w+/g, '#0');
  const log = (mark: number) => `mov #${mark},@r0 | inc 0`;
  const logged = (body: string, handlers: Handlers) => {
    const vms = ran(`mov #$40,0 | ${body} | nop | nop | nop | nop`, handlers);
    return vms.memory('ram1', 0x40, vms.memory('ram1', 0)[0] - 0x40);
  };
  const simple = (name: keyof Handlers, mark: number) => `${clear(name)} | ${log(mark)} | reti`;

  it('gives each source its own vector and name', () => {
    for (const name of Object.keys(RAISE) as (keyof Handlers)[]) {
      const { machine } = bare(`set1 ie,7 | ${RAISE[name]}`, { [name]: 'reti' }).runTo(`on_${name}`);
      assert.equal(machine.description.interrupts[machine.calls.at(0).cause].name, name);
    }
  });

  it('serves the lowest vector first, unless IP raises another', () => {
    const handlers = { t0h: simple('t0h', 1), t1: simple('t1', 2), p3: simple('p3', 3) };
    const all = `${RAISE.p3} | ${RAISE.t1} | ${RAISE.t0h} | set1 ie,7`;
    assert.deepEqual(logged(all, handlers), [1, 2, 3]);
    assert.deepEqual(logged(`mov #$80,ip | ${all}`, handlers), [3, 1, 2]);
  });

  it('nests three levels, and never within one', () => {
    const nesting = (name: keyof Handlers, inner: keyof Handlers, mark: number) =>
      `${clear(name)} | ${RAISE[inner]} | nop | ${log(mark)} | reti`;
    const handlers = { int0: simple('int0', 3), t0h: nesting('t0h', 'int0', 2), t1: nesting('t1', 't0h', 1) };
    assert.deepEqual(logged(`mov #4,ip | set1 ie,7 | ${RAISE.t1}`, handlers), [3, 2, 1]);
    assert.deepEqual(logged(`mov #$81,ie | ${RAISE.t1}`, handlers), [1, 2, 3]);
  });

  it('lets INT0 and INT1 past IE7 only at the highest level', () => {
    const handlers = { int0: `clr1 i01cr,1 | ${log(1)} | reti`, int1: `clr1 i01cr,5 | ${log(2)} | reti` };
    const served = [0, 1, 2, 3].map((ie) => logged(`mov #${ie},ie | mov #$33,i01cr`, handlers));
    assert.deepEqual(served, [[1, 2], [], [1], []]);
  });
});

describe('VMS standby', () => {
  it('stays in HALT through a masked request', () => {
    const vms = bare('mov #$41,t1cnt | set1 pcon,0').run(1);
    assert.deepEqual([vms.machine.activity, vms.register('T1CNT')], ['halted', 0x43]);
  });

  it('resumes after the instruction that halted', () => {
    const vms = ran(`${START} | set1 pcon,0 | inc b`, COUNTS_INCS);
    assert.deepEqual([vms.register('ACC'), vms.register('B'), vms.register('PCON')], [0, 1, 0]);
  });

  it('stops the timers in HOLD, until a button', () => {
    const body = `mov #$ff,p3 | mov #5,p3int | ${START} | set1 pcon,1`;
    const vms = bare(body, { t1: 'reti', p3: 'ld t1l | reti' }).run(5);
    assert.deepEqual([vms.machine.activity, vms.register('T1L')], ['halted', 1]);
    assert.equal(vms.hold('a').runTo('on_p3').register('PCON'), 0);
  });

  it('jumps over a HALT in a few bursts', () => {
    const { machine } = bare(`mov #$41,btcr | ${WAIT}`, { base: 'clr1 btcr,1 | reti' }).run(0.1);
    machine.burst(Infinity);
    assert.equal(Math.round((10 * machine.clock.time) / machine.description.ticksPerSecond), 5);
  });

  it('takes a higher request before the first instruction of a handler', () => {
    const body = 'mov #$04,ip | mov #$04,t0cnt | set1 ie,7 | mov #$03,t1cnt | set1 t0cnt,3';
    const vms = bare(body, { t0h: 'nop', t1: 'nop' }).runTo('on_t0h');
    assert.deepEqual(vms.memory('ram0', 0x82, 2), [0x2b, 0x00]);
  });

  it("runs the handler's first instruction before a higher request, for a recording of version 1", () => {
    const body = 'mov #$04,ip | mov #$04,t0cnt | set1 ie,7 | mov #$03,t1cnt | set1 t0cnt,3';
    const vms = bare(body, { t0h: 'nop', t1: 'nop' });
    vms.machine.migration!.revert(1);
    // That instruction is the vector's JMP, to the handler at 0290h.
    assert.deepEqual(vms.runTo('on_t0h').memory('ram0', 0x82, 2), [0x90, 0x02]);
  });

  it('raises INT2 on an edge of P72', () => {
    const vms = bare(`mov #$09,i23cr | ${WAIT}`, { t0l: 'nop' }).run(0.1);
    assert.equal(vms.setSwitch('id0', true).runTo('on_t0l').register('P7') & 4, 4);
  });
});

describe("the VMS's interrupt requests", () => {
  it('come from each cause alone, and only with both its flag and its enable bit', () => {
    for (const { name, source, flagAt, flag, enableAt, enable } of CAUSES) {
      const requests = (flags: number, enables: number) => {
        const cells = new Uint8Array(0x200);
        cells[flagAt] |= flags;
        cells[enableAt] |= enables;
        return new Interrupts(cells).requests();
      };
      assert.deepEqual([requests(flag, enable), requests(flag, 0), requests(0, enable)], [1 << source, 0, 0], name);
    }
  });
});
