import assert from 'node:assert/strict';
import type { Debugger } from '../../core/debug/debugger';
import { stackOf } from '../../core/debug/views/stack';
import { debuggerOn, finish, runTo } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { startTimer, vmsProgram } from '../support/vms-program';

const at = (label: string, source: string, machine = 'vms') =>
  runTo(debuggerOn(TestMachine.fromSource(machine === 'vms' ? vmsProgram(source) : source, { machine })), label);

/** The label at which each step ends. */
function trail(debug: Debugger, kinds: string) {
  const [debuggee] = debug.target.debuggees;
  const step = (kind: string) => {
    debug.stopped(finish(debug.step(debuggee, kind as 'over', 'line')));
    return debuggee.map.labelAt(debuggee.machine.pc)?.name;
  };
  return kinds.split(' ').map(step).join(' ');
}

const frames = (debug: Debugger) => stackOf(debug.target.debuggees[0], 0).map(({ name }) => name.split(/ [[›]/)[0]);

const INLINE_TEXT = `
here:   call print
        .byte "HI",0
there:  br here
print:  pop trh
        pop trl
next:   xor acc
        ldc
        inc trl
        bz done
        call put
resume: br next
done:   push trl
        push trh
        ret
put:    st $10
        ret`;

/** Three tasks in a ring, each with its own stack. A new one's holds the address of its start. */
const TASKS = `
        clr1 psw,1
        mov #<two,$a0
        mov #>two,$a1
        mov #<three,$c0
        mov #>three,$c1
        set1 psw,1
        mov #$a1,$21
        mov #$c1,$22
${['one', 'two', 'three'].map((task) => `${task}: call ${task}_work\n${task}_end: br ${task}\n${task}_work: call yield\n${task}_back: ret`).join('\n')}
yield:  ld sp
        xch $22
        xch $21
switch: st sp
switched: ret`;

describe('steps through code that handles its own stack', () => {
  it('passes over a call with text after it, whatever interrupts come', () => {
    for (const timer of ['', startTimer(23)])
      assert.equal(trail(at('here', timer + INLINE_TEXT), 'over over over'), 'there here there');
  });

  it('keeps the frame of a routine that holds its return address', () => {
    const debug = at('put', INLINE_TEXT);
    assert.deepEqual(frames(debug), ['put', 'print', 'here']);
    assert.equal(trail(debug, 'out out'), 'resume there');
  });

  it('goes back over such a call in one step', () => {
    const debug = at('there', INLINE_TEXT);
    const [debuggee] = debug.target.debuggees;
    finish(debug.rewinder.stepBack(debuggee, 'line', 0));
    assert.equal(debuggee.map.labelAt(debuggee.machine.pc)?.name, 'here');
  });

  it('stops where a routine that drops its return address jumps to', () => {
    const source =
      'here: call quit\n br here\nquit: pop acc\n pop acc\n jmp over\nover: call leaf\n br over\nleaf: ret';
    const debug = at('here', source);
    assert.equal(trail(debug, 'over in'), 'over leaf');
    assert.deepEqual(frames(debug), ['leaf', 'over']);
  });

  for (const task of ['one', 'two', 'three']) {
    it(`stays in task ${task} of a scheduler, and shows its frames alone`, () => {
      const debug = at(`${task}_work`, TASKS);
      for (let round = 0; round < 3; round++) {
        assert.equal(trail(debug, 'over'), `${task}_back`);
        assert.equal(debug.stop.text, undefined);
        assert.deepEqual(frames(debug), [`${task}_work`, task]);
        assert.equal(trail(debug, 'out over over over in'), `${task}_end ${task} ${task}_end ${task} ${task}_work`);
      }
    });
  }

  it('steps through the switch itself a line at a time', () => {
    const debug = at('switch', TASKS);
    assert.equal(trail(debug, 'over over'), 'switched two');
    assert.equal(trail(runTo(runTo(debug, 'switch'), 'switch'), 'over over'), 'switched one_back');
  });

  it('comes back to where the stack was reset, if the call never returns', () => {
    for (const then of ['jmp main', 'spin: br spin']) {
      assert.equal(
        trail(at('here', `here: call restart\n br here\nrestart: mov #$7f,sp\nreset: nop\n ${then}`), 'over'),
        'reset',
      );
    }
  });

  it('passes over a call that once reset the stack, and now returns', () => {
    const source =
      'here: call once\nthere: br there\nonce: bp $10,0,fine\n inc $10\n mov #$7f,sp\n jmp here\nfine: ret';
    const debug = runTo(at('once', source), 'here');
    assert.deepEqual([trail(debug, 'over'), debug.stop.text], ['there', undefined]);
  });

  for (const [machine, source] of [
    [
      'vms',
      'mov #$bf,sp\nhere: call far\nthere: br there\nfar: mov #$7f,sp\ninside: call leaf\n mov #$c1,sp\n ret\nleaf: ret',
    ],
    ...['0BD000h', '0BE080h', '0BF000h'].map((stack) => [
      'pc-e500',
      ` org 0BE000h\n nop\nhere: call far\nthere: jr there\nfar: mv y,s\n mv s,${stack}\ninside: call leaf\n mv s,y\n ret\nleaf: ret`,
    ]),
  ]) {
    it(`goes over, back over and out of a routine that borrows the stack at ${/[$0][7B]\w+/.exec(source.split('far:')[1])}`, () => {
      const debug = at('here', ` ${source.trimStart()}`, machine);
      const [debuggee] = debug.target.debuggees;
      assert.equal(trail(debug, 'over'), 'there');
      debug.stopped(finish(debug.rewinder.stepBack(debuggee, 'line', 0)));
      assert.equal(debuggee.map.labelAt(debuggee.machine.pc)?.name, 'here');
      assert.equal(trail(runTo(debug, 'leaf'), 'out out').trim(), 'there');
    });
  }

  it('does the same on the SC62015', () => {
    const source = ` org 0BE000h
 nop
here: callf print
 db 1,2,0
there: jr there
print: mv x,[s++]
next: mv a,[x++]
 cmp a,0
 jrz done
 callf put
 jr next
done: jp x
put: retf`;
    assert.equal(trail(at('here', source, 'pc-e500'), 'over'), 'there');
  });
});
