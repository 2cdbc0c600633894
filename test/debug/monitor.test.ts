import assert from 'node:assert/strict';
import { join } from 'node:path';
import { folderWith } from '../support/files';
import { debuggerOn, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { vmsProgram } from '../support/vms-program';

function cautionsOf(code: string, silence?: string[], seconds = 0.01) {
  const debug = debuggerOn(TestMachine.fromSource(vmsProgram(code)), { silence });
  runFor(debug, seconds);
  return debug.monitor.cautions;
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

  it('has a stray return, once, on the instruction that went there', () => {
    const code = ' call leaky\n br main\nleaky: mov #$60,acc\n push acc\n ret ; stray';
    const [{ rule, line, message }] = cautionsOf(code);
    assert.deepEqual([rule, vmsProgram(code).split('\n')[line! - 1]], ['wild-jump', ' ret ; stray']);
    assert.match(message, /RET goes to flash\[0x6002\]/);
  });

  it('does not blame the interrupts that come while the CPU is astray', () => {
    assert.equal(cautionsOf(' mov #$a3,ocr\n jmpf $6000', [], 1.2).length, 1);
  });

  it('has a jump into a gap of the source, but not a jump made with a return', () => {
    assert.equal(cautionsOf(' jmp $600')[0].rule, 'wild-jump');
    assert.deepEqual(cautionsOf(' mov #<main,acc\n push acc\n mov #>main,acc\n push acc\n ret'), []);
  });

  for (const [machine, source, rules] of [
    ['pc-e500', ' org 0BE000h\n jp 0E800h', ['wild-jump']],
    ['pc-e500', ' org 0BE000h\n mv ba,0213h\n mv [0BE800h],ba\n jp 0E800h', []],
    ['em73880', ' LBR 800H', ['wild-jump']],
    ['sm5m2', ' TL 800H', ['wild-jump']],
  ] as const) {
    it(`has ${rules[0] ?? 'no caution for code that a program made'} on the ${machine}`, () => {
      const debug = debuggerOn(TestMachine.fromSource(source, { machine }));
      runFor(debug, 0.001);
      assert.deepEqual(
        debug.monitor.cautions.slice(0, 1).map(({ rule }) => rule),
        rules,
      );
    });
  }

  it('has a wild jump in a binary', () => {
    const game = new Uint8Array(0x400);
    game.set([0x21, 0x02, 0x80]);
    game.set([0x21, 0x60, 0x00], 0x280);
    const debug = debuggerOn(TestMachine.fromFile(join(folderWith({ 'game.vms': game }), 'game.vms')));
    runFor(debug, 0.01);
    assert.deepEqual(
      debug.monitor.cautions.map(({ rule, place }) => [rule, place]),
      [['wild-jump', 'flash[0x0280]']],
    );
  });

  it('has neither a table that is jumped over, nor an instruction spelled as a byte', () => {
    assert.deepEqual(cautionsOf(' .byte $50\n br main\n .byte 1,2,3,4'), []);
  });
});
