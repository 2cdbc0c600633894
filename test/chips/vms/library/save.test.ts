import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RAM0, RAM1 } from '../../../../core/chips/vms/spaces';
import { shell } from '../../../adapter/cli/command';
import { TestMachine } from '../../../support/test-machine';
import { assertWellBehaved, poke } from '../bios/support';
import { game, sourceOf } from './support';

const PAGE = ' flash_page page';
const SAVE = ' mov #7,$10\n mov #8,$11\n mov #9,$12\n mov #$55,$82\n save_variables page, $10, 2';
const pageOf = (unit: TestMachine) => unit.memory('flash', unit.symbol('page').value, 128);

describe('the library’s saves', () => {
  it('load as zeros at first, then as saved, and change only the bytes named', () => {
    const fresh = game(' mov #1,$10\n mov #1,$12\n load_variables page, $10, 2', PAGE).runTo('done');
    assert.deepEqual(fresh.memory('ram1', 0x10, 3), [0, 0, 1]);
    const unit = game(`${SAVE}\n st $13\n load_variables page, $20, 2`, PAGE).runTo('done');
    assert.deepEqual(pageOf(unit), [7, 8, ...new Array(126).fill(0)]);
    assert.deepEqual([unit.memory('ram1', 0x13), unit.memory('ram1', 0x20, 3)], [[0], [7, 8, 0]]);
    assertWellBehaved(unit);
  });

  it('write with the battery check off, and put back all that they change', () => {
    for (const check of [0, 0xff]) {
      const body = ' mov #1,xbnk\n mov #8,stad\n mov #$a3,ocr\nready: inc $ff\n point page\n callf save_buffer';
      const unit = game(`${body}\n st $10\n mov #0,$ff\n point page\n callf load_buffer`, PAGE).runTo('ready');
      const settings = () => ['IE', 'OCR', 'STAD', 'XBNK', 'SP'].map((name) => unit.register(name));
      const before = settings();
      poke(unit, RAM0, 0x6e, [check]);
      assert.deepEqual(unit.runTo('bios_write').memory('ram0', 0x6e), [0xff]);
      assert.deepEqual([unit.runTo('done').memory('ram0', 0x6e), settings()], [[check], before]);
      assert.deepEqual([pageOf(unit)[127], unit.memory('ram1', 0xff), unit.memory('ram1', 0x10)], [1, [1], [0]]);
      assertWellBehaved(unit);
    }
  });

  for (const count of [3, 128]) {
    it(`leave RAM to the game with POCKET_KEEP_RAM, and carry ${count} bytes of its top`, () => {
      const body = ` .var low [80]\n .var high [132]
ready: save_variables page, high+4, ${count}
saved: load_variables page, high+2, ${count}`;
      const unit = TestMachine.fromSource(`POCKET_KEEP_RAM = 1\n${sourceOf(body, PAGE)}`).runTo('ready');
      const values = Array.from({ length: 132 }, (_, at) => at + 1);
      poke(unit, RAM1, 0x7c, values);
      poke(unit, RAM1, 0x10, values.slice(0, 80));
      const state = () => [unit.memory('ram1', 2, 0x5e), unit.register('IE'), unit.register('SP')];
      const before = state();
      assert.deepEqual([unit.runTo('saved').register('ACC'), unit.memory('ram1', 0x7c, 132)], [0, values]);
      assert.deepEqual(pageOf(unit), [...values.slice(4, 4 + count), ...new Array(128 - count).fill(0)]);
      const loaded = values.toSpliced(2, count, ...values.slice(4, 4 + count));
      assert.deepEqual([unit.runTo('done').memory('ram1', 0x7c, 132), state()], [loaded, before]);
      assert.deepEqual(unit.launched.diagnostics, []);
      assertWellBehaved(unit);
    });
  }

  it('spare the flash a write that changes nothing', () => {
    const unit = game(`${SAVE}\nagain: save_variables page, $10, 2`, PAGE).runTo('again');
    assert.throws(() => unit.runTo('bios_write', 0.5), /not reached/);
  });

  it('say so when the BIOS refuses', () => {
    assert.notEqual(game(' inc $80\n point $8000\n callf save_buffer').runTo('done').register('ACC'), 0);
  });

  it('follow their label when the game grows', () => {
    const { ok, folder } = shell({ 'main.s': sourceOf(SAVE, PAGE) });
    ok('run main.s --seconds 0.5 --card a.vmu');
    writeFileSync(join(folder, 'main.s'), sourceOf(' load_variables page, $20, 2', ` ds 1000\n${PAGE}`));
    ok('run main.s --seconds 0.5 --card a.vmu --expect [0x20]==7 --expect [0x21]==8');
  });
});
