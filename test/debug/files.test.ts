import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readRecording, recordingText, replay } from '../../core/debug/files/recording';
import { savedStateText } from '../../core/debug/files/saved-state';
import { Target } from '../../core/debug/target';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { InputError } from '../../core/machine/errors';
import { folderWith } from '../support/files';
import { fuzz } from '../support/fuzz';
import { debuggerOn, digestOf, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { startTimer, vmsProgram } from '../support/vms-program';

const SOURCE = vmsProgram(`${startTimer(100)}\nloop: ld p3\n add $10\n st $10\n st vtrbf\n br loop`);
const fileWith = (text: string) => join(folderWith({ 'saved.json': text }), 'saved.json');

function played() {
  const debug = debuggerOn(TestMachine.fromSource(SOURCE));
  for (const down of [true, false, true]) {
    runFor(debug, 0.01);
    debug.input(debug.target.debuggees[0], { kind: 'button', name: 'b', down });
  }
  debug.input(debug.target.debuggees[0], { kind: 'register', name: 'C', value: 7 });
  runFor(debug, 0.01);
  return debug;
}

function replayed(text: string, source = SOURCE) {
  const host = new FileHost(NODE);
  const recording = readRecording(fileWith(text), host);
  const test = TestMachine.fromSource(source, { clock: recording.clock });
  replay(new Target(test.launched, host), recording);
  const { rig } = test.launched;
  while (rig.run(Math.min(recording.end, rig.momentsPerSecond)) !== undefined) rig.units[0].probe.events.length = 0;
  return rig;
}

describe('saved states and recorded inputs', () => {
  it('goes on from a loaded state as the original run does', () => {
    const [original, copy] = [played(), debuggerOn(TestMachine.fromSource(SOURCE, { clock: '2020-01-01' }))];
    copy.loadState(fileWith(savedStateText(original.target)));
    for (const debug of [original, copy]) runFor(debug, 0.6);
    assert.equal(digestOf(copy.target.rig), digestOf(original.target.rig));
  });

  it('replays a recording to the same state, also one that began at a loaded state', () => {
    const debug = played();
    assert.equal(digestOf(replayed(recordingText(debug.target))), digestOf(debug.target.rig));
    debug.loadState(fileWith(savedStateText(debug.target)));
    runFor(debug, 0.01);
    debug.input(debug.target.debuggees[0], { kind: 'button', name: 'b', down: false });
    runFor(debug, 0.01);
    assert.equal(digestOf(replayed(recordingText(debug.target, debug.startState))), digestOf(debug.target.rig));
  });

  it('refuses a file that does not fit, and changes nothing', () => {
    const debug = played();
    const [text, digest] = [savedStateText(debug.target), digestOf(debug.target.rig)];
    for (const [changed, message] of [
      [text.slice(0, 500), /not JSON, or it is cut short/],
      [recordingText(debug.target), /is not a saved state/],
      [
        text.replace('"version": 2', '"version": 3'),
        /has format version 3, and this Pocket Debug reads versions up to 2/,
      ],
      [text.replace('"vms"', '"sm5m2"'), /is for the machine "sm5m2"/],
      [text.replace(/"0": "../, '"0": "77'), /damaged: its checksum is wrong/],
    ] as const) {
      assert.throws(() => debug.loadState(fileWith(changed)), message);
    }
    assert.equal(digestOf(debug.target.rig), digest);
    assert.throws(() => replayed(recordingText(debug.target), SOURCE.replace('add', 'sub')), /does not fit main\.s/);
  });

  it('names the input that a machine cannot take, and the part that a recording lacks', () => {
    const recording = JSON.parse(recordingText(played().target));
    const [first] = recording.inputs;
    const changed = (change: object) => () => replayed(JSON.stringify({ ...recording, ...change }));
    for (const second of [
      { moment: -1 },
      { unit: 1 },
      { input: { kind: 'button', name: 'start', down: true } },
      { input: { kind: 'button', name: 'a', down: 1 } },
      { input: { kind: 'register', name: 'C', value: 256 } },
      { input: { kind: 'memory', location: 0, values: [256] } },
      { input: { kind: 'shake' } },
    ]) {
      assert.throws(
        changed({ inputs: [first, { ...first, ...second }] }),
        /input 2 is not one that this machine takes/,
      );
    }
    assert.throws(changed({ inputs: null }), /has no list of inputs/);
    assert.throws(changed({ end: 1.5 }), /lacks its clock, settings or end/);
    assert.throws(changed({ programs: null }), /names no program/);
    assert.throws(changed({ programs: ['a', 'b'] }), /was made with a linked unit/);
  });

  it('replays inputs in the order of their moments', () => {
    const debug = played();
    const recording = JSON.parse(recordingText(debug.target));
    const [first, second, ...rest] = recording.inputs;
    const shuffled = JSON.stringify({ ...recording, inputs: [second, ...rest, first] });
    assert.equal(digestOf(replayed(shuffled)), digestOf(debug.target.rig));
  });

  it('replays a damaged recording or refuses it clearly', () => {
    const text = recordingText(played().target);
    const values = [...text.matchAll(/(?<=: )("[^"]*"|\d+|true|false)/g)];
    const property = fc.property(fc.constantFrom(...values), fc.jsonValue({ maxDepth: 1 }), (match, value) => {
      try {
        assert(
          replayed(text.slice(0, match.index) + JSON.stringify(value) + text.slice(match.index + match[0].length))
            .moment >= 0,
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, fuzz(60));
  });
});
