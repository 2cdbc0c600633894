import assert from 'node:assert/strict';
import { shell } from './command';

const FILES = { 'one.s': 'start: jmpf start', 'two.s': 'start: jmpf start\n .byte 2' };
const textAt = (bytes: Uint8Array, start: number, length: number) =>
  Buffer.from(bytes)
    .toString('latin1', start, start + length)
    .replace(/\0+$/, '');

describe('files for a real unit', () => {
  it('take their name on the card from --name', () => {
    const { ok, exits, json, bytes } = shell(FILES);
    for (const output of ['a.vmi', 'a.dci', 'a.vmu']) ok(`build one.s -o ${output} --name`, 'My game');
    assert.deepEqual(
      [textAt(bytes('a.vmi'), 0x58, 12), textAt(bytes('a.dci'), 4, 12), json('card ls a.vmu')[0].name],
      Array(3).fill('My game'),
    );
    assert.match(exits(0, 'build one.s --name X').stderr, /--name has no effect: the format 'vms' holds no name/);
    assert.match(exits(1, 'build one.s -o b.dci --name THIRTEEN_LONG').stderr, /1 to 12 ASCII characters/);
  });

  it('have a .vms under the name that is in the .vmi, which replaces no other game unseen', () => {
    const { exits, bytes } = shell(FILES);
    for (const source of ['two.s', 'one.s']) assert.equal(exits(0, `build ${source} -o starcatcher.vmi`).stderr, '');
    assert.equal(textAt(bytes('starcatcher.vmi'), 0x50, 8), 'starcatc');
    for (const name of ['starcatc.vms', 'starcatcher.vms']) assert.deepEqual([...bytes(name)], [0x21, 0, 0]);
    assert.match(
      exits(0, 'build two.s -o starcatcher2.vmi').stderr,
      /starcatc\.vms has been replaced; the earlier file is in/,
    );
  });

  it('replace a file on a card when asked, and name the backup', () => {
    const { ok, exits, bytes, folder } = shell(FILES);
    ok('build one.s -o my.vmu --name GAME');
    ok('build two.s -o game.vms');
    const before = bytes('my.vmu');
    assert.match(exits(1, 'card add my.vmu game.vms').stderr, /that name is taken/);
    assert.match(exits(1, 'card add my.vmu game.vms game.vms --replace').stderr, /two of the files are named GAME/);
    assert.match(exits(1, 'card add my.vmu game.vms --replace --name OTHER').stderr, /already has GAME/);
    const { stdout, stderr } = exits(0, 'card add my.vmu game.vms --replace');
    assert.match(stdout, /^Replaced GAME; 199 blocks free/);
    const [, copy] = /GAME on .* has been replaced, saves and all; the earlier card is in (.*)/.exec(stderr) ?? [];
    assert.deepEqual(bytes(copy.replace(folder, '')), before);
    assert.equal(bytes('my.vmu')[3], 2);
  });
});
