// Saved states and recordings, across builds and beside the files that a session must protect.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/files';
import { example, type } from '../../support/starter';
import { shell } from '../cli/command';

const SCORE_TWICE = 'wait 0.3, press a, wait 0.3, press a, wait 0.3';

/** Changes a state as a program could, so that its checksum is right. */
function rewrite(saved: { state: object; builds: object; checksum: string }, change: () => void) {
  change();
  saved.checksum = createHash('sha256')
    .update(JSON.stringify(saved.state) + JSON.stringify(saved.builds))
    .digest('hex');
}

describe("a session's files", () => {
  it('saves a state over the one that it has loaded', async () => {
    const vms = await example().launch();
    assert.match(await type(vms, 'save state s.json, load s.json, save state s.json'), /^Wrote/);
  });

  it('never saves over the card or a source: before the card is made, after a reload, or after a replay', async () => {
    const starter = example();
    const vms = await starter.launch({ card: 'my.vmu' });
    for (const line of ['time', 'reload', 'replay']) {
      starter.edit('start:', '\nstart:');
      await vms.command(line);
      for (const file of ['my.vmu', 'main.s'])
        await assert.rejects(vms.command(`save state ${file}`), /it is an input/);
    }
  });
});

describe('a state of another build', () => {
  async function loadedAfter(from: string | RegExp, to: string, attributes: object = {}) {
    const starter = example();
    const first = await starter.launch(attributes);
    await type(first, `${SCORE_TWICE}, save state s.json`);
    await first.close();
    starter.edit(from, to);
    const vms = await starter.launch(attributes);
    await type(vms, 'save state new.json, load s.json');
    return { vms, starter };
  }
  const goRight = Array(4).fill('press right, wait 0.3').join(', ');

  it('carries on in the new build after a change of one constant', async () => {
    const { vms } = await loadedAfter('be #5,.up', 'be #3,.up');
    assert.match(
      vms.output,
      /s.json was saved with another build of main.s. It carries on in the new build, which changes 1 byte/,
    );
    await type(vms, goRight);
    assert.deepEqual([vms.value('score'), vms.value('face_x')], [2, 3]);
    assert.match(await vms.command('disasm move_face 1'), /main\.s:\d+/);
  });

  for (const card of [undefined, 'my.vmu']) {
    it(`takes live edits on a later day, ${card ? 'and keeps its saves through the next build' : 'with no card'}`, async () => {
      const game = example('vms-platformer');
      const onDay = (day: number) => {
        game.edit(/BEETLE_POINTS +=.*/, `BEETLE_POINTS = ${day}`);
        return game.launch({ card, clock: `2001-01-0${day}T10:00:00` });
      };
      const first = await onDay(1);
      await type(first, 'wait 0.3, save state s.json');
      await first.close();
      const second = await onDay(2);
      await type(second, 'load s.json, score = 77, call enter_score');
      game.edit('FIXED_ONE*3\n', 'FIXED_ONE*2\n');
      assert.match(await second.command('reload'), /^Reloaded/);
      await second.close();
      const third = await onDay(3);
      await third.run(0.3);
      assert.equal(third.value('table[0]'), card ? 77 : 0);
    });
  }

  it('carries on after an instruction has become two NOPs', async () => {
    const { vms } = await loadedAfter('inc score\n', 'nop\n nop\n');
    await type(vms, 'press a, wait 0.3');
    assert.deepEqual([vms.value('score'), /carries on in the new build/.test(vms.output)], [2, true]);
  });

  for (const [why, from, to] of [
    ['the program has another size|has another address', 'be #5,.up', 'be #3,.up\n nop'],
    ['face_x has another address', /(.*\.var face_x.*\n)(.*\n)/, '$2$1'],
  ] as const) {
    it(`runs the build that it holds, with its own names and no source, since ${why}`, async () => {
      const { vms } = await loadedAfter(from, to);
      assert.match(vms.output, new RegExp(`(${why}). It runs the build that it holds`));
      await type(vms, goRight);
      assert.deepEqual([vms.value('u16(score)'), vms.value('face_x')], [2, 5]);
      assert.doesNotMatch(await vms.command('disasm move_face 1'), /main\.s/);
      await assert.rejects(vms.command('reload'), /has come from a saved state/);
    });
  }

  it('leaves the card alone while the old build runs, and returns to the new one with its next state', async () => {
    const { vms, starter } = await loadedAfter('be #5,.up', 'be #3,.up\n nop', { card: 'my.vmu' });
    const card = readFileSync(starter.path('my.vmu'));
    assert.match(vms.output, /does not save to my.vmu/);
    await type(vms, `${SCORE_TWICE}, save state old.json, load new.json, wait 0.3, ${goRight}`);
    assert.deepEqual([vms.value('face_x'), /main\.s/.test(await vms.command('disasm move_face 1'))], [3, true]);
    await type(vms, 'load old.json');
    assert.equal(vms.value('u16(score)'), 4);
    await vms.close();
    assert.deepEqual(readFileSync(starter.path('my.vmu')), card);
  });

  it('goes into a patched binary', () => {
    const { ok, json, bytes, folder } = shell({ 'main.s': readFileSync(join(ROOT, 'test/debug/stored/v2/vms.s')) });
    ok('build main.s -o game.vms');
    ok('run game.vms -s 0.2 --save-state s.json');
    const game = bytes('game.vms');
    writeFileSync(join(folder, 'patched.vms'), game.with(0x100, 0x77));
    assert.equal(
      json('run patched.vms --load-state s.json -s 0.1 --dump flash').memory.flash.slice(0x200, 0x202),
      '77',
    );
  });

  for (const machine of ['vms', 'pc-e500', 'em73880', 'sm5m2']) {
    it(`${machine}: a file of version 2 opens in a build that has grown`, () => {
      const stored = (name: string) => readFileSync(join(ROOT, 'test/debug/stored/v2', machine + name), 'utf8');
      const source = stored('.s').replace(/^(up:? |presses: db)/m, '        nop\n$&');
      const { exits } = shell({ 'main.s': source, 's.json': stored('.state.json'), 'r.json': stored('.inputs.json') });
      assert.match(exits(0, 'run main.s --load-state s.json -s 0.2').stderr, /s.json was saved with another build/);
      assert.match(exits(0, 'run main.s --replay r.json --expect presses==3').stderr, /recorded with another build/);
    });
  }

  it('names damage in what it holds of the program', async () => {
    const starter = example();
    const vms = await starter.launch();
    await vms.command('save state s.json');
    for (const change of [{ ranges: [{ start: 1, bytes: 2 ** 40 }] }, { labels: { a: -1 } }, { variables: { a: 1 } }]) {
      const saved = JSON.parse(readFileSync(starter.path('s.json'), 'utf8'));
      rewrite(saved, () => Object.assign(saved.builds[0], change));
      writeFileSync(starter.path('bad.json'), JSON.stringify(saved));
      await assert.rejects(vms.command('load bad.json'), /damaged: what it holds of the program/);
    }
  });
});

describe('a recording of another build', () => {
  for (const card of [undefined, 'my.vmu']) {
    it(`replays on the new one, with a warning${card ? ', and with a card' : ''}`, async () => {
      const starter = example();
      const vms = await starter.launch({ card });
      await type(vms, `${SCORE_TWICE}, save inputs r.json`);
      starter.edit('inc score\n', 'inc score\n inc score\n');
      const line = `run ${starter.path('main.s')} --replay ${starter.path('r.json')} --expect score==4`;
      assert.match(
        shell({}).exits(0, line).stderr,
        /r.json was recorded with another build, so the run may go another way/,
      );
    });
  }
});

describe('a file of another firmware', () => {
  /** Makes the instruction at the ROM's address 0003h, which nothing runs here, into a NOP. */
  const otherRom = (saved: Parameters<typeof rewrite>[0]) =>
    rewrite(saved, () => {
      const { rows } = saved.state['unit0.program.rom'];
      rows[0] = `${rows[0].slice(0, 6)}00${rows[0].slice(8)}`;
    });

  it('runs the firmware that a state holds, and shows no source for it', async () => {
    const starter = example();
    const vms = await starter.launch();
    await type(vms, `${SCORE_TWICE}, save state s.json`);
    assert.match(await vms.command('disasm rom[0] 1'), /main\.s/);
    const saved = JSON.parse(readFileSync(starter.path('s.json'), 'utf8'));
    otherRom(saved);
    writeFileSync(starter.path('s.json'), JSON.stringify(saved));
    await type(vms, `load s.json, ${SCORE_TWICE}`);
    assert.deepEqual([vms.value('score'), vms.value('rom[3]'), /holds another BIOS/.test(vms.output)], [4, 0, true]);
    assert.doesNotMatch(await vms.command('disasm rom[0] 1'), /main\.s/);
  });

  it('replays a recording on the firmware that it was timed against', () => {
    const { ok, json, text, folder } = shell({ 'main.s': readFileSync(join(ROOT, 'test/debug/stored/v2/vms.s')) });
    ok('run main.s -s 0.5 --press a@0.1 --record r.json');
    const recording = JSON.parse(text('r.json'));
    otherRom(recording.start);
    const romAfter = (firmware: string) => {
      writeFileSync(join(folder, 'r.json'), JSON.stringify({ ...recording, firmware }));
      return json('run main.s --replay r.json --expect presses==1 --dump rom').memory.rom.slice(6, 8);
    };
    assert.notEqual(romAfter(recording.firmware), '00');
    assert.equal(romAfter('an earlier one'), '00');
  });
});
