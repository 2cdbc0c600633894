import fc from 'fast-check';
import assert from 'node:assert/strict';
import { offsetOf } from '../../../../core/machine/location';
import { build, bytesOf, host, lines, messagesOf } from '../support';
import { fuzz } from '../../../support/fuzz';

const BYTES: [title: string, source: string, bytes: string][] = [
  ['numbers', 'db 10,$1F,0FFh,101b,17o,9d,1_0', '0a1fff050f090a'],
  ['% looser than +, and & looser still', 'db 7%4+1,6&7%4,1|2&0,2+3*4', '0202010e'],
  ['negative values in 20 bits', 'dp -1 | mv x,-2 | dw -1', 'ffff0f0cfeff0fffff'],
  ['values cut to size', 'cmp a,$123400/256 | dw $b1234&$fffff', '60343412'],
  ['strings', "db 'a''b','','A'+1 | dw 'xy',1 | mv a,'xy'", '6127620042787901000879'],
  ['the current address', 'org $1234 | dw *,* | jr *', '341236121302'],
  ['DS', 'ds 2 | ds 3,$ff', '0000ffffff'],
  ['an EQU that refers forwards', 'n: equ m+1 | ds n,7 | m: equ 1', '0707'],
  ['parentheses that are not an address', 'mv a,(-1)*(-1) | mv a,[(1+2)*3]', '08018809 0000'],
  ['a sign that covers the rest', 'mv a,[x-1+2] | mv a,(bp-1+2)', '90c40380fd'],
  ['the displacement last', 'pre_on | mv [x+5],(bp+7) | mv [(bp+5)-6],(7)', 'e884070522f8c0050706'],
  ['no PRE byte by default', 'mv a,(10) | mv a,(bp+10) | mv a,(#10)', '800a800a30800a'],
  ['PRE_PUSH', 'pre_on | pre_push | pre_off | inc (1) | pre_pop | inc (1)', '6d01306d01'],
  ['a PRE byte by hand', 'pre 34h | inc (px+1)', '346d01'],
  ['relative jumps', 'a1: jr a2 | a2: jrnz a1', '12001b04'],
  ['the system stack', 'pushs x | pops il | pushs imr | pops imr | pushs f', 'b437912730e837fb30e027fb4f'],
  ['both spellings of TCL', 'tcl | tcp', 'cece'],
  ['forced widths', 'addb x,a | addw x,i | subp a,y', '464044434d05'],
  ['labels named as registers and mnemonics', 'il: equ 3 | and: mv a,!il | mv il,(il) | jp and', '08038103020000'],
  ['register names, in any block', 'local | mv a,(#imr) | endl', '3080fb'],
  [
    'paths',
    'n: equ 1 | p: local | n: equ 2 | q: local | n: equ 3 | db n,..!n,...!n,!n | endl | endl | db p!q!n',
    '0302010103',
  ],
  ['unnamed blocks', 'local | n: db n | endl | local | n: db n | endl', '0001'],
  ['SCOPE_ON', 'scope_on | n: equ 1 | m: equ 2 | local | db n,m | m: equ 3 | endl', '0103'],
  ['parameters as substrings', 'macro size,_p | db _p_end-_p | endm | size t | t: ds 2 | t_end:', '020000'],
  ['blocks opened by a macro', 'macro begin | local | top: | endm | begin | jr top | endl', '1302'],
  [
    'conditionals',
    'def p | def q | undef q | ifdef p | ifndef q | db 1 | else | ?! | endif | else | db 3 | endif',
    '01',
  ],
  ['nothing after END', 'db 1 | end | what is this', '01'],
];

const ERRORS: [source: string, message: RegExp][] = [
  ['mv [x],5', /MV cannot take these operands; it takes \[r3\],A/],
  ['mvl (1),[x]', /MVL cannot take/],
  ['jr far | ds 256 | far:', /JR reaches 255 bytes each way, and this is 256 away; use JP/],
  ['pre_on | mv a,(py+1)', /PY with the second/],
  ['mv a,(px+py)', /PY can only be added to BP/],
  ['pre $20', /a PRE byte is from \$21/],
  ['pre_pop', /no PRE_PUSH/],
  ['n: equ 1 | local | db n | endl', /'n' is not defined in this scope/],
  ['local', /has no 'ENDL'/],
  ['endl', /no LOCAL block/],
  ['org 5 | nop | org 2', /cannot go back/],
  ['ds -1', /cannot be negative/],
  ["db 'ก'", /Shift-JIS has no/],
  ["mv a,'表'", /does not fit in one byte/],
  ['db 12x', /not a number/],
  ['mvv a,1', /did you mean/],
  ['macro m | m | endm | m', /calls itself/],
  ['local | '.repeat(100), /at most 64 levels/],
];

const WARNINGS: [source: string, message: RegExp][] = [
  ['mv (imr),0', /runs as \(BP\+IMR\), not the register/],
  ['mv a,(px+1)', /under PRE_OFF this gets no PRE byte/],
  ['org $b0000 | call $fffe8', /goes to \$BFFE8; use CALLF/],
  ['mv il,a', /does not define MV between registers for A or IL/],
  ['nop | org 5 | nop', /an object file leaves this gap out/],
];

describe('XASM', () => {
  for (const [title, source, bytes] of BYTES) {
    it(`assembles ${title}`, () => assert.equal(bytesOf(source), bytes.replaceAll(' ', '')));
  }

  for (const [severity, cases] of Object.entries({ error: ERRORS, warning: WARNINGS })) {
    for (const [source, message] of cases) {
      it(`gives the ${severity} ${message.source}`, () => {
        const [first] = build(source).diagnostics;
        assert.match(first.message, message);
        assert.equal(first.severity, severity);
      });
    }
  }

  it('asks for the colon after a label', () => {
    assert.match(build(Buffer.from('again nop')).diagnostics[0].message, /as in 'again:'/);
  });

  it('passes values to an included file, whose END ends only itself', () => {
    assert.equal(
      bytesOf('include PART.ASM,1+1,7 | db 9', { 'part.asm': " db @0*2,@1,'@0'\n end\n not read" }),
      '0407403009',
    );
  });

  it('lays text down in Shift-JIS, however the source is saved', () => {
    const source = lines("db 'ｱ表' ; コメント | cmp a,'ﾛ'+1");
    for (const encoding of ['shift-jis', 'utf-8', 'utf-16'] as const) {
      assert.equal(bytesOf(host.encode(source, encoding)), 'b1955c60dc');
    }
  });

  it("counts a PRE byte to its instruction's line, where the CPU will be seen", () => {
    const entries = build('nop | pre $30 | ; why | inc (1) | pre $30 | inside: inc (1)').lines;
    assert.deepEqual(
      entries.map(({ line, location, length }) => [line, offsetOf(location), length]),
      [
        [1, 0, 1],
        [4, 1, 3],
        [5, 4, 1],
        [6, 5, 2],
      ],
    );
  });

  it('leaves the path out of a reference, so that renaming keeps it', () => {
    const [reference] = build('p: local | n: endl | db !p!n').index.references;
    assert.equal(reference.token.text, 'n');
  });

  it('answers any text with diagnostics', () => {
    const words =
      "mv mvl jr pushs add db ds dp org equ pre pre_on local endl macro endm m ifdef else endif include end n: n !n ..!n a il x (bp px py ( ) [ ] ++ -- + - * / % , # ' $ff 1 @0 ; ｱ \n \n".split(
        ' ',
      );
    const anyText = fc.array(fc.constantFrom(...words), { maxLength: 40, size: 'max' }).map((parts) => parts.join(' '));
    const property = fc.property(anyText, (text) => messagesOf(text).every((message) => message.length > 0));
    fc.assert(property, fuzz(200));
  });
});
