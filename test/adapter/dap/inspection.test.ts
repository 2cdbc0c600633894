import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const SOURCE = vmsProgram(
  `
        mov #$2a,score
        mov #7,score+1
        mov #$7f,acc
        add #LIVES ; @add
        ld score ; @here
        call read_page
spin:   br spin
table:  .byte 5,6,7,8`,
  { top: 'score = $30\nLIVES = 3' },
);

const textOf = (rows: DebugProtocol.Variable[]) => Object.fromEntries(rows.map(({ name, value }) => [name, value]));

describe('inspection', () => {
  let client: TestClient;
  const reference = async (expression: string) =>
    (await client.ask('evaluate', { expression, context: 'watch' })).memoryReference;
  beforeEach(async () => {
    const initialize = { supportsMemoryEvent: true, supportsInvalidatedEvent: true };
    client = await TestClient.stoppedAt('here', SOURCE, { initialize });
  });

  it('shows registers, flags and variables', async () => {
    const cpu = textOf((await client.rows('CPU')).rows);
    assert.equal(cpu.ACC, '0x82 (130)');
    assert.match(cpu.PSW, /^0x46 \[AC OV RAMBK0, 00h-03h\]$/);
    assert.match(cpu.Next, /^ld score$/i);
    assert.deepEqual(textOf((await client.rows('Variables')).rows), { score: '0x2A (42) [2A 07] @ ram1[0x30]' });
    assert.equal(textOf((await client.rows('Variables', 'score')).rows)['[1]'], '0x07 (7) @ ram1[0x31]');
  });

  it("still finds the game's variables from inside the BIOS", async () => {
    await client.trail('next stepIn stepIn stepIn stepIn');
    assert.equal(await client.value('score'), 0x2a);
    assert((await client.rows('BIOS variables')).rows.length > 0);
  });

  it('edits registers, bit fields, variables and cells', async () => {
    const edit = async (path: string[], name: string, value: string) =>
      (await client.ask('setVariable', { variablesReference: (await client.rows(...path)).reference, name, value }))
        .value;
    assert.equal(await edit(['CPU'], 'B', 'LIVES + 1'), '0x04 (4)');
    assert.match(await edit(['CPU', 'PSW'], 'CY', '1'), /^0x1/);
    await edit(['Variables'], 'score', '0x10 (42) [2A 07] @ ram1[0x30]');
    await edit(['Memory', 'ram0'], '0x40', '-1');
    await client.ask('setExpression', { expression: 'wram[511]', value: '9' });
    assert.deepEqual(
      await Promise.all(['PSW', 'score', 'ram0[$40]', 'wram[511]'].map((each) => client.value(each))),
      [0xc6, 0x10, 0xff, 9],
    );
    await assert.rejects(edit(['CPU'], 'ACC', '256'), /does not fit in 8 bits/);
    assert(client.bodies('invalidated').length > 0);
  });

  it('decodes the bit fields of every device', async () => {
    const fields = [];
    for (const device of (await client.rows('Devices')).rows) {
      const { rows } = await client.rows('Devices', device.name);
      if (rows.some(({ name }) => name === 'OCR'))
        fields.push(...(await client.rows('Devices', device.name, 'OCR')).rows);
    }
    assert(fields.some(({ value }) => /RC/.test(value)));
  });

  it('pages through a space', async () => {
    const flash = (await client.rows('Memory')).rows.find(({ name }) => name === 'flash')!;
    assert.equal(flash.indexedVariables, 0x20000);
    const { variables } = await client.ask('variables', {
      variablesReference: flash.variablesReference,
      filter: 'indexed',
      start: 0x120,
      count: 2,
    });
    assert.deepEqual(
      variables.map(({ value }: DebugProtocol.Variable) => parseInt(value)),
      [0xb8, 0x0d],
    );
  });

  it('shows nothing for a stale reference, and changes nothing through it', async () => {
    const { reference: variablesReference } = await client.rows('CPU');
    await client.go('next');
    await client.rows('CPU');
    assert.deepEqual(await client.ask('variables', { variablesReference }), { variables: [] });
    await assert.rejects(client.ask('setVariable', { variablesReference, name: 'ACC', value: '1' }), /moved on/);
  });

  it('reads and writes memory, up to the end of a space', async () => {
    const memoryReference = await reference('ram1');
    await client.ask('writeMemory', { memoryReference, offset: 0xfe, data: Buffer.of(1, 2).toString('base64') });
    const { data, unreadableBytes } = await client.ask('readMemory', { memoryReference, offset: 0xfd, count: 8 });
    assert.deepEqual([[...Buffer.from(data, 'base64')], unreadableBytes], [[0, 1, 2], 5]);
    const tooLong = { memoryReference, offset: 0xff, data: 'AAAA' };
    await assert.rejects(client.ask('writeMemory', tooLong), /does not fit in ram1/);
    assert.equal((await client.ask('writeMemory', { ...tooLong, allowPartial: true })).bytesWritten, 1);
    await client.go('next');
    await client.ask('threads');
    assert.equal(client.bodies('memory').at(-1).memoryReference, memoryReference);
  });

  it('changes nothing by looking', async () => {
    const before = await client.value('VRMAD1');
    await client.ask('readMemory', { memoryReference: await reference('sfr'), count: 128 });
    await client.value('VTRBF');
    assert.equal(await client.value('VRMAD1'), before);
  });

  it('disassembles exactly the window asked for', async () => {
    const [{ instructionPointerReference: memoryReference }] = await client.stack();
    const window = async (
      instructionOffset: number,
      instructionCount: number,
    ): Promise<DebugProtocol.DisassembledInstruction[]> =>
      (await client.ask('disassemble', { memoryReference, instructionOffset, instructionCount })).instructions;
    const rows = await window(-1000, 2400);
    assert.equal(rows.length, 2400);
    assert.deepEqual(
      [rows[1000].address, rows[1000].instructionBytes, rows[1000].line],
      [memoryReference, '02 30', client.lineOf('here')],
    );
    assert.equal(rows[0].presentationHint, 'invalid');
    const real = rows.filter(({ address }) => address !== '-1');
    assert.equal(real[0].address, await reference('flash'));
    real.slice(1).forEach(({ address }, index) => {
      assert.equal(Number(address), Number(real[index].address) + real[index].instructionBytes!.split(' ').length);
    });
    assert.deepEqual(await window(1100, 50), rows.slice(2100, 2150));
  });

  it('shows values in the chosen radix', async () => {
    await client.ask('pocket/radix', { radix: 2 });
    assert.equal(await client.console('ACC'), '0b10000010 (130)');
    await client.console('radix dec');
    assert.equal(await client.console('ACC'), '130 (0x82)');
    assert.equal((await client.ask('evaluate', { expression: 'ACC', format: { hex: true } })).result, '0x82 (130)');
  });

  it('gives inline values for variables and registers', async () => {
    const lastLine = client.lineOf('here');
    const { values } = await client.ask('pocket/inlineValues', {
      path: client.program,
      firstLine: lastLine - 2,
      lastLine,
    });
    assert.deepEqual(values, [
      { line: lastLine - 2, text: 'acc = 0x82' },
      { line: lastLine, text: 'score = 0x2A' },
    ]);
  });

  it('completes names, commands and their operands', async () => {
    const complete = async (text: string) =>
      (await client.ask('completions', { text, column: text.length + 1 })).targets.map(
        ({ label }: { label: string }) => label,
      );
    assert.deepEqual(await complete('1 + scor'), ['score']);
    assert.deepEqual(await complete('psw.c'), ['PSW.CY']);
    assert.deepEqual(await complete('hel'), ['help']);
    assert.deepEqual(await complete('press m'), ['mode']);
  });

  it('answers console commands', async () => {
    assert.match(await client.console('help'), /press BUTTON/);
    assert.match(await client.console('dump table 4'), /^flash\[0x\w+\] {2}05 06 07 08 /);
    assert.match(await client.console('recent 2'), /^flash \w+ {2}mov #\$7f,acc .*\nflash \w+ {2}add #\$03 .*$/i);
    assert.match(await client.console('disasm'), /^flash \w+ {2}ld score/i);
    assert.equal((await client.console('screen')).split('\n').length, 32);
    assert.match(await client.console('profile'), /main/);
    assert.equal(await client.where(), 'here');
    await assert.rejects(client.console('press start'), /no button 'start'; it has up/);
    await client.until(() => client.console('interrupt'));
    assert.equal(await client.value('PC'), 0x1b);
  });

  it("lets the program's names hide commands, but not the BIOS's", async () => {
    client = await TestClient.stoppedAt('here', SOURCE.replaceAll('LIVES', 'time'));
    assert.equal(await client.console('time'), '0x03 (3)');
    assert.match(await client.console('/time'), /Since last stop/);
    await client.until(() => client.console('reset'));
    assert.equal(await client.value('PC'), 0);
  });

  it('edits one bit of a variable, and the cell behind a pointer', async () => {
    const source = vmsProgram('mov #$41,flags\n mov #flags,1\n nop ; @here', { top: 'flags = $30' });
    const client = await TestClient.stoppedAt('here', source);
    for (const edit of ['flags.1 = 1', '@r1.6 = 0']) await client.console(edit);
    assert.deepEqual([await client.value('flags'), await client.value('@R1')], [3, 3]);
    await assert.rejects(client.value('flags.8'), /no bit 8; the highest is 7/);
  });

  it('sets a line breakpoint from the console', async () => {
    const client = await TestClient.stoppedAtEntry(vmsProgram('nop\n nop ; @here'));
    await client.console(`break main.s:${client.lineOf('here')}`);
    assert.equal(await client.trail('continue'), 'here');
  });

  it('sets breakpoints from the console', async () => {
    await client.console('break read_page if score == 42');
    await client.console('watch ram1[$80] 4');
    assert.equal(await client.trail('continue'), 'change');
    assert.equal((await client.go('continue')).reason, 'data breakpoint');
    assert.equal(await client.console('unbreak'), 'Removed 2 breakpoints.');
  });
});
