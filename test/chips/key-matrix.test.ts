import assert from 'node:assert/strict';
import { TestMachine } from '../support/test-machine';

/** With a layout that draws these keys. Statements are separated by ` | `. */
function toy(machine: string, keys: string, code: string, settings = {}) {
  const buttons = keys.split(' ').map((key) => `<g id="button-${key}"/>`);
  const layout = `<svg viewBox="0 0 9 9"><g id="seg0-com0"/>${buttons.join('')}</svg>`;
  return TestMachine.fromSource(` ${code.replaceAll(' | ', '\n ')}`, { machine, settings }, { 'layout.svg': layout });
}

const pulse = (unit: TestMachine, key: string) => unit.press(key, 0.5).memory('ram', 0)[0];

describe("the EM73880's key matrix", () => {
  const KEYS = 'p4.0-p0.0 p4.0-p0.1 p4.1-p0.1 p4.1-p0.3';
  /** P0 as it reads with each of these on P4. */
  function scanned(patterns: string[], down: string, settings = {}) {
    const steps = patterns.map((pattern, row) => `LDIA #${pattern}B | OUTA P4 | INA P0 | STA ${row}`);
    const unit = toy('em73880', KEYS, `top: ${steps.join(' | ')} | LBR top`, settings);
    for (const key of down.split(' ')) unit.hold(key);
    return unit.run(0.01).memory('ram', 0, patterns.length);
  }

  it('pulls an input low only while its output is low, and shows no ghost key', () => {
    const rows = scanned(['1110', '1101', '1111', '0000'], 'p4.0-p0.0 p4.0-p0.1 p4.1-p0.1');
    assert.deepEqual(rows, [0b1100, 0b1101, 0b1111, 0b1100]);
  });

  it('pulls an input with a pull-down high while its output is high', () => {
    const rows = scanned(['0001', '0010', '0000'], 'p4.0-p0.0 p4.1-p0.3', { pullDownPins: 'P0' });
    assert.deepEqual(rows, [0b0001, 0b1000, 0]);
  });

  it('ends STOP by a key of the row that is driven, and by no other', () => {
    const code = 'STD #0,0 | LDIA #1101B | OUTA P4 | LDIA #0101B | OUTA P16 | NOP | STD #1,0 | done: LBR done';
    const unit = toy('em73880', KEYS, code).run(0.1);
    assert.deepEqual([pulse(unit, 'p4.0-p0.1'), pulse(unit, 'p4.1-p0.1')], [0, 1]);
  });
});

describe("the SM5M2's key matrix", () => {
  it('ends standby by a key of the row that is driven, and by no other', () => {
    const code = 'LB 0 | LAX 0 | EXC 0 | LAX 2 | OUT | HALT | NOP | ORG 0C0H | LAX 1 | EXC 0 | done: TR done';
    const unit = toy('sm5m2', 'p0.0-p1.2 p0.1-p1.2', code).run(1.1);
    assert.deepEqual([pulse(unit, 'p0.0-p1.2'), pulse(unit, 'p0.1-p1.2')], [0, 1]);
  });
});
