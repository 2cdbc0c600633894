import assert from 'node:assert/strict';
import { chip, pocket } from './support';

/** A rule, code that breaks it, similar code that does not, and the message. */
const CASES: [string, string, string, RegExp][] = [
  ['undefined-opcode', 'db $bf', 'db $be,0,0', /\$BF is not an SC62015 opcode/],
  ['undefined-opcode', 'db $20', 'db $21,0', /\$20 is not/],
  ['undefined-opcode', 'db $90,$14', 'db $90,$24', /opcode \$90 has no post-byte \$14/],
  ['undefined-opcode', 'db $30,$32,0', 'db $30,0', /followed by another/],
  ['undefined-opcode', 'db $fd,$10', 'db $fd,$32', /not defined for A and IL/],
  [
    'mismatched-return',
    'callf sub | jr done | sub: ret',
    'callf sub | jr done | sub: retf',
    /RET returns from a far call.*use RETF/,
  ],
  ['mismatched-return', 'call sub | jr done | sub: retf', 'callf sub | sub: mv i,done | pushs i | ret', /a near call/],
  [
    'stack-overflow',
    'mv s,$9010 | mv u,$9000 | mv il,9 | call sub | jr done | sub: dec il | jrz out | call sub | out: ret',
    'mv s,$9010 | mv u,$9000 | mv il,8 | call sub | jr done | sub: dec il | jrz out | call sub | out: ret',
    /grown past U, \$09000/,
  ],
  ['invalid-bcd', 'mv a,$1a | mv il,1 | dadl (0),a', 'mv a,$19 | mv il,1 | dadl (0),a', /\$1A is not two decimal/],
  ['ignored-write', 'mv (KI),0', 'mvw (KOL),0', /KI is read-only/],
  ['uart-data-lost', 'mv (TXD),0', 'mv (UCR),$78 | mv (TXD),0', /the UART is off/],
  [
    'uart-data-lost',
    'mv (UCR),$78 | mv (TXD),0 | mv (TXD),0',
    'mv (UCR),$78 | mv (TXD),0 | mv il,99 | wait | mv (TXD),0',
    /wait for TXR/,
  ],
  ['uart-data-lost', 'mv (UCR),$78 | mv (TXD),0 | halt', 'mv (UCR),$78 | halt', /the main clock stops/],
];

describe('SC62015 cautions', () => {
  for (const [rule, bad, good, message] of CASES) {
    it(`${rule}: ${bad}`, () => {
      const caution = chip(bad)
        .run(0.002)
        .events.find((event) => event.kind === 'caution');
      assert.equal(caution?.rule, rule);
      assert.match(caution.message, message);
      assert.deepEqual(chip(good).run(0.002).cautions, []);
    });
  }

  it('ignored-write: to ROM and to nothing', () => {
    for (const address of ['$c0000', '$fffe8', '$40000']) {
      const unit = pocket(`mv [${address}],a`).runTo('done');
      assert.deepEqual([unit.cautions, unit.fault], [['ignored-write'], undefined]);
    }
    assert.deepEqual(pocket('mv [$80000],a | mv [$2000],a').runTo('done').cautions, []);
  });
});
