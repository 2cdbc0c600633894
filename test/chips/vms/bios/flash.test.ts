import assert from 'node:assert/strict';
import { BATTERY_CHECK } from '../../../../core/chips/vms/checks/flash-calls';
import { FLASH, RAM0, RAM1 } from '../../../../core/chips/vms/spaces';
import { TestMachine } from '../../../support/test-machine';
import { assertNear, assertWellBehaved, game, icons, poke } from './support';

const PAGE = Array.from({ length: 128 }, (_, at) => (at * 5 + 3) & 0xff);

/** Stopped just before the call, with PAGE in the buffer. */
function calling(service: string, address: number, ocr = 0x81) {
  const unit = game(`
    clr1 ie,7
    mov #${ocr},ocr
    mov #${address >> 16},$7d
    mov #${(address >> 8) & 0xff},$7e
    mov #${address & 0xff},$7f
    mov #$12,b
    mov #$34,c
    set1 psw,cy
before: call call_${service}
after: nop`).runTo('before');
  poke(unit, RAM1, 0x80, PAGE);
  poke(unit, RAM0, BATTERY_CHECK, [0xff]);
  return unit;
}

describe('BIOS: flash services', () => {
  for (const service of ['write', 'write_again']) {
    it(`${service}: writes the game's last page, and only that`, () => {
      const unit = calling(service, 0x780);
      const expected = unit.memory('flash', 0, 0x20000).toSpliced(0x780, 128, ...PAGE);
      unit.runTo('after');
      assert.deepEqual(Buffer.from(unit.memory('flash', 0, 0x20000)), Buffer.from(expected));
      assert.deepEqual([unit.register('ACC'), unit.register('SP'), unit.register('XBNK') & 3], [0, 0x7f, 2]);
      assert.deepEqual(unit.memory('ram1', 1, 255), [...Array(0x7d).fill(0), 0x07, 0x80, ...PAGE]);
      assertWellBehaved(unit);
    });
  }

  for (const [service, cycles] of Object.entries({ write: 1809, verify: 1819, read: 1304 })) {
    it(`${service}: takes about the ${cycles} cycles of Sega's`, () => {
      const unit = calling(service, 0x700);
      poke(unit, FLASH, 0x700, PAGE);
      const start = unit.machine.clock.cycles;
      assertNear(unit.runTo('after').machine.clock.cycles - start, cycles);
    });
  }

  for (const [stub, back] of [
    [0x100, 0x105],
    [0x108, 0x10b],
  ]) {
    it(`E024h: writes any page, wrapping within it, and comes back to ${back.toString(16)}h`, () => {
      const unit = TestMachine.fromSource(
        `; pocket: machine=vms dialect=waterbear
        jmpf main
        .org ${stub}
stub:   callf enter
        .org ${back}
back:   ret
        .org $480
enter:  change $e024
main:   clr1 ie,7
        mov #$81,ocr
        mov #$03,$7d
        mov #$04,$7e
        mov #$10,$7f
before: call stub
after:  br after`,
      ).runTo('before');
      poke(unit, RAM1, 0x80, PAGE);
      assert.equal(unit.runTo('back').machine.calls.depth, 1);
      assert.deepEqual(unit.runTo('after').memory('flash', 0x10400, 129), [
        ...PAGE.slice(-16),
        ...PAGE.slice(0, -16),
        0,
      ]);
      assert.deepEqual(
        ['SP', 'XBNK', 'FPR'].map((name) => unit.register(name)),
        [0x7f, 0, 1],
      );
      assertWellBehaved(unit);
    });
  }

  it('lights the flash icon only while it writes', () => {
    const unit = calling('write', 0x700);
    assert.deepEqual(icons(unit.runTo('program_page.busy')), ['game', 'flash']);
    assert.deepEqual(icons(unit.runTo('after')), ['game']);
  });

  it('aligns the address, and keeps the clock that it was called on', () => {
    const unit = calling('write', 0x6c5, 0xa3).runTo('after');
    assert.deepEqual(unit.memory('flash', 0x680, 128), PAGE);
    assert.deepEqual([unit.memory('ram1', 0x7f)[0], unit.register('OCR') & 0xb3], [0x80, 0xa3]);
  });

  const refusals = {
    'past the game': [0x800, 3],
    'in bank 1': [0x10000, 3],
    'of a game of one block': [0x180, 0],
    'of a game of over 128 blocks': [0x700, 0x80],
  };
  for (const [where, [address, lastBlock]] of Object.entries(refusals)) {
    it(`refuses a page ${where}`, () => {
      const unit = calling('write', address);
      poke(unit, RAM0, 0x6d, [lastBlock]);
      const before = unit.memory('flash', address, 128);
      assert.equal(unit.runTo('after').register('ACC'), 0xff);
      assert.deepEqual(unit.memory('flash', address, 128), before);
    });
  }

  it('writes the last page of the largest game', () => {
    const unit = calling('write', 0xff80);
    poke(unit, RAM0, 0x6d, [0x7f]);
    assert.deepEqual(unit.runTo('after').memory('flash', 0xff80, 128), PAGE);
  });

  for (const address of [0x700, 0x18080]) {
    it(`reads the page at ${address.toString(16)}h, keeping B, C and the flags`, () => {
      const unit = calling('read', address);
      poke(unit, FLASH, address, PAGE.toReversed());
      assert.deepEqual(unit.runTo('after').memory('ram1', 0x80, 128), PAGE.toReversed());
      assert.deepEqual(
        ['ACC', 'B', 'C', 'PSW', 'SP'].map((name) => unit.register(name)),
        [0, 0x12, 0x34, 0x82, 0x7f],
      );
      assert.equal(unit.register('FPR') & 3, address >> 16);
    });
  }

  it('verifies: 0 for an equal page, or else the XOR of the first bytes that differ', () => {
    const verify = (changes: Record<number, number>) => {
      const unit = calling('verify', 0x700);
      poke(
        unit,
        FLASH,
        0x700,
        PAGE.map((byte, at) => byte ^ (changes[at] ?? 0)),
      );
      unit.runTo('after');
      assert.deepEqual([unit.register('B'), unit.register('C'), unit.register('PSW') & 0xfe], [0x12, 0x34, 0x82]);
      assertWellBehaved(unit);
      return unit.register('ACC');
    };
    assert.deepEqual([verify({}), verify({ 0: 0x21, 9: 0x04 }), verify({ 127: 0x80 })], [0, 0x21, 0x80]);
  });
});
