import assert from 'node:assert/strict';
import { CAUTIONS } from '../../../core/chips/vms/cautions';
import { VmsMachine } from '../../../core/chips/vms/machine';
import { TestMachine } from '../../support/test-machine';
import { bare, build, testMachineOf, type Handlers } from './bare';

const TICK = '.org $130 | tick: push ie | clr1 ie,7 | not1 ext,0 | jmpf tick | pop ie | reti';
const stub = (name: string, address: string) => `.org ${address} | ${name}: not1 ext,0 | jmpf ${name} | ret`;

/** A game of three blocks on the real BIOS, with the usual header. */
function game(body: string, handlers: Pick<Handlers, 't1' | 'p3'> = {}) {
  const source = `.org 0 | jmpf main | .org $1b | jmp tick | .org $2b | jmp on_t1 | .org $4b | jmp on_p3
    ${stub('write', '$100')} | ${stub('verify', '$110')} | ${stub('read', '$120')} | ${TICK} | ${stub('sleep', '$140')} | ${stub('leave', '$1f0')}
    .org $280 | main: mov #0,p3int | ${body} | done: br done
    on_t1: | ${handlers.t1 ?? 'reti'} | on_p3: ${handlers.p3 ?? 'reti'} | .org $5ff | .byte 0`;
  return TestMachine.fromSource(source.replaceAll('|', '\n'), { dialect: 'waterbear', machine: 'vms' });
}

const batteryCheck = (flag: string) => `clr1 psw,1 | mov #${flag},$6e | set1 psw,1`;
const flashCall = (service: string, change = 'nop') =>
  `clr1 ie,7 | ${batteryCheck('$ff')} | mov #$81,ocr | mov #0,$7d | mov #5,$7e | mov #$80,$7f | ${change} | here: call ${service}
  mov #$a3,ocr | set1 ie,7`;
const pushes = (count: number) => `mov #${count},b | here: push acc | dbnz b,here`;
/** About 0.42 s on the quartz clock. */
const wait = (label: string) => `${label}: mul | dbnz 0,${label}`;
/** Timer 0 passes 00FFh two cycles later. */
const LONG_TIMER = 'clr1 ie,7 | mov #$ff,t0prr | mov #$fe,t0lr | mov #$e0,t0cnt';
const readWorkRam = (count: number) => `mov #${count},b | here: ld vtrbf | dbnz b,here`;
const WITH_T1 = 'mov #3,t1cnt';

interface Case {
  readonly breaks: string[];
  readonly keeps: string[];
  readonly handlers?: [breaks: Handlers, keeps: Handlers];
  readonly seconds?: number;
  readonly act?: (vms: TestMachine) => TestMachine;
}

/** Each breach must be blamed on the label `here`, if it has one. */
const CASES: Record<string, Case> = {
  'write-only-register': {
    breaks: ['here: set1 vccr,7', 'here: inc t1lr', 'mov #$46,2 | here: dec @r2', 'here: bpc p1ddr,0,done'],
    keeps: ['mov #$80,vccr | ld t1l | push mcr | pop acc | set1 p1,7 | bp t1l,7,done'],
  },
  'write-only-read': {
    breaks: ['here: ld vccr', 'here: bp p1ddr,7,done', 'push mcr | here: pop mcr'],
    keeps: ['ld t1l | mov #$80,acc | push acc | pop vccr | xch vccr | push vccr | pop acc'],
  },
  'torn-read': {
    breaks: [
      `${LONG_TIMER} | ld t0l | st $21 | here: ld t0h`,
      `${LONG_TIMER} | ld t0h | st $21 | here: ld t0l`,
      'mov #$fd,t1lr | mov #$e0,t1cnt | ld t1l | st $21 | here: ld t1h',
    ],
    keeps: [
      `${LONG_TIMER} | ld t0l | st $21 | ld t0h | st $20 | bp t0l,7,done | ld t0h`,
      `${LONG_TIMER} | nop | nop | ld t0l | st $21 | ld t0h`,
      'mov #$ff,t0prr | mov #$fe,t0lr | mov #$c0,t0cnt | ld t0l | st $21 | ld t0h',
    ],
  },
  'port-order': {
    breaks: ['mov #0,p1fcr | here: mov #5,p1ddr | mov #5,p1fcr'],
    keeps: ['mov #0,p1fcr | mov #5,p1fcr | mov #5,p1ddr', 'mov #0,p1fcr | mov #0,p1 | mov #$80,p1ddr | mov #$80,p1fcr'],
  },
  'flash-battery-check': {
    breaks: [flashCall('write', batteryCheck('0'))],
    keeps: [flashCall('write'), flashCall('read', batteryCheck('0'))],
  },
  'flash-wear': {
    breaks: [`again: ${flashCall('write')} | br again`],
    keeps: [
      `mov #8,$20 | again: ${flashCall('write')} | dbnz $20,again`,
      `mov #32,$20 | again: ${flashCall('write')} | dbnz $20,again`,
      `again: ${flashCall('write')} | mov #64,$20 | idle: set1 pcon,0 | dbnz $20,idle | br again`,
    ],
    seconds: 600,
  },
  'flash-clock': {
    breaks: [flashCall('write', 'mov #$01,ocr'), flashCall('read', 'mov #$a3,ocr')],
    keeps: [flashCall('write'), flashCall('verify', 'mov #$01,ocr')],
  },
  'flash-interrupts': { breaks: [flashCall('verify', 'set1 ie,7')], keeps: [flashCall('read')] },
  'flash-ram-bank': { breaks: [flashCall('verify', 'clr1 psw,1')], keeps: [flashCall('verify')] },
  'flash-stad': { breaks: [flashCall('write', 'mov #8,stad')], keeps: [flashCall('write', 'mov #0,stad')] },
  'flash-unaligned': { breaks: [flashCall('write', 'mov #$81,$7f')], keeps: [flashCall('write', 'mov #0,$7f')] },
  'flash-range': {
    breaks: [flashCall('write', 'mov #6,$7e'), flashCall('write', 'mov #1,$7d')],
    keeps: [flashCall('write', 'mov #4,$7e'), flashCall('read', 'mov #1,$7d'), flashCall('verify', 'mov #6,$7e')],
  },
  'stf-from-flash': { breaks: ['here: stf'], keeps: ['ldf'] },
  'xram-on-quartz': {
    breaks: ['here: st $180', 'here: ld $1fb'],
    keeps: ['mov #$81,ocr | st $180 | mov #$a3,ocr', 'mov #0,vccr | st $180 | mov #$80,vccr'],
  },
  'xram-write-lost': {
    breaks: [
      'mov #$81,ocr | mov #$c0,vccr | here: st $180',
      'mov #$81,ocr | mov #3,xbnk | here: st $1fb',
      flashCall('write', 'mov #$c0,vccr'),
    ],
    keeps: ['mov #$c0,vccr | mov #$81,ocr | mov #$80,vccr | st $180 | st $18c | mov #2,xbnk | st $1a0'],
  },
  'lcd-timing': {
    breaks: [
      'here: mov #4,cnr',
      'here: mov #$10,tdr',
      `mov #0,vccr | here: mov #0,cnr | ${wait('dark')} | mov #$80,vccr`,
    ],
    keeps: [
      'mov #5,cnr | mov #$20,tdr',
      'mov #0,cnr | mov #0,tdr | mov #5,cnr | mov #$21,tdr',
      `mov #0,vccr | mov #0,cnr | ${wait('dark')} | mov #$80,vccr | mov #5,cnr`,
    ],
    seconds: 0.6,
  },
  'uninitialised-read': {
    breaks: [readWorkRam(17), 'mov #0,vsel | mov #40,b | here: ld vtrbf | inc vrmad1 | dbnz b,here'],
    keeps: [
      'mov #0,vsel | mov #40,b | merge: mov #15,acc | and vtrbf | st vtrbf | inc vrmad1 | dbnz b,merge',
      readWorkRam(16),
      `mov #40,b | fill: st vtrbf | dbnz b,fill | mov #0,vrmad1 | ${readWorkRam(40)}`,
    ],
  },
  'docking-ignored': {
    breaks: ['here: br here'],
    keeps: [`again: bn p7,0,again | ${wait('saving')} | jmp leave`],
    act: (vms) => vms.setSwitch('docked', true),
    seconds: 2.2,
  },
  'forbidden-stad': {
    breaks: ['here: mov #6,stad', 'here: mov #$7f,stad', 'here: mov #$83,stad'],
    keeps: ['mov #5,stad | mov #$7d,stad | mov #$82,stad'],
  },
  'stack-overflow': { breaks: [pushes(109), 'here: mov #$ec,sp'], keeps: [pushes(108)], seconds: 1.2 },
  'stack-underflow': {
    breaks: ['here: pop acc | push acc', 'here: mov #$7e,sp | inc sp'],
    keeps: ['push acc | pop acc | mov #$7f,sp'],
  },
  'system-ram': {
    breaks: ['clr1 psw,1 | here: st $7a'],
    keeps: ['st $7a | clr1 psw,1 | ld $1d | mov #$ff,$6e | st $10 | st $90 | mov #$1b,1 | st $f'],
  },
  'base-timer-bits': {
    breaks: [
      'here: clr1 btcr,6',
      'here: mov #$40,btcr',
      'here: set1 btcr,7',
      'here: set1 isl,4',
      `${wait('rest')} | here: clr1 btcr,6 | set1 btcr,6 | br rest`,
    ],
    keeps: [
      'set1 btcr,5 | mov #$41,btcr | set1 isl,0',
      `clr1 btcr,0 | ${wait('masked')} | set1 btcr,0`,
      `${wait('rest')} | clr1 btcr,6 | set1 btcr,6`,
      'set1 btcr,7 | clr1 btcr,7',
      'mov #0,btcr | jmp leave',
    ],
    seconds: 1.5,
  },
  'lost-tick': {
    breaks: ['here: clr1 ie,7'],
    keeps: ['clr1 ie,7 | again: mul | dbnz 0,again | set1 ie,7'],
    seconds: 1.2,
  },
  'missing-handler': { breaks: ['mov #3,t0cnt | here: br here'], keeps: ['mov #2,t0cnt'] },
  'missing-reti': {
    breaks: [WITH_T1],
    keeps: [WITH_T1],
    handlers: [{ t1: 'mov #0,t1cnt | here: ret' }, { t1: 'call quiet | reti | quiet: mov #0,t1cnt | ret' }],
  },
  'flag-left-set': {
    breaks: [WITH_T1],
    keeps: [WITH_T1, 'mov #$ff,t1lr | mov #$41,t1cnt'],
    handlers: [{ t1: 'clr1 t1cnt,3 | here: reti' }, { t1: 'clr1 t1cnt,1 | reti' }],
  },
  'exit-from-handler': {
    breaks: [WITH_T1],
    keeps: [`${WITH_T1} | nop | nop | jmp leave`],
    handlers: [{ t1: 'here: call leave' }, { t1: 'mov #0,t1cnt | reti' }],
  },
  'endless-halt': {
    breaks: ['clr1 ie,7 | here: set1 pcon,0', 'mov #1,t1cnt | here: set1 pcon,1', 'clr1 ie,7 | here: call sleep'],
    keeps: ['set1 pcon,0', 'mov #5,p3int | set1 pcon,1'],
  },
  'mode-ignored': {
    breaks: ['here: br here', 'here: bp p3,4,here'],
    keeps: ['again: bp p3,6,again | jmp leave', 'down: bp p3,6,down | up: bn p3,6,up | jmp leave', 'mov #0,vccr'],
    act: (vms) => vms.hold('mode').run(3).hold('mode', false),
    seconds: 2.2,
  },
  'stopped-oscillator': {
    breaks: ['here: clr1 ocr,5', 'here: mov #$91,ocr'],
    keeps: ['clr1 ocr,1 | clr1 ocr,5 | mov #$92,ocr | mov #$a3,ocr'],
  },
};

const cautionsOf = (vms: TestMachine) => vms.events.filter((event) => event.kind === 'caution');

describe('VMS cautions', () => {
  for (const [rule, { breaks, keeps, handlers = [], seconds = 0.1, act }] of Object.entries(CASES)) {
    const run = (body: string, own?: Handlers) => {
      const vms = game(body, own).runTo('main').step();
      return (act?.(vms) ?? vms).run(seconds);
    };

    it(`raises ${rule} at the guilty instruction`, () => {
      for (const body of breaks) {
        const vms = run(body, handlers[0]);
        const here = vms.symbol('here');
        assert.deepEqual(
          cautionsOf(vms)
            .map((event) => [event.rule, event.at])
            .slice(0, 1),
          [[rule, here.kind === 'label' && here.location]],
          body,
        );
      }
    });

    it(`does not raise ${rule} for correct code`, () => {
      for (const body of keeps) assert.deepEqual(run(body, handlers[1]).cautions, [], body);
    });
  }

  it('has cases for every rule that the machine itself checks', () => {
    assert.deepEqual(
      [...Object.keys(CASES), 'running-into-data', 'wild-jump'].sort(),
      CAUTIONS.map(({ rule }) => rule).sort(),
    );
  });

  it('blames a lost tick on the handler that holds it up', () => {
    const vms = bare('mov #$41,btcr | set1 ie,7 | mov #3,t1cnt', { t1: 'stuck: br stuck' }).run(2.2);
    assert.deepEqual(
      cautionsOf(vms).map(({ rule, at }) => [rule, at & 0xffff]),
      [['lost-tick', 0x2b]],
    );
  });

  it('raises xram-on-quartz once for each time that the game chooses that clock', () => {
    const vms = game('st $180 | st $181 | mov #$81,ocr | st $182 | mov #$a3,ocr | st $183 | st $184').run(0.2);
    assert.equal(cautionsOf(vms).length, 2);
  });

  it('knows that a handler cannot be woken by its own level', () => {
    const body = 'mov #$41,btcr | set1 ie,7 | mov #3,t1cnt';
    assert.deepEqual(bare(body, { t1: 'set1 pcon,0' }).run(0.1).cautions, ['endless-halt']);
    assert.deepEqual(bare(`mov #2,ip | ${body}`, { t1: 'set1 pcon,0' }).run(0.1).cautions, []);
  });

  it('checks the built-in ROM, and lets a dump off', () => {
    const rom = build('mov #$a3,ocr | mov #$80,vccr | st $180 | set1 vccr,7 | done: br done').images[0].bytes;
    const cautionsWith = (romEntries?: Set<number>) =>
      testMachineOf({ machine: new VmsMachine({ rom, flash: new Uint8Array(), romEntries }), programs: [] }).run(0.1)
        .cautions;
    assert.deepEqual(cautionsWith(new Set()), ['xram-on-quartz', 'write-only-register']);
    assert.deepEqual(cautionsWith(), []);
  });
});
