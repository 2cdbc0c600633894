import assert from 'node:assert/strict';
import { debuggerOn, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { vmsProgram } from '../support/vms-program';

function cautionsOf(code: string, silence?: string[]) {
  const session = debuggerOn(TestMachine.fromSource(vmsProgram(code)), { silence });
  runFor(session, 0.01);
  return session.monitor.cautions;
}

describe('the list of cautions', () => {
  it('has a rule once for each line, with the section of the manual', () => {
    const [first, second, ...rest] = cautionsOf(' set1 mcr,3\n set1 vccr,7\n br main');
    assert.deepEqual([first.rule, second.line! - first.line!, rest], ['write-only-register', 1, []]);
    assert.match(first.message, /\(manual [\d.]+.*\)$/);
  });

  it('has one underflow of the stack, and not every return after it', () => {
    assert.equal(
      cautionsOf(' pop acc\nloop: call leaf\n br loop\nleaf: ret').filter(({ rule }) => rule === 'stack-underflow')
        .length,
      1,
    );
  });

  it('leaves out what is silenced', () => {
    assert.deepEqual(cautionsOf(' set1 mcr,3\n br main', ['write-only-register']), []);
  });

  it('has running into a table once', () => {
    const rules = cautionsOf(' nop\n .byte 0,0,0\n .byte 0,0,0\n br main').map(({ rule }) => rule);
    assert.deepEqual(rules, ['running-into-data']);
  });

  it('has running off the end of the code', () => {
    const [{ rule, line }] = cautionsOf(' nop');
    assert.deepEqual([rule, vmsProgram(' nop').split('\n')[line! - 1]], ['running-into-data', ' nop']);
  });

  it('has neither a table that is jumped over, nor an instruction spelled as a byte', () => {
    assert.deepEqual(cautionsOf(' .byte $50\n br main\n .byte 1,2,3,4'), []);
  });
});
