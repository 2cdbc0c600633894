import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { CLI } from '../../support/files';
import { vmsProgram } from '../../support/vms-program';
import { shell } from './command';

const FILES = { 'main.s': vmsProgram(' inc count\n set1 pcon,0\n br main', { top: 'count = $10' }) };

describe('pocket-debug run --trace', () => {
  it('has each instruction and interrupt, and changes nothing about the run', () => {
    const { json, text } = shell(FILES);
    const run = 'run main.s -s 1.2 --clock 1999-09-09T12:00:00';
    assert.deepEqual(json(`${run} --trace trace.txt --profile a.cpuprofile`), json(run));
    const trace = text('trace.txt');
    assert.equal(trace.match(/inc count/g)?.length, 3);
    assert.equal(trace.match(/base timer interrupt\) +SP=81/g)?.length, 2);
    assert.match(trace, /ROM 0130/);
  });

  (process.platform === 'linux' ? it : it.skip)('follows the standard output into a file', () => {
    const { folder, text } = shell(FILES);
    const line = '"$@" run main.s -s 0.1 --trace /dev/stdout > out.txt';
    spawnSync('sh', ['-c', line, 'sh', process.execPath, CLI], { cwd: folder });
    assert.match(text('out.txt'), /inc count/);
  });

  it('keeps to a range and a condition', () => {
    const { json, text } = shell(FILES);
    json('run main.s -s 5 --trace trace.txt --trace-range 1.1..3.1 --trace-if PC==main');
    assert.equal(text('trace.txt').match(/inc count\n/g)?.length, 4);
  });
});
