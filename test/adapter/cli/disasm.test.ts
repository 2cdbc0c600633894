import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vmsProgram } from '../../support/vms-program';
import { shell } from './command';

/** While A is held, it goes to code at 600h that only a run can find. That copies a picture to the LCD through RAM. */
const GAME = vmsProgram(`again: bp p3,4,again
        mov #$f9,acc
        xor #$ff
        mov #0,b
        push b
        push acc
        ret
        .org $600
        mov #<face,trl
        mov #>face,trh
${[0x180, 0x181, 0x186, 0x187].map((cell, index) => ` mov #${index},acc\n ldc\n st $30\n ld $30\n st ${cell}`).join('\n')}
        jmpf again
face:   .byte $81,$42,$24,$18`);

function played() {
  const folder = shell({ 'main.s': GAME });
  folder.ok('build main.s -o game.vms');
  folder.ok('run game.vms --seconds 0.3 --press a@0.2+0.01 --record a.inputs --coverage c.lcov');
  return folder;
}

describe('pocket-debug disasm, with a run', () => {
  it('learns code and pictures from a recording, and gives a binary its coverage', () => {
    const { ok, text } = played();
    assert.doesNotMatch(ok('disasm game.vms --seconds 0.1'), /ldc/);
    assert.match(ok('disasm game.vms --entry 600'), /sub_0600:\n.*\n +mov +#<data_/);
    assert.match(
      ok('disasm game.vms --replay a.inputs'),
      /picture_\w+:\n.*%10000001,%01000010 .*\n.*%00100100,%00011000 /,
    );

    const line =
      text('c.lcov.s')
        .split('\n')
        .findIndex((each) => /jmpf +start/.test(each)) + 1;
    assert.match(text('c.lcov'), /^SF:.*c\.lcov\.s$/m);
    assert.match(text('c.lcov'), new RegExp(`^DA:${line},1$`, 'm'));
  });

  it('updates a source in place, as it was saved, with a backup', () => {
    const { ok, json, text, bytes, folder } = played();
    const edited = `\ufeff${ok('disasm game.vms').replace('start:', 'start: ; début').replaceAll('\n', '\r\n')}`;
    writeFileSync(join(folder, 'game.s'), edited);
    assert.deepEqual(json('run game.s --replay a.inputs').cautions, []);
    assert.match(ok('disasm --update game.s --replay a.inputs'), /Updated game.s: 23 new instructions/);
    assert.match(text('game.s'), /^\ufeff[^]*start: ; début\r\n[^]*ldc .*\r\n/);
    assert.equal(
      text(`.pocket-backups/${readdirSync(join(folder, '.pocket-backups')).find((name) => name.endsWith('.s'))}`),
      edited,
    );
    ok('build game.s -o again.vms');
    assert.deepEqual(bytes('again.vms'), bytes('game.vms'));
    assert.match(ok('disasm --update game.s --replay a.inputs'), /No more code/);
  });

  it('finds a picture that goes to the PC-E500’s LCD', () => {
    const source =
      ' org $be000\n mv x,dots\n mv a,[x++]\n mv [$2002],a\n mv a,[x]\n mv [$2002],a\nstay: jr stay\ndots: db $81,$7e\n';
    const { ok } = shell({ 'main.s': `; pocket: machine=pc-e500\n${source}` });
    ok('build main.s -o a.obj');
    assert.match(ok('disasm a.obj --seconds 0.01'), /picture_\w+:\n +DB +10000001B .*\n +DB +01111110B/);
  });

  it('says what is wrong with its options', () => {
    const { ok, exits } = shell({ 'main.s': GAME });
    ok('build main.s -o game.vms');
    assert.match(exits(2, 'disasm game.vms --entry 9000').stderr, /outside the program, which goes from 0000 to 07FF/);
    assert.match(exits(2, 'disasm game.vms --entry start').stderr, /address in hex/);
    assert.match(exits(2, 'disasm main.s --seconds 1').stderr, /add --update/);
    assert.match(exits(2, 'disasm --update main.s').stderr, /say what has run/);
    assert.match(exits(1, 'disasm --update game.vms --seconds 1').stderr, /not source text/);
  });
});
