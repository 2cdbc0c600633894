import assert from 'node:assert/strict';
import { join } from 'node:path';
import { TestClient } from '../../support/test-client';
import { TestEditor } from '../../support/test-editor';
import { shell } from './command';

const HEAD = `        chip    LC868700
        world   external
        public  stop
        extern  main
count   equ     7
        cseg
        org     0
        jmpf    main
        org     1bh
        clr1    BTCR,1
        reti
        org     1f0h
stop:
again:  br      again ; @head
        end
`;
const GAME = `        chip    LC868700
        world   external
        public  main
        extern  stop
Count   equ     1
count   equ     42
        dseg
        ds      16
total:  ds      1
        cseg
main:   mov     #count,b
again:  inc     total
        dbnz    b,again
        jmpf    stop ; @leave
        end
`;
const HANDLER = `        chip    LC868700
        world   external
        public  main,int_T0H
        extern  _game_end
        dseg
        ds      16
runs:   ds      1
        cseg
        org     280h
main:   mov     #0,T0PRR
        mov     #0fch,T0HR      ; 1024 cycles: 5.3 times a second
        mov     #84h,T0CNT
idle:   br      idle
int_T0H:
        clr1    T0CNT,3
        inc     runs
        reti
`;
const FILES = { 'head.asm': HEAD, 'game.asm': GAME };

describe("Sega's toolchain", () => {
  it('links files for build, run and test, and names the output after the last', () => {
    const tests = 'program head.asm\nprogram game.asm\ntest it counts\nwait 1\nexpect total == 42';
    const { ok, bytes } = shell({ ...FILES, 'a.ptest': tests });
    ok('build head.asm game.asm');
    assert.deepEqual([...bytes('game.vms').subarray(0, 3)], [0x21, 2, 0]);
    for (const program of ['game.vms', 'head.asm game.asm']) ok(`run ${program} --seconds 1 --expect ram1[16]==42`);
    assert.match(ok('test'), /1 passed/);
  });

  it('says what cannot be linked', () => {
    const { exits } = shell({ ...FILES, 'a.vms': Uint8Array.of(0x21, 0, 0) });
    assert.match(exits(1, 'build head.asm').stderr, /'main' is imported, but no file exports it; name all/);
    assert.match(exits(1, 'build a.vms game.asm').stderr, /a\.vms is not source text/);
    assert.match(exits(2, 'build game.asm ./game.asm').stderr, /lists .*game\.asm twice/);
    assert.match(exits(1, 'build head.asm game.asm --dialect waterbear').stderr, /'waterbear' has no linker/);
    assert.match(exits(1, 'build head.asm game.asm -o head.asm').stderr, /it is an input/);
  });

  it('runs an exported handler, and a .H00', () => {
    const records = '; Stores 5Ah in 20h.\n:0300000021048058\n:07048000DF0822205A01FEF3\n:00000001FF\n';
    const { ok } = shell({ 'a.asm': HANDLER, 'a.H00': records });
    ok('run a.asm --seconds 1 --expect runs==5');
    ok('run a.H00 --seconds 1 --expect ram1[$20]==$5A');
  });

  it('debugs every file, each with its own names', async () => {
    const launch = { program: ['head.asm', 'main.s'] };
    const client = await TestClient.stoppedAt('leave', GAME, { files: { 'head.asm': HEAD }, launch });
    const values = (names: string) => Promise.all(names.split(' ').map((name) => client.value(name)));
    assert.deepEqual(await values('total count Count again head.count'), [42, 42, 1, 0x203, 7]);
    const path = join(client.folder, 'head.asm');
    await client.go('next');
    assert.equal((await client.stack())[0].source?.path, path);
    assert.deepEqual(await values('total count again'), [42, 7, 0x1f0]);
    await client.ask('setBreakpoints', { source: { path }, breakpoints: [{ line: client.lineOf('head', path) }] });
    assert.equal((await client.go('continue')).reason, 'breakpoint');
  });

  it('shows only its own errors in a file that is one of several', async () => {
    const game = GAME.replace('extern  stop', 'extern stop,_game_end').replace('inc     total', 'inc totl');
    const editor = await TestEditor.with({ 'head.asm': HEAD, 'game.asm': game });
    for (const name of Object.keys(FILES)) await editor.type(name);
    assert.deepEqual(await editor.problemsIn('head.asm'), []);
    const problems = await editor.problemsIn('game.asm');
    assert.equal(problems.length, 1);
    assert.match(JSON.stringify(problems), /'totl' is not defined/);
  });

  it('links in the editor what launch.json lists', async () => {
    const lists = [
      '// "program": ["game.asm", "other.asm"]',
      '"program": ["${workspaceFolder}/head.asm", "game.asm",]',
    ];
    const launch = `{ "configurations": [{\n${lists.join('\n')}\n}] }`;
    const editor = await TestEditor.with({ ...FILES, 'other.asm': '', '.vscode/launch.json': launch });
    await editor.type('game.asm');
    assert.deepEqual(await editor.problemsIn('game.asm'), []);
    await editor.type('game.asm', GAME.replaceAll('stop', 'halt'));
    assert.match(JSON.stringify(await editor.problemsIn('game.asm')), /'halt' is imported, but no file exports it/);
  });
});

describe('--optimize-jumps', () => {
  it('shortens jumps on the VMS, and is refused elsewhere', () => {
    const { ok, exits, bytes } = shell({ 'a.s': 'start: jmpf start', 'b.s': '; pocket: machine=sm5m2' });
    ok('build a.s --optimize-jumps');
    assert.deepEqual([...bytes('a.vms')], [0x28, 0]);
    assert.match(exits(1, 'build b.s --optimize-jumps').stderr, /does not apply to the machine 'sm5m2'/);
  });
});
