import assert from 'node:assert/strict';
import { frameLength, locationText } from '../../../../core/machine/description';
import type { TestMachine } from '../../../support/test-machine';
import { ran } from '../bare';

const ON = 'mov #$81,ocr | mov #9,mcr | mov #$80,vccr';

/** `x,y` for each dark dot, then the label of each lit icon. */
function lit({ machine }: TestMachine) {
  const { screen } = machine.description;
  const frame = new Uint8Array(frameLength(screen));
  machine.drawScreen(frame);
  return [...frame.keys()]
    .filter((cell) => frame[cell])
    .map((cell) => screen.indicators[cell - 48 * 32]?.label ?? `${cell % 48},${Math.floor(cell / 48)}`);
}

describe('VMS LCD (manual 4.6)', () => {
  it('lays out two lines in every 16 bytes, and half the picture in each bank', () => {
    const body = `${ON} | mov #$80,$180 | mov #1,$185 | mov #$40,$186 | mov #$80,$190 | inc xbnk | mov #1,$1fb`;
    assert.deepEqual(lit(ran(body)), ['0,0', '47,0', '1,1', '0,2', '47,31']);
  });

  it('drives the four icons from bank 2', () => {
    const body = `${ON} | mov #2,xbnk | mov #$40,$181 | mov #$10,$182 | mov #4,$183 | mov #1,$184`;
    assert.deepEqual(lit(ran(body)), ['File', 'Game', 'Clock', 'Flash access']);
  });

  it('has 32 bytes in bank 2', () => {
    const vms = ran(`${ON} | mov #2,xbnk | mov #$80,2 | fill: mov #0,@r2 | inc 2 | bp 2,7,fill`);
    const kept = vms.memory('xram', 0x100, 0x80).flatMap((value, at) => (value === 0 ? [at] : []));
    const from = (start: number, length: number) => Array.from({ length }, (_, at) => start + at);
    assert.deepEqual(kept, [...from(0, 12), ...from(0x10, 12), ...from(0x20, 4), ...from(0x30, 4)]);
  });

  it('repeats a short frame down the panel, and takes lines of the length in CNR', () => {
    const dot = `${ON} | mov #$80,$180 | mov #$80,$186`;
    assert.deepEqual(lit(ran(`${dot} | mov #5,cnr | mov #$0f,tdr`)), ['0,0', '0,1', '0,16', '0,17']);
    assert.deepEqual(lit(ran(`${dot} | mov #4,cnr | mov #$20,tdr`)), ['0,0', '40,0', '8,1']);
    assert.deepEqual(lit(ran(`${dot} | mov #5,cnr | mov #$21,tdr`)), ['0,0', '0,1']);
  });

  it('loses writes to the holes and to bank 3, which read FFh', () => {
    const probe = (bank: number, address: string) => ran(`${ON} | mov #${bank},xbnk | st ${address} | ld ${address}`);
    const reads = [probe(0, '$18c'), probe(2, '$1a4'), probe(3, '$180'), probe(1, '$18b')];
    assert.deepEqual(
      reads.map((vms) => vms.register('ACC')),
      [0xff, 0xff, 0xff, 0],
    );
  });

  it('scrolls by two bytes for each step of STAD, round a ring that includes the icons', () => {
    const scrolled = (stad: number) => lit(ran(`${ON} | mov #$80,$190 | mov #${stad},stad`));
    assert.deepEqual([1, 3, 8, 0x40, 0x80].map(scrolled), [['32,1'], ['0,1'], ['0,0'], ['0,19'], ['0,3']]);
    assert.deepEqual(lit(ran(`${ON} | mov #$10,$182 | mov #3,stad`)), ['Game']);
  });

  it('is blank while VCCR bit 7 is 0', () => {
    assert.deepEqual(lit(ran(`${ON} | mov #$80,$180 | mov #0,vccr`)), []);
  });

  it('holds its picture while the refresh is stopped', () => {
    const stopped = `${ON} | mov #$80,$180 | mov #1,mcr | mov #$40,$180`;
    assert.deepEqual(lit(ran(stopped)), ['0,0']);
    assert.deepEqual(lit(ran(`${stopped} | mov #9,mcr`)), ['1,0']);
  });

  it('shuts the CPU out while VCCR bit 6 is 1', () => {
    const vms = ran(`${ON} | mov #$80,$180 | mov #$c0,vccr | mov #1,$180 | ld $180`);
    assert.deepEqual([lit(vms), vms.register('ACC')], [['0,0'], 0xff]);
  });

  it('names the bit behind a dot or an icon', () => {
    const sourceOf = (stad: number, cell: number) => {
      const { machine } = ran(`mov #${stad},stad`);
      const { location, bit } = machine.dotSource(cell)!;
      return `${locationText(machine.description, location)}.${bit}`;
    };
    assert.equal(sourceOf(0, 17 * 48 + 9), 'xram[0x087].6');
    assert.equal(sourceOf(8, 0), 'xram[0x010].7');
    assert.equal(sourceOf(0, 48 * 32 + 1), 'xram[0x102].4');
  });
});
