import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { MAX_LINE_LENGTH, MAX_LINES, parseSuite, readSuite, SuiteError } from '../../../adapter/testing/ptest';
import { example, folderWith } from '../../support/files';
import { fuzz } from '../../support/fuzz';
import { TestClient } from '../../support/test-client';

const host = new FileHost(NODE);
const folder = folderWith({ 'src/Main.s': '' });
const parse = (text: string) => parseSuite(text, join(folder, 'a.ptest'), host);
const CLEAN = 'program src/Main.s ; the game\n\ntest café\n  expect str(a) == "x;y" ; why\n';

describe('.ptest files', () => {
  it('hold attributes, and tests of lines', () => {
    const { options, tests } = parse(`silence wild-jump\nsilence running-into-data\nboot menu\n${CLEAN}`);
    assert.deepEqual(options.silence, ['wild-jump', 'running-into-data']);
    assert.deepEqual([options.program, options.settings], [join(folder, 'src/Main.s'), { boot: 'menu' }]);
    assert.deepEqual(tests, [{ line: 6, text: 'café', steps: [{ line: 7, text: 'expect str(a) == "x;y"' }] }]);
  });

  it('are taken as people save them', () => {
    const typed = CLEAN.replace('program src/Main', 'PROGRAM\t"SRC\\main')
      .replace('.s', '.s"')
      .replace('"x;y"', '“x;y”');
    for (const content of [
      `\ufeff${CLEAN.replaceAll('\n', '\r\n')}\x1a`,
      CLEAN.replaceAll('\n', '\r').replaceAll(' ', '\u00a0'),
      Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      Buffer.from(CLEAN, 'latin1'),
      typed,
    ]) {
      const saved = folderWith({ 'a.ptest': content, 'src/Main.s': '' });
      const { options, tests } = readSuite(join(saved, 'a.ptest'), host);
      assert.deepEqual([options.program, tests], [join(saved, 'src/Main.s'), parse(CLEAN).tests]);
    }
  });

  it('are refused with the line and the cause', () => {
    for (const [text, line, message] of [
      ['test a', 1, /name the program/],
      ['program a\nprogam b', 2, /did you mean 'program'/],
      ['link a\nlink b', 2, /twice/],
      ['program a\nboot sideways', 2, /use one of/],
      ['program a\nmaple 1234', 2, /runs by itself/],
      ['program a\ntest x\ntest x', 3, /line 2 has a test/],
      [`program a\n${'x'.repeat(MAX_LINE_LENGTH + 1)}`, 2, /at most/],
      ['\n'.repeat(MAX_LINES), MAX_LINES, /at most/],
    ] as const) {
      assert.throws(() => parse(text), { line, message });
    }
  });

  it('give tests or an error on a line, whatever they hold', () => {
    const word = fc.constantFrom(
      'test',
      'program',
      'a',
      'silence',
      'speed',
      'ram',
      '"',
      "'",
      ';',
      '\n',
      '\r',
      ' ',
      '=',
      '\0',
      '__proto__',
    );
    const texts = fc.array(fc.oneof(word, word, fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 30 });
    const check = (words: string[], hasHead: boolean) => {
      const text = (hasHead ? 'program a\ntest ' : '') + words.join(' ');
      try {
        assert(
          parse(text).tests.every(({ text: name, steps }) => name !== '' && steps.every((step) => step.text !== '')),
        );
      } catch (error) {
        assert(error instanceof SuiteError && error.line <= text.split(/\r\n?|\n/).length, String(error));
      }
    };
    fc.assert(fc.property(texts, fc.boolean(), check), fuzz(1000));
  });
});

describe('debugging a test', () => {
  const tests =
    'program main.s\ntest fine\ntest wrong\n wait 0.2\n press right\n wait 0.2\n call add_point\n expect score == 5';
  const begin = async (test: string, configure?: (client: TestClient) => Promise<unknown>) => {
    const client = new TestClient();
    const files = example('vms-starter');
    const source = String(files['main.s'])
      .replace('inc face_x', 'inc face_x ; @moved')
      .replace('inc score\n', 'inc score ; @point\n');
    const start = {
      files: { ...files, 'main.s': source, 'a.ptest': tests },
      launch: { program: 'a.ptest', test },
      configure,
    };
    return { client, stop: await client.until(() => client.begin('', start)) };
  };

  it('stops at the failure, with the past behind it', async () => {
    const { client, stop } = await begin('wrong');
    assert.match(stop.text, /^a.ptest:8: expected score == 5, but the left side is 0x01/);
    await client.breakAt('moved');
    await client.go('reverseContinue');
    assert.deepEqual([await client.where(), await client.value('face_x')], ['moved', 2]);
    assert.equal((await client.go('continue')).description, 'Test failed');
  });

  it('stops at breakpoints on the way, in a called routine too', async () => {
    const { client } = await begin('wrong', (each) => each.breakAt('moved', 'point'));
    assert.equal(`${await client.where()} ${await client.trail('continue')}`, 'moved point');
    assert.equal((await client.go('continue')).description, 'Test failed');
  });

  it('stops at the end of one that passes', async () => {
    assert.equal((await begin('fine')).stop.description, 'Test passed');
  });
});
