import assert from 'node:assert/strict';
import { pathKey } from '../../../adapter/host/node/paths';

describe('path keys', () => {
  const follow = (path: string) => path.replace(/^(\w:)?[\\/]link/i, '$1/games');

  it('are the same on Windows for any drive case, slash, dots and links', () => {
    const spellings = ['C:\\Games\\main.s', 'c:/games/MAIN.S', 'c:\\games\\lib\\..\\.\\main.s', 'C:\\link\\main.s'];
    assert.deepEqual([...new Set(spellings.map((path) => pathKey(path, 'win32', follow)))], ['c:\\games\\main.s']);
    assert.notEqual(pathKey('D:\\games\\main.s', 'win32', follow), 'c:\\games\\main.s');
    assert.equal(pathKey('//Server/Share/a.s', 'win32', follow), '\\\\server\\share\\a.s');
  });

  it('keep case on Linux, and fold it and accents on macOS', () => {
    assert.equal(pathKey('/link//lib/../Main.s', 'linux', follow), '/games/Main.s');
    assert.equal(pathKey('/Cafe\u0301/a.s', 'darwin', follow), pathKey('/caf\u00e9/A.S', 'darwin', follow));
  });
});
