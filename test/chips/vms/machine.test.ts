import assert from 'node:assert/strict';
import { CALL, TRANSITION } from '../../../core/machine/call-stack';
import { allRegisters, locationText } from '../../../core/machine/description';
import { locate, offsetOf, spaceOf, type Location } from '../../../core/machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../../core/machine/probe';
import { DESCRIPTION } from '../../../core/chips/vms/description';
import { FLASH, RAM0, RAM1, ROM, SFR, WRAM, XRAM } from '../../../core/chips/vms/spaces';
import type { TestMachine } from '../../support/test-machine';
import { bare, BOOT, build, ran } from './bare';

const text = (location?: Location) => location && locationText(DESCRIPTION, location);
const causes = ({ machine: { calls } }: TestMachine) =>
  Array.from({ length: calls.depth }, (_, index) => calls.at(index).cause);

/** At 0100h, a service that works in RAM bank 0 and comes back to 0300h. */
const rom = () =>
  build(
    `.byte ${BOOT.join()} | .org $100 | clr1 psw,1 | set1 psw,1 | not1 ext,0 | jmpf $300 | .org $1f0 | menu: br menu`,
  ).images[0].bytes;
const CALLS_SERVICE = 'call stub | br done | stub: not1 ext,0 | jmpf $100 | .org $300 | back: ret';

describe('VMS program spaces', () => {
  it('switches at the JMPF, not at the write to EXT', () => {
    const vms = bare('not1 ext,0 | nop | jmpf $100', {}, { rom: rom() });
    assert.equal(spaceOf(vms.step(2).machine.pc), FLASH);
    assert.equal(text(vms.step().machine.pc), 'rom[0x0100]');
  });

  it('runs flash bank 1 with EXT = 0, where LDC reads too', () => {
    const vms = bare('mov #0,ext | jmpf 0');
    vms.machine.poke(locate(FLASH, 0x10000), 0xc1);
    assert.deepEqual([offsetOf(vms.step(3).machine.pc), vms.register('ACC')], [0x10001, 0xc1]);
  });

  it('stays in the game while LDCEXT is set', () => {
    assert.equal(spaceOf(ran('set1 ext,1 | not1 ext,0 | jmpf done').machine.pc), FLASH);
  });

  it('keeps a frame for the way into the ROM, and reports both crossings', () => {
    const vms = bare(CALLS_SERVICE, {}, { rom: rom() });
    vms.machine.probe.wantsTransitions = true;
    assert.deepEqual(causes(vms), []);
    assert.deepEqual(causes(vms.step(3)), [CALL, TRANSITION]);
    assert.deepEqual(causes(vms.runTo('back')), [CALL]);
    assert.deepEqual(
      vms.events.flatMap((event) => (event.kind === 'transition' ? [`${text(event.from)} ${text(event.to)}`] : [])),
      ['flash[0x0286] rom[0x0100]', 'rom[0x0106] flash[0x0300]'],
    );
  });

  it('drops every frame when the game is left', () => {
    assert.deepEqual(causes(bare('call leave | leave: not1 ext,0 | jmpf $1f0', {}, { rom: rom() }).step(3)), []);
  });

  it('drops the frames that a write to SP abandons', () => {
    assert.deepEqual(causes(ran('call one | one: call two | two: mov #$81,sp')), [CALL]);
  });

  it('faults on entering the built-in ROM where it has no entry point', () => {
    const faultAt = (entry: string, romEntries?: Set<number>) =>
      bare(`not1 ext,0 | jmpf ${entry}`, {}, { rom: rom(), romEntries }).step(2).fault;
    assert.match(faultAt('$e024', new Set([0x100]))!, /E024h.*no entry point.*'bios'/);
    assert.equal(faultAt('$100', new Set([0x100])), undefined);
    assert.equal(faultAt('$e024'), undefined);
  });

  it('keeps the game’s variables in bank 1 while the ROM works in bank 0', () => {
    const { machine } = bare(CALLS_SERVICE, {}, { rom: rom() }).step(4);
    assert.equal(text(machine.dataLocation(0x30, locate(FLASH, 0x280))), 'ram1[0x30]');
    assert.equal(text(machine.dataLocation(0x30, locate(ROM, 0x100))), 'ram0[0x30]');
  });
});

describe('VMS under the debugger', () => {
  it('resolves data addresses by the banks now selected', () => {
    const { machine } = ran('clr1 psw,1 | mov #1,xbnk');
    const resolved = [0x30, 0x101, 0x181, 0x200].map((address) => text(machine.dataLocation(address, machine.pc)));
    assert.deepEqual(resolved, ['ram0[0x30]', 'sfr[0x101]', 'xram[0x081]', undefined]);
  });

  it('can write every register and read it back', () => {
    for (const { name } of allRegisters(DESCRIPTION).filter(({ name }) => !['P1', 'P3'].includes(name))) {
      const { machine } = ran('');
      const value = { VRMAD2: 1, MPLESW: 4 }[name] ?? 2;
      machine.writeRegister(name, value);
      assert.equal(machine.readRegister(name), value, name);
      assert.deepEqual(machine.probe.events, []);
    }
  });

  it('says where an indirect operand points', () => {
    const vms = bare('mov #2,3 | mov #9,b | ld @r3');
    assert.equal(vms.machine.remark!(), undefined);
    assert.equal(vms.step(2).machine.remark!(), '@R3 is sfr[0x102] = 0x09');
  });

  function watched(body: string, space: number, offset: number, access: number) {
    const vms = bare(`mov #$81,ocr | ${body}`);
    const watches = DESCRIPTION.spaces.map(({ size }) => new Uint8Array(size));
    watches[space][offset] = access;
    vms.machine.probe.watches = watches;
    return vms
      .runTo('done')
      .events.map((event) =>
        event.kind === 'write' ? `${event.before}>${event.value}` : event.kind === 'read' && event.value,
      );
  }

  it('reports watched accesses in every space', () => {
    const both = WATCH_READ | WATCH_WRITE;
    assert.deepEqual(watched('mov #5,$30 | inc $30 | ld $31', RAM1, 0x30, both), ['0>5', 5, '5>6']);
    assert.deepEqual(watched('mov #7,0 | ld @r0', RAM1, 0, WATCH_READ), [7]);
    assert.deepEqual(watched('mov #5,b | push b | pop c', RAM0, 0x80, both), ['0>5', 5]);
    assert.deepEqual(watched('mov #5,t1lc', SFR, 0x1a, both), ['0>5']);
    assert.deepEqual(watched('inc xbnk | mov #5,$180', XRAM, 0x80, both), ['0>5']);
    assert.deepEqual(watched('mov #5,vtrbf | ld vtrbf', WRAM, 0, both), ['0>5', 5]);
    assert.deepEqual(watched('ldf | mov #0,acc | ldc', FLASH, 0, both), [0x21, 0x21]);
  });

  it('stops reporting once the watches are taken away', () => {
    const vms = bare('again: inc $30 | br again');
    const watches = DESCRIPTION.spaces.map(({ size }) => new Uint8Array(size));
    watches[RAM1][0x30] = WATCH_WRITE;
    vms.machine.probe.watches = watches;
    vms.step(4).machine.probe.watches = undefined;
    assert.equal(vms.step(4).events.length, 2);
  });

  it('reports each change of a watched CPU register once', () => {
    assert.deepEqual(watched('add #3 | inc acc | nop | rol', SFR, 0, WATCH_WRITE), ['0>3', '3>4', '4>8']);
  });

  it('keeps memory through a reset, and starts again in the ROM on RC at 1/12', () => {
    const vms = bare('mov #5,$30 | mov #6,vtrbf | mov #$c1,t1cnt | call done', {}, { seedRam: (ram) => ram.set([7]) });
    const { machine } = vms.runTo('done');
    machine.reset();
    assert.deepEqual(
      [text(machine.pc), vms.register('T1CNT'), vms.register('OCR'), causes(vms)],
      ['rom[0x0000]', 0, 0, []],
    );
    assert.deepEqual([vms.memory('ram0', 0), vms.memory('ram1', 0x30), vms.memory('wram', 0)], [[7], [5], [6]]);
    assert.equal(Math.round(DESCRIPTION.ticksPerSecond / machine.clock.state.ticksPerCycle), 73270);
  });
});
