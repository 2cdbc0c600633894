import assert from 'node:assert/strict';
import { FLASH, RAM0, RAM1, WRAM } from '../../../../core/chips/vms/spaces';
import { pitchOf, type TestMachine } from '../../../support/test-machine';
import { assertShows, assertWellBehaved, game, icons, isBlank, isInGame, poke, pressEach } from './support';

const AT_START = {
  ...{ SP: 0x7f, PSW: 0x02, ACC: 0, OCR: 0xa3, EXT: 0x09, IE: 0x83, IP: 0x02, BTCR: 0x41, ISL: 0 },
  ...{ STAD: 0, XBNK: 0, P3INT: 0x05, T0CNT: 0, T1CNT: 0, T1LC: 0xff, I01CR: 0, I23CR: 0, SCON0: 0, SCON1: 0 },
  ...{ VSEL: 0x10, FPR: 0x01, MCR: 0x09, CNR: 0x05, TDR: 0x20, VCCR: 0x80, P1DDR: 0x80, P1FCR: 0xbf, P3DDR: 0 },
};
/** Bits that a register does not have, and the base timer's fast flag, which is soon set. */
const ABSENT = {
  BTCR: 0x08,
  ISL: 0xc0,
  OCR: 0x4c,
  EXT: 0xf0,
  IE: 0x7c,
  XBNK: 0xfc,
  P3INT: 0xf8,
  SCON0: 0x20,
  SCON1: 0xa0,
  VSEL: 0xec,
  FPR: 0xfc,
};

function assertFreshStart(unit: TestMachine) {
  const present = (name: string) => unit.register(name) & ~(ABSENT[name as keyof typeof ABSENT] ?? 0);
  assert.deepEqual(Object.fromEntries(Object.keys(AT_START).map((name) => [name, present(name)])), AT_START);
  assert.deepEqual(unit.memory('ram1', 0, 256), Array(256).fill(0));
  assert.deepEqual([...unit.memory('ram0', 0x30, 2), ...unit.memory('ram0', 0x6d, 2)], [1, 0xff, 3, 0]);
  assert.deepEqual(icons(unit), ['game']);
  assert(isBlank(unit));
}

describe('BIOS: starting and leaving a game', () => {
  it('starts the game at once, silently, in the documented state', () => {
    const unit = game();
    poke(unit, RAM1, 0, Array(256).fill(0x5a));
    assertFreshStart(unit.runTo('start', 0.03));
    assert.deepEqual(unit.memory('ram0', 0x10, 7), [0x19, 0x99, 0x09, 0x09, 0x12, 0, 0]);
    assert.deepEqual(unit.memory('ram0', 0x17, 9), [0x07, 0xcf, 9, 9, 12, 0, 0, 0, 0]);
    assert.equal(pitchOf(game().listen(0.3)), 0);
    assertWellBehaved(unit);
  });

  for (const fill of [0x00, 0xa7]) {
    it(`starts from RAM that is all ${fill}, on the first day of 2000`, () => {
      const unit = game();
      poke(unit, RAM0, 0, Array(256).fill(fill));
      assertFreshStart(unit.runTo('start'));
      assert.deepEqual(unit.memory('ram0', 0x10, 16), [0x20, 0, 1, 1, 0, 0, 0, 0x07, 0xd0, 1, 1, 0, 0, 0, 0, 1]);
    });
  }

  it('keeps the clock through a reset', () => {
    const unit = game().run(5.2);
    unit.launched.rig.schedule(0, { kind: 'reset' });
    assert.equal(unit.runTo('start').variable('second'), 5);
  });

  const ENTRY = 253 * 512;
  const unfit = {
    'the card is not formatted': [255 * 512 + 15, 0],
    'the file is data': [ENTRY, 0x33],
    'the game does not start at block 0': [ENTRY + 2, 1],
    'its size is 0': [ENTRY + 0x18, 0],
    'its size is over 255': [ENTRY + 0x19, 1],
    'its header is at 0': [ENTRY + 0x1a, 0],
  };
  for (const [reason, [offset, value]] of Object.entries(unfit)) {
    it(`starts no game if ${reason}`, () => {
      const unit = game();
      poke(unit, FLASH, offset, [value]);
      assertShows(pressEach(unit.run(0.5), 'a'), 'HAS NO GAME');
    });
  }

  it('finds a game in the last entry of the directory', () => {
    const unit = game();
    poke(unit, FLASH, 242 * 512 - 32, unit.memory('flash', ENTRY, 32));
    poke(unit, FLASH, ENTRY, [0]);
    assertFreshStart(unit.runTo('start'));
  });

  it('beeps and shows the menu when asked to boot there', () => {
    const unit = game('', { settings: { boot: 'menu' } }).run(0.03);
    assert(Math.abs(pitchOf(unit.listen(0.05)) - 2731) < 30);
    assertShows(unit.run(0.3), 'GAME');
    assertFreshStart(unit.hold('a').runTo('start_game').hold('a', false).runTo('start'));
    assertWellBehaved(unit);
  });

  it('tidies up after a game, shows the menu at the clock, and can start the game again', () => {
    const unit = game(`
      mov #$81,ocr
      mov #$77,$42
      mov #$40,t0cnt
      mov #$50,t1cnt
      mov #8,stad
      mov #0,vccr
      mov #0,vsel
      set1 btcr,5
      push acc`);
    poke(unit, WRAM, 0x123, [0x45]);
    assertShows(pressEach(unit.run(1.1), 'mode'), 'CLOCK');
    assert.deepEqual(unit.memory('ram1', 0x42), [0]);
    assertFreshStart(pressEach(unit, 'mode mode').hold('a').runTo('start_game').hold('a', false).runTo('start'));
    assert.deepEqual(unit.memory('wram', 0x123), [0x45]);
    assert.equal(unit.variable('second'), 2);
    assert(isInGame(unit));
    assertWellBehaved(unit);
  });
});
