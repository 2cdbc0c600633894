import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { example, type Files } from '../../support/files';
import { TestClient } from '../../support/test-client';
import { visits } from '../../support/visits';

function edit(client: TestClient, from: string | RegExp, to: string, name = 'main.s') {
  const path = join(client.folder, name);
  const text = readFileSync(path, 'utf8');
  assert.notEqual(text.replace(from, to), text);
  writeFileSync(path, text.replace(from, to));
}

const start = (files: Files, launch = {}) => TestClient.stoppedAtEntry('', { files, launch });
const run = (client: TestClient, command: string) => client.until(() => client.console(command));

async function reload(client: TestClient) {
  let reply = '';
  await client.until(async () => (reply = await client.console('reload')));
  return reply;
}

async function stopAt(client: TestClient, place: string) {
  await client.console(`break ${place}`);
  await client.go('continue');
  await client.console('unbreak');
}

const SM5M2_CALLS = `; pocket: machine=sm5m2
 section ram
 org 80H
count ds 1
 section rom
 page 0
 LB count
 EXC 0
 LBLX RF
 LAX 3
 OUT
main CALL tick
 TR main
 page 5
 RTN
tick CALL bump
 RTN
bump LB count
 LDA 0
 ADX 1
 NOP
 EXC 0
 RTN
`;

describe('reload', () => {
  // Bytes that never run move everything after them, and must make no difference to what the program does.
  const MOVES: [name: string, files: Files, at: RegExp, padding: string, button: string][] = [
    ['vms-starter', example('vms-starter'), /^(?= +.include "pocket\/frame)/m, ' .byte 1,2,3\n', 'right'],
    ['vms-game', example('vms-game'), /^(?= +.include "pocket\/(?!header))/m, ' .string 128 ""\n', 'a'],
    ['vms-music', example('vms-music'), /^(?= +.include "pocket\/(?!header))/m, ' .byte 1,2,3\n', 'a'],
    ['em73880-starter', example('em73880-starter'), /^(?=start:)/m, ' NOP\n NOP\n', 'p0.0'],
    ['pc-e500-starter', example('pc-e500-starter'), /^(?=done:)/m, ' db 1,2,3\n', 'a'],
    ['pc-e500-snake', example('pc-e500-snake'), /(?<=^ +(jr|jp) +\w+\n)/m, ' db 1,2,3\n', 'down'],
    ['an SM5M2 program', { 'main.s': SM5M2_CALLS }, /^(?=tick)/m, ' RTN\n RTN\n', 'p1.0'],
  ];
  for (const [name, files, at, padding, button] of MOVES) {
    it(`moves the code of ${name} at any moment, unnoticed`, async () => {
      const [edited, plain] = [await start(files), await start(files)];
      const both = (action: (client: TestClient) => Promise<unknown>) => Promise.all([edited, plain].map(action));
      let reloads = 0;
      for (let round = 0; round < 8; round++) {
        await both(async (client) => {
          await client.console(`press ${button}`);
          await run(client, `wait ${0.0031 + round * 0.0713}`);
          if (round % 3 === 1 && name.startsWith('vms')) await run(client, 'interrupt');
          for (let step = 0; step < round % 3; step++) await client.go('stepIn', { granularity: 'instruction' });
        });
        if (reloads % 2 === 0) edit(edited, at, padding);
        else edit(edited, padding, '');
        assert.match(await reload(edited), /^Reloaded/);
        reloads++;
        await both((client) => run(client, 'wait 0.2'));
        const [now, wanted] = await both(async (client) => [
          await client.console('/screen'),
          await client.value('cycles'),
        ]);
        assert.deepEqual(now, wanted);
      }
      assert.doesNotMatch(edited.output, /caution/);
    });
  }

  it('shows a new picture in the running game, which keeps its RAM and its buttons', async () => {
    const client = await start(example('vms-starter'), { speed: 1 });
    await run(client, 'wait 0.1');
    await client.console('score = 42');
    await client.console('hold right');
    await run(client, 'wait 0.1');
    const before = await client.console('/screen');
    assert.deepEqual(
      client.bodies('pocket/sources')[0].files.sort(),
      ['face.png', 'icon.png', 'main.s'].map((file) => join(client.folder, file)),
    );
    await client.ask('continue', { threadId: 1 });
    assert.equal(await client.console('reload'), 'The program has not changed.');
    writeFileSync(join(client.folder, 'face.png'), example('vms-starter')['icon.png']);
    assert.match(await client.console('reload'), /^Reloaded/);
    await client.console('release right');
    await run(client, 'wait 0.2');
    assert.notEqual(await client.console('/screen'), before);
    assert.deepEqual(
      [await client.value('score'), await client.value('face_x'), await client.value('buttons_held')],
      [42, 3, 0],
    );
  });

  it('follows a tune, and runs a line that was put under a call', async () => {
    const client = await start(example('vms-music'));
    await run(client, 'wait 1');
    const tune = await client.value('pocket_tune');
    edit(client, /callf next_frame.*\n/, '$& inc $5f\n');
    assert.match(await reload(client), /Data has moved. Its address is updated in .*pocket_tune/);
    assert.equal(await client.value('pocket_tune'), tune + 2);
    await client.go('stepOut');
    await client.go('next');
    assert.equal(await client.value('[$5f]'), 1);
  });

  it('refuses with the reason, and changes nothing', async () => {
    const files = example('vms-starter');
    const client = await start({
      ...files,
      'main.s': String(files['main.s']).replace(/ +.var face_y/, 'face_y = $11'),
    });
    await stopAt(client, 'times_eight');
    const [source, pc] = [readFileSync(client.program), await client.value('PC')];
    for (const [from, to, reason] of [
      ['= $11', '= $20', /variables have moved \(face_y from 0x11 to 0x20\).*'replay'/],
      [/( +rol\n)+/, ' mul\n', /the current line, main.s:\d+, is gone/],
      [/ +call draw_scene\n/, '', /a call that is under way, main.s:\d+, is gone/],
      ['pen 1, 1', 'push acc', /draw_scene is under way, and now pushes/],
      ['inc score', 'nonsense', /Not reloaded: .*main.s:\d+:\d+: error/],
    ] as const) {
      edit(client, from, to);
      await assert.rejects(client.console('reload'), reason);
      writeFileSync(client.program, source);
    }
    assert.equal(await client.value('PC'), pc);
    assert.equal((await client.go('reverseContinue')).text, 'This is the start of the history.');
  });

  it('offers no replay of a program that cannot be launched', async () => {
    for (const name of ['vms-starter', 'pc-e500-starter']) {
      const client = await start(example(name));
      await run(client, 'wait 0.1');
      writeFileSync(client.program, '');
      const { outcome, text } = await client.ask('pocket/reload', {});
      assert.equal(outcome, 'unusable');
      assert.match(text, /main\.s holds no code or data/);
    }
  });

  it('follows a line of an included file when the includes change places', async () => {
    const client = await start(example('vms-starter'));
    await stopAt(client, 'draw_sprite');
    const pc = await client.value('PC');
    edit(client, /(.*pocket\/frame.*\n)((?:.*pocket\/.*\n)+)/, '$2$1');
    assert.match(await reload(client), /^Reloaded/);
    assert.notEqual(await client.value('PC'), pc);
    assert.equal(await client.value('PC'), await client.value('draw_sprite'));
    await client.console('press right');
    await run(client, 'wait 0.5');
    edit(client, /((?:.*pocket\/(?!header|frame).*\n)+)(.*pocket\/frame.*\n)/, '$2$1');
    assert.match(await reload(client), /^Reloaded/);
    await run(client, 'wait 0.2');
    assert.doesNotMatch(client.output, /caution/);
  });

  it('replays the inputs of every build, with edits following their variables', async () => {
    const client = await start(example('vms-starter'));
    for (const pen of ['pen 2, 1', 'pen 3, 1']) {
      await run(client, 'wait 0.3');
      await client.console('press right');
      await run(client, 'wait 0.05');
      edit(client, /pen \d, 1/, pen);
      await reload(client);
    }
    await client.console('score = 300');
    await run(client, 'wait 0.3');
    const screen = await client.console('/screen');
    edit(client, / +.var score u16/, 'score = $30 ; pocket: u16');
    await run(client, 'replay');
    assert.deepEqual([await client.value('face_x'), await client.value('u16($30)')], [4, 300]);
    assert.equal(await client.console('/screen'), screen);
  });

  it('moves breakpoints, unless the client has, and says where history begins', async () => {
    const files = example('vms-starter');
    const client = await start({
      ...files,
      'main.s': String(files['main.s']).replace('ld face_x', 'ld face_x ; @here'),
    });
    await client.breakAt('here');
    await client.go('continue');
    edit(client, 'start:\n', 'start:\n nop\n nop\n');
    await reload(client);
    assert.equal(client.bodies('breakpoint').at(-1).breakpoint.line, client.lineOf('here'));
    assert.match((await client.go('stepBack')).text, /reloaded here, at 0\.\d+ s/);
    edit(client, 'start:\n', 'start:\n nop\n');
    const breakpoints = [{ line: client.lineOf('here') }];
    await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints, sourceModified: true });
    await reload(client);
    assert.equal(await client.trail('continue continue'), 'here here');
  });

  for (const card of ['my.vmu', undefined]) {
    it(`keeps a save whose page moves, ${card ? 'on the card too' : 'with no card'}`, async () => {
      const client = await start(example('vms-game'), { card });
      await run(client, 'wait 0.2');
      edit(client, /^(?= +.include "pocket\/(?!header))/m, ' .string 128 ""\n');
      const [, page, first] = /load_variables +(\w+), *(\w+)/.exec(readFileSync(client.program, 'utf8'))!;
      await client.console(`fill ${page} 1 7`);
      const address = await client.value(page);
      await reload(client);
      assert.deepEqual([await client.value(page), await client.value(`${page}[0]`)], [address + 128, 7]);
      if (!card) return;
      edit(client, ' .string 128 ""\n', '');
      await client.until(() => client.ask('restart'));
      await run(client, 'wait 0.2');
      assert.equal((await client.value(first)) & 0xff, 7);
      assert.deepEqual(
        readdirSync(client.folder).filter((name) => name.endsWith('.vmu')),
        [card],
      );
      assert.doesNotMatch(client.output, /guess|lost|error/);
    });
  }

  it('warns of a reload in the past only if that undoes a save', async () => {
    const client = await start({ 'main.s': visits() }, { card: 'my.vmu' });
    await client.trail('next next stepBack');
    edit(client, /call write.*\n/, '$& nop\n');
    await reload(client);
    assert.doesNotMatch(client.output, /undone/);
    await run(client, 'wait 1');
    await client.go('reverseContinue');
    edit(client, /call write.*\n/, '$& nop\n');
    await reload(client);
    assert.match(client.output, /undone the later saves .* the earlier card is in/);
  });

  it("starts the panel's timeline at the reload", async () => {
    const client = await start(example('vms-starter'));
    const status = () => client.until(() => client.ask('pocket/subscribe'), 'pocket/status');
    await run(client, 'wait 2');
    const { seconds, startSeconds } = await status();
    assert.equal(startSeconds, 0);
    edit(client, 'pen 1, 1', 'pen 2, 1');
    await reload(client);
    await run(client, 'wait 1');
    assert.equal((await status()).startSeconds, seconds);
  });

  it('works inside a flash write of the BIOS', async () => {
    const client = await start({ 'main.s': visits() }, { card: 'my.vmu' });
    await client.ask('setExceptionBreakpoints', { filters: ['flash'] });
    await client.go('continue');
    await client.ask('setExceptionBreakpoints', { filters: [] });
    edit(client, /call write.*\n/, '$& nop\n');
    await reload(client);
    await run(client, 'wait 0.5');
    await client.until(() => client.ask('restart'));
    await run(client, 'wait 0.5');
    assert.equal(await client.value('visits'), 2);
  });

  it('moves the code of two linked units, unnoticed by the ball', async () => {
    const launch = { link: 'main.s' };
    const [edited, plain] = [await start(example('vms-link'), launch), await start(example('vms-link'), launch)];
    const both = <Result>(action: (client: TestClient) => Promise<Result>) => Promise.all([edited, plain].map(action));
    await both(async (client) => {
      await run(client, 'wait 1');
      await client.console('press a');
    });
    const states = new Set<number>();
    for (let round = 0; round < 8; round++) {
      // One reload is made in the handler that receives the ball.
      await both((client) => (round === 3 ? stopAt(client, 'on_byte_received') : run(client, 'wait 0.1')));
      edit(edited, /^(?= +.include "pocket\/frame)/m, ' .byte 1,2,3\n');
      assert.match(await reload(edited), /^Reloaded/);
      const [now, wanted] = await both(async (client) => {
        await run(client, 'wait 0.2');
        const values = [];
        for (const thread of [1, 2])
          for (const name of ['state', 'ball_x', 'cycles']) values.push(await client.value(name, thread));
        return values;
      });
      assert.deepEqual(now, wanted);
      states.add(now[3]);
    }
    assert(states.size > 1, 'the ball has crossed');
  });
});
