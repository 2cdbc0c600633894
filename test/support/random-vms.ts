// Seeded random VMS games that use every instruction, bank and way of misusing the stack, and yet keep running.
import fc from 'fast-check';
import { FORMS, type Operand } from '../../core/chips/vms/cpu/table';
import { startTimer, vmsProgram } from './vms-program';

/** Named, so that conditions can use them. The program reaches them in either bank. */
const VARIABLES = { first: 0x10, second: 0x11, third: 0x12 };

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x10, 0x11, 0x66, 0x7f, 0x80, 0xff));
const data = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom(...Object.keys(VARIABLES), 'acc', 'b', 'c', '$180', '$19a') },
  { weight: 1, arbitrary: fc.constantFrom('0', '1', '$5', '$c', '$81', '$18c', 'psw', 'trl', 'xbnk') },
  { weight: 1, arbitrary: fc.constantFrom('p3', 't0l', 't1l', 'vtrbf', 'vtrbf', 'vrmad1', 'vrmad2', 'sbuf0') },
  { weight: 1, arbitrary: fc.constantFrom('psw', 'xbnk', 'vrmad2', 'p3', 'p7', 't0h', 't1cnt', 't1lc', 't0hr') },
);

/** `%` stands for a label of the statement's own. R2 and R3 are set just before use, lest they hit SP or PCON. */
const OPERANDS: Record<Operand, fc.Arbitrary<string>> = {
  '#i8': byte.map((value) => `#${value}`),
  d9: data,
  '@Rj': fc.nat(3).map((j) => `@r${j}`),
  b3: fc.nat(7).map(String),
  r8: fc.constant('%'),
  r16: fc.constant('%'),
  a12: fc.constant('%'),
  a16: fc.constant('%'),
};

const high = fc.constantFrom(0x00, 0x01, 0x02, 0x12, 0x25, 0x4c, 0x64, 0x65, 0x66, 0x80, 0x8c, 0x9a);
const instruction = fc.constantFrom(...FORMS.filter(({ mnemonic }) => !/^(CALL|RET|PUSH|POP)/.test(mnemonic)));
const ordinary = instruction
  .chain(({ mnemonic, operands }) => fc.tuple(fc.constant(mnemonic), high, ...operands.map((each) => OPERANDS[each])))
  .map(([mnemonic, pointer, ...operands]) => {
    const j = Number(/^@r([23])/.exec(operands[0])?.[1]);
    const before = j ? [0, 4, 8, 12].map((bank) => `mov #${pointer},${bank + j}`) : [];
    const after = operands.includes('%') ? ['inc c', '%:'] : [];
    return [...before, `${mnemonic.toLowerCase()} ${operands.join(',')}`, ...after];
  });

const statement = fc.oneof(
  { weight: 12, arbitrary: ordinary },
  { weight: 1, arbitrary: fc.tuple(data, data).map(([from, to]) => [`push ${from}`, `pop ${to}`]) },
  { weight: 1, arbitrary: fc.tuple(byte, fc.nat(15)).map(([value, at]) => [`mov #${value},${at}`]) },
  {
    weight: 2,
    arbitrary: fc
      .tuple(
        fc.constantFrom('first', 'b', 'acc'),
        fc.integer({ min: 1, max: 40 }),
        fc.constantFrom('', '', 'nop', 'inc second', 'not1 c,0'),
      )
      .map(([counter, turns, body]) => [`mov #${turns},${counter}`, '%:', body, `dbnz ${counter},%`]),
  },
  {
    weight: 4,
    arbitrary: fc
      .constantFrom(
        'call leaf',
        'callf nested',
        'callr juggles',
        'call leaf/call nested',
        'call %/%:/pop acc/pop b',
        'mov #<%,b/push b/mov #>%,b/push b/ret/%:',
        'ld sp/mov #$c0,sp/call leaf/st sp',
        'call rewrites',
        'not1 psw,1',
        'not1 psw,3',
        'not1 psw,4',
        'not1 xbnk,0',
        'not1 vsel,4/st vtrbf/dec vrmad1/st vtrbf/ld vtrbf',
        'mov #$11,1/inc @r1',
        'mov #$12,0/st @r0',
        'not1 ocr,7',
        'set1 pcon,0',
        'set1 scon0,3',
        'mov #$41,t1cnt',
        'mov #$e0,t1lr/mov #$40,t1cnt/%:/inc third/bn t1cnt,1,%',
        'mov #$d0,t0hr/clr1 t0cnt,3/set1 t0cnt,7/%:/bn t0cnt,3,%',
        'clr1 btcr,3/%:/inc third/ld btcr/bn acc,3,%',
        'mov #$f8,t0prr/ld t0l/%:/inc third/be t0l,%/mov #$ff,t0prr',
        'ld p3/mov #$0f,p3ddr/not1 p3,0/add p3/mov #0,p3ddr',
        'push ocr/clr1 ocr,5/pop ocr',
        'mov #0,vrmad1/st vtrbf/mov #0,vrmad1/or vtrbf',
      )
      .map((lines) => lines.split('/')),
  },
);

/** `rewrites` changes the operand of the instruction at `patched`, once. */
const ROUTINES = `
leaf:   inc third
        ret
nested: push acc
        call leaf
        pop acc
        call patched
        ret
juggles:
        pop b
        pop c
        dec second
        push c
        push b
        ret
rewrites:
        bp trh,7,rewritten
        set1 trh,7
        push psw
        mov #2,psw
        mov #0,$7d
        mov #$07,$7e
        mov #0,$7f
        mov #$81,$80
        st $81
        mov #$a0,$82
        push ie
        clr1 ie,7
        call write_page
        pop ie
        pop psw
        mov #0,xbnk
        set1 trh,7
rewritten:
        ret
        .org $700
patched:
        add #1
        ret`;

export const wildVmsSource = fc
  .tuple(fc.integer({ min: 60, max: 250 }), fc.array(statement, { minLength: 10, maxLength: 50, size: 'max' }))
  .map(([period, statements]) => {
    const lines = statements.flatMap((each, index) => each.map((line) => line.replace('%', `l${index}`)));
    const names = Object.entries(VARIABLES).map(([name, address]) => `${name} = ${address}\n`);
    return vmsProgram(`${startTimer(period)}\n mov #0,trh\nloop:\n ${lines.join('\n ')}\n jmp loop${ROUTINES}`, {
      top: `${names.join('')} .org $2b\n mov #0,t1cnt\n reti`,
    });
  });
