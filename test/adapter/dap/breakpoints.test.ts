import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TestClient } from '../../support/test-client';
import { startTimer, vmsProgram } from '../../support/vms-program';

const COUNTING = vmsProgram(
  `
        ; @comment
loop:   inc count ; @inc
        ld count ; @load
        st copy+1 ; @store
        bne #10,loop ; @test
done:   br done ; @done
        .byte 1,2,3,4 ; @data`,
  { top: 'count = $10\ncopy = $20' },
);

async function countsAtStops(client: TestClient) {
  const counts = [];
  for (await client.go('continue'); (await client.where()) !== 'done'; await client.go('continue')) {
    counts.push(await client.value('count'));
  }
  return counts;
}

describe('breakpoints', () => {
  it('moves to the next line of code, and says why it cannot be set', async () => {
    const client = await TestClient.stoppedAtEntry(COUNTING);
    const [moved, data, wrong, count] = await client.breakAt(
      'comment',
      'data',
      { at: 'inc', condition: 'cuont > 1' },
      { at: 'load', hitCondition: 'often' },
    );
    assert.equal(moved.line, client.lineOf('inc'));
    assert.match(data.message, /holds data/);
    assert.match(wrong.message, /'cuont' is not .*did you mean 'count'/);
    assert.match(count.message, /'often' is not a hit count/);
    const other = await client.ask('setBreakpoints', {
      source: { path: join(client.folder, 'other.s') },
      breakpoints: [{ line: 1 }],
    });
    assert.match(other.breakpoints[0].message, /No code .* other\.s/);
    assert.deepEqual((await client.go('continue')).hitBreakpointIds, [moved.id]);
  });

  for (const [qualifiers, counts] of [
    [{ condition: 'count % 4 == 0' }, [4, 8]],
    [{ hitCondition: '3' }, [3]],
    [{ hitCondition: '>= 9' }, [9, 10]],
    [{ condition: 'count & 1', hitCondition: '% 2' }, [3, 7]],
  ] as const) {
    it(`honours ${JSON.stringify(qualifiers)}`, async () => {
      const client = await TestClient.stoppedAtEntry(COUNTING);
      await client.breakAt({ at: 'load', ...qualifiers }, 'done');
      assert.deepEqual(await countsAtStops(client), counts);
    });
  }

  it('keeps a hit count when the other breakpoints of the file change', async () => {
    const client = await TestClient.stoppedAtEntry(COUNTING);
    await client.breakAt({ at: 'load', hitCondition: '% 4' }, { at: 'test', condition: 'count == 2' });
    await client.go('continue');
    await client.breakAt({ at: 'load', hitCondition: '% 4' }, 'done');
    assert.deepEqual(await countsAtStops(client), [4, 8]);
  });

  it('logs without stopping', async () => {
    const client = await TestClient.stoppedAtEntry(COUNTING);
    await client.breakAt({ at: 'load', logMessage: 'n={count}, twice {count*2}', condition: 'count > 8' }, 'done');
    assert.deepEqual(await countsAtStops(client), []);
    assert.equal(client.output.replace(/^Built.*\n/, ''), 'n=0x09, twice 0x12\nn=0x0A, twice 0x14\n');
  });

  it('stops when a condition cannot be evaluated', async () => {
    const client = await TestClient.stoppedAtEntry(COUNTING);
    await client.breakAt({ at: 'inc', condition: '1 / count > 5' });
    assert.match((await client.go('continue')).text, /division by zero/);
  });

  it('stops in an included file, however its path is spelled', async () => {
    const files = { 'lib/part.s': ' nop\n nop ; @inside\n' };
    const client = await TestClient.stoppedAtEntry(vmsProgram(' .include "lib/part.s"\n br main'), { files });
    symlinkSync(join(client.folder, 'lib'), join(client.folder, 'link'), 'junction');
    const paths = [`${client.folder}/lib/../lib/part.s`, join(client.folder, 'link', 'part.s')];
    for (const path of paths) {
      await client.ask('setBreakpoints', { source: { path }, breakpoints: [{ line: 2 }] });
      await client.go('continue');
      assert.deepEqual([(await client.stack())[0].source!.path, await client.where()], [path, 'inside']);
    }
  });

  it('serves a client that counts lines from 0 and sends URIs', async () => {
    const client = await TestClient.stoppedAtEntry(COUNTING, {
      initialize: { linesStartAt1: false, pathFormat: 'uri' },
    });
    const [path, line] = [pathToFileURL(client.program).href, client.lineOf('store') - 1];
    assert.equal((await client.stack())[0].source!.path, path);
    await client.ask('setBreakpoints', { source: { path }, breakpoints: [{ line }] });
    await client.go('continue');
    assert.equal((await client.stack())[0].line, line);
    assert.equal(await client.value('ACC'), 1);
  });

  it('stops in the BIOS source', async () => {
    const client = await TestClient.stoppedAt('change', vmsProgram(' call read_page\n br main'));
    await client.trail('stepIn stepIn');
    const [{ source, line }] = await client.stack();
    await client.ask('setBreakpoints', { source, breakpoints: [{ line }] });
    assert.equal((await client.go('continue')).reason, 'breakpoint');
    assert.equal((await client.stack())[0].line, line);
  });

  it('stops at functions and instructions, and tells ROM 0120h from flash 0120h', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(' call read_page\n br main'));
    const { breakpoints } = await client.ask('setFunctionBreakpoints', {
      breakpoints: [{ name: 'read_page' }, { name: 'nowhere' }],
    });
    assert.deepEqual(
      breakpoints.map(({ verified }: { verified: boolean }) => verified),
      [true, false],
    );
    const rom = (await client.ask('evaluate', { expression: 'rom', context: 'watch' })).memoryReference;
    await client.ask('setInstructionBreakpoints', { breakpoints: [{ instructionReference: rom, offset: 0x120 }] });
    assert.equal((await client.go('continue')).reason, 'function breakpoint');
    assert.equal((await client.go('continue')).reason, 'instruction breakpoint');
    assert.match((await client.stack())[0].name, /ROM/);
  });

  it('reports the old value, the new value and the guilty line of a write', async () => {
    const client = await TestClient.stoppedAt('inc', COUNTING);
    const { reference } = await client.rows('Variables');
    await client.watch('count', { condition: 'count == 3' }, { variablesReference: reference });
    const stop = await client.go('continue');
    assert.equal(stop.reason, 'data breakpoint');
    assert.equal(stop.text, `count (ram1[0x10]): 0x02 → 0x03, written by main.s:${client.lineOf('inc')}.`);
  });

  it('follows a watched variable through a rebuild, and not the BIOS clearing it', async () => {
    const client = await TestClient.stoppedAtEntry(COUNTING);
    await client.watch('count');
    writeFileSync(client.program, COUNTING.replace('count = $10', 'count = $44'));
    assert.equal((await client.go('restart')).reason, 'entry');
    assert.match((await client.go('continue')).text, /^count \(ram1\[0x44\]\): 0x00 → 0x01/);
  });

  it('lets a condition compare the old value with the new', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(' mov #0,$10\n mov #5,$10\n br main'));
    await client.watch('[$10]', { condition: 'old != new' });
    assert.match((await client.go('continue')).text, /0x00 → 0x05/);
  });

  it('watches reads, ranges and registers', async () => {
    const client = await TestClient.stoppedAt('load', COUNTING);
    await client.watch('count', { accessType: 'read' });
    assert.match((await client.go('continue')).text, /0x01, read by/);
    await client.watch('0x1e', {}, { asAddress: true, bytes: 4 });
    assert.match((await client.go('continue')).text, /^copy\[1\] \(ram1\[0x21\]\)/);
    await client.watch('ACC');
    assert.match((await client.go('continue')).text, /^ACC .*0x01 → 0x02/);
    assert.equal((await client.ask('dataBreakpointInfo', { name: 'PC' })).dataId, null);
  });

  it('stops at each BIOS transition', async () => {
    const client = await TestClient.stoppedAt('call', vmsProgram(' call read_page ; @call\n br main'));
    await client.ask('setExceptionBreakpoints', { filters: ['transitions'] });
    assert.match((await client.go('continue')).text, /From flash at main\.s:\d+ to ROM 0120/);
    assert.equal((await client.ask('exceptionInfo', { threadId: 1 })).exceptionId, 'BIOS transition');
    assert.equal(await client.trail('continue'), 'resume');
  });

  it('stops at interrupts from the chosen sources only', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram(`${startTimer(200)}\nspin: br spin`));
    const filter = async (condition: string) =>
      (
        await client.ask('setExceptionBreakpoints', {
          filters: [],
          filterOptions: [{ filterId: 'interrupts', condition }],
        })
      ).breakpoints[0];
    assert.match((await filter('lightning')).message, /'lightning' is not among/);
    await filter('');
    const name = /\((\S+)\)/.exec((await client.go('continue')).text)![1];
    assert.equal(await client.where(), 'vector');
    await filter(`!${name}`);
    await client.go('continue');
    assert.equal(await client.value('PC'), 0x1b);
  });

  it('stops when flash is written', async () => {
    const source = vmsProgram(' clr1 ie,7\n mov #0,$7d\n mov #7,$7e\n mov #0,$7f\n call write_page\nspin: br spin');
    const client = await TestClient.stoppedAtEntry(source);
    await client.ask('setExceptionBreakpoints', { filters: ['flash'] });
    assert.match((await client.go('continue')).text, /128 bytes written at flash\[0x0+700\]/);
  });
});
