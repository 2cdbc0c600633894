import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const MODERN = readFileSync(join(__dirname, '../../asm/cases/modern.s'), 'utf8').replace(
  'br .spin',
  'br .spin ; @spin',
);

const shown = async (client: TestClient, ...path: string[]) =>
  Object.fromEntries((await client.rows(...path)).rows.map(({ name, value }) => [name, value.replace(/ @ .*/, '')]));

async function reload(client: TestClient, ...edits: [string, string][]) {
  const path = join(client.folder, 'main.s');
  writeFileSync(
    path,
    edits.reduce((text, [from, to]) => text.replace(from, to), readFileSync(path, 'utf8')),
  );
  let reply = '';
  await client.until(async () => (reply = await client.console('reload')));
  return reply;
}

describe('structs, enums and .var in the debugger', () => {
  it('are shown by name, and open down to their fields', async () => {
    const client = await TestClient.stoppedAt('spin', MODERN);
    assert.deepEqual(await shown(client, 'Variables'), {
      lives: '0x03 (3)',
      score: '0x0003 (3) [03 00]',
      state: '0x01 (PLAYING)',
      enemies: 'Enemy[3]',
    });
    assert.equal((await shown(client, 'Variables', 'enemies'))['[1]'], '{x: 0, y: -2, mood: 0}');
    const { rows } = await client.rows('Variables', 'enemies', '[1]');
    assert.deepEqual(
      rows.map(({ evaluateName }) => evaluateName),
      ['enemies[1].x', 'enemies[1].y', 'enemies[1].mood'],
    );
  });

  it('work in expressions and assignments', async () => {
    const client = await TestClient.stoppedAt('spin', MODERN, { launch: { defines: ['DEBUG=2'] } });
    await client.console('enemies[2].x = 1000');
    const truths = [
      'lives == 9',
      'DEBUG == 2',
      'enemies[1].y == -2',
      'enemies[1].y.7',
      'enemies[lives-7].x == 1000',
      'enemies[2].x[1] == 3',
    ];
    truths.push(
      'state == State.PLAYING',
      'sizeof(Enemy) == 4',
      'sizeof(enemies) == 12',
      'Enemy.y == 2',
      '#enemies[1].y == #enemies + 6',
    );
    truths.push('Enemy([#enemies + 4]).y == -2');
    for (const truth of truths) assert.equal(await client.value(truth), 1, truth);
    await assert.rejects(client.console('enemies[1].PLAYING'), /Enemy has no 'PLAYING'/);
    await assert.rejects(client.console('enemies[3].y'), /has no element 3/);
    await assert.rejects(client.console('enemies[1] == 0'), /name a field/);
    await assert.rejects(client.console('enemies.y'), /needs an index/);
  });

  it('does not take an offset for a bit', async () => {
    const client = await TestClient.stoppedAt(
      'end',
      vmsProgram(' st enemies+E_DIR\nspin: br spin ; @end', { top: 'enemies = $10\nE_DIR = 2' }),
    );
    await assert.rejects(client.console('enemies[1].E_DIR'), /as an offset/);
  });

  it('stop at a write to one field', async () => {
    const client = await TestClient.stoppedAtEntry(MODERN);
    await client.console('watch enemies[1].y');
    const stop = await client.go('continue');
    assert.match(JSON.stringify(stop), /enemies\[1\]\.y \(ram1/);
  });

  it('keep their places or their values across live edits', async () => {
    const client = await TestClient.stoppedAt('spin', MODERN);
    const address = await client.value('#enemies');
    await client.console('fill ram1[0x20] 32 0x55');
    await reload(client, ['.var lives', '.var added u16\n .var lives']);
    assert.deepEqual(await Promise.all(['added', 'lives', '#enemies'].map((each) => client.value(each))), [
      0,
      3,
      address,
    ]);
    const reply = await reload(
      client,
      ['.var x u16', '.var fresh\n .var x u16'],
      ['.var y s8', '.var y s16'],
      ['.assert', ';'],
      ['TITLE,', 'TITLE, MENU,'],
    );
    assert.match(reply, /Moved with their values: enemies/);
    assert.equal((await shown(client, 'Variables', 'enemies'))['[1]'], '{fresh: 0, x: 0, y: -2, mood: 0}');
    assert.equal((await shown(client, 'Variables')).state, '0x02 (PLAYING)');
    await reload(client, ['.var score', '.var points'], ['inc score', 'inc points']);
    assert.equal(await client.value('points'), 3);
  });

  for (const [machine, code] of [
    ['em73880', 'spin: LBR spin\n LBR spin'],
    ['sm5m2', 'spin: TR spin'],
    ['pc-e500', ' org $be000\nspin: jr spin'],
  ]) {
    it(`work across a live edit on the ${machine}`, async () => {
      const client = await TestClient.stoppedAtEntry(
        `; pocket: machine=${machine}\n .struct Spot\n .var x u8\n .var y s8\n .ends\n .var spots Spot[2]\n${code}\n`,
      );
      await client.console('spots[1].y = -3');
      await reload(client, [' .var spots', ' .var added u8\n .var spots'], ['Spot[2]', 'Spot[3]']);
      assert.equal((await shown(client, 'Variables', 'spots'))['[1]'], '{x: 0, y: -3}');
      assert.equal(await client.value('added + spots[2].y'), 0);
    });
  }
});
