import assert from 'node:assert/strict';
import { TestClient } from '../../support/test-client';
import { visits } from '../../support/visits';

const SOURCE = visits({ data: '.org $400\nship: .byte %10000001,%11000000,%00111100,%01000000\ncount: .byte 0' });

describe("the memory view's requests", () => {
  it('find a place, and give its cells with their names', async () => {
    const client = await TestClient.stoppedAt('saved', SOURCE);
    const cells = async (expression: string, count: number) => {
      const place = await client.ask('pocket/place', { unit: 0, expression });
      const { values, names } = await client.ask('pocket/cells', { unit: 0, ...place, count, named: true });
      return [values, names];
    };
    assert.deepEqual(await cells('visits', 1), [[1], ['visits']]);
    assert.deepEqual(await cells('flash[0x403]', 2), [
      [0x40, 1],
      ['ship+3', 'count'],
    ]);
    assert.equal((await cells('flash[0x1ffff]', 16))[0].length, 1);
    await assert.rejects(client.ask('pocket/cells', { unit: 0, space: 99, offset: 0, count: 1 }), /outside the memory/);
    await assert.rejects(
      client.ask('pocket/picture', { unit: 0, space: 0, offset: 0, width: 1e6, height: 1 }),
      /1 to 512/,
    );
  });

  it('draw bits in rows of any width, or in columns', async () => {
    const client = await TestClient.stoppedAtEntry(SOURCE);
    assert.equal(await client.console('picture ship 10 2'), '#......###\n..####...#');
    assert.equal(await client.console('picture ship 3 3 upright'), '#..\n...\n..#');
  });
});

describe('a launch', () => {
  it('says in one line what it built, and puts the variables first', async () => {
    const client = await TestClient.stoppedAtEntry(SOURCE);
    assert.match(client.output, /^Built main\.s \(1029 bytes, 3 blocks\) for the Dreamcast VMS\. Type 'help'[^\n]*\n$/);
    assert.deepEqual(
      (await client.rows()).rows.slice(0, 2).map(({ name }) => name),
      ['Variables', 'CPU'],
    );
  });
});
