import assert from 'node:assert/strict';
import { bare, linked } from '../bare';

const SENDER = 'mov #$05,p1fcr | mov #$05,p1ddr | mov #$f0,sbr';
const send = (byte: number, control = 0x08) =>
  `mov #${byte},sbuf0 | mov #${control},scon0 | sending${byte}: bn scon0,1,sending${byte}`;

describe('VMS serial link (manual 4.5)', () => {
  it('takes (256 − SBR) × 2 cycles a bit, and stops after 8', () => {
    const vms = bare(`${SENDER} | mov #$dd,sbr | mov #$0c,scon0 | started: set1 pcon,0`).runTo('started');
    const start = vms.machine.clock.cycles;
    while (!(vms.register('SCON0') & 2)) vms.step();
    assert.deepEqual([vms.machine.clock.cycles - start, vms.register('SCON0')], [8 * 35 * 2, 0x06]);
  });

  it('puts out each bit on the falling edge, as in Fig. 4-46', () => {
    const vms = bare(`${SENDER} | mov #$38,sbuf0 | mov #$0c,scon0 | started: set1 pcon,0`).runTo('started');
    const halves = Array.from({ length: 16 }, () => vms.step(16).register('P1') & 5);
    assert.deepEqual(
      halves,
      [0, 0, 1, 1, 1, 0, 0, 0].flatMap((bit) => [bit, bit + 4]),
    );
  });

  it('waits for ever if its clock does not reach the pin', () => {
    assert.equal(bare('mov #$ff,sbr | mov #8,scon0').run(1).register('SCON0'), 8);
  });

  for (const [title, sending, receiving, received] of [
    ['LSB first', 0x08, 0x08, 0x35],
    ['MSB first', 0x0c, 0x0c, 0x35],
    ['reversed when the ends disagree', 0x0c, 0x08, 0xac],
  ] as const) {
    it(`carries a byte ${title}`, () => {
      const { partner } = linked(`${SENDER} | ${send(0x35, sending)}`, `mov #${receiving},scon1`).run(0.1);
      assert.deepEqual([partner.register('SBUF1'), partner.register('SCON1')], [received, (receiving & 4) | 2]);
    });
  }

  it('carries a byte with a clock that rests low', () => {
    const vms = linked(`mov #$80,scon0 | ${SENDER} | ${send(0x35, 0x88)}`, 'mul | mul | mov #8,scon1').run(0.1);
    assert.deepEqual([vms.partner.register('SBUF1'), vms.register('SCON0'), vms.register('P1') & 4], [0x35, 0x82, 0]);
  });

  it('runs at the rate of the sender, and interrupts the receiver', () => {
    const vms = linked(`mul | mov #$81,ocr | ${SENDER} | ${send(0x5a)}`, 'mov #9,scon1 | set1 ie,7 | set1 pcon,0', {
      sio1: 'clr1 scon1,1 | ld sbuf1 | reti',
    });
    assert.equal(vms.run(0.01).partner.register('ACC'), 0x5a);
  });

  it('receives 16 bits in continuous mode, as in Fig. 4-49', () => {
    const receiver = `set1 scon1,4 | first: bn scon1,1,first | ld sbuf1 | st $30 | clr1 scon1,1
      second: bn scon1,1,second | ld sbuf1 | st $31`;
    const { partner } = linked(`${SENDER} | ${send(0x12)} | ${send(0x34)}`, receiver).run(0.2);
    assert.deepEqual([...partner.memory('ram1', 0x30, 2), partner.register('SCON1')], [0x12, 0x34, 0x12]);
  });

  it('flags an overrun, and keeps the first byte, when a second comes too soon', () => {
    const { partner } = linked(`${SENDER} | ${send(0x12)} | ${send(0x34)}`, 'mov #8,scon1').run(0.2);
    assert.deepEqual([partner.register('SBUF1'), partner.register('SCON1')], [0x12, 0x42]);
  });

  it('exchanges the two registers when the receiver drives SO1', () => {
    const vms = linked(`${SENDER} | ${send(0x12)}`, 'mov #8,p1fcr | mov #8,p1ddr | mov #$c5,sbuf1 | mov #8,scon1');
    assert.deepEqual([vms.run(0.1).register('SBUF0'), vms.partner.register('SBUF1')], [0xc5, 0x12]);
  });

  it('sends from channel 1 to channel 0', () => {
    const sender = 'mov #$28,p1fcr | mov #$28,p1ddr | mov #$f0,sbr | mov #$6b,sbuf1 | mov #8,scon1';
    assert.equal(linked(sender, 'mov #8,scon0').run(0.1).partner.register('SBUF0'), 0x6b);
  });

  it('shifts on a clock that the program toggles', () => {
    const sender = `mov #4,p1 | mov #1,p1fcr | mov #5,p1ddr | mov #$9d,sbuf0 | mov #8,scon0 | mov #16,b
      again: not1 p1,2 | dbnz b,again`;
    assert.equal(linked(sender, 'mov #8,scon1').run(0.1).partner.register('SBUF1'), 0x9d);
  });

  it('carries nothing while unplugged, and the sender reads 1s', () => {
    const vms = linked(`${SENDER} | ${send(0x35)}`, 'mov #8,scon1')
      .setSwitch('unplugged', true)
      .run(0.1);
    assert.deepEqual([vms.register('SBUF0'), vms.partner.register('SCON1')], [0xff, 8]);
  });
});
