import assert from 'node:assert/strict';
import { TestClient } from '../../support/test-client';
import { vmsProgram } from '../../support/vms-program';

const shown = async (client: TestClient, ...path: string[]) =>
  Object.fromEntries((await client.rows(...path)).rows.map(({ name, value }) => [name, value]));

const BANKS = vmsProgram(
  `
        mov #$e8,score ; @start
        mov #$03,score+1
        mov #trail,1
        mov #5,@r1
        mov #ROUNDS,0
loop:   dbnz 0,loop
        mov #2,flags
        mov #7,lives
        clr1 psw,1
        ld hour ; @elsewhere
        mov #$ff,battery
        nop ; @seen
spin:   br spin`,
  { top: 'score = $18\nlives = $1b\nhour = $1b\ntrail = $20\nflags = $24\nbattery = $6e\nROUNDS = 3\nPLAYING = 1' },
);

const TYPES = vmsProgram(
  `
        mov #$fe,speed
        mov #$ff,speed+1
        mov #$12,points
        mov #$34,points+1
        mov #'H',name
        mov #'i',name+1
        mov #1,scores+3
        nop ; @set
spin:   br spin`,
  {
    top: `speed = $10 ; pocket: s16
points = $12 ; pocket: bcd[2]
name = $14 ; pocket: str[4]
scores = $18 ; the best three; pocket: u16[3]
spare = $20 ; pocket: u8[8]`,
  },
);

describe('variables', () => {
  it('stay in their bank while another is selected, for reading and for writing', async () => {
    const client = await TestClient.stoppedAt('elsewhere', BANKS);
    assert.equal(await client.console('score'), '0xE8 (232) [E8 03] @ ram1[0x18]');
    assert.equal(await client.value('u16(score)'), 1000);
    assert.equal(await client.value('[$18]'), 1999 & 0xff);
    await client.console('score = 1');
    assert.deepEqual([await client.value('ram1[$18]'), await client.value('ram0[$18]')], [1, 1999 & 0xff]);
  });

  it('move to the bank in which they are seen to be used, each name by itself', async () => {
    const client = await TestClient.stoppedAt('seen', BANKS);
    const { hour, lives } = await shown(client, 'Variables');
    assert.deepEqual([hour, lives], ['0x0C (12) @ ram0[0x1B]', '0x07 (7) @ ram1[0x1B]']);
  });

  it('take their data breakpoints with them', async () => {
    const client = await TestClient.stoppedAt('start', BANKS);
    await client.console('watch battery');
    assert.match((await client.go('continue')).text, /ram0\[0x6E\].*0xFF/);
  });

  it('include a name that is only pointed at, as far as the next name, but not a count', async () => {
    const client = await TestClient.stoppedAt('elsewhere', BANKS);
    assert.equal(await client.console('trail'), '0x05 (5) [05 00 00 00] @ ram1[0x20]');
    assert.equal(await client.console('ROUNDS'), '0x03 (3)');
    assert.equal(await client.value('#trail'), 0x20);
  });

  it('have bits that constants name', async () => {
    const client = await TestClient.stoppedAt('elsewhere', BANKS);
    assert.equal(await client.value('flags.PLAYING'), 1);
    await client.console('flags.playing = 0');
    assert.equal(await client.value('flags'), 0);
  });

  it('have the type that a comment gives them', async () => {
    const client = await TestClient.stoppedAt('set', TYPES);
    assert.deepEqual(await shown(client, 'Variables'), {
      speed: '0xFFFE (-2) [FE FF] @ ram1[0x10]',
      points: '0x04D2 (1234) [12 34] @ ram1[0x12]',
      name: '"Hi" @ ram1[0x14]',
      scores: '0x0000 (0) [0000 0100 0000] @ ram1[0x18]',
      spare: '0x00 (0) [00 00 00 00 00 00 00 00] @ ram1[0x20]',
    });
    assert.equal((await shown(client, 'Variables', 'scores'))['[1]'], '0x0100 (256) [00 01] @ ram1[0x1A]');
    assert.equal(await client.value('scores[1] + scores[1].8'), 257);
  });

  it('can be read as any type, in any format', async () => {
    const client = await TestClient.stoppedAt('set', TYPES);
    for (const [expression, expected] of Object.entries({
      'u16(points),x': '0x3412',
      'u16be([$12]),x': '0x1234',
      'u24(ram1[$12]),x': '0x483412',
      's8(speed),d': '-2',
      'bcd([$12]),d': '12',
      'bcd([$12], 2),d': '1234',
      'u16be(main),x': '0x2210',
      '[$12],b': '0b00010010',
      '[$14],c': "'H'",
      'str([$14]) == "Hi",d': '1',
      'str(name, 1) != "H",d': '0',
    })) {
      assert.equal(await client.console(expression), expected);
    }
    await assert.rejects(client.console('u16(speed + 1)'), /reads memory/);
    await assert.rejects(client.console('bcd(speed) + 1'), /0xFE is not BCD/);
    await assert.rejects(client.console('name + 1'), /text can only be compared/);
    await assert.rejects(client.console('u16(ram1[$ff])'), /past the end of ram1/);
  });

  it('can be assigned as any numeric type', async () => {
    const client = await TestClient.stoppedAt('set', TYPES);
    for (const assignment of [
      'u16(spare) = 1000',
      'u16be(spare[2]) = 1000',
      'bcd(spare[4], 2) = 987',
      's16(spare[6]) = -3',
    ]) {
      await client.console(assignment);
    }
    assert.match(await client.console('spare'), /\[E8 03 03 E8 09 87 FD FF\]/);
    await assert.rejects(client.console('points = 10000'), /4 decimal digits/);
    await assert.rejects(client.console('speed = 65536'), /16 bits/);
  });

  it('span nibbles on a 4-bit chip', async () => {
    const source = 'count equ 4\n STD #2,count\n STD #1,count+1\nspin: SBR spin ; @set';
    const client = await TestClient.stoppedAt('set', source, { launch: { machine: 'em73880' } });
    assert.deepEqual([await client.value('u8(count)'), await client.value('bcd(count, 2)')], [0x12, 21]);
    await client.console('u16(count) = $ABCD');
    assert.match(await client.console('dump count 4'), /D C B A$/);
  });

  it('fill what is reserved with elements of their type', async () => {
    const source = ' SECTION ram\npairs: DS 6 ; pocket: u8\n SECTION rom\n STD #2,pairs+5\n NOP ; @set';
    const client = await TestClient.stoppedAt('set', source, { launch: { machine: 'em73880' } });
    assert.equal(await client.console('pairs'), '0x00 (0) [00 00 20] @ ram[0x00]');
  });

  it('include room among the code that is only pointed at, whose name stays its address', async () => {
    const source = ' org 0BE000h\n mv x,line\n mv a,7\n mv [x+1],a\n nop ; @set\n org 0BE100h\nline: ds 3';
    const client = await TestClient.stoppedAt('set', source, { launch: { machine: 'pc-e500' } });
    assert.deepEqual(await shown(client, 'Variables'), { line: '0x00 (0) [00 07 00] @ memory[0xBE100]' });
    assert.deepEqual([await client.value('line'), await client.value('[line+1]')], [0xbe100, 7]);
  });

  it('are logged in their type and format', async () => {
    const client = await TestClient.stoppedAtEntry(TYPES);
    await client.breakAt(
      { at: 'set', logMessage: '{name} {speed,d} {bcd(points, 1),d}' },
      { at: 'set', condition: 'speed < 0' },
    );
    await client.go('continue');
    assert.match(client.output, /"Hi" -2 12\n/);
  });
});

describe('the Stack scope', () => {
  it('says what pushed each byte, and how deep the stack has been', async () => {
    const source = vmsProgram(`
        call deep
        mov #7,b
        push b ; @push
        call leaf ; @call
deep:   call deeper
deeper: call leaf_return
leaf_return: ret
leaf:   nop ; @leaf`);
    const client = await TestClient.stoppedAt('leaf', source);
    const rows = Object.entries(await shown(client, 'Stack')).map((row) => row.join(' ').replace(/0x..:/, ''));
    const returning = `return address of leaf, called at main.s:${client.lineOf('call')}`;
    assert.deepEqual(rows, [
      'In use 3 bytes of 108',
      'Deepest 6 bytes of 108',
      `ram0[0x82]  ${returning}`,
      `ram0[0x81]  ${returning}`,
      `ram0[0x80]  push B at main.s:${client.lineOf('push')}`,
    ]);
  });

  it('names no pusher for room that was made by moving the pointer, and names a block move', async () => {
    const source = ' org 0BE000h\n pushs f\n pops f\n dec s\n mv i,2\n mvl [--s],(10h)\n nop ; @made';
    const client = await TestClient.stoppedAt('made', source, { launch: { machine: 'pc-e500' } });
    const pushers = Object.values(await shown(client, 'Stack')).map((text) => /: (\w+)/.exec(text)?.[1]);
    assert.deepEqual(pushers.slice(2, 6), ['MVL', 'MVL', undefined, 'return']);
  });

  for (const other of ['0BC000h', '0BD040h', '0BE800h']) {
    it(`is as it was after a visit to another stack, at ${other}`, async () => {
      const source = ` org 0BE000h\n mv s,0BD000h\n pushs f\n pushs f\n pops f\n mv y,s ; @before\n mv s,${other}\n pushs f\n mv s,y\n nop ; @after`;
      const client = await TestClient.stoppedAt('before', source, { launch: { machine: 'pc-e500' } });
      const figures = async () => Object.values(await shown(client, 'Stack')).slice(0, 2);
      assert.deepEqual(await figures(), ['1 byte', '2 bytes']);
      await client.breakAt('after');
      await client.go('continue');
      assert.deepEqual(await figures(), ['1 byte', '2 bytes']);
    });
  }

  it('has the U stack of the SC62015 under it', async () => {
    const source = ' org 1000h\n mv ba,1234h\n pushu ba\n mv [--u],a\n pushu x\n popu x\n nop ; @pushed';
    const client = await TestClient.stoppedAt('pushed', source, { launch: { machine: 'sc62015' } });
    assert.deepEqual(await shown(client, 'Stack', 'U stack'), {
      'In use': '3 bytes',
      Deepest: '6 bytes',
      'memory[0xFEFFD]': '0x34: MV [--U],A at main.s:4',
      'memory[0xFEFFE]': '0x34: PUSHU BA at main.s:3',
      'memory[0xFEFFF]': '0x12: PUSHU BA at main.s:3',
    });
  });

  it('follows U to a stack whose address is read through a pointer', async () => {
    const source = ' org 1000h\n pushu ba\n mv x,top\n mv u,[x]\n pushu a\n nop ; @moved\ntop: dp 80000h';
    const client = await TestClient.stoppedAt('moved', source, { launch: { machine: 'sc62015' } });
    assert.equal((await shown(client, 'Stack'))['U stack'], '1 byte');
  });

  for (const [machine, source, entry] of [
    ['em73880', ' LDIA #0CH\n STASP\n LCALL leaf\nleaf: NOP ; @leaf', 'ram[0xF0]'],
    ['sm5m2', ' CALL leaf\nleaf: NOP ; @leaf', 'SR1'],
    ['pc-e500', ' org 0BE000h\n mv s,0BD000h\n call leaf\nleaf: nop ; @leaf', 'memory[0xBCFFE]'],
  ]) {
    it(`shows a return address on the ${machine}`, async () => {
      const client = await TestClient.stoppedAt('leaf', source, { launch: { machine } });
      const rows = await shown(client, 'Stack');
      assert.match(rows[entry], /return address of leaf/);
      assert.match(rows['In use'], /^(1 level|2 bytes)/);
    });
  }
});

describe('a macro', () => {
  it('shows its arguments in its frame', async () => {
    const top = 'count = $11\n%macro put %value, %place\n nop\n mov #%value,%place ; @body\n%end';
    const client = await TestClient.stoppedAt('body', vmsProgram(' put 2+3, count\n br main', { top }));
    assert.equal((await client.stack())[0].name, 'macro put 2+3, count [flash]');
    assert.deepEqual(await shown(client, 'Arguments'), {
      '%value': '2+3 = 0x05 (5)',
      '%place': 'count = 0x00 (0) @ ram1[0x11]',
    });
  });
});

describe('a breakpoint on an include', () => {
  it('stops at the first code that it brings in', async () => {
    const files = { 'outer.s': 'LIMIT = 3\n .include "inner.s"\n nop', 'inner.s': '\n inc $10' };
    const client = await TestClient.stoppedAt('include', vmsProgram(' nop\n .include "outer.s" ; @include\n br main'), {
      files,
    });
    const [{ source, line }] = await client.stack();
    assert.deepEqual([source!.name, line], ['inner.s', 2]);
  });
});
