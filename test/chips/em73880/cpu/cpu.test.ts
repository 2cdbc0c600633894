import assert from 'node:assert/strict';
import { FORMS } from '../../../../core/chips/em73880/cpu/table';
import { RAM } from '../../../../core/chips/em73880/spaces';
import { CALL } from '../../../../core/machine/call-stack';
import { locate } from '../../../../core/machine/location';
import { hexOf, imageOf, loadImage, program, run } from '../support';

/** Each case starts from this. M is RAM[52h], and a name of two hex digits is a RAM address. */
const START = 'A=3 HL=52 CF=0 ZF=0 SF=0 SP=C DP=0 TA=0 TB=0 MASK=0 IL=0 EI=0 P4=F P8=F 52=9 06=5 44=1 45=2';

// The instruction, its bytes and cycles, what differs from START before it, and everything that it changes.
const CASES = `
  LDA 44H      | 6a44 | 2 |            | A=1 SF=1
  LDAM         | 5a   | 1 | 52=0       | A=0 ZF=1 SF=1
  LDAX         | 65   | 2 | DP=1       | A=B SF=1
  LDAXI        | 67   | 2 | DP=1       | A=A DP=2 SF=1
  LDAXI        | 67   | 2 | DP=FFF     | A=0 DP=0 ZF=1 SF=1
  LDH #7       | 97   | 1 |            | HL=72 SF=1
  LDHL 44H     | 4e44 | 2 |            | HL=21 SF=1
  LDIA #0      | d0   | 1 |            | A=0 ZF=1 SF=1
  LDL #0       | 80   | 1 |            | HL=50 SF=1
  STA 44H      | 6944 | 2 |            | 44=3 SF=1
  STAM         | 59   | 1 |            | 52=3 SF=1
  STAMD        | 7d   | 1 |            | 52=3 HL=51 SF=1
  STAMD        | 7d   | 1 | HL=50 SF=1 | 50=3 HL=5F SF=0
  STAMI        | 7f   | 1 | HL=5F      | 5F=3 HL=50 ZF=1
  STD #8,6     | 4886 | 2 |            | 06=8 SF=1
  STDMI #4     | a4   | 1 |            | 52=4 HL=53 SF=1
  THA          | 76   | 1 |            | A=5 SF=1
  TLA          | 74   | 1 |            | A=2 SF=1
  RLCA         | 50   | 1 | CF=1       | A=7 CF=0 SF=1
  RLCA         | 50   | 1 | A=8        | A=0 CF=1 ZF=1
  RRCA         | 51   | 1 | A=1        | A=0 CF=1 ZF=1
  RRCA         | 51   | 1 | A=4 CF=1   | A=A CF=0 SF=1
  ADCAM        | 70   | 1 | CF=1       | A=D CF=0 SF=1
  ADCAM        | 70   | 1 | 52=F CF=1  | A=3
  ADD #11,6    | 49b6 | 2 |            | 06=0 ZF=1
  ADDA #2      | 6e52 | 2 |            | A=5 SF=1
  ADDAM        | 71   | 1 | A=8        | A=1
  ADDH #11     | 6e9b | 2 |            | HL=02 ZF=1
  ADDL #15     | 6e1f | 2 |            | HL=51
  ADDM #1      | 6ed1 | 2 |            | 52=A SF=1
  DECA         | 5c   | 1 | A=0        | A=F
  DECL         | 7c   | 1 |            | HL=51 SF=1
  DECM         | 5d   | 1 | 52=1       | 52=0 ZF=1 SF=1
  INCA         | 5e   | 1 | A=F        | A=0 ZF=1
  INCL         | 7e   | 1 |            | HL=53 SF=1
  INCM         | 5f   | 1 |            | 52=A SF=1
  SUBA #5      | 6e75 | 2 |            | A=2 SF=1
  SBCAM        | 72   | 1 |            | A=5 CF=1 SF=1
  SBCAM        | 72   | 1 | A=F        | A=9
  SUBM #8      | 6ef8 | 2 |            | 52=F
  ANDA #12     | 6e6c | 2 |            | A=0 ZF=1
  ANDAM        | 7b   | 1 |            | A=1 SF=1
  ANDM #12     | 6eec | 2 |            | 52=8 SF=1
  ORA #6       | 6e46 | 2 |            | A=7 SF=1
  ORAM         | 78   | 1 |            | A=B SF=1
  ORM #3       | 6ec3 | 2 |            | 52=B SF=1
  XORAM        | 79   | 1 |            | A=A SF=1
  EXA 45H      | 6845 | 2 |            | A=2 45=3 SF=1
  EXAH         | 66   | 2 |            | A=5 HL=32 SF=1
  EXAL         | 64   | 2 | HL=50      | A=0 HL=53 ZF=1 SF=1
  EXAM         | 58   | 1 |            | A=9 52=3 SF=1
  EXHL 44H     | 4c44 | 2 |            | HL=21 44=2 45=5 SF=1
  SBR 25H      | 25   | 1 | SF=1       | PC=25
  SBR 25H      | 25   | 1 |            | SF=1
  LBR 0ABCH    | cabc | 2 | SF=1       | PC=ABC
  LBR 0ABCH    | cabc | 2 |            | SF=1
  SLBR 1ABCH   | 55cabc | 3 | SF=1     | PC=1ABC
  SLBR 0ABCH   | 57cabc | 3 | SF=1     | PC=ABC
  SLBR 0ABCH   | 57cabc | 3 |          | SF=1
  CMP #5,6     | 4b56 | 2 |            | CF=1 ZF=1
  CMPA 44H     | 6b44 | 2 | CF=1       | CF=0 SF=1
  CMPAM        | 73   | 1 |            | CF=1 SF=1
  CMPH #5      | 6eb5 | 2 |            | ZF=1 SF=1
  CMPIA #4     | b4   | 1 |            | CF=1 SF=1
  CMPL #1      | 6e31 | 2 | SF=1       | SF=0
  CLM 3        | f3   | 1 |            | 52=1 SF=1
  CLP P8,1     | 6dd8 | 2 |            | P8=D SF=1
  CLPL         | 60   | 2 |            | P4=B SF=1
  CLR 6,2      | 6ce6 | 2 |            | 06=1 SF=1
  SEM 1        | f5   | 1 |            | 52=B SF=1
  SEP P4,3     | 6d74 | 2 | P4=0       | P4=8 SF=1
  SEPL         | 62   | 2 | P4=1       | P4=5 SF=1
  SET 6,3      | 6c76 | 2 |            | 06=D SF=1
  TF 6,1       | 6c16 | 2 |            | SF=1
  TFA 1        | f9   | 1 | SF=1       | SF=0
  TFM 2        | fe   | 1 |            | SF=1
  TFP P8,0     | 6d08 | 2 | SF=1       | SF=0
  TFPL         | 61   | 2 | P4=B       | SF=1
  TT 6,2       | 6ca6 | 2 |            | SF=1
  TTP P0,3     | 6db0 | 2 |            | SF=1
  LCALL 765H   | 4765 | 2 | CF=1       | PC=765 SP=B F3=2
  SCALL 86H    | e0   | 2 |            | PC=86 SP=B F3=1
  SCALL 16H    | e2   | 2 |            | PC=16 SP=B F3=1
  RET          | 4f   | 2 | SP=B F0=F F1=2 F3=4 | PC=1204 SP=C
  RTI          | 4d   | 2 | SP=B F0=A F1=2 F3=4 | PC=204 SP=C CF=1 SF=1 EI=1
  INA P4       | 6f44 | 2 | P4=0       | A=0 ZF=1
  INM P8       | 6fc8 | 2 | ZF=1       | 52=F SF=1
  OUT #6,P4    | 4a64 | 2 |            | P4=6 SF=1
  OUTA P4      | 6f04 | 2 |            | P4=3 SF=1
  OUTM P4      | 6f84 | 2 |            | P4=9 SF=1
  TFCFC        | 53   | 1 | CF=1 SF=1  | CF=0 SF=0
  TGS          | 54   | 1 |            |
  TTCFS        | 52   | 1 | SF=1       | CF=1 SF=0
  TZS          | 5b   | 1 | ZF=1       | SF=1
  CIL 001111B  | 63cf | 2 | IL=1B      | IL=B SF=1
  DICIL 1      | 6381 | 2 | IL=3 EI=1  | IL=1 EI=0 SF=1
  EICIL 2      | 6342 | 2 | IL=3       | IL=2 EI=1 SF=1
  EXAE         | 75   | 1 | MASK=6     | A=6 MASK=3 SF=1
  NOP          | 56   | 1 |            |
  LDADPL       | 6afc | 2 | DP=789     | A=9 SF=1
  LDADPM       | 6afd | 2 | DP=789     | A=8 SF=1
  LDADPH       | 6afe | 2 | DP=789     | A=7 SF=1
  LDASP        | 6aff | 2 |            | A=C SF=1
  LDATAL       | 6af4 | 2 | TA=780     | A=0 ZF=1 SF=1
  LDATAM       | 6af5 | 2 | TA=789     | A=8 SF=1
  LDATAH       | 6af6 | 2 | TA=789     | A=7 SF=1
  LDATBL       | 6af8 | 2 | TB=789     | A=9 SF=1
  LDATBM       | 6af9 | 2 | TB=789     | A=8 SF=1
  LDATBH       | 6afa | 2 | TB=789     | A=7 SF=1
  STADPL       | 69fc | 2 | DP=789     | DP=783 SF=1
  STADPM       | 69fd | 2 | DP=789     | DP=739 SF=1
  STADPH       | 69fe | 2 | DP=789     | DP=389 SF=1
  STASP        | 69ff | 2 |            | SP=3 SF=1
  STATAL       | 69f4 | 2 | TA=789     | TA=783 SF=1
  STATAM       | 69f5 | 2 | TA=789     | TA=739 SF=1
  STATAH       | 69f6 | 2 | TA=789     | TA=389 SF=1
  STATBL       | 69f8 | 2 | TB=789     | TB=783 SF=1
  STATBM       | 69f9 | 2 | TB=789     | TB=739 SF=1
  STATBH       | 69fa | 2 | TB=789     | TB=389 SF=1`
  .trim()
  .split('\n')
  .map((row) => row.split('|').map((cell) => cell.trim()));

const ADDRESSES = Array.from({ length: 0xf4 }, (_, address) => address.toString(16).toUpperCase().padStart(2, '0'));
// CF is a register's name as well as an address.
const isAddress = (name: string) => name !== 'CF' && ADDRESSES.includes(name);

function parse(text: string): Record<string, number> {
  return Object.fromEntries([...text.matchAll(/(\w+)=(\w+)/g)].map(([, name, value]) => [name, parseInt(value, 16)]));
}

describe('the EM73880 CPU', () => {
  it('has a case for every instruction', () => {
    const tested = new Set(CASES.map(([text]) => text.split(' ')[0]));
    assert.deepEqual(tested, new Set(FORMS.map(({ mnemonic }) => mnemonic)));
    assert.equal(tested.size, 107 + 1, 'the datasheet counts only one of TGS and SLBR');
  });

  for (const [text, bytes, cycles, before, changes] of CASES) {
    it(`${text}${before && ` with ${before}`}`, () => {
      assert.equal(hexOf(imageOf(text)), bytes);
      const machine = loadImage(imageOf(`${text} / ORG 1001H / DATA 0ABH`));
      const start = { ...Object.fromEntries(ADDRESSES.map((name) => [name, 0])), ...parse(`${START} ${before}`) };
      for (const [name, value] of Object.entries(start)) {
        if (isAddress(name)) machine.poke(locate(RAM, parseInt(name, 16)), value);
        else machine.writeRegister(name, value);
      }
      machine.burst(1);
      const expected = { ...start, PC: bytes.length / 2, ...parse(changes) };
      const read = (name: string) =>
        isAddress(name) ? machine.peek(locate(RAM, parseInt(name, 16))) : machine.readRegister(name);
      assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, read(name)])), expected);
      assert.equal(machine.clock.cycles, Number(cycles));
    });
  }

  it('branches from the end of a page into the next', () => {
    assert.equal(run('LBR 7FH / ORG 7FH / DATA 05H').step(2).register('PC'), 0x85);
  });

  it('keeps LBR in the half of the next instruction', () => {
    assert.equal(run('LBR 0FFEH / ORG 0FFEH / DATA 0C1H,23H').step(2).register('PC'), 0x1123);
  });

  it('calls into the lower half and returns to the upper', () => {
    const unit = program('SLBR far / near: RET / ORG 1800H / far: LCALL near').runTo('near');
    assert.deepEqual(unit.memory('ram', 0xf0, 4), [1, 8, 0, 2]);
    assert.equal(unit.machine.calls.at(0).cause, CALL);
    assert.deepEqual([unit.step().register('PC'), unit.machine.calls.depth], [0x1802, 0]);
  });

  it('nests thirteen calls', () => {
    const unit = program(`LDL #12 / LCALL nest / LBR done
      nest: DECL / SBR deeper / deepest: RET / deeper: LCALL nest / RET`);
    assert.deepEqual([unit.runTo('deepest').register('SP'), unit.machine.calls.depth], [15, 13]);
    assert.deepEqual([unit.runTo('done').register('SP'), unit.machine.calls.depth, unit.cautions], [12, 0, []]);
  });

  it('drops the calls that a write to SP abandons', () => {
    assert.equal(program('LCALL away / away: LDIA #12 / STASP').runTo('done').machine.calls.depth, 0);
  });
});
