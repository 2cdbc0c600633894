import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import {
  cardWith,
  extracted,
  game,
  hexOf,
  listOf,
  reversedInFours,
  save,
  withLink,
} from '../../chips/vms/formats/samples';
import { saver } from '../../support/visits';
import { shell } from './command';

describe('pocket-debug', () => {
  it('has help, and exits with 2 on wrong usage', () => {
    const { ok, exits } = shell();
    assert.match(ok('--help'), /run[^]*build[^]*disasm[^]*card[^]*dap[^]*lsp/);
    assert.match(ok('run --help'), /--press[^]*--include-paths[^]*--card <file>/);
    assert.match(exits(2, '').stderr, /Usage/);
    assert.match(exits(2, 'biuld').stderr, /Did you mean build/);
    assert.match(exits(2, 'dap --port 70000').stderr, /0 to 65535/);
  });

  it('dap ends when its client goes away', () => assert.equal(shell().ok('dap'), ''));

  it('lsp takes the arguments that editors give it, and ends when its client goes away', async () => {
    const server = shell().start(`lsp --stdio --clientProcessId=${process.pid}`);
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } });
    server.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
    let answer = '';
    server.stdout.on('data', (text) => (answer += text).includes('capabilities') && server.stdin.end());
    assert.deepEqual(await once(server, 'close'), [0, null]);
    assert.match(answer, /"hoverProvider"/);
  });
});

describe('pocket-debug build', () => {
  it('writes beside the source, with includes from -I, and a listing', () => {
    const { ok, bytes, text } = shell({ 'src/a.s': '  .include "b.i"\n  mul\n', 'lib/b.i': '  jmpf $1234\n' });
    ok('build src/a.s -I lib -l a.lst');
    assert.equal(hexOf(bytes('src/a.vms')), '21123430');
    assert.match(text('a.lst'), /30 +7 .*mul/);
  });

  it('chooses the format by extension', () => {
    const { ok, bytes } = shell({ 'main.s': saver() });
    for (const out of ['out.vmi', 'out.DCI', 'out.vmu']) ok(`build main.s -o ${out} --clock 1999-09-09T12:00:00`);
    assert.equal(hexOf(bytes('out.vmi'), 0x44, 8), 'cf0709090c000004');
    assert.deepEqual(reversedInFours(bytes('out.DCI').slice(32)), bytes('out.vms'));
    assert.deepEqual(extracted(bytes('out.vmu'), 'OUT'), bytes('out.vms'));
  });

  it('reports every error with its place, as plain text, and writes nothing', () => {
    const { exits, folder } = shell({ 'a.s': `  nop\n  jmp nowhere ; \x1b[2J\n  frob\n;${' '.repeat(100)}\n` });
    const { stderr } = exits(1, 'build a.s');
    assert.match(stderr, /^a\.s:2:7: error: .*nowhere[^]*\\x1B\[2J[^]*^a\.s:3:3: error: /m);
    assert.deepEqual(readdirSync(folder), ['a.s']);
    assert.match(exits(1, 'build b.s').stderr, /cannot read .*b\.s: there is no such file/);
  });

  it("overwrites neither an input nor someone's card", () => {
    const card = cardWith({ 'one.vms': save(2) });
    const { exits, text, bytes } = shell({ 'a.s': '  .include "b.i"\n', 'b.i': '  nop\n', 'my.vmu': card });
    assert.match(exits(1, 'build a.s -o b.i').stderr, /it is an input/);
    assert.match(exits(1, 'build a.s -o my.vmu').stderr, /a card that holds ONE/);
    assert.deepEqual([text('b.i'), bytes('my.vmu')], ['  nop\n', card]);
  });
});

describe('pocket-debug disasm', () => {
  it('gives source that builds back to the game', () => {
    const card = cardWith({ 'play.vms': game(2) });
    const { ok, bytes } = shell({ 'play.vms': game(2), 'all.vmu': card });
    assert.match(ok('disasm play.vms'), /jmpf/);
    ok('disasm all.vmu -o back.s');
    ok('build back.s');
    assert.deepEqual(bytes('back.vms'), game(2));
  });
});

describe('pocket-debug card', () => {
  it('formats, adds, lists, extracts, removes, checks and converts', () => {
    const { ok, json, bytes } = shell({ 'one.vms': save(3), 'play.vms': game(2) });
    ok('card format a.vmu');
    assert.equal(
      ok('card add a.vmu one.vms play.vms --clock 1999-09-09T12:00:00'),
      'Added ONE, PLAY; 195 blocks free.\n',
    );
    const [{ name, type, blocks }] = json('card ls a.vmu');
    assert.deepEqual([name, type, blocks], ['ONE', 'data', 3]);
    assert.match(ok('card ls a.vmu'), /^PLAY +game +2 +1999-09-09 12:00:00 +A GAME$/m);
    ok('card extract a.vmu one -o back.vms');
    assert.deepEqual(bytes('back.vms'), save(3));
    ok('card rm a.vmu ONE');
    assert.match(ok('card check a.vmu'), /no problems/);
    ok('card convert a.vmu -o a.dcm');
    assert.deepEqual([listOf(bytes('a.vmu')).freeBlocks, bytes('a.dcm')], [198, reversedInFours(bytes('a.vmu'))]);
  });

  it('leaves the card as it was when it fails, and says why', () => {
    const card = cardWith({ 'one.vms': save(190) });
    const files = {
      'main.s': new TextEncoder().encode(' jmpf 0\n'),
      'a.vmu': card,
      'bad.vmu': withLink(card, 198, 199),
      'small.vms': save(2),
      'big.vms': save(9),
      'empty.zip': new TextEncoder().encode('PK\x05\x06'.padEnd(22, '\0')),
    };
    const { exits, bytes, folder } = shell(files);
    const failures = {
      'add a.vmu small.vms big.vms': /BIG .* the card is full/,
      'add small.vms a.vmu': /small.vms is not a card image/,
      'add a.vmu main.s': /main.s is text; build it first/,
      'add a.vmu empty.zip': /empty.zip is a zip; unpack it first/,
      'rm a.vmu TWO': /no file named 'TWO'/,
      'format a.vmu': /already exists; add --force/,
      'extract a.vmu ONE -o a.vmu': /it is an input/,
      'check bad.vmu': /^bad.vmu: error: ONE: .* loops/,
    };
    for (const [line, message] of Object.entries(failures)) assert.match(exits(1, `card ${line}`).stderr, message);
    assert.deepEqual(Object.fromEntries(readdirSync(folder).map((name) => [name, bytes(name)])), files);
  });

  it('treats the names on a card as text, never as paths or terminal codes', () => {
    const card = cardWith({ 'one.vms': save(2) });
    const name = '../\x1b[2J\x7f\n.x';
    card.set(Buffer.from(name), 0x1fa04);
    const { ok, folder } = shell({ 'a.vmu': card });
    assert.match(ok('card ls a.vmu'), /^\.\.\/\\x1B\[2J\\x7F\?\.x /m);
    const listed = ok('card ls a.vmu --json');
    assert.match(listed, /^[\n -~]*$/);
    assert.equal(JSON.parse(listed)[0].name, name);
    ok('card extract a.vmu -o out.vmi', name);
    assert.deepEqual(readdirSync(folder), ['a.vmu', 'out.vmi', 'out.vms']);
  });
});
