import assert from 'node:assert/strict';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import { locate } from '../../../../core/machine/location';
import { debugJsonBeside } from '../../../../core/chips/vms/formats/debug-json';
import { FLASH } from '../../../../core/chips/vms/spaces';
import { folderWith, type Files } from '../../../support/files';
import { fuzz } from '../../../support/fuzz';

const host = new FileHost(NODE);
const SOURCE = 'n = 4\nk = 1\nmain:\n.a: mov #k,n\n br .a\n';
const BYTES = Uint8Array.of(0x22, 4, 1, 0x01, 0xfb);
const span = (line: number) => ({ start: { source: 0, line, column: 0 } });
const JSON_FILE = {
  version: '1',
  binary: '\\\\?\\C:\\game\\bin\\game.vms',
  sources: [
    { path: '\\\\?\\C:\\game\\src\\main.s', id: 0, hash: host.sha256(Buffer.from(SOURCE.replaceAll('\n', '\r\n'))) },
  ],
  labels: [{ name: '.a', span: span(4), offset: 0, parent: 'main' }],
  constants: [
    { name: 'n', span: span(1), value: 4 },
    { name: 'k', span: span(2), value: 1 },
  ],
  instructions: [
    { text: 'mov  #k, n', span: span(4), offset: 0 },
    { text: 'br  .a', span: span(5), offset: 3 },
  ],
};

function read(json: unknown, files: Files = { 'src/main.s': SOURCE }, bytes = BYTES) {
  const folder = folderWith({
    ...files,
    'bin/game.vms.debug.json': typeof json === 'string' ? json : JSON.stringify(json),
  });
  return { folder, ...debugJsonBeside({ path: join(folder, 'bin/game.vms'), bytes }, host)! };
}

describe("waterbear's debug file", () => {
  it('gives lines and symbols for a project that was built on another system', () => {
    const { folder, lines, symbols, warnings } = read(JSON_FILE);
    assert.deepEqual(warnings, []);
    assert.deepEqual(
      lines.map(({ file, line, location, length }) => [relative(folder, file), line, location, length]),
      [
        [join('src', 'main.s'), 4, locate(FLASH, 0), 3],
        [join('src', 'main.s'), 5, locate(FLASH, 3), 2],
      ],
    );
    assert.deepEqual(
      symbols.map(({ name, kind, isLocal }) => `${name} ${kind} ${isLocal}`),
      ['main.a label true', 'n variable false', 'k constant false'],
    );
  });

  it('is optional', () => {
    assert.equal(debugJsonBeside({ path: join(folderWith(), 'game.vms'), bytes: BYTES }, host), undefined);
  });

  it('warns of a source that has changed or gone, and of another binary', () => {
    assert.match(read(JSON_FILE, { 'bin/main.s': `\n${SOURCE}` }).warnings.join(), /main\.s has changed since/);
    assert.match(read(JSON_FILE, {}).warnings.join(), /cannot find \.\.\/src\/main\.s/);
    assert.match(
      read(JSON_FILE, undefined, BYTES.subarray(0, 3)).warnings.join(),
      /differs from its \.debug\.json at 1/,
    );
  });

  it('says why it is ignored', () => {
    assert.match(read('{').warnings[0], /is ignored: it is not valid JSON/);
    assert.match(read({ ...JSON_FILE, version: '2' }).warnings[0], /only version 1/);
    assert.match(read({ ...JSON_FILE, labels: 3 }).warnings[0], /'labels' must be a list/);
  });

  it('survives any value in any place', () => {
    const property = fc.property(fc.nat(60), fc.jsonValue({ maxDepth: 2 }), (place, value) => {
      let count = 0;
      const { lines } = read(JSON.stringify(JSON_FILE, (_, original) => (count++ === place ? value : original)));
      assert.ok(lines.every(({ line }) => Number.isInteger(line) && line > 0));
    });
    fc.assert(property, fuzz(150));
  });
});
