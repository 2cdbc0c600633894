import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const GAME = vmsProgram(
  `
        mov #3,lives ; @start
        mov #$ff,score
.frame: ld score ; @round
        add #1
        st score ; @low
        bnz .kept
        inc score+1 ; @high
.kept:  inc noise
        dbnz lives,.frame ; @lose
        nop ; @over
spin:   br spin
title:  .byte "GAME OVER",0`,
  { top: 'lives = $30\nscore = $32\nnoise = $34' },
);

const linesOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().replace(/ +/g, ' '));

describe('trace', () => {
  const traced = async (client: TestClient, rest = '') => {
    const path = join(dirname(client.program), 'my trace.txt');
    await client.console(`trace ${path} ${rest}`);
    return () => linesOf(readFileSync(path, 'utf8')).slice(1);
  };

  it('writes the past, and follows the program until it is turned off', async () => {
    const client = await TestClient.stoppedAt('low', GAME);
    const lines = await traced(client);
    const cycles = await client.value('cycles');
    assert.match(lines()[0], /flash 0000 main.s:\d+ jmpf start ; @entry$/);
    assert.equal(
      lines().at(-2),
      `${cycles - 2} flash 028F main.s:${client.lineOf('round')} .frame: ld score ; @round ACC=FF`,
    );
    assert.match(lines().at(-1)!, /add #1 ACC=00 PSW=C2$/);
    await client.go('next');
    assert.match(lines().at(-1)!, /st score/);
    assert.match(await client.console('trace off'), /Wrote 8 lines/);
    await client.go('next');
    assert.equal(lines().length, 8);
  });

  it('keeps to a range and a condition, and leaves the present as it was', async () => {
    const client = await TestClient.stoppedAt('over', GAME);
    const cycles = await client.value('cycles');
    assert.equal((await traced(client, '0..1000 if lives == 2'))().length, 6);
    assert.deepEqual((await traced(client, '..0.000001'))(), []);
    assert.equal(await client.value('cycles'), cycles);
  });

  it("does not put the user's edit down to the instruction before it, and nor does history", async () => {
    const client = await TestClient.stoppedAt('low', GAME);
    await client.console('ACC = $77');
    await client.go('next');
    await client.console('score = 9');
    await client.go('next');
    assert.match((await traced(client))().at(-3)!, /add #1 ACC=00 PSW=C2$/);
    assert.match(await client.console('history u8(score)'), /0x77 +main.s:\d+$/);
  });

  it('ends when something else is saved to its file', async () => {
    const client = await TestClient.stoppedAt('low', GAME);
    await client.console('trace out.txt');
    await client.console('save state out.txt');
    await client.go('next');
    assert.match(client.output, /The trace has ended/);
    await client.until(() => client.console('load out.txt'));
    assert.equal(await client.where(), 'low');
  });

  it('refuses to replace the source, or a range that runs backwards', async () => {
    const client = await TestClient.stoppedAt('over', GAME);
    await assert.rejects(client.console(`trace ${client.program}`), /is an input/);
    await assert.rejects(client.console('trace x.txt 2..1'), /stretch of time/);
  });
});

describe('the console', () => {
  it('logs writes without stopping', async () => {
    const client = await TestClient.stoppedAt('start', GAME);
    await client.console('watch lives if new < 3 log only {new,d} left, if any');
    await client.breakAt('over');
    assert.equal(await client.trail('continue'), 'over');
    assert.deepEqual(client.output.match(/only.*/g), [
      'only 2 left, if any',
      'only 1 left, if any',
      'only 0 left, if any',
    ]);
  });

  it('lists the writes of a variable, as a whole or by cell', async () => {
    const client = await TestClient.stoppedAt('over', GAME);
    const history = async (rest: string) =>
      linesOf(await client.console(`history ${rest}`)).map((line) => line.replace(/^[\d.]+ s /, ''));
    const [low, high, lose] = ['low', 'high', 'lose'].map((mark) => `main.s:${client.lineOf(mark)}`);
    assert.deepEqual((await history('u16(score),d')).slice(1), [`0 ${low}`, `256 ${high}`, `257 ${low}`, `258 ${low}`]);
    assert.equal((await history('score'))[2], `[1] = 0x01 ${high}`);
    assert.deepEqual(await history('lives 2'), ['(2 earlier writes left out)', `0x01 ${lose}`, `0x00 ${lose}`]);
    assert.deepEqual(await history('[$77]'), ['Nothing has written it yet.']);
    assert.equal(await client.where(), 'over');
  });

  it('fills memory, and finds bytes and text', async () => {
    const client = await TestClient.stoppedAt('start', GAME);
    await client.console('fill [$40] 5 $AB $CD');
    assert.match(await client.console('dump [$3f] 7'), / 00 AB CD AB CD AB 00 /);
    assert.deepEqual(linesOf(await client.console('find $AB ? $AB in ram1')), ['ram1[0x40]', 'ram1[0x42]']);
    assert.match(await client.console('find "GAME OVER" 0'), /^flash\[0x02..\] +title$/);
    assert.match(await client.console('find 0'), /^ram1\[[^]*and more/);
    await assert.rejects(client.console('fill ram1[$ff] 2 0'), /do not fit/);
    await assert.rejects(client.console('fill lives 1 256'), /8 bits/);
  });

  for (const machine of ['em73880', 'sm5m2']) {
    it(`fills and finds text as str reads it, in the nibbles of the ${machine}`, async () => {
      const client = await TestClient.stoppedAtEntry(' nop\n nop\n db 5Ah,51h', { launch: { machine } });
      await client.console('fill ram[$10] 4 "ZQ"');
      assert.match(await client.console('dump ram[$10] 4'), / A 5 1 5\b/);
      assert.match(await client.console('str(ram[$10], 4)'), /"ZQ"/);
      assert.match(await client.console('find "ZQ"'), /^ram\[0x10\]\nrom\[0x0+2\]$/);
      await assert.rejects(client.console('find "あ"'), /not one byte/);
    });
  }

  it('finds a cell once, however often it is mirrored', async () => {
    const source = " org 0BE000h\n mv a,0A7h\n mv [lives],a\n nop ; @set\n org 0BE100h\nlives: db 0,'QZQ'";
    const client = await TestClient.stoppedAt('set', source, { launch: { machine: 'pc-e500' } });
    assert.match(await client.console('find $A7 "QZQ"'), /^memory\[0xBE100\] +lives$/);
    assert.match(await client.console('search new memory'), /^32768 candidates/);
  });

  it('narrows a search down to one variable', async () => {
    const client = await TestClient.stoppedAt('round', GAME);
    await client.breakAt('round');
    await assert.rejects(client.console('search down'), /search new/);
    assert.match(await client.console('search new'), /^768 candidates/);
    await client.go('continue');
    assert.match(await client.console('search down'), /^2 candidates/);
    assert.match(await client.console('search up'), /^None passes.* 2 candidates/);
    await client.go('continue');
    assert.deepEqual(linesOf(await client.console('search down')), ['1 candidate:', '0x01 (1) @ ram1[0x30] lives']);
    await client.console('search new ram1');
    assert.match(await client.console('search 2'), /^1 candidate:\n.*noise$/);
  });

  it('goes back several instructions', async () => {
    const client = await TestClient.stoppedAt('low', GAME);
    await client.until(() => client.console('back 4'));
    assert.equal(await client.where(), 'start');
  });

  it('removes one breakpoint by its number', async () => {
    const client = await TestClient.stoppedAt('start', GAME);
    const [id] = /\d+/.exec(await client.console('watch score'))!;
    await client.console('watch noise');
    assert.equal(await client.console(`unbreak ${id}`), 'Removed 1 breakpoint.');
    await assert.rejects(client.console(`unbreak ${id}`), /no breakpoint/);
    assert.match((await client.go('continue')).text, /^noise/);
  });

  it('keeps a command that a local label is named after', async () => {
    const client = await TestClient.stoppedAt('start', GAME);
    await client.breakAt('round');
    await client.until(() => client.console('frame'));
    assert.equal(await client.where(), 'round');
  });

  it('disassembles an address in the space of the frame', async () => {
    const client = await TestClient.stoppedAt('change', vmsProgram(' call read_page\n br main'));
    await client.go('stepIn');
    for (const place of ['PC', '$120']) assert.match(await client.console(`disasm ${place} 1`), /^ROM 0120/);
  });
});
