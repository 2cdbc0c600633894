import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import { codeLocation } from '../../core/debug/breakpoints/resolve';
import { Debugger, type DebuggerOptions } from '../../core/debug/debugger';
import { locationGoal } from '../../core/debug/stepping/goals';
import type { Operation } from '../../core/debug/stop';
import { Target } from '../../core/debug/target';
import type { Rig } from '../../core/machine/rig';
import { bytesOf, leavesOf } from '../../core/machine/snapshot';
import type { TestMachine } from './test-machine';

export function finish<Result>(operation: Operation<Result>) {
  for (;;) {
    const next = operation.next();
    if (next.done) return next.value;
  }
}

/** A debugger that stands at the program's first instruction. */
export function debuggerOn({ launched }: TestMachine, options?: DebuggerOptions, breakpoints = new Breakpoints()) {
  const debug = new Debugger(new Target(launched, new FileHost(NODE)), breakpoints, options);
  debug.stopped(finish(debug.start(true)));
  return debug;
}

export function runFor(debug: Debugger, seconds: number) {
  const { rig } = debug.target;
  return finish(debug.run(undefined, rig.moment + Math.round(seconds * rig.momentsPerSecond)));
}

export function runTo(debug: Debugger, label: string) {
  const { rig, debuggees } = debug.target;
  const goal = locationGoal(debuggees[0], codeLocation(label, debuggees[0]), 'breakpoint');
  debug.stopped(finish(debug.run(goal, rig.moment + 10 * rig.momentsPerSecond)));
  assert.equal(debug.stop.reason, 'breakpoint', `${label} was not reached`);
  return debug;
}

/** Differs if anything that the machines remember does. */
export function digestOf(rig: Rig) {
  rig.catchUp();
  const hash = createHash('sha1');
  for (const leaf of rig.units.flatMap(({ state }) => leavesOf(state)))
    hash.update(bytesOf(leaf) ?? `${leaf.owner[leaf.key]},`);
  return hash.digest('hex');
}
