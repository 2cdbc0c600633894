import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { buildSource } from '../../../core/launch/launch';
import { folderWith } from '../../support/files';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const SPIN = vmsProgram(' nop ; @first\nspin: br spin ; @spin');
const TONE = vmsProgram(' clr1 p1,7\n mov #0,t1lr\n mov #$80,t1lc\n mov #$50,t1cnt\n mov #$ff,$180\nspin: br spin');

describe('launching', () => {
  for (const [launch, message] of [
    [{ program: 'missing.s' }, /cannot read .*missing\.s: there is no such file/],
    [{ program: undefined }, /'program' is missing/],
    [{ machine: 'gameboy' }, /'machine' cannot be "gameboy"; use one of vms/],
    [{ stopOnEntry: 'yes' }, /'stopOnEntry' must be true or false/],
    [{ stopOnEnty: true }, /unknown launch attribute 'stopOnEnty'; did you mean 'stopOnEntry'/],
    [{ speed: -1 }, /'speed' must be/],
    [{ clock: '1999-02-30T00:00:00' }, /'clock' must be/],
    [{ includePaths: 5 }, /'includePaths' must be a list/],
    [{ boot: 'fast' }, /'boot' cannot be "fast"/],
  ] as const) {
    it(`names what is wrong with ${JSON.stringify(launch)}`, () =>
      assert.rejects(new TestClient().begin(SPIN, { launch }), message));
  }

  it('reports every error of a failed build', async () => {
    const client = new TestClient();
    await assert.rejects(
      client.begin(' nop\n mvo #1,acc\n jmp nowhere\n'),
      /main\.s:2:2: error: 'mvo' .*\(and 1 more error\)/,
    );
    assert.deepEqual(
      client.bodies('pocket/problems')[0].problems.map(({ line }: { line: number }) => line),
      [2, 3],
    );
    assert.match(client.output, /main\.s:3:6: error: 'nowhere'/);
  });

  it('binds a breakpoint that was set before the launch', async () => {
    const client = new TestClient();
    client.folder = folderWith({ 'main.s': SPIN });
    await client.ask('initialize', {});
    assert.equal((await client.breakAt('first'))[0].reason, 'pending');
    await client.ask('configurationDone');
    await client.until(() => client.ask('launch', { program: client.program }));
    assert.equal(client.bodies('breakpoint')[0].breakpoint.verified, true);
    assert.equal(await client.where(), 'first');
  });

  it('runs without debugging, with its screen and sound', async () => {
    const client = new TestClient();
    await client.begin(TONE, { launch: { noDebug: true, stopOnEntry: true, speed: 1 } });
    await client.ask('pocket/subscribe');
    await client.ask('pocket/listen', { on: true });
    const isHeard = ({ samples }: { samples: string }) => Buffer.from(samples, 'base64').some((byte) => byte !== 0);
    while (!client.bodies('pocket/sound').some(isHeard)) await client.waitForEvent('pocket/sound');
    while (Buffer.from(client.bodies('pocket/frame').at(-1).shades, 'base64')[0] < 200)
      await client.waitForEvent('pocket/status');
    assert.deepEqual(client.bodies('stopped'), []);
  });

  it('builds again on restart, and keeps the breakpoints', async () => {
    const client = await TestClient.stoppedAtEntry(SPIN, {
      launch: { stopOnEntry: false },
      configure: (each) => each.breakAt('spin'),
    });
    writeFileSync(client.program, SPIN.replace(' nop ; @first', ' mov #9,b'));
    await client.go('restart');
    assert.deepEqual([await client.where(), await client.value('B')], ['spin', 9]);
    writeFileSync(client.program, ' broken');
    await assert.rejects(client.ask('restart'), /'broken'/);
    assert.equal(await client.value('B'), 9);
  });

  it('debugs a bare binary in a generated listing', async () => {
    const source = vmsProgram(
      ' call read_page\n mov #low,acc\n push acc\n mov #7,acc\n push acc\n ret\n .org $700\n inc b\n br main',
      { top: 'low = 0' },
    );
    const { build } = buildSource({ program: `${folderWith({ 'a.s': source })}/a.s` }, new FileHost(NODE));
    const client = await TestClient.stoppedAtEntry('', {
      files: { 'GAME.VMS': build.images[0].bytes },
      launch: { program: 'GAME.VMS' },
    });
    const shown = async () => {
      const [{ source: listing, line }] = await client.stack();
      const lines: string[] = (
        await client.ask('source', { source: listing, sourceReference: listing!.sourceReference })
      ).content.split('\n');
      return { listing, lines, text: lines[line - 1] };
    };
    const { listing, lines, text } = await shown();
    assert.match(text, /jmpf/i);
    const line = lines.findLastIndex((each) => /^\s+ret\s/i.test(each)) + 1;
    await client.ask('setBreakpoints', { source: listing, breakpoints: [{ line }] });
    assert.equal((await client.go('continue')).reason, 'breakpoint');
    await client.go('stepIn');
    assert.match((await shown()).text, /inc\s+b\s/i);
  });

  it('reports a caution once, stops at it only with the filter, and can silence it', async () => {
    const client = await TestClient.stoppedAt(
      'done',
      vmsProgram(' mov #3,b\nloop: set1 mcr,3 ; @bad\n dbnz b,loop\n br main ; @done'),
    );
    assert.equal(client.output.match(/\[write-only-register\]/g)!.length, 1);
    if (client.bodies('pocket/problems').length < 2) await client.waitForEvent('pocket/problems');
    assert.equal(client.bodies('pocket/problems').at(-1).problems[0].line, client.lineOf('bad'));
    await client.ask('setExceptionBreakpoints', { filters: ['cautions'] });
    await client.breakAt('done');
    assert.equal((await client.go('continue')).description, 'Caution: write-only-register');
    await client.console('silence write-only-register');
    assert.equal(await client.trail('continue'), 'done');
  });

  it('stops where the game enters the ROM at no entry point', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(' change $1234'));
    assert.match((await client.go('continue')).text, /1234/);
  });
});
