import assert from 'node:assert/strict';
import { TestMachine } from '../support/test-machine';

const toy = (machine: string, code: string, key: string) =>
  TestMachine.fromSource(
    code,
    { machine },
    { 'layout.svg': `<svg viewBox="0 0 9 9"><g id="seg0-com0"/><g id="button-${key}"/></svg>` },
  );

describe('a key matrix', () => {
  it("on the EM73880 pulls a key's input low only while its output is low", () => {
    const readWith = (outputs: number) =>
      toy('em73880', ` OUT #${outputs},P4\nstay SBR stay\n SBR stay\n`, 'p4.1-p0.2').hold('p4.1-p0.2').run(0.01);
    assert.deepEqual(
      [0b1101, 0b1110].map((outputs) => readWith(outputs).register('P0')),
      [0b1011, 0b1111],
    );
    assert.equal(readWith(0b1101).hold('p4.1-p0.2', false).register('P0'), 0b1111);
  });

  it("on the SM5M2 ends standby only if the key's output is high", () => {
    const activityWith = (outputs: number) =>
      toy('sm5m2', ` LAX ${outputs}\n OUTL\n HALT\n page 3\n TR $\n`, 'p0.2-p1.0').run(0.1).press('p0.2-p1.0').machine
        .activity;
    assert.deepEqual([0b0100, 0b1011].map(activityWith), ['executing', 'halted']);
  });
});
