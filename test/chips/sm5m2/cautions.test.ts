import assert from 'node:assert/strict';
import { CAUTIONS } from '../../../core/chips/sm5m2/cautions';
import { start } from './support';

const FOUR_DEEP = 'CALL $+2 | CALL $+2 | CALL $+2 | CALL $+2';
const TICKING = 'LBLX RE | LAX 4 | OUT | IE';
const PLAY = 'LBLX RD | LAX 1 | OUT | TR $ | section melody';

const CASES: [rule: string, breaks: string, keeps: string, oscillator?: string][] = [
  ['stack-overflow', `${FOUR_DEEP} | CALL $+2 | TR $`, `${FOUR_DEEP} | TR $`],
  ['stack-overflow', `${FOUR_DEEP} | PAT | TR $`, 'CALL $+2 | CALL $+2 | CALL $+2 | PAT | TR $'],
  ['stack-overflow', `${TICKING} | ${FOUR_DEEP} | TR $ | org 84H | TR $`, `${TICKING} | TR $ | org 84H | TR $`],
  ['stack-underflow', 'RTN', 'CALL $+3 | TR $ | RTN'],
  ['undefined-opcode', 'db 69H, 5 | TR $', 'SC | TC | db 69H, 5 | DR | TR $'],
  ['reserved-mode', 'HALT', 'STOP', 'rc'],
  ['reserved-bit', 'LBLX RE | LAX 2 | OUT | TR $', 'LBLX RE | LAX 13 | OUT | HALT | page 3 | TR $'],
  ['reserved-bit', 'LBLX RF | LAX 8 | OUT | TR $', 'LBLX RF | LAX 7 | OUT | TR $'],
  ['missing-memory', 'LBMX 6 | SM 0 | TR $', 'LB 5FH | SM 0 | TR $'],
  ['missing-memory', 'LBMX 10 | LBLX 1 | LDA 0 | TR $', 'LB 0B0H | EXC 0 | LDA 0 | TR $'],
  ['uninitialised-read', 'LB 10H | LDA 0 | TR $', 'LB 10H | EXC 0 | LDA 0 | TR $'],
  ['uninitialised-read', 'LB 10H | SM 1 | TM 2 | NOP | TR $', 'LB 10H | SM 1 | TM 1 | NOP | TR $'],
  ['missing-memory', 'db 0ECH, 0', 'TL 0BFFH | org 0BFFH | TR $'],
  ['missing-port', 'LBLX RD | IN | TR $', 'LBLX RD | TPB 0 | TR $'],
  ['missing-port', 'LBLX 5 | OUT | TR $', 'LBLX RC | OUT | TR $'],
  ['missing-port', 'LBLX RF | ORP | TR $', 'LBLX P3 | ORP | TR $'],
  ['missing-handler', `${TICKING} | TR $`, `${TICKING} | TR $ | org 84H | TR $`],
  ['missing-handler', 'LBLX RE | LAX 4 | OUT | HALT', 'LBLX RE | LAX 4 | OUT | HALT | page 3 | TR $'],
  ['flag-left-set', `${TICKING} | TR $ | org 84H | RTNI`, `${TICKING} | TR $ | org 84H | TD | NOP | RTNI`],
  ['pre-without-nop', 'PRE | TR $', 'PRE | NOP | TR $'],
  ['undefined-note', `${PLAY} | db 2, 0EH, 1`, `${PLAY} | db 2, 1, 0EH`],
];

describe('SM5M2 cautions', () => {
  for (const [rule, breaks, keeps, oscillator = 'crystal'] of CASES) {
    it(`raises ${rule} for ${breaks}`, () => {
      assert.deepEqual(start(breaks, { oscillator }).run(1.1).cautions, [rule]);
      assert.deepEqual(start(keeps, { oscillator }).run(1.1).cautions, []);
    });
  }

  it('has a case for each rule that the debugger does not raise itself', () => {
    const untested = CAUTIONS.map(({ rule }) => rule).filter((rule) => !CASES.some(([tested]) => tested === rule));
    assert.deepEqual(untested, ['running-into-data', 'wild-jump']);
  });
});
