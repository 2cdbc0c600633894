import assert from 'node:assert/strict';
import { WRAM } from '../../../../core/chips/vms/spaces';
import { assertShows, assertWellBehaved, game, icons, isBlank, isInGame, poke, pressEach } from './support';

const DRAW = 'mov #$81,ocr\n mov #$ff,$180\n mov #$a3,ocr\n';
const SLEEP = `${DRAW} mov #0,p3int\n mov #$5a,acc\n set1 psw,cy\n call call_sleep\nawake: nop`;
const CHECK_OFF = 'clr1 psw,1\n mov #$ff,$6e\n set1 psw,1';

describe('BIOS: sleep', () => {
  it('blanks the LCD until SLEEP is pressed, and keeps time, ACC and PSW', () => {
    const unit = pressEach(game(SLEEP).run(9), 'a mode');
    assert(isBlank(unit) && !isInGame(unit));
    unit.run(0.2).hold('sleep').runTo('call_sleep.back', 0.05);
    assert.deepEqual([unit.register('ACC'), unit.register('PSW'), unit.register('P3INT') & 1], [0x5a, 0x82, 1]);
    assert.equal(unit.variable('second'), 10);
    assert(!isBlank(unit.runTo('awake')));
    assert.equal(unit.register('SP'), 0x7f);
    assertWellBehaved(unit);
  });

  it('is not ended by the press that began it', () => {
    const unit = game(SLEEP).hold('sleep').run(1).hold('sleep', false).run(1);
    assert(isBlank(unit));
    assert.equal(unit.machine.activity, 'halted');
  });

  it('suspends the battery check, and then resumes it', () => {
    const unit = game(SLEEP).run(0.2).setSwitch('low-battery', true).run(10);
    assert(isInGame(pressEach(unit, 'sleep')));
    assertShows(unit.run(3.5), 'BATTERY');
  });

  it("clears the flags of the game's interrupts meanwhile", () => {
    const flags = { i01cr: 0x33, i23cr: 0x33, t0cnt: 0x0f, t1cnt: 0x0f, scon0: 0x03, scon1: 0x03 };
    const unit = game(SLEEP).run(0.2);
    for (const [name, value] of Object.entries(flags)) unit.machine.writeRegister(name.toUpperCase(), value);
    unit.run(0.1);
    assert.deepEqual(
      Object.entries(flags).map(([name, value]) => unit.register(name.toUpperCase()) & value),
      [0x11, 0x11, 5, 5, 1, 1],
    );
    assertWellBehaved(unit);
  });

  it('comes over the menu with SLEEP, or after two idle minutes', () => {
    const unit = game('', { settings: { boot: 'menu' } }).run(0.5);
    assert(isBlank(pressEach(unit, 'sleep a')));
    assertShows(pressEach(unit, 'sleep').run(100), 'GAME');
    assertShows(pressEach(unit, 'mode').run(118), 'CLOCK');
    assert(isBlank(unit.run(3)));
    assertShows(pressEach(unit, 'sleep'), 'CLOCK');
    assertWellBehaved(unit);
  });
});

describe('BIOS: a low battery', () => {
  it('abandons the game at the seventh tick, warns for three seconds, and powers off', () => {
    const unit = game().setSwitch('low-battery', true).run(3.4);
    assert(isInGame(unit));
    assertShows(unit.run(0.4), 'CHANGE', 'BATTERY');
    assertShows(unit.run(2.6), 'BATTERY');
    assert(isBlank(unit.run(0.3)));
    assertShows(pressEach(unit.setSwitch('low-battery', false).run(3), 'sleep'), 'CLOCK');
    assert.equal(unit.variable('second'), 10);
    assertWellBehaved(unit);
  });

  it('is ignored while the game has the check off', () => {
    const unit = game(CHECK_OFF).setSwitch('low-battery', true).run(10.2);
    assert(isInGame(unit));
    assertWellBehaved(unit);
  });
});

describe('BIOS: docking', () => {
  const situations = {
    'a game': () => game(),
    'a sleeping game': () => game(SLEEP),
    'the menu': () => game('', { settings: { boot: 'menu' } }),
  };
  for (const [name, start] of Object.entries(situations)) {
    it(`takes over from ${name}, and returns by way of the title`, () => {
      const unit = start().run(0.7);
      poke(unit, WRAM, 0x1ff, [0x45]);
      assertShows(pressEach(unit.setSwitch('docked', true).run(200), 'a mode sleep'), 'DOCKED');
      assert.deepEqual([icons(unit), unit.memory('wram', 0x1ff)], [[], [0]]);
      assertShows(unit.setSwitch('docked', false).run(1), 'POCKET DEBUG');
      assertShows(unit.run(2), 'CLOCK');
      assert.deepEqual(unit.memory('ram0', 0x1c, 2), [3, 25]);
      assertWellBehaved(unit);
    });
  }
});
