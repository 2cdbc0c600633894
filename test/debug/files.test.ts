import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Debugger } from '../../core/debug/debugger';
import { loadRecording, readRecording, startRecording } from '../../core/debug/files/recording';
import { loadSavedState, savedStateText } from '../../core/debug/files/saved-state';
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

const host = new FileHost(NODE);
const stateOf = ({ target }: Debugger) => savedStateText(target.launched, host);
const load = ({ target }: Debugger, text: string) => loadSavedState(target.launched, host, fileWith(text));

function played() {
  const machine = TestMachine.fromSource(SOURCE);
  const recording = startRecording(machine.launched, host, true);
  const debug = Object.assign(debuggerOn(machine), { recording });
  for (const down of [true, false, true]) {
    runFor(debug, 0.01);
    debug.input(0, { kind: 'button', name: 'b', down });
  }
  debug.input(0, { kind: 'register', name: 'C', value: 7 });
  runFor(debug, 0.01);
  return debug;
}

function replayed(text: string, source = SOURCE) {
  const recording = readRecording(fileWith(text), host);
  const test = TestMachine.fromSource(source, { clock: recording.clock });
  loadRecording(test.launched, host, recording);
  const { rig } = test.launched;
  while (rig.run(Math.min(recording.end, rig.momentsPerSecond)) !== undefined) rig.units[0].probe.events.length = 0;
  return rig;
}

describe('saved states and recorded inputs', () => {
  it('goes on from a loaded state as the original run does', () => {
    const [original, copy] = [played(), debuggerOn(TestMachine.fromSource(SOURCE, { clock: '2020-01-01' }))];
    load(copy, stateOf(original));
    for (const debug of [original, copy]) runFor(debug, 0.6);
    assert.equal(digestOf(copy.target.rig), digestOf(original.target.rig));
  });

  it('replays a recording to the same state, also one that began at a loaded state', () => {
    const debug = played();
    assert.equal(digestOf(replayed(debug.recording())), digestOf(debug.target.rig));
    load(debug, stateOf(debug));
    const later = startRecording(debug.target.launched, host, false);
    runFor(debug, 0.01);
    debug.input(0, { kind: 'button', name: 'b', down: false });
    runFor(debug, 0.01);
    assert.equal(digestOf(replayed(later())), digestOf(debug.target.rig));
  });

  it('refuses a file that does not fit, and changes nothing', () => {
    const debug = played();
    const [text, digest] = [stateOf(debug), digestOf(debug.target.rig)];
    for (const [changed, message] of [
      [text.slice(0, 500), /not JSON, or it is cut short/],
      [debug.recording(), /is not a saved state/],
      [
        text.replace('"version": 3', '"version": 4'),
        /has format version 4, and this Pocket Debug reads versions up to 3/,
      ],
      [text.replace('"vms"', '"sm5m2"'), /is for the machine "sm5m2"/],
      [text.replace(/"0": "../, '"0": "77'), /damaged: its checksum is wrong/],
    ] as const) {
      assert.throws(() => load(debug, changed), message);
    }
    assert.equal(digestOf(debug.target.rig), digest);
  });

  it('names the input that a machine cannot take, and the part that a recording lacks', () => {
    const recording = JSON.parse(played().recording());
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
    const recording = JSON.parse(debug.recording());
    const [first, second, ...rest] = recording.inputs;
    const shuffled = JSON.stringify({ ...recording, inputs: [second, ...rest, first] });
    assert.equal(digestOf(replayed(shuffled)), digestOf(debug.target.rig));
  });

  it('replays a damaged recording or refuses it clearly', () => {
    const text = played().recording();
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
