import assert from 'node:assert/strict';
import { RAM } from '../../../../core/chips/em73880/spaces';
import { locate } from '../../../../core/machine/location';
import { out, program } from '../support';

describe('the EM73880 LCD', () => {
  it('shows a column for each nibble and a row for each bit', () => {
    const unit = program(`LDIA #0011B / STA 20H / LDIA #1000B / STA 3FH / OUTA P27`).runTo('done');
    const blank = '.'.repeat(30);
    assert.deepEqual(unit.screen, [`#${blank}.`, `#${blank}.`, `.${blank}.`, `.${blank}#`]);
    assert.deepEqual(unit.machine.dotSource(127), { location: locate(RAM, 0x3f), bit: 3 });
  });

  it('drives the commons of each duty', () => {
    const column = (mode: number) =>
      program(`LDIA #15 / STA 25H / ${out(27, 8 | mode)}`)
        .runTo('done')
        .screen.map((row) => row[5])
        .join('');
    assert.deepEqual([0, 1, 2, 3, 4, 5].map(column), ['####', '####', '###.', '###.', '##..', '#...']);
  });
});
