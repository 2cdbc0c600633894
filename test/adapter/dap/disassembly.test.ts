import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { buildSource } from '../../../core/launch/launch';
import { folderWith } from '../../support/files';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

/** Only a run finds the code at 600h, which is `mov #$30,0`, `inc @r0` and `jmpf $700`. */
const GAME = vmsProgram(
  ` call count
        mov #$f9,acc
        xor #$ff
        mov #0,b
        push b
        push acc
        ret
        .org $600
        .byte $22,$00,$30,$64,$21,$07,$00 ; @hidden
        .org $700
        call count
stay:   br stay
count:  inc score ; @count
        ret`,
  { top: 'score = $30' },
);

function debuggingBinary() {
  const { build } = buildSource({ program: join(folderWith({ 'a.s': GAME }), 'a.s') }, new FileHost(NODE));
  return TestClient.stoppedAtEntry('', {
    files: { 'GAME.VMS': build.images[0].bytes },
    launch: { program: 'GAME.VMS' },
  });
}

async function listingOf(client: TestClient) {
  const [{ source }] = await client.stack();
  const lines: string[] = (
    await client.ask('source', { source, sourceReference: source!.sourceReference })
  ).content.split('\n');
  return { source, lines, lineOf: (address: string) => lines.findIndex((each) => each.endsWith(`; ${address}`)) + 1 };
}

describe('debugging a binary', () => {
  it('has a listing that learns what has run, and keeps its breakpoints on their instructions', async () => {
    const client = await debuggingBinary();
    const first = await listingOf(client);
    await client.ask('setBreakpoints', { source: first.source, breakpoints: [{ line: first.lineOf('0704') }] });
    await client.trail('continue continue');
    assert.equal(await client.value('PC'), 0x704);

    const second = await listingOf(client);
    assert.match(second.lines[second.lineOf('0603') - 1], /inc +@R0/);
    const { source, line } = client.bodies('breakpoint').at(-1).breakpoint;
    assert.deepEqual([source.sourceReference, line], [second.source!.sourceReference, second.lineOf('0704')]);
    assert.notEqual(line, first.lineOf('0704'));
    assert.deepEqual((await listingOf(client)).source, second.source);
  });

  it('lists who uses a place, through pointers too, and saves the source', async () => {
    const client = await debuggingBinary();
    await client.ask('setInstructionBreakpoints', { breakpoints: [{ instructionReference: '0x02000702' }] });
    await client.go('continue');
    assert.match(
      await client.console('xref 0x30'),
      /Written by:\n +flash\[0x0603\] +sub_0600 +inc @R0 +1 time\n.*0704.* 2 times$/,
    );
    assert.match(
      await client.console('xref 0x704'),
      /^Called by:\n.*call \$0704\n +flash\[0x0700\] +sub_0600 +call \$0704$/,
    );
    assert.match(await client.console('xref 0x31'), /^Nothing that was found uses/);
    await client.console('save source game.s');
    assert.match(readFileSync(join(client.folder, 'game.s'), 'utf8'), /sub_0600:\n.*\n +mov +#ram_30,ram_00/);
    assert.equal(await client.value('PC'), 0x702);
  });
});

describe('debugging a source whose data runs', () => {
  it('offers the edits that make it instructions, and names lines in xref', async () => {
    const client = await TestClient.stoppedAt('count', GAME);
    const place = { file: client.program, line: client.lineOf('hidden') };
    assert.deepEqual(await client.ask('pocket/dataHasRun', place), { hasRun: false });
    await client.breakAt('count');
    await client.go('continue');
    assert.deepEqual(await client.ask('pocket/dataHasRun', place), { hasRun: true });
    const { files, instructions } = await client.ask('pocket/sourceUpdate', {});
    assert.deepEqual([instructions, files[0].text], [3, GAME]);
    assert.match(JSON.stringify(files[0].edits), /mov +#score,ram_00/);
    assert.match(
      await client.console('xref score'),
      new RegExp(`Written by:[^]*main.s:${client.lineOf('count')} +count +inc score`),
    );
  });
});
