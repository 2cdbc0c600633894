import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { NODE } from '../../../adapter/host/node/system';
import { listenerFor } from '../../../adapter/runtime/port/link';
import { gameSource } from '../../chips/vms/bios/support';
import { blank, cardWith, save } from '../../chips/vms/formats/samples';
import { freePort, MapleClient } from '../../support/maple-client';
import { TestClient } from '../../support/test-client';
import { TEST_CLOCK } from '../../support/test-machine';
import { shell } from '../cli/command';

const GAME = gameSource('nop ; @start');
const BUTTONS = '09 01 00 01 00 00 00 08';
const PICTURE = '0C 01 00 32 00 00 00 04 00 00 00 00 5A 00*191';
const blockOf = (seed: number) => Uint8Array.from({ length: 512 }, (_, at) => at * 3 + (at >> 7) + seed);
const blockIn = (card: string, block: number) =>
  new Uint8Array(readFileSync(card).subarray(512 * block, 512 * (block + 1)));

async function eventually(holds: () => boolean | Promise<boolean>) {
  while (!(await holds())) await sleep(10);
}

/** A game that runs in real time, and a client whose frames the BIOS is serving. */
async function session(launch: object = {}, files = {}) {
  const [editor, maple] = [new TestClient(), await freePort()];
  await editor.begin(GAME, { launch: { maple, card: 'main.vmu', speed: 1, ...launch }, files });
  const client = await MapleClient.on(maple);
  assert.match((await client.ask(BUTTONS))!, /^08/);
  return { editor, client, maple, card: join(editor.folder, 'main.vmu') };
}

const breakIn = (editor: TestClient, ...names: string[]) =>
  editor.ask('setFunctionBreakpoints', { breakpoints: names.map((name) => ({ name })) });

/** `run`, once it is listening. */
async function running(line: string, files = {}) {
  const [folder, maple] = [shell({ 'main.s': GAME, ...files }), await freePort()];
  folder.ok(`card format blank.vmu --clock ${TEST_CLOCK}`);
  const child = folder.start(`run ${line} --maple ${maple} --clock ${TEST_CLOCK}`);
  const ended = once(child, 'close');
  await once(child.stderr, 'data');
  const stop = () => (child.kill('SIGTERM'), ended);
  return { ...folder, stop, maple, client: await MapleClient.on(maple) };
}

describe('the Maple port of a debug session', () => {
  it('passes frames to the BIOS, where a breakpoint stops them, and still answers', async () => {
    const { editor, client, card } = await session();
    await breakIn(editor, 'take_phase');
    await editor.until(() => client.write(199, blockOf(1)));
    assert.equal(await editor.where(), 'maple-services.s');
    // The BIOS still holds the first page of the older block.
    await client.write(199, blockOf(2));
    await breakIn(editor);
    await editor.ask('continue', { threadId: 1 });
    await client.write(198, blockOf(3));
    assert.deepEqual(await client.read(199), blockOf(2));
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 199), blockIn(card, 198)], [blockOf(2), blockOf(3)]);
  });

  it('serves storage while stopped without moving the CPU, and keeps the newest picture for later', async () => {
    const { editor, client, card } = await session();
    await client.write(199, blockOf(1), [0, 1]);
    await editor.go('pause');
    const cycles = await editor.value('cycles');
    client.tell(PICTURE.replace('5A', '11'));
    client.tell(PICTURE);
    await client.write(199, blockOf(1), [2, 3]);
    await client.play(`> 01 01 00 00\n< 05 00 01 1C 00 00 00 0E ??*108\n> ${BUTTONS}\n< FC 00 01 00`);
    assert.deepEqual([await client.read(199), await editor.value('cycles')], [blockOf(1), cycles]);
    await eventually(() => NODE.files.stat(card) !== undefined && blockIn(card, 199)[511] === blockOf(1)[511]);
    await editor.ask('continue', { threadId: 1 });
    await eventually(async () => (await editor.value('xram[0]')) === 0x5a);
  });

  it('serves the latest flash while the user is in the past, and no new future takes a write back', async () => {
    const { editor, client, card } = await session();
    await client.write(199, blockOf(1));
    await editor.go('pause');
    await editor.until(() => editor.console('seek 0'));
    assert.deepEqual(await client.read(199), blockOf(1));
    await client.write(198, blockOf(2));
    assert.deepEqual([await editor.value('flash[199*512]'), await editor.value('flash[198*512]')], [0, 0]);
    await eventually(() => blockIn(card, 198)[511] === blockOf(2)[511]);
    await editor.console('hold a');
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 199), blockIn(card, 198)], [blockOf(1), blockOf(2)]);
  });

  it('does not take a write that is still unsaved for one that a new future undoes', async () => {
    const { editor, client, card } = await session();
    await editor.go('pause');
    await editor.until(() => editor.console('seek 0'));
    await client.write(198, blockOf(2));
    await editor.console('hold a');
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 198), editor.output.match(/warning.*/g)], [blockOf(2), null]);
  });

  it('goes back through the frames of the past', async () => {
    const { editor, client } = await session();
    await client.write(199, blockOf(1));
    await editor.go('pause');
    await breakIn(editor, 'take_phase');
    for (const phase of [3, 2]) {
      await editor.go('reverseContinue');
      assert.deepEqual(
        [await editor.value('at_phase'), await editor.value(`flash[199*512+${128 * phase}]`)],
        [phase, 0],
      );
    }
  });

  it('downloads a game to a card with none, which is then debugged', async () => {
    const maker = shell({ 'main.s': GAME });
    maker.ok('build main.s -o full.vmu');
    const files = { 'blank.vmu': blank() };
    const { editor, client } = await session({ program: 'blank.vmu', boot: 'menu', speed: 10 }, files);
    await client.copy(maker.bytes('full.vmu'));
    await breakIn(editor, 'halt_until_event');
    await editor.until(() => client.leave());
    await breakIn(editor);
    for (const command of ['menu_choice = 1', 'press a']) await editor.console(command);
    await editor.ask('setExceptionBreakpoints', { filters: ['transitions'] });
    await editor.go('continue');
    assert.match((await editor.where())!, /^flash-/);
  });

  it('shows no source for code that a download has replaced', async () => {
    const { editor, client } = await session();
    await client.write(
      1,
      Uint8Array.from({ length: 512 }, (_, at) => [0x01, 0xfe][at % 2]),
    );
    await editor.breakAt('start');
    await client.leave();
    await eventually(async () => (await editor.console('maple')).includes('waiting'));
    await editor.console('reset');
    await eventually(async () => (await editor.value('pc')) === 0x280);
    await editor.go('pause');
    assert.deepEqual([editor.bodies('stopped').length, await editor.where()], [1, 'flash-0000.s']);
  });

  it('ignores bad lines, refuses bad writes, and takes the client back on another port', async () => {
    const { editor, client, maple } = await session();
    const before = await client.read(0);
    await client.play(`
      > hello
      > 0B 01 00 02 00 00
      > 0C 01 00 41 00*260
      > 00*9000
      > 0C 01 00 22 00 00 00 02 00 00 01 00 EE*128
      < FB 00 01 01 00 00 00 04
      > 0C 01 00 22 00 00 00 02 01 02 00 00 EE*128
      < FB 00 01 01 00 00 00 03
      > 0C 01 00 03 00 00 00 02 00 00 00 00 EE*4
      < FB 00 01 01 00 00 00 10`);
    assert.deepEqual(await client.read(0), before);
    assert.equal(await (await MapleClient.on(maple)).ask(BUTTONS), undefined);
    await client.write(199, blockOf(1), [0, 1]);
    client.socket.destroy();
    const again = await MapleClient.on(maple);
    await again.play('> 09 60 40 01 00 00 00 01\n< 07 40 41 00\n> 09 41 40 01 00 00 00 08\n< 08 40 41 02 ??*8');
    await again.write(199, blockOf(2));
    assert.deepEqual([await again.read(199), await editor.value('p7 & 1')], [blockOf(2), 1]);
  });

  it('keeps its client when a state is loaded, with the writes from before and after', async () => {
    const { editor, client, card } = await session();
    await editor.console('save state before.json');
    await client.write(199, blockOf(1));
    await editor.until(() => editor.console('load before.json'));
    assert.deepEqual([await client.read(199), await editor.value('p7 & 1')], [blockOf(1), 1]);
    await client.write(198, blockOf(2));
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 199), blockIn(card, 198)], [blockOf(1), blockOf(2)]);
  });

  it('serves the latest saves after a state is loaded, so that the client cannot put old ones back', async () => {
    const { editor, client, card } = await session({}, { 'main.vmu': cardWith({ 'slot.vms': save(2) }) });
    await editor.console('save state before.json');
    await client.write(198, blockOf(1));
    await editor.until(() => editor.console('load before.json'));
    assert.deepEqual(await client.read(198), blockOf(1));
    await client.write(199, (await client.read(199)).fill(7, 500));
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 198), blockIn(card, 199)[511]], [blockOf(1), 7]);
  });

  it('hangs up on a web browser', async () => {
    const { client } = await session();
    assert.equal(await client.ask(`POST / HTTP/1.1\r\n\r\n${BUTTONS}`), undefined);
  });

  it('keeps its port, its client and its writes through a restart, and frees the port at the end', async () => {
    const { editor, client, maple } = await session();
    await client.write(199, blockOf(1));
    await assert.rejects(
      new TestClient().begin(GAME, { launch: { maple } }),
      /cannot listen on TCP port \d+: it is in use/,
    );
    await editor.ask('restart', {});
    assert.deepEqual([await client.read(199), await editor.value('p7 & 1')], [blockOf(1), 1]);
    await editor.ask('terminate');
    await assert.rejects(MapleClient.on(maple), /ECONNREFUSED/);
  });

  it('keeps a client that has read the directory through an edit, a reload and a restart at a later time', async () => {
    const { editor, client, card } = await session();
    for (const block of [255, 254, 253]) await client.read(block);
    await client.write(199, blockOf(1));
    writeFileSync(editor.program, gameSource('nop\n nop ; @start'));
    assert.match(await editor.console('reload'), /^Reloaded/);
    assert.match((await client.ask(BUTTONS))!, /^08/);
    writeFileSync(editor.program, gameSource('nop\n nop\n nop ; @start'));
    const launch = { program: editor.program, card, maple: client.socket.remotePort, clock: '2001-02-03T04:05:06' };
    await editor.ask('restart', { arguments: launch });
    await client.write(198, blockOf(2));
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 199), blockIn(card, 198)], [blockOf(1), blockOf(2)]);
    assert.doesNotMatch(editor.output, /disconnected/);
  });

  it('hangs up if a reload changes a block that the client has read, undocks, and says how to get the card back', async () => {
    const { editor, client, maple, card } = await session();
    await client.read(254);
    await client.write(199, blockOf(1));
    writeFileSync(editor.program, `${GAME}\n .org $2000\n nop`);
    assert.match(await editor.console('reload'), /^Reloaded/);
    assert.equal(await client.ask(BUTTONS), undefined);
    assert.match(editor.bodies('pocket/notice').at(-1).text, /since the new build has changed blocks.* start it again/);
    await editor.until(() => editor.ask('pocket/subscribe'), 'pocket/status');
    assert.deepEqual(editor.bodies('pocket/status').at(-1).units[0].switchesOn, []);
    await (await MapleClient.on(maple)).write(198, blockOf(2));
    await editor.ask('terminate');
    assert.deepEqual([blockIn(card, 199), blockIn(card, 198)], [blockOf(1), blockOf(2)]);
  });

  it('answers storage while a rebuild holds up the main thread, and keeps what was written meanwhile', async () => {
    const [editor, maple] = [new TestClient(), await freePort()];
    await editor.begin(GAME, { launch: { maple, card: 'main.vmu', speed: 1 } });
    writeFileSync(editor.program, gameSource('nop\n nop ; @start'));
    const page = (phase: number) => `0C 01 00 22 00 00 00 02 00 0${phase} 00 C7${' 5A'.repeat(128)}\r\n`;
    const lines = [0, 1, 2, 3].map(page).join('') + '0B 01 00 02 00 00 00 02 00 00 00 C7\r\n';
    // The client is another process, which runs to its end in the middle of the build.
    const script = `const s = net.connect(${maple}, '127.0.0.1'); s.end(${JSON.stringify(lines)}); s.pipe(process.stdout)`;
    let replies = '';
    const { read } = NODE.files;
    mock.method(NODE.files, 'read', (path: string, most: number) => {
      if (path === editor.program)
        replies ||= execFileSync(process.execPath, ['-e', script], { timeout: 30_000 }).toString();
      return read(path, most);
    });
    assert.match(await editor.console('reload'), /^Reloaded/);
    assert.match(replies, /^(07 00 01 00\r\n){4}08 00 01 82( ..){8}( 5A){512}\r\n$/);
    await editor.ask('terminate');
    assert.deepEqual(blockIn(join(editor.folder, 'main.vmu'), 199), new Uint8Array(512).fill(0x5a));
  });

  it('warns of a client that draws and never reads, and not of one that reads', async () => {
    const waits: (() => void)[] = [];
    const { after } = NODE;
    mock.method(NODE, 'after', (milliseconds: number, action: () => void) =>
      milliseconds === 5000 ? (waits.push(action), () => undefined) : after(milliseconds, action),
    );
    for (const reads of [true, false]) {
      const { editor, client } = await session();
      client.tell(PICTURE);
      await (reads ? client.read(255) : client.ask(BUTTONS));
      waits.pop()!();
      assert.equal(/has not read this card/.test(await editor.console('maple')), !reads);
      assert.equal(/draws, but has never read this card. Flycast now saves/.test(editor.output), !reads);
    }
  });

  it('does not let a replay put an old write over a later one', async () => {
    const { editor, client, card } = await session();
    await client.write(199, blockOf(1));
    // The BIOS took that, and the bridge takes this.
    await editor.go('pause');
    await client.write(199, blockOf(2));
    await editor.until(() => editor.console('replay'));
    await editor.ask('terminate');
    assert.deepEqual(blockIn(card, 199), blockOf(2));
  });

  it('logs and sends frames from the console, with no client', async () => {
    const editor = new TestClient();
    await editor.begin(GAME, { launch: { speed: 1 } });
    for (const command of ['switch docked on', 'maple log on']) await editor.console(command);
    assert.equal(
      await editor.console(`maple send ${BUTTONS}`),
      'data: clock, from the BIOS\n08 00 01 02 00 00 00 08 FF 00 00 00',
    );
    await editor.console('maple send 0e 01 00 02 00 00 00 08 f0 65 00 00');
    await assert.rejects(editor.console('maple send 0B 01 00 02'), /a frame of 2 words has 12 bytes, and this has 4/);
    assert.match(
      editor.output,
      /maple > get condition: buttons .*\nmaple < data.*\nmaple > set condition: buzzer at 4149 Hz/,
    );
  });

  it('is refused where there is no TCP', async () => {
    await assert.rejects(listenerFor({ maple: 37393 }, { ...NODE, listen: undefined }), /a browser has none/);
  });
});

describe('run --maple', () => {
  it('saves what a client writes, and records a run that replays without it', async () => {
    const { client, stop, folder, json, text } = await running('main.s -s 1000 --card main.vmu --record run.json');
    await client.write(199, blockOf(1));
    client.tell(PICTURE);
    await client.ask(BUTTONS);
    await stop();
    assert.deepEqual(blockIn(join(folder, 'main.vmu'), 199), blockOf(1));
    assert.deepEqual(JSON.parse(text('run.json')).settings, {});
    assert.equal(json('run main.s --replay run.json').screen[0].slice(0, 8), '.#.##.#.');
  });

  it('names the choices for a port that is none', () => {
    const { exits } = shell({ 'main.s': GAME });
    for (const port of ['E', '0', '65536'])
      assert.match(exits(2, `run main.s -s 1 --maple ${port}`).stderr, /A, B, C, D or a TCP port/);
  });

  const vectors = process.env.POCKET_VECTORS;
  (vectors ? it : it.skip)('plays maple-link.txt from POCKET_VECTORS', async () => {
    const { client, stop, folder } = await running('blank.vmu --boot menu --card main.vmu -s 40');
    await client.play(readFileSync(join(vectors!, 'maple-link.txt'), 'utf8'));
    await stop();
    assert.deepEqual([...blockIn(join(folder, 'main.vmu'), 198).subarray(-5)], [0xb3, 5, 6, 7, 8]);
  });
});
