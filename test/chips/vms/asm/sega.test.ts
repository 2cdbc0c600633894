import fc from 'fast-check';
import assert from 'node:assert/strict';
import { listingOf } from '../../../../core/asm/listing';
import { fuzz } from '../../../support/fuzz';
import { build, bytesOf, complaintOf, complaints, hexOf, imageOf } from './support';

/** Statements are separated by bars. */
const sega = (text: string) => [
  ' chip LC868700',
  ' world external',
  ' cseg',
  ...text.split(' | ').map((line) => ` ${line}`),
];

function builds(cases: Record<string, [source: string, bytes: string]>) {
  for (const [title, [source, bytes]] of Object.entries(cases))
    it(title, () => assert.equal(bytesOf(sega(source)), bytes));
}

describe("Sega's values", () => {
  builds({
    'octal and hex escapes': [String.raw`db "\007" | db "\x41\f" | dc 'AB\x0'`, '07 41 0C 41 42 00'],
    'A, the accumulator': ['xor a | inc A', 'F3 00 63 00'],
    'every radix': ['db %101,101B,101.B,17.O,015,15.D,$1F,1FH,0FFH,1F.H', '05 05 05 0F 0F 0F 1F 1F FF 1F'],
    radix: [
      'radix 16 | db 10,10.D,1B,101.B | dw 101B | radix 8 | db 10,10H | radix 10 | db 10',
      '10 0A 1B 05 10 1B 08 10 0A',
    ],
    precedence: [
      'db 1+2*3,7 mod 4+1,1 shl 1+1,1 lor 2 land 2,1 lxor 8 shr 2,high 1234h+1,low not 1',
      '07 04 04 02 03 13 FE',
    ],
    'a word before a negative value': ['db low -1,high -257,not -2,low -3+1', 'FF FE 01 FE'],
    'a name that is such a word': ['low equ 5 | db low-1,low - 2,low+1', '04 03 06'],
    comparisons: ['db 1 lor 2 eq 3,1 ne 1,1 lt 2,2 le 1,2 gt 1,1 ge 2', '01 00 01 00 01 00'],
    'wide values': ['x equ 1234h | y equ 12345h | mov #x,b | dw y', '23 02 34 23 45'],
    'names with ? and @': ['ok? equ 1 | @x equ 2 | ld @x | ld @r1 | db ok?', '02 02 05 01'],
    'names that differ in case': ['db Loop,loop | Loop: nop | loop: nop', '02 03 00 00'],
    'a name in the wrong case, or past 32 characters': [`Top: db top,${'n'.repeat(32)}x | ${'n'.repeat(33)}:`, '00 02'],
    'a name with a dot, from anywhere': ['one: nop | .here: nop | two: db .here', '00 00 01'],
  });

  it('warns of a byte that is too wide', () => {
    const built = build(sega('db 1234h'));
    assert.match(complaints(built).join(), /^4:5: warning: 1234h is out of range.*loses its top bits$/);
    assert.equal(hexOf(built.images[0].bytes), '34');
  });
});

describe("Sega's directives", () => {
  builds({
    'dw, high byte first': ["dw 1234h,last | last: dw 'A'", '12 34 00 04 00 41'],
    'empty items': ["db 1,'A',,2 | dw ,1", '01 41 00 02 00 00 00 01'],
    dc: [`dc "Hi" | dc 'VM'`, '48 69 56 4D'],
    set: ['n set 1 | db n | n set n+1 | db n', '01 02'],
    'listing controls': [
      "title It's a game | comment macro test | page | width 132 | .list | .xlist | .macro | .xmacro | .if | .xif | nop",
      '00',
    ],
    'variables named as they are': ['dseg | page ds 1 | width ds 1 | title equ 5 | cseg | db width,title', '01 05'],
    'banks of RAM': ['dseg | ds 16 | x: ds 1 | bank 1 | y: ds 2 | z: ds 1 | cseg | db x,y,z', '10 00 02'],
    'an image that ends at its last byte': ['nop | org 100h', '00'],
  });

  it('ends the assembly at an end in an included file', () => {
    assert.equal(bytesOf(sega('include part.asm | not read'), { files: { 'part.asm': ' db 1\n end' } }), '01');
  });

  it('prints, and says when RAM is full', () => {
    assert.equal(complaintOf(sega('.printx "hello"')), '4:2: warning: hello');
    assert.match(complaintOf(sega('dseg | ds 200 | ds 57 | ds 1')), /^6:2: error: RAM is full: this goes 1 byte past/);
  });

  it('builds for one bank of flash at a time', () => {
    assert.equal(bytesOf([' world external_data', ' dw 1']), '00 01');
    assert.match(complaintOf(sega('world external_data')), /cannot fill both banks/);
  });

  it('are explained in the other dialects, and leave their names free', () => {
    assert.match(complaintOf([' .org 0', ' dw 1']), /'\.word' for the low byte first.*dialect=sega.*high byte first/);
    assert.equal(bytesOf(['page', 'else nop', ' .byte page,else'], { dialect: 'aslc86k' }), '00 00 00');
  });

  it('offer .if for a plain if', () => {
    assert.match(complaintOf(sega('if 1')), /write '.if', with its dot/);
  });

  it('is known by its chip, however much it shares with aslc86k', () => {
    assert.equal(build([' chip LC868700', 'n set 1', 'n set 2', ' ifne n', ' endif']).dialect.name, 'sega');
  });
});

describe("Sega's macros and conditionals", () => {
  builds({
    'parameters and locals': [
      'pause macro turns,counter | local again | mov #turns,counter | again: dbnz counter,again | endm | pause 3,b | pause 9,10h',
      '23 02 03 53 02 FD 22 10 09 52 10 FD',
    ],
    'missing arguments': [
      'put macro x,y | ifnb <<y>> | db y | else | db x | endif | endm | put 1 | put 1,2 | put ,3',
      '01 02 03',
    ],
    'whole operands': ['op macro x | add x | endm | op #1 | op @r0', '81 01 84'],
    'whole names only': [`nn equ 7 | m macro n | db n,nn,"n","&n" | endm | m 3`, '03 07 6E 33'],
    joins: ['buf3 equ 9 | x3y equ 8 | m macro n | db buf&n,x&n&y,6&3 | endm | m 3', '09 08 02'],
    'lists in brackets': ['m macro x | db x | endm | m <1,2>', '01 02'],
    'names that differ in case': ['m macro | db 1 | endm | M macro | db 2 | endm | M | m', '02 01'],
    exitm: ['m macro n | ife n | exitm | endif | db n | m n-1 | endm | m 2', '02 01'],
    rept: ['n set 0 | rept 3 | n set n+1 | db n | endm', '01 02 03'],
    'irp and irpc': ['irp p,1,2+3 | irpc q,01 | db p+q | endm | endm', '01 02 05 06'],
    'a block in a macro': ['m macro n | rept n | local x | x: db x | endm | db 9 | endm | m 2', '00 01 09'],
    'exitm in a block': ['rept 5 | db 1 | exitm | endm | db 2', '01 02'],
    'a macro that defines one': ['def macro name | name macro | db 1 | endm | endm | def one | one', '01'],
    "aslc86k's numbered parameters": [String.raw`m macro | db \1 | endm | m 4`, '04'],
    'else and endif': [
      'level equ 2 | ifdef level | db 1 | else | db 2 | endif | ife level-1 | db 3 | else | db 4 | endif',
      '01 04',
    ],
    nesting: ['ifne 0 | ifne 1 | db 1 | else | db 2 | endif | else | db 3 | endif', '03'],
    'ifndef, which heeds case': ['x equ 1 | ifndef X | db 1 | endif | ifndef x | db 2 | endif', '01'],
    texts: [
      'ifb <> | db 1 | endif | ifb < > | db 2 | endif | ifidn <a>,<a> | db 3 | endif | ifdif <a>,<A> | db 4 | endif',
      '01 03 04',
    ],
  });

  it('says what is wrong, once', () => {
    assert.match(complaintOf(sega('m macro x | endm | m 1,2')), /^6:6: error: macro 'm' takes 1 argument, not 2/);
    assert.match(complaintOf(sega('rept 65536 | nop | endm')), /a count goes up to 65535/);
    assert.match(complaintOf(sega('rept 2 | nop')), /'rept' has no 'endm'/);
    assert.match(complaintOf(sega('local x')), /is not in a macro/);
    assert.match(complaintOf(sega('rept 65535 | rept 65535 | rept 65535 | endm | endm | endm')), /at most/);
  });

  it('survives any order of its words', () => {
    const words =
      'm macro x,y|m 1|m <a,>|endm|rept 2|irp x,1,2|irpc x,ab|local x|exitm|ifb <<x>>|ifidn x|ife *|else|endif|db x&y,|dw|x: bro x|jmpo y|bzo 900h|org 0ffeh|cseg|dseg|bank 1|ds 99|radix 2|public x|extern y|end';
    const lines = fc.array(fc.constantFrom(...words.split('|')), { minLength: 1, maxLength: 14 });
    const property = fc.property(lines, lines, (first, second) => {
      const files = { 'b.asm': sega(second.join(' | ')).join('\n') };
      assert.match(listingOf(build(sega(first.join(' | ')), { files, modules: ['main.s', 'b.asm'] })), /^Addr/);
    });
    fc.assert(property, fuzz(200));
  });
});

describe('jumps that size themselves', () => {
  builds({
    'short, forwards too': ['start: callo next | bro start | next: jmpo start', '08 04 01 FC 28 00'],
    long: ['callo 1000h | jmpo 1000h | bro 200h', '20 10 00 21 10 00 11 F8 01'],
    'the opposite branch': ['start: bzo start | bzo start+200h', '90 02 01 FC 90 03 11 F8 01'],
    'with operands': ['t: beo #1,t | bneo @r0,#1,t', '41 01 02 01 FB 34 01 02 01 F6'],
    'the same branch': ['t: bpo 1,0,t | dbnzo @r0,200h', '68 01 02 01 02 01 F9 54 02 01 03 11 F3 01'],
  });

  it('stay short at the end of their reach, and push each other past it', () => {
    const start = (gap: number) =>
      hexOf(imageOf(sega(`bro one | bro two | ds ${gap} | one: ds 2 | two: nop`)).subarray(0, 4));
    assert.equal(start(125), '01 7F 01 7F');
    assert.equal(start(126), '11 82 00 11');
  });

  it('settle when each lengthens the one before', () => {
    const chain = Array.from({ length: 60 }, (_, n) => `bro t${n} | t${n - 1}: | ds 125`.replace('t-1: | ', ''));
    assert.equal(imageOf(sega(`${chain.join(' | ')} | ds 3 | t59: nop`))[0], 0x11);
  });

  it('are what optimizeJumps makes of far ones, but for a change', () => {
    const source = ['t: jmpf t', ' callf u', 'u: callf $1000', ' bzo t', ' change t', ' not1 ext,0', ' jmpf t'];
    const changes = 'B8 0D 21 00 00 B8 0D 21 00 00';
    assert.equal(bytesOf(source, { optimizeJumps: true }), `28 00 08 04 20 10 00 90 02 28 00 ${changes}`);
    assert.equal(bytesOf(source), `21 00 00 20 00 06 20 10 00 90 03 21 00 00 ${changes}`);
  });
});
