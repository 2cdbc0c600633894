import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MACHINES } from '../../../core/chips/registry';
import { example, ROOT } from '../../support/files';
import { visits } from '../../support/visits';
import { shell } from './command';

const starter = (tests: string, more = {}) =>
  shell({ ...example('vms-starter'), 'main.ptest': `program main.s\n${tests}`, ...more });

describe('pocket-debug test', () => {
  for (const name of readdirSync(join(ROOT, 'examples')).filter((each) => each.endsWith('-starter'))) {
    it(`passes the tests that ${name} comes with`, () => {
      assert.match(shell(example(name)).ok('test'), /^(\d) tests?: \1 passed, 0 failed\.$/m);
    });
  }

  it('passes the example on its page', () => {
    const [, text] = /```ptest\n([^`]+)/.exec(readFileSync(join(ROOT, 'docs/testing.md'), 'utf8'))!;
    assert.match(starter('', { 'main.ptest': text }).ok('test main.ptest'), /2 passed/);
  });

  it('gives the line and both sides of a failure, goes on, and writes JUnit', () => {
    const { exits, text } = starter('test a <b>\n wait 0.2\n expect face_x == 7\ntest fresh\n expect face_x == 0');
    const { stdout, stderr } = exits(1, 'test --junit reports/unit/out.xml');
    const message = 'expected face_x == 7, but the left side is 0x02 (2) and the right is 0x07 (7)';
    assert.equal(stderr, `main.ptest:4:1: error: ${message}\n`);
    assert.match(stdout, /FAIL {2}a <b>\n {2}ok {4}fresh\n\n2 tests: 1 passed, 1 failed/);
    assert.match(
      text('reports/unit/out.xml'),
      /<testsuites tests="2" failures="1"[^]*name="a &#60;b&#62;"[^]*main.ptest:4: expected/,
    );
  });

  it('fails on what would check nothing, or never end', () => {
    const lines = [
      'face_x == 2',
      'presss a',
      'call main_loop',
      'wait until score == 9',
      'reload',
      'wait 601',
      'expect x9',
    ];
    const { stderr } = starter(lines.map((line) => `test ${line}\n wait 0.1\n ${line}\n`).join('')).exits(1, 'test');
    const wanted = [
      /with 'expect'/,
      /mean 'press'/,
      /not returned in 10 s/,
      /After 10 s, expected score == 9/,
      /no place/,
      /at most 600/,
      /'x9' is not/,
    ];
    assert.equal(stderr.trim().split('\n').length, wanted.length);
    wanted.forEach((pattern, index) => assert.match(stderr.split('\n')[index], pattern));
  });

  it('writes a picture only when told to, and then compares it', () => {
    const { exits, ok, folder, text } = starter('test look\n wait 0.3\n expect screen shots/first.png');
    assert.match(exits(1, 'test').stderr, /first.png does not exist/);
    assert.match(ok('test --update'), /Wrote shots.first.png/);
    assert.doesNotMatch(ok('test --update'), /Wrote/);
    writeFileSync(join(folder, 'main.s'), text('main.s').replace('#2,face_x', '#3,face_x'));
    assert.match(exits(1, 'test').stderr, /differs from shots.first.png in \d+ dots[^]*-{4}.*\+{4}/);
  });

  it('covers the user’s lines, over all the tests', () => {
    const { ok, text } = shell(example('vms-starter'));
    ok('test --coverage lcov.info');
    const hits = (code: string) => {
      const line =
        text('main.s')
          .split('\n')
          .findIndex((each) => each.includes(code)) + 1;
      return Number(new RegExp(`^DA:${line},(\\d+)`, 'm').exec(text('lcov.info'))![1]);
    };
    assert.deepEqual(['inc face_x', 'inc score+1', 'dec face_y'].map(hits), [1, 1, 0]);
    assert.equal(text('lcov.info').match(/^SF:/gm)!.length, 1);
  });

  it('reads a card, and never writes one', () => {
    const tests = (count: number) =>
      `program main.s\ncard my.vmu\ntest one\n wait 1\n expect visits == ${count}\ntest two\n wait 1\n expect visits == ${count}`;
    const { ok, bytes, folder } = shell({ 'main.s': visits(), 'new.ptest': tests(1), 'used.ptest': tests(2) });
    ok('test new.ptest');
    assert(!existsSync(join(folder, 'my.vmu')));
    ok('run main.s --seconds 1 --card my.vmu');
    const before = bytes('my.vmu');
    ok('test used.ptest');
    assert.deepEqual(bytes('my.vmu'), before);
  });

  it('reports a bad file and a bad program, and still runs the rest', () => {
    const { stdout, stderr } = starter('test fine', {
      'a/bad.ptest': 'program ../main.s\nwait 1',
      'b/broken.ptest': 'program x.s\ntest one\ntest two',
      'b/x.s': ' nonsense 1',
    }).exits(1, 'test');
    assert.match(stderr, /bad.ptest:2:1: error: 'wait' is not a launch attribute/);
    assert.equal(stderr.match(/x.s:1:2: error/g)!.length, 1);
    assert.match(stdout, /4 tests: 1 passed/);
  });

  const CALLED: Record<string, string> = {
    vms: 'n = $30\n.org 0\n jmpf go\n.org $200\ngo: mov #0,btcr\nidle: set1 pcon,0\n br idle\nbump: inc n\n ret',
    em73880: 'n EQU 5\n LDIA #12\n STASP\n LDIA #4\n OUTA P16\nidle: LBR idle\n LBR idle\nbump: ADD #1,n\n RET',
    sm5m2: ' section ram\nn ds 1\n section rom\n page 0\nidle STOP\n TR idle\nbump LB n\n LDA 0\n ADX 1\n EXC 0\n RTN',
    sc62015: ' org $1000\nidle: halt\n jr idle\nbump: mv a,[n]\n inc a\n mv [n],a\n retf\nn: db 0 ; pocket: u8',
    'pc-e500':
      ' org $be000\n pre_on\n mv ($d6),1\n mv il,5\n callf $fffe4\n retf\nbump: mv a,[n]\n inc a\n mv [n],a\n ret\nn: db 0 ; pocket: u8',
  };
  for (const { id } of MACHINES.map(({ description }) => description)) {
    it(`calls a routine on the ${id}, at the start and while it waits`, () => {
      const tests = `program main.s\nmachine ${id}\ntest calls\n n = 3\n call bump\n expect n == 4\n wait 0.3\n call bump\n call bump\n wait 0.3\n expect n == 6`;
      assert.match(shell({ 'main.s': CALLED[id], 'a.ptest': tests }).ok('test'), /1 passed/);
    });
  }
});
